package main

import (
	"fmt"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/parley/parley/agreement"
	"github.com/parley/parley/jobshop"
	"github.com/parley/parley/schedule"
)

const httpUsage = "serve a live page, /metrics and /healthz at this `address`, such as 127.0.0.1:8080"

// negotiationFlags are shared by jobshop, run and demo.
type negotiationFlags struct {
	// chair holds the flags that run hands on to the shop as they are.
	chair     *pflag.FlagSet
	config    jobshop.Config
	evolution jobshop.Evolution
	sequel    jobshop.Renegotiation
	delay     time.Duration
	floor     string
	onAbsent  string
	json      bool
}

func addNegotiationFlags(cmd *cobra.Command, outUsage string) *negotiationFlags {
	f := &negotiationFlags{chair: pflag.NewFlagSet("chair", pflag.ContinueOnError)}
	flags, c, e := f.chair, &f.config, &f.evolution
	flags.SortFlags, cmd.Flags().SortFlags = false, false
	cmd.Flags().StringVar(&c.Out, "out", "", outUsage)
	cmd.Flags().BoolVar(&f.json, "json", false, "print the result as JSON, and nothing else")
	cmd.Flags().BoolVar(&c.Record, "record", false, "keep the messages in the output folder, for parley audit")

	flags.StringVar(&c.Mechanism, "mechanism", jobshop.Ladder, "ladder or gdoa")
	flags.Uint64Var(&c.Seed, "seed", 1, "the same files, flags and seed give the same schedule")
	flags.IntVar(&c.Rounds, "rounds", 0, "the ladder's rounds, or GDOA's generations (default: by the shop's size, or 50)")
	flags.IntVar(&c.Batch, "batch", 0, "candidates that the ladder draws in a round (default: by the shop's size)")
	flags.IntVar(&c.Rungs, "rungs", 0, "rungs on each party's ladder (default 512)")
	flags.DurationVar(&f.delay, "delay", 0, "plan fewer, fuller rounds for a round trip this long, such as 50ms (default: as the shop measures it)")
	flags.StringVar(&f.floor, "floor", "", "leave no party worse off than under this schedule: `fifo|gdoa|previous|RESULT`")
	flags.BoolVar(&c.Blind, "blind", false, "have a tally count the rankings, so that the shop sees none")
	flags.DurationVar(&c.TimeLimit, "time-limit", 0, "close with the best schedule so far after this long, such as 30s")
	flags.DurationVar(&c.Patience, "patience", jobshop.DefaultPatience, "how long a party may stay silent")
	flags.BoolVar(&c.AskPerson, "approve", false, "sign for the shop only once a person has approved the proposal")
	flags.StringVar(&c.HTTP, "http", "", httpUsage)
	flags.DurationVar(&c.ApprovalPatience, "approval-patience", jobshop.DefaultApprovalPatience, "how long a consumer's person may take to approve")
	flags.StringVar(&f.onAbsent, "on-absent", "stop", "what to do about a consumer that is silent or declines: `stop|continue`")

	r := &f.sequel
	addPastFlags(flags, &r.From, &r.Now, &r.Progress)
	flags.StringVar(&r.Freeze, "freeze", "", "renegotiate: keep the machines and the order of what is to start within this `duration`, in the scenario's unit")
	flags.BoolVar(&r.Reopen, "reopen", false, "renegotiate: search even if nobody has news")
	flags.BoolVar(&r.Afresh, "afresh", false, "renegotiate: plan the remaining work without regard to the agreement")

	*e = jobshop.PaperEvolution()
	flags.IntVar(&e.Subpopulation, "subpopulation", e.Subpopulation, "GDOA: schedules that each consumer keeps (P/N)")
	flags.IntVar(&e.CrossoverRounds, "crossover-rounds", e.CrossoverRounds, "GDOA: rounds of crossover between agents (Q1)")
	flags.IntVar(&e.MutationRounds, "mutation-rounds", 0, "GDOA: rounds of mutation within an agent (Q2; default 100 per consumer)")
	flags.Float64Var(&e.Reception, "reception-probability", e.Reception, "GDOA: chance of keeping a crossed chromosome (pr)")
	flags.Float64Var(&e.Crossover, "crossover-probability", e.Crossover, "GDOA: chance of crossover within an agent (pc)")
	flags.Float64Var(&e.Mutation, "mutation-probability", e.Mutation, "GDOA: chance of a swap (pm)")
	cmd.Flags().AddFlagSet(flags)
	setSection(cmd.Flags(), privacySection, "blind", "record")
	setSection(cmd.Flags(), consentSection, "floor", "approve", "patience", "approval-patience", "on-absent")
	setSection(cmd.Flags(), renegotiationSection, "from", "now", "progress", "freeze", "reopen", "afresh")
	setSection(cmd.Flags(), searchSection, "mechanism", "rounds", "batch", "rungs", "delay", "subpopulation",
		"crossover-rounds", "mutation-rounds", "reception-probability", "crossover-probability", "mutation-probability")
	cmd.SetUsageFunc(printSectionedUsage)

	for name, values := range map[string][]string{"mechanism": {jobshop.Ladder, jobshop.GDOA}, "on-absent": {"stop", "continue"}} {
		cobra.CheckErr(cmd.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(values, cobra.ShellCompDirectiveNoFileComp)))
	}
	return f
}

