package main

import (
	"github.com/spf13/cobra"

	"github.com/parley/parley/internal/trials/study"
	"github.com/parley/parley/internal/trials/trial"
)

func newWorker() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "worker KIT",
		Short: "Do an experiment's runs on this machine",
		Long: `Take runs from an experiment's queue, one at a time, until stopped.
'parley experiment --broker-url URL --out DIR' writes the kit to DIR/kits/worker.
Start one process for each core, all with the same kit.`,
		Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			kit, err := openKit(cmd, args[0])
			if err != nil {
				return err
			}
			return redial(cmd.Context(), func() error { return study.Work(cmd.Context(), kit, trial.Builtin()) })
		},
	}
	addBrokerURLFlag(cmd)
	return cmd
}
