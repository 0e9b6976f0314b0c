package main

import (
	"errors"
	"fmt"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/parley/parley/internal/hosting/local"
	"github.com/parley/parley/internal/live"
	"github.com/parley/parley/internal/objective/blur"
	"github.com/parley/parley/internal/storage/atomicfile"
	"github.com/parley/parley/jobshop"
	"github.com/parley/parley/scenarios"
)

const runOutUsage = "`folder` for result.json, report.html, schedule.xlsx, schedule.csv and the checkpoint"

func newRun() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "run SCENARIO",
		Short: "Negotiate a scenario on this machine, with every party's files in hand",
		Long: `Start a broker, the job shop and each consumer as separate processes, and
negotiate. A first Ctrl-C closes with the best schedule so far.`,
		Example: "  parley run my-shop --out monday\n  parley run my-shop --discreet --approve --http 8080\n" +
			`  parley run my-shop --from monday --now "2027-04-07 07:00" --out wednesday`,
		Args: cobra.ExactArgs(1),
	}
	flags := addRunFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		dir, err := filepath.Abs(args[0])
		if err != nil {
			return err
		}
		return runScenario(cmd, flags, args[0], "Agreed schedule: "+filepath.Base(dir))
	}
	return cmd
}

// noDelay keeps a busy machine from passing for a slow link, so that a run always repeats. The user's own flag comes after it.
const noDelay = "--delay=0"

// addRunFlags adds those of run and demo, which also write the kits.
func addRunFlags(cmd *cobra.Command) *negotiationFlags {
	flags := addNegotiationFlags(cmd, runOutUsage)
	cmd.Flags().BoolVar(&flags.config.Discreet, "discreet", false, discreetUsage)
	setSection(cmd.Flags(), privacySection, "discreet")
	return flags
}

func runScenario(cmd *cobra.Command, flags *negotiationFlags, dir, title string) error {
	n, err := planRun(cmd, flags, dir)
	if err != nil {
		return err
	}
	ctx, closing := closeOnInterrupt(cmd.Context())
	n.Title, n.Close = title, closing
	page, err := n.Run(ctx)
	exit, exited := errors.AsType[*exec.ExitError](err)
	switch {
	case exited && exit.ExitCode() == statusBadInput:
		return err
	case exited && exit.ExitCode() == statusDeadlines:
		return failure{fmt.Errorf("%w\n%s", jobshop.ErrNoAgreement, deadlinesHint)}
	case exited && exit.ExitCode() == statusDeclined:
		return failure{fmt.Errorf("%w\n%s", jobshop.ErrNoAgreement, declinedHint)}
	case err != nil && n.Out != "":
		return failure{fmt.Errorf("%w\n%s", err, resumeHint)}
	case err != nil:
		return failure{err}
	case flags.json:
		return printJSON(cmd.OutOrStdout(), page.Result)
	}
	return printSummary(cmd.OutOrStdout(), page, n.Out)
}

// planRun finds all bad input before any process starts.
func planRun(cmd *cobra.Command, flags *negotiationFlags, dir string) (n local.Negotiation, err error) {
	config, err := flags.resolve()
	if err != nil {
		return n, err
	}
	n = local.Negotiation{
		Dir: dir, Out: config.Out, Blind: config.Blind, Discreet: config.Discreet, Seed: config.Seed, OutliveConsumers: config.ContinueWithout,
		Flags: []string{"--log-level=warn"}, ShopFlags: slices.Concat([]string{noDelay}, flags.given()),
	}
	if level := cmd.Flag("log-level"); level.Changed {
		n.Flags = []string{"--log-level=" + level.Value.String()}
	}
	if config.HTTP != "" {
		if err := live.CheckAddress(config.HTTP); err != nil {
			return n, err
		}
	}
	if config.AskPerson {
		n.Attend = func(kit, out string) func() { return attendRun(cmd, kit, out) }
	}
	if config.Record {
		if n.PartyFlags = []string{"--record"}; n.Out == "" {
			return n, errors.New("--record needs --out, the folder that keeps the recordings")
		}
	}
	if n.Scenario, err = loadScenario(dir, config); err != nil {
		return n, explainScenario(dir, err)
	}
	if config.Renegotiation != nil {
		n.From = config.Renegotiation.From
	}
	printWarnings(cmd.ErrOrStderr(), append(n.Scenario.Warnings, exposures(n)...))
	if err := config.Check(n.Scenario.Shop); err != nil || n.Out == "" {
		return n, err
	}
	return n, atomicfile.Prepare(n.Out)
}

// loadScenario leaves a renegotiation's own warnings to the shop.
func loadScenario(dir string, config jobshop.Config) (*scenarios.Scenario, error) {
	if config.Renegotiation == nil {
		return scenarios.Load(dir)
	}
	public, err := scenarios.ReadPublic(filepath.Join(dir, scenarios.PublicFile))
	if err != nil {
		return nil, err
	}
	resumed, _, err := config.Renegotiation.Check(public, config.Search)
	if err != nil {
		return nil, err
	}
	return scenarios.LoadResumed(dir, resumed)
}

// exposures warns once of all the consumers whose agents would each warn of themselves.
func exposures(n local.Negotiation) []string {
	var names []string
	for _, terms := range n.Scenario.Consumers {
		if blur.ShowsDueDates(terms) {
			names = append(names, terms.Name)
		}
	}
	if n.Blind || names == nil {
		return nil
	}
	return []string{"the shop can work out the due dates of " + strings.Join(names, ", ") + ", whose private files have no blur"}
}
