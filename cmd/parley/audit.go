package main

import (
	"errors"
	"fmt"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/parley/parley/agreement"
	"github.com/parley/parley/internal/audit"
	"github.com/parley/parley/internal/audit/craft"
	"github.com/parley/parley/scenarios"
)

// usualNegotiations are enough to place a due date exactly. Fewer would flatter the defences.
const usualNegotiations = 10

type auditFlags struct {
	truth        string
	all          bool
	seed         uint64
	json         bool
	craft        bool
	negotiations int
	blind        bool
	discreet     bool
}

func newAudit() *cobra.Command {
	var f auditFlags
	cmd := &cobra.Command{
		Use:   "audit DIR...",
		Short: "Estimate what negotiations give away",
		Long: `Estimate the parties' objectives, weights and due dates from one party's recordings
alone, as that party could. DIR is its output folder in a negotiation with --record.
The latest negotiation of each folder is read, and several are pooled by consumer and job name.
A consumer's recording also shows what its own rankings say of it.

With --craft, DIR is a scenario. A simulated shop questions its consumers with
candidates that are made to find their due dates, and is scored.`,
		Example: `  parley run my-shop --record --out out
  parley audit out --truth my-shop
  parley audit kits/consumers/acme/out --truth kits/consumers/acme
  parley audit week-1 week-2 week-3
  parley audit my-shop --craft --blind`,
		Args: cobra.MinimumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			run := f.auditRecordings
			if f.craft {
				run = f.auditCrafted
			}
			report, err := run(cmd, args)
			switch {
			case err != nil && cmd.Context().Err() != nil:
				return failure{err}
			case err != nil:
				return err
			case f.json:
				return printJSON(cmd.OutOrStdout(), report)
			}
			return report.Print(cmd.OutOrStdout())
		},
	}
	flags := cmd.Flags()
	flags.StringVar(&f.truth, "truth", "", "score the estimates against the private files in this `scenario, kit or file`")
	flags.BoolVar(&f.all, "all", false, "pool every negotiation in each folder, not only its latest")
	flags.Uint64Var(&f.seed, "seed", 1, "the seed of --craft; if given with --truth, that of the parley run whose blurred terms to show")
	flags.BoolVar(&f.json, "json", false, "print the report as JSON, and nothing else")
	flags.BoolVar(&f.craft, "craft", false, "simulate a shop that crafts its candidates, on a scenario")
	flags.IntVar(&f.negotiations, "negotiations", usualNegotiations, "with --craft, pool this `many` negotiations")
	flags.BoolVar(&f.blind, "blind", false, "with --craft, the shop reads only a tally's winners")
	flags.BoolVar(&f.discreet, "discreet", false, "with --craft, the shop makes up completion times")
	return cmd
}

func (f *auditFlags) auditRecordings(cmd *cobra.Command, dirs []string) (*audit.Report, error) {
	for _, name := range []string{"negotiations", "blind", "discreet"} {
		if cmd.Flags().Changed(name) {
			return nil, fmt.Errorf("--%s needs --craft; a recording says itself how it was negotiated", name)
		}
	}
	request := audit.Request{Dirs: dirs, Latest: !f.all, Truth: f.truth}
	if cmd.Flags().Changed("seed") {
		if f.truth == "" {
			return nil, errors.New("--seed needs --truth or --craft")
		}
		request.Seed = &f.seed
	}
	report, err := audit.Run(cmd.Context(), request)
	if err != nil {
		return nil, err
	}
	result := filepath.Join(dirs[len(dirs)-1], agreement.File)
	if latest, _ := agreement.Read(result); latest != nil && latest.Negotiation != report.Negotiation {
		fmt.Fprintf(cmd.ErrOrStderr(), "warning: the recording is of another negotiation than %s\n", result)
	}
	return report, nil
}

func (f *auditFlags) auditCrafted(cmd *cobra.Command, dirs []string) (*audit.Report, error) {
	simulation := audit.Simulation{Negotiations: f.negotiations, Seed: f.seed}
	switch {
	case len(dirs) > 1:
		return nil, fmt.Errorf("--craft takes one scenario, not %d folders", len(dirs))
	case f.truth != "" || f.all:
		return nil, errors.New("--truth and --all are for recordings; --craft is scored against its scenario")
	case f.blind && f.discreet:
		return nil, errors.New("--craft simulates --blind or --discreet; together they give the shop what --discreet does")
	case f.blind:
		simulation.Mode = craft.Blind
	case f.discreet:
		simulation.Mode = craft.Discreet
	}
	scenario, err := scenarios.Load(dirs[0])
	if err != nil {
		return nil, err
	}
	printWarnings(cmd.ErrOrStderr(), scenario.Warnings)
	return audit.Craft(cmd.Context(), scenario, simulation)
}