func addPastFlags(flags *pflag.FlagSet, from, now, progress *string) {
	flags.StringVar(from, "from", "", "renegotiate: replace the agreement in this `result`, keeping the work that has started")
	flags.StringVar(now, "now", "", "renegotiate: the present `time`, as a number or a date")
	flags.StringVar(progress, "progress", "", "renegotiate: a `table` of what really happened, with job, operation, machine, start, and end or remaining")
}

// resolve checks what only the command line can get wrong, and reads the floor.
func (f *negotiationFlags) resolve() (jobshop.Config, error) {
	c := f.config
	for name, value := range map[string]time.Duration{
		"rounds": time.Duration(c.Rounds), "batch": time.Duration(c.Batch), "rungs": time.Duration(c.Rungs),
		"time-limit": c.TimeLimit, "patience": c.Patience, "approval-patience": c.ApprovalPatience,
	} {
		if f.chair.Changed(name) && value <= 0 {
			return c, fmt.Errorf("--%s must be above 0", name)
		}
	}
	if c.ContinueWithout = f.onAbsent == "continue"; !c.ContinueWithout && f.onAbsent != "stop" {
		return c, fmt.Errorf("--on-absent is stop or continue, not %q", f.onAbsent)
	}
	if f.chair.Changed("delay") {
		c.Delay = &f.delay
	}
	if f.evolution != jobshop.PaperEvolution() {
		c.Evolution = &f.evolution
	}
	var err error
	sequel := f.sequel
	switch f.floor {
	case jobshop.GDOA:
		c.FloorGDOA = true
	case "previous":
		sequel.FloorPrevious = true
	default:
		c.FloorFIFO, c.Floor, err = readFloor(f.floor)
	}
	if sequel != (jobshop.Renegotiation{}) {
		c.Renegotiation = &sequel
	}
	return c, err
}

// readFloor takes a --floor that every party can check for itself.
func readFloor(flag string) (isFIFO bool, rows []schedule.Row, err error) {
	isFIFO = flag == "fifo"
	if flag != "" && !isFIFO {
		rows, err = agreement.ReadSchedule(flag)
	}
	return isFIFO, rows, err
}

// given returns the chair's flags that the user set, as arguments.
func (f *negotiationFlags) given() (args []string) {
	f.chair.VisitAll(func(flag *pflag.Flag) {
		if flag.Changed {
			args = append(args, "--"+flag.Name+"="+flag.Value.String())
		}
	})
	return args
}
