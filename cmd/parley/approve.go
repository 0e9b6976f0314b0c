package main

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/parley/parley/broker"
	"github.com/parley/parley/internal/desk"
)

const nothingWaitsHint = "An agent waits only with --approve. If its kit is read-only, name its output folder with --out."

func newApprove() *cobra.Command {
	return newAnswer(desk.Approve, "approve", "Approve the proposal that a party's agent is waiting to sign")
}

func newDecline() *cobra.Command {
	return newAnswer(desk.Decline, "decline", "Decline the proposal that a party's agent is waiting to sign")
}

func newAnswer(verdict desk.Verdict, name, short string) *cobra.Command {
	var out, code string
	cmd := &cobra.Command{
		Use:   name + " KIT",
		Short: short,
		Long: `Answer the proposal of a consumer or job shop that runs with --approve. If the
agent is down, it finds the answer when it is started again. An answer is final.`,
		Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			kit, err := broker.OpenKit(args[0])
			if err != nil {
				return err
			}
			if kit.Role != broker.Consumer && kit.Role != broker.JobShop {
				return fmt.Errorf("%s is the kit of a %s, which signs nothing", kit.Dir, kit.Role)
			}
			note, err := desk.Desk{Kit: kit.Dir, Out: cmp.Or(out, kit.DefaultOut())}.Answer(verdict, code)
			switch {
			case errors.Is(err, desk.ErrNothingWaits) && note.Version == 0 && out == "":
				return failure{fmt.Errorf("%s: %w\n%s", kit.Dir, err, nothingWaitsHint)}
			case errors.Is(err, desk.ErrNothingWaits), errors.Is(err, desk.ErrCode):
				return failure{fmt.Errorf("%s: %w", kit.Dir, err)}
			case err != nil:
				return err
			}
			_, err = fmt.Fprintf(cmd.OutOrStdout(), "%s%s\n", note.SummaryText(), verdict.Receipt())
			return err
		},
	}
	cmd.Flags().StringVar(&code, "code", "", "answer only the proposal whose page shows this `code`")
	cmd.Flags().StringVar(&out, "out", "", "the agent's output `folder`, if its kit is read-only")
	return cmd
}
