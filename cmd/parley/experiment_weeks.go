package main

import (
	"errors"
	"fmt"
	"path/filepath"
	"runtime"

	"github.com/spf13/cobra"

	"github.com/parley/parley/internal/trials/study"
	"github.com/parley/parley/internal/trials/trade"
	"github.com/parley/parley/internal/trials/weeks"
)

func newExperimentWeeks() *cobra.Command {
	spec := weeks.Default()
	var policies []string
	var options weeks.Options
	cmd := &cobra.Command{
		Use:   "weeks",
		Short: "Compare daily renegotiation with dispatching rules, over weeks of simulated trade",
		Long: `Simulate a shop in which customers place orders as the days pass, machines break
down and work overruns. Each policy plans every morning, and meets the same events.
The defaults take about a minute. Run the same command again to resume.`,
		Example: `  parley experiment weeks --out trade
  parley experiment weeks --loads 0.7 --policies parley,edd --seeds 10 --effort 1`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if cmd.Flags().Changed("policies") {
				spec.Policies = nil
			}
			for _, name := range policies {
				spec.Policies = append(spec.Policies, trade.Policy(name))
			}
			return runWeeks(cmd, spec, options)
		},
	}
	flags := cmd.Flags()
	flags.IntVar(&spec.Weeks, "weeks", spec.Weeks, "weeks of orders to measure, after one of warm-up")
	flags.Float64SliceVar(&spec.Loads, "loads", spec.Loads, "`shares` of the busiest machines' hours that the orders ask for")
	flags.Lookup("loads").DefValue = fmt.Sprint(spec.Loads) // and not with six decimals
	flags.StringSliceVar(&policies, "policies", nil, "`names` among parley, edd, fifo, afresh, margin and lean; the first is compared with the others (default: all)")
	flags.IntVar(&spec.Seeds, "seeds", spec.Seeds, "runs of each policy at each load")
	flags.Float64Var(&spec.Mishaps, "mishaps", spec.Mishaps, "multiply the rate of breakdowns and overruns by this")
	flags.Float64Var(&spec.Effort, "effort", spec.Effort, "multiply every negotiation's rounds by this")
	flags.StringVar(&options.Dir, "out", "experiment", "`folder` for the runs, "+weeks.TableFile+" and "+weeks.PageFile)
	flags.IntVar(&options.Workers, "workers", runtime.GOMAXPROCS(0), "number of runs at a time")
	return cmd
}

func runWeeks(cmd *cobra.Command, spec weeks.Spec, options weeks.Options) error {
	if options.Workers < 1 || options.Workers > mostWorkers {
		return fmt.Errorf("--workers is from 1 to %d, not %d", mostWorkers, options.Workers)
	}
	var bar stageBar
	options.Progress = progressOfRuns(cmd.Context(), &bar)
	report, err := weeks.Run(cmd.Context(), spec, options)
	bar.clear()
	if errors.Is(err, study.ErrUnfinished) {
		return failure{err}
	}
	if err != nil {
		return err
	}
	if err := report.Print(cmd.OutOrStdout()); err != nil {
		return err
	}
	_, err = fmt.Fprintf(cmd.OutOrStdout(), "The charts are in %s, beside %s.\n", filepath.Join(options.Dir, weeks.PageFile), weeks.TableFile)
	return err
}
