package main

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"runtime"

	"github.com/spf13/cobra"

	"github.com/parley/parley/internal/trials/study"
	"github.com/parley/parley/internal/trials/trial"
)

func newExperiment() *cobra.Command {
	var grid gridFlags
	var options study.Options
	cmd := &cobra.Command{
		Use:   "experiment [FILE]",
		Short: "Compare mechanisms over many scenarios",
		Long: `Run a grid of scenarios, mechanisms, customers and seeds, and report on it.
The grid comes from a YAML file or a preset, and flags override either. With no
shops given, it is the quick preset. Run the same command again to resume.`,
		Example: `  parley experiment --preset quick --out quick
  parley experiment --preset paper --instances jsplib --broker-url tls://lab.example.com:4222
  parley experiment --jobs 15 --machines 5,10 --consumers 2-5 --mechanisms ladder,gdoa --customers exaggerating
  parley experiment --real --jobs 20,30 --consumers 3-4 --effort 0.2`,
		Args: cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			spec, err := grid.spec(cmd.Flags().Changed, args)
			if err != nil {
				return err
			}
			return runExperiment(cmd, spec, options)
		},
	}
	grid.register(cmd)
	flags := cmd.Flags()
	flags.StringVar(&options.Dir, "out", "experiment", "`folder` for the runs, runs.csv, summary.csv, tests.csv and report.html")
	flags.IntVar(&options.Workers, "workers", runtime.GOMAXPROCS(0), "number of worker processes on this machine")
	flags.StringVar(&options.BrokerURL, "broker-url", "", "let other machines' workers reach the broker at this `URL`")
	flags.BoolVar(&options.OwnBroker, "own-broker", false, "start no broker: you serve the kit in OUT/kits/broker at --broker-url")
	cmd.AddCommand(newExperimentWeeks())
	return cmd
}

const mostWorkers = 512

// progressOfRuns shows the finished runs on the bar, or logs them if there is no terminal.
func progressOfRuns(ctx context.Context, bar *stageBar) func(done, runs int) {
	if !onTerminal() {
		return study.LogProgress(ctx)
	}
	return func(done, runs int) { bar.show("runs", done, runs) }
}

func runExperiment(cmd *cobra.Command, spec study.Spec, options study.Options) error {
	switch {
	case options.Workers < 0 || options.Workers > mostWorkers:
		return fmt.Errorf("--workers is from 0 to %d, not %d", mostWorkers, options.Workers)
	case options.BrokerURL == "" && options.Workers == 0:
		return errors.New("--workers 0 needs --broker-url, so that other workers can join")
	case options.BrokerURL == "" && options.OwnBroker:
		return errors.New("--own-broker needs --broker-url")
	}
	ctx := cmd.Context()
	plan, err := study.NewPlan(ctx, spec, trial.Builtin())
	if err != nil {
		return err
	}
	var bar stageBar
	options.Progress = progressOfRuns(ctx, &bar)
	summary, err := plan.Run(ctx, options)
	bar.clear()
	if errors.Is(err, study.ErrUnfinished) {
		return failure{err}
	}
	if err != nil {
		return err
	}
	if err := summary.Print(cmd.OutOrStdout()); err != nil {
		return err
	}
	_, err = fmt.Fprintf(cmd.OutOrStdout(), "The charts are in %s, beside runs.csv, summary.csv and tests.csv.\n", filepath.Join(options.Dir, "report.html"))
	return err
}
