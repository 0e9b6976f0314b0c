package main

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/parley/parley/agents"
	"github.com/parley/parley/internal/objective/catalogue"
	"github.com/parley/parley/scenarios"
	"github.com/parley/parley/schedule"
)

type generateFlags struct {
	out, example, from, kind  string
	jobs, machines, consumers int
	seed                      uint64
	real                      bool
	instance                  scenarios.InstanceOptions
	options                   scenarios.GenerateOptions
}

func newGenerate() *cobra.Command {
	var f generateFlags
	cmd := &cobra.Command{
		Use:   "generate --out DIR",
		Short: "Copy a shipped example, or make a scenario at random or from a benchmark file",
		Example: `  parley generate --example workbook --out my-shop
  parley generate --from ft10.txt --consumers 3 --out ft10-3
  parley generate --jobs 20 --machines 10 --consumers 4 --seed 7 --out drawn
  parley generate --real --jobs 30 --consumers 4 --out works
  parley generate --example parallel-machines --out problem.yaml
  parley generate --problem parallel-machines --jobs 50 --machines 10 --out problem.yaml`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error { return f.run(cmd) },
	}
	f.register(cmd)
	return cmd
}

func (f *generateFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	choice := func(value *string, name, usage string, choices ...string) {
		flags.StringVar(value, name, "", usage+": "+strings.Join(choices, ", "))
		cobra.CheckErr(cmd.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(choices, cobra.ShellCompDirectiveNoFileComp)))
	}
	flags.StringVar(&f.out, "out", "", "`folder` to write to; it must not hold a scenario yet")
	flags.StringVar(&f.from, "from", "", "benchmark `file` to take the shop from")
	choice(&f.instance.Format, "format", "the file's format, if its content leaves doubt", "jsplib", "taillard", "flexible")
	flags.StringVar(&f.instance.Instance, "instance", "", "which of the file's instances, by `name` or by number from 1")
	flags.IntVar(&f.jobs, "jobs", 0, "number of jobs to draw")
	flags.IntVar(&f.machines, "machines", 0, "number of machines to draw")
	flags.BoolVar(&f.real, "real", false, "draw a real shop for the --jobs, with shifts, groups, changeovers and assemblies")
	flags.IntVar(&f.consumers, "consumers", 2, "number of consumers to share the jobs")
	flags.Uint64Var(&f.seed, "seed", 1, "seed of every random choice")
	choice((*string)(&f.options.Objective), "objective", "one objective for all consumers, who otherwise take turns",
		catalogue.Names[string](catalogue.OfConsumers())...)
	choice((*string)(&f.options.ShopObjective), "shop-objective", "the job shop's objective, by default the first, or drawn for --real",
		catalogue.Names[string](catalogue.OfShop())...)
	choice(&f.example, "example", "shipped scenario or solver's problem to copy", exampleNames()...)
	choice(&f.kind, "problem", "draw a solver agent's problem instead, to standard output or --out", agents.Kinds()...)
}

func (f *generateFlags) run(cmd *cobra.Command) error {
	if cmd.Flags().Changed("problem") {
		return f.drawProblem(cmd)
	}
	if f.example != "" {
		if err := f.checkExample(cmd); err != nil {
			return err
		}
	}
	if slices.Contains(agents.Examples(), f.example) {
		return f.copyProblem(cmd)
	}
	if f.out == "" {
		return errors.New("name the folder to write to with --out, as in: parley generate --example workbook --out my-shop")
	}
	if err := f.write(cmd); err != nil {
		return err
	}
	_, err := fmt.Fprintf(cmd.OutOrStdout(), "Wrote %s. Negotiate with: parley run %[1]s\n", f.out)
	return err
}

func exampleNames() []string { return slices.Concat(scenarios.Examples(), agents.Examples()) }

func (f *generateFlags) checkExample(cmd *cobra.Command) error {
	if !slices.Contains(exampleNames(), f.example) {
		return fmt.Errorf("there is no example %q (choose from %s)", f.example, strings.Join(exampleNames(), ", "))
	}
	return refuseFlags(cmd, "--example", "from", "format", "instance", "jobs", "machines", "consumers", "seed", "objective", "shop-objective", "real")
}

func (f *generateFlags) write(cmd *cobra.Command) error {
	if f.example != "" {
		return scenarios.Extract(f.example, f.out)
	}
	scenario, err := f.scenario(cmd)
	if err != nil {
		return err
	}
	return scenario.Write(f.out)
}

func (f *generateFlags) scenario(cmd *cobra.Command) (*scenarios.Scenario, error) {
	if f.real {
		if err := refuseFlags(cmd, "--real", "from", "format", "instance", "machines"); err != nil {
			return nil, err
		}
		if !cmd.Flags().Changed("jobs") {
			return nil, errors.New("say how many jobs the real shop has, such as --jobs 30")
		}
		return scenarios.GenerateReal(f.jobs, f.consumers, f.seed, f.options)
	}
	problem, err := f.problem(cmd)
	if err != nil {
		return nil, err
	}
	return scenarios.Generate(problem, f.consumers, f.seed, f.options)
}

func (f *generateFlags) problem(cmd *cobra.Command) (schedule.Problem, error) {
	switch {
	case f.from != "":
		if err := refuseFlags(cmd, "--from", "jobs", "machines"); err != nil {
			return schedule.Problem{}, err
		}
		return scenarios.ReadInstance(f.from, f.instance)
	case cmd.Flags().Changed("jobs") && cmd.Flags().Changed("machines"):
		if err := refuseFlags(cmd, "--jobs", "format", "instance"); err != nil {
			return schedule.Problem{}, err
		}
		return scenarios.Draw(f.jobs, f.machines, f.seed)
	}
	return schedule.Problem{}, errors.New("say what to generate: --from FILE, --jobs N with --machines M or --real, or --example NAME")
}

// refuseFlags keeps a flag from being ignored because another was given.
func refuseFlags(cmd *cobra.Command, given string, names ...string) error {
	for _, name := range names {
		if cmd.Flags().Changed(name) {
			return fmt.Errorf("--%s cannot be used with %s", name, given)
		}
	}
	return nil
}
