package main

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/parley/parley/internal/hosting/launch"
	"github.com/parley/parley/jobshop"
)

func newJobShop() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "jobshop KIT",
		Short: "Negotiate as the job shop",
		Long: `Lead a negotiation from the job shop's kit, waiting for the broker and the
other parties. After a crash, the same command resumes. A first Ctrl-C closes
with the best schedule so far.`,
		Args: cobra.ExactArgs(1),
	}
	flags := addNegotiationFlags(cmd, "`folder` for the checkpoint, the result and the report (default KIT/out)")
	addBrokerURLFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		config, err := flags.resolve()
		if err != nil {
			return err
		}
		if config.Kit, err = openKit(cmd, args[0]); err != nil {
			return err
		}
		if config.AskPerson && !launch.IsChild() { // parley run has the terminal
			defer attend(cmd, config.Kit.Dir, config.Out)()
		}
		ctx, closing := closeOnInterrupt(cmd.Context())
		bar := new(stageBar)
		ctx, entered := interruptibleSigning(ctx, closing)
		config.Close = closing
		config.Progress = func(stage string, round, rounds int) {
			entered(stage)
			bar.show(stage, round, rounds)
		}
		agreed, err := redialFor(ctx, func() (jobshop.Agreement, error) { return jobshop.Run(ctx, config) })
		bar.clear()
		switch {
		case errors.Is(err, jobshop.ErrNoAgreement) && launch.IsChild():
			return failure{err}
		case errors.Is(err, jobshop.ErrDeadlines):
			return failure{fmt.Errorf("%w\n%s", err, deadlinesHint)}
		case errors.Is(err, jobshop.ErrDeclined):
			return failure{fmt.Errorf("%w\n%s", err, declinedHint)}
		case errors.Is(err, jobshop.ErrNoAgreement):
			return failure{fmt.Errorf("%w\n%s", err, resumeHint)}
		case err != nil:
			return err
		}
		own := ownAgreement{result: agreed.Result, party: config.Kit.Name, cost: agreed.Cost, out: cmp.Or(config.Out, config.Kit.DefaultOut())}
		return own.print(cmd.OutOrStdout(), flags.json)
	}
	return cmd
}

// What to do after a negotiation that came to nothing.
const (
	resumeHint    = "The checkpoint is saved: the same command resumes the negotiation."
	declinedHint  = "The same command asks again, and with --on-absent continue it goes on without a consumer that declines."
	deadlinesHint = "Move a deadline, add working hours or drop a job, and negotiate again."
)
