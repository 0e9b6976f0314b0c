package main

import (
	"runtime"

	"github.com/spf13/cobra"

	"github.com/parley/parley/agents"
)

func newSolver() *cobra.Command {
	var workers int
	cmd := &cobra.Command{
		Use:   "solver KIT",
		Short: "Run the solver agents for the clients in their room",
		Long: `Run the solver agents from the solver's kit, until stopped.
Start more processes with the same kit, on any machine, to share the work.`,
		Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			kit, err := openKit(cmd, args[0])
			if err != nil {
				return err
			}
			return redial(cmd.Context(), func() error { return agents.Serve(cmd.Context(), kit, workers) })
		},
	}
	cmd.Flags().IntVar(&workers, "workers", runtime.GOMAXPROCS(0), "number of problems to work on at once")
	addBrokerURLFlag(cmd)
	return cmd
}
