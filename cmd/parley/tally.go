package main

import (
	"github.com/spf13/cobra"

	"github.com/parley/parley/internal/network/tally"
)

func newTally() *cobra.Command {
	var config tally.Config
	cmd := &cobra.Command{
		Use:   "tally KIT",
		Short: "Count the rankings of a blind negotiation",
		Long: `Count a blind negotiation's rankings. The tally sees no schedule and no public
problem, and tells the shop only who won. Let someone run it who is no party.`,
		Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) (err error) {
			if config.Kit, err = openKit(cmd, args[0]); err != nil {
				return err
			}
			err = redial(cmd.Context(), func() error { return tally.Run(cmd.Context(), config) })
			return agentError(cmd.Context(), err, config.Serve)
		},
	}
	cmd.Flags().StringVar(&config.Out, "out", "", "`folder` for the recording (default KIT/out)")
	addAgentFlags(cmd, &config.Record, &config.Serve)
	return cmd
}
