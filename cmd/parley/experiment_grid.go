package main

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/parley/parley/internal/trials/customer"
	"github.com/parley/parley/internal/trials/study"
	"github.com/parley/parley/internal/trials/trial"
)

// gridFlags are the flags that stand for the keys of an experiment's file.
type gridFlags struct {
	study.Spec
	preset                               string
	jobs, machines, consumers, customers []string
	count                                int
	real                                 bool
}

func (g *gridFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.StringVar(&g.preset, "preset", "", "quick (about two minutes) or paper (the GDOA paper's 734 scenarios, five seeds)")
	flags.StringSliceVar(&g.jobs, "jobs", nil, "`numbers` of jobs in the shops, such as 10,20")
	flags.StringSliceVar(&g.machines, "machines", nil, "`numbers` of machines in the shops")
	flags.StringSliceVar(&g.consumers, "consumers", nil, "`numbers` of consumers to try in each shop, such as 2-5,8")
	flags.BoolVar(&g.real, "real", false, "draw real shops for the --jobs, as parley generate --real does")
	flags.IntVar(&g.count, "count", 0, "shops for each number of jobs (default: one for each number of machines)")
	flags.StringVar(&g.Instances, "instances", "", "take the shops from this `folder` of benchmark files")
	flags.StringArrayVar(&g.Scenarios, "scenario", nil, "run the scenario in this `folder` too; may be repeated")
	flags.IntVar(&g.Sample, "sample", 0, "take at most this many scenarios for each number of jobs")
	flags.StringSliceVar(&g.Mechanisms, "mechanisms", nil, "`names` among ladder, gdoa, gnms, gtna, nsga3 and central (default: all)")
	flags.StringSliceVar(&g.customers, "customers", nil, "`behaviours` to try besides truthful: "+behaviourHelp)
	flags.IntVar(&g.Seeds, "seeds", 0, "runs of each mechanism on each scenario (default: the preset's, or 1)")
	flags.Float64Var(&g.Effort, "effort", 1, "multiply every mechanism's rounds by this")
}

const behaviourHelp = "noisy, random, exaggerating, vetoing, demanding, colluding, dropping; a strength may follow, as in noisy:0.3"

// spec lays the flags over the file, if args names one, or over the preset.
func (g *gridFlags) spec(changed func(flag string) bool, args []string) (study.Spec, error) {
	for flag, n := range map[string]int{"count": g.count, "sample": g.Sample, "seeds": g.Seeds} {
		if changed(flag) && n < 1 {
			return study.Spec{}, fmt.Errorf("--%s is at least 1, not %d", flag, n)
		}
	}
	spec, err := g.base(args)
	if err != nil {
		return spec, err
	}
	spec.Instances, spec.Sample, spec.Seeds = cmp.Or(g.Instances, spec.Instances), cmp.Or(g.Sample, spec.Sample), cmp.Or(g.Seeds, spec.Seeds)
	spec.Scenarios = append(spec.Scenarios, g.Scenarios...)
	if changed("mechanisms") {
		spec.Mechanisms = g.Mechanisms
	}
	if changed("effort") {
		spec.Effort = g.Effort
	}
	if changed("customers") {
		if spec.Customers, err = parseAll("customers", g.customers, customer.Parse); err != nil {
			return spec, err
		}
	}
	if g.hasSizes() {
		spec.Shops, err = g.groups(spec.Instances != "")
	}
	return spec, errors.Join(err, study.CheckEffort(g.Effort))
}

func (g *gridFlags) hasSizes() bool {
	return len(g.jobs)+len(g.machines)+len(g.consumers)+g.count > 0 || g.real
}

func (g *gridFlags) base(args []string) (study.Spec, error) {
	switch {
	case len(args) > 0 && g.preset != "":
		return study.Spec{}, errors.New("give a file or --preset, not both; a file may name a preset")
	case len(args) > 0:
		return study.ReadSpec(args[0], trial.Builtin())
	case g.preset == "" && (g.hasSizes() || len(g.Scenarios) > 0 || g.Instances != ""):
		return study.Spec{}, nil
	}
	return study.Preset(cmp.Or(g.preset, "quick"))
}

func (g *gridFlags) groups(haveFiles bool) (groups []study.Group, err error) {
	jobs, badJobs := parseAll("jobs", g.jobs, study.ParseNumbers)
	machines, badMachines := parseAll("machines", g.machines, study.ParseNumbers)
	consumers, badConsumers := parseAll("consumers", g.consumers, study.ParseNumbers)
	switch err := errors.Join(badJobs, badMachines, badConsumers); {
	case err != nil:
		return nil, err
	case g.real && (len(jobs) == 0 || len(consumers) == 0 || len(machines) > 0):
		return nil, errors.New("--real takes --jobs and --consumers, and no --machines: those follow from the jobs")
	case g.real:
	case haveFiles && len(jobs)+len(machines)+g.count == 0:
		return []study.Group{{Consumers: slices.Concat(consumers...)}}, nil
	case len(jobs) == 0 || len(machines) == 0 || len(consumers) == 0:
		return nil, errors.New("--jobs, --machines and --consumers go together; with --instances, --consumers is enough")
	}
	for _, n := range slices.Concat(jobs...) {
		groups = append(groups, study.Group{Jobs: n, Machines: slices.Concat(machines...), Consumers: slices.Concat(consumers...), Count: g.count, Real: g.real})
	}
	return groups, nil
}

func parseAll[T any](flag string, texts []string, parse func(string) (T, error)) ([]T, error) {
	values := make([]T, len(texts))
	for i, text := range texts {
		var err error
		if values[i], err = parse(text); err != nil {
			return nil, fmt.Errorf("--%s: %w", flag, err)
		}
	}
	return values, nil
}
