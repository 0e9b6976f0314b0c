package weeks

import (
	"context"
	"fmt"
	"path/filepath"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/parley/parley/internal/input"
	"github.com/parley/parley/internal/storage/atomicfile"
	"github.com/parley/parley/internal/storage/jsonfile"
	"github.com/parley/parley/internal/trials/study"
	"github.com/parley/parley/internal/trials/trade"
)

// Options say where the experiment runs.
type Options struct {
	// Dir receives the results and the reports.
	Dir string
	// Workers is the number of runs at a time; at least 1.
	Workers int
	// Progress is told the number of finished runs, at the start and after each.
	Progress func(done, runs int)
}

// Run does the runs that the folder lacks, and writes the reports on all of them.
// An error while it simulates wraps [study.ErrUnfinished].
func Run(ctx context.Context, spec Spec, o Options) (*Report, error) {
	if err := spec.Check(); err != nil {
		return nil, err
	}
	if err := atomicfile.Prepare(o.Dir); err != nil {
		return nil, err
	}
	settings := spec.settings()
	report := &Report{Spec: spec, results: make([]*trade.Result, len(settings))}
	var lacking []int
	for i, setting := range settings {
		result, err := readResult(o.Dir, setting)
		if err != nil {
			return nil, err
		}
		report.results[i] = result
		if result == nil {
			lacking = append(lacking, i)
		}
	}

	done := len(settings) - len(lacking)
	o.Progress(done, len(settings))
	var counting sync.Mutex
	workers, ctx := errgroup.WithContext(ctx)
	workers.SetLimit(o.Workers)
	for _, i := range lacking {
		workers.Go(func() (err error) {
			if report.results[i], err = simulate(ctx, o.Dir, settings[i]); err != nil {
				return err
			}
			counting.Lock()
			defer counting.Unlock()
			done++
			o.Progress(done, len(settings))
			return nil
		})
	}
	if err := workers.Wait(); err != nil {
		return nil, fmt.Errorf("%w\n%w", err, study.ErrUnfinished)
	}
	return report, report.write(o.Dir)
}

func pathOf(dir string, s trade.Setting) string {
	name := fmt.Sprintf("weeks%d-load%v-mishaps%v-effort%v-seed%d.json", s.Weeks, s.Load, s.Mishaps, s.Effort, s.Seed)
	return filepath.Join(dir, "weeks", string(s.Policy), name)
}

// readResult returns nil if the run has not been done.
func readResult(dir string, setting trade.Setting) (*trade.Result, error) {
	path := pathOf(dir, setting)
	if input.IsMissing(path) {
		return nil, nil
	}
	result, err := jsonfile.Read[trade.Result](path, trade.Version)
	if err != nil {
		return nil, fmt.Errorf("%w; delete the file to repeat its run", err)
	}
	if err := result.Check(setting); err != nil {
		return nil, fmt.Errorf("%s: %w; delete the file to repeat its run", path, err)
	}
	return result, nil
}

// simulate returns once the result is on disk.
func simulate(ctx context.Context, dir string, setting trade.Setting) (*trade.Result, error) {
	if ctx.Err() != nil {
		return nil, context.Cause(ctx)
	}
	path := pathOf(dir, setting)
	if err := atomicfile.Prepare(filepath.Dir(path)); err != nil {
		return nil, err
	}
	result, err := trade.Run(ctx, setting)
	if err != nil {
		return nil, fmt.Errorf("%s at load %v with seed %d: %w", setting.Policy, setting.Load, setting.Seed, err)
	}
	return result, jsonfile.Write(path, result, 0o644)
}
