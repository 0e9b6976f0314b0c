package study

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/rs/zerolog"

	"github.com/parley/parley/internal/input"
	"github.com/parley/parley/internal/search/mechanism"
	"github.com/parley/parley/scenarios"
	"github.com/parley/parley/schedule"
)

// source makes a scenario when it is needed, so that a large grid need not be held.
type source struct {
	shop string // the file or folder that it comes from, and its number in its group
	make func() (*scenarios.Scenario, error)
}

// instance is a benchmark file.
type instance struct {
	name    string
	problem schedule.Problem
}

// sources lists the grid's scenarios, unless there are more than most.
func (s Spec) sources(ctx context.Context, most int) ([]source, error) {
	files, err := readInstances(ctx, s.Instances)
	if err != nil {
		return nil, err
	}
	var all []source
	for _, group := range s.Shops {
		sources, err := group.sources(ctx, files, s.Sample, most-len(all))
		if err != nil {
			return nil, err
		}
		all = append(all, sources...)
	}
	for _, dir := range s.Scenarios {
		// It is read once, so that an edit in mid-run changes nothing.
		all = append(all, source{filepath.Base(dir), sync.OnceValues(func() (*scenarios.Scenario, error) { return scenarios.Load(dir) })})
	}
	if len(all) == 0 || len(files) > 0 && len(s.Shops) == 0 {
		return nil, errors.New("the experiment has no shops: give a preset, sizes, instances with numbers of consumers, or scenarios")
	}
	return all, nil
}

func (g Group) sources(ctx context.Context, files []instance, sample, most int) (sources []source, err error) {
	shops := cmp.Or(g.Count, len(g.Machines), len(files))
	if g.Real {
		shops = max(1, g.Count)
	}
	if shops > maxRuns {
		return nil, errTooLarge
	}
	taken := min(shops*len(g.Consumers), cmp.Or(sample, maxRuns+1))
	if taken > most {
		return nil, errTooLarge
	}
	for _, machines := range g.Machines {
		if len(files) > 0 && len(fitting(files, g.Jobs, machines)) == 0 {
			zerolog.Ctx(ctx).Warn().Int("jobs", g.Jobs).Int("machines", machines).Msg("no benchmark file has this size; drawing such shops")
		}
	}
	for i := range taken {
		// Each number of consumers gets its share of a sample, and the shops take turns within it.
		consumers := g.Consumers[(2*i+1)*len(g.Consumers)/(2*taken)]
		sources = append(sources, g.source(files, i%shops, consumers))
	}
	return sources, nil
}

// source returns the group's shop of the given number. Its draws depend on
// nothing else in the grid, so a larger grid holds the same scenario.
func (g Group) source(files []instance, number, consumers int) source {
	if g.Real {
		return source{"real-" + strconv.Itoa(number+1), func() (*scenarios.Scenario, error) {
			return scenarios.GenerateReal(g.Jobs, consumers, mechanism.Seed(0, g.Jobs, number), scenarios.GenerateOptions{})
		}}
	}
	machines := 0
	turn := number
	if g.Jobs > 0 {
		machines = g.Machines[number%len(g.Machines)]
		turn = number / len(g.Machines)
		files = fitting(files, g.Jobs, machines)
	}
	seed := mechanism.Seed(0, g.Jobs, machines, turn)
	generate := func(problem schedule.Problem) (*scenarios.Scenario, error) {
		return scenarios.Generate(problem, consumers, mechanism.Seed(seed, consumers), scenarios.GenerateOptions{})
	}
	if len(files) == 0 {
		return source{strconv.Itoa(turn + 1), func() (*scenarios.Scenario, error) {
			problem, err := scenarios.Draw(g.Jobs, machines, seed)
			if err != nil {
				return nil, err
			}
			return generate(problem)
		}}
	}
	file := files[turn%len(files)]
	if turn >= len(files) {
		file.name += "-" + strconv.Itoa(1+turn/len(files))
	}
	return source{file.name, func() (*scenarios.Scenario, error) {
		s, err := generate(file.problem)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", file.name, err)
		}
		return s, nil
	}}
}

func fitting(files []instance, jobs, machines int) []instance {
	return slices.DeleteFunc(slices.Clone(files), func(f instance) bool {
		return len(f.problem.Jobs) != jobs || len(f.problem.Machines) != machines
	})
}

// readInstances reads a folder's benchmark files, in the order of their names.
// Collections come with notes and indexes, so other files only earn a warning.
func readInstances(ctx context.Context, dir string) (files []instance, err error) {
	if dir == "" {
		return nil, nil
	}
	entries, err := os.ReadDir(dir)
	if err != nil {
		return nil, input.PathError(dir, err)
	}
	for _, entry := range entries {
		if entry.IsDir() || strings.HasPrefix(entry.Name(), ".") {
			continue
		}
		problem, err := scenarios.ReadInstance(filepath.Join(dir, entry.Name()), scenarios.InstanceOptions{})
		if err != nil {
			zerolog.Ctx(ctx).Warn().Err(err).Msg("leaving a file out")
			continue
		}
		files = append(files, instance{strings.TrimSuffix(entry.Name(), ".txt"), problem})
	}
	if len(files) == 0 {
		return nil, fmt.Errorf("%s: it holds no benchmark file", dir)
	}
	return files, nil
}
