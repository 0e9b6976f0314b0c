package study

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/rs/zerolog"

	"github.com/parley/parley/internal/network/queue"
	"github.com/parley/parley/internal/trials/summary"
	"github.com/parley/parley/internal/trials/trial"
)

// ErrUnfinished marks an error that came while the runs were being done.
var ErrUnfinished = errors.New("the experiment is unfinished; its finished runs are kept, and it resumes if started again")

// Options say where an experiment runs.
type Options struct {
	// Dir receives the results and the reports.
	Dir string
	// BrokerURL is where workers on other machines reach the broker. Their kit is
	// then Dir/kits/worker. If it is empty, the broker listens on loopback alone.
	BrokerURL string
	// OwnBroker leaves it to the user to serve Dir/kits/broker at BrokerURL.
	OwnBroker bool
	// Workers is the number of worker processes to start here, as `parley worker`.
	Workers int
	// Mechanisms, if there are any, are run by one more worker, in this process.
	Mechanisms []trial.Mechanism
	// Progress is told the number of finished runs, at the start and after each.
	Progress func(done, runs int)
}

// LogProgress returns an [Options.Progress] that logs the start, the end, and a line every few seconds between.
func LogProgress(ctx context.Context) func(done, runs int) {
	var logged time.Time
	return func(done, runs int) {
		if done == runs || time.Since(logged) > 5*time.Second {
			logged = time.Now()
			zerolog.Ctx(ctx).Info().Int("done", done).Int("runs", runs).Msg("experiment")
		}
	}
}

// Run does the runs that the folder lacks, and writes the reports on all of them.
func (p *Plan) Run(ctx context.Context, o Options) (*summary.Summary, error) {
	f, err := openFolder(o.Dir)
	if err != nil {
		return nil, err
	}
	defer f.close()
	if jobs := p.jobs(f, o.Progress); len(jobs) > 0 {
		if err := dispatch(ctx, jobs, o); err != nil {
			return nil, err
		}
	}
	rows, err := p.measure(ctx, f)
	if err != nil {
		return nil, err
	}
	s := summary.Of(rows)
	return s, s.Write(o.Dir)
}

func (p *Plan) jobs(f *folder, progress func(done, runs int)) (jobs []queue.Job) {
	runs := len(p.scenarios) * len(p.settings)
	done := runs
	for i := range p.scenarios {
		for _, r := range p.runsOf(&p.scenarios[i]) {
			if !f.lacks(r) {
				continue
			}
			done--
			jobs = append(jobs, queue.Job{ID: r.id(), Title: r.String(), Encode: r.encode, Keep: func(result []byte) error {
				if err := f.keep(r, result); err != nil {
					return err
				}
				done++
				progress(done, runs)
				return nil
			}})
		}
	}
	progress(done, runs)
	return jobs
}

// measure reads one scenario's results at a time, since all the fronts together may be large.
func (p *Plan) measure(ctx context.Context, f *folder) (rows []summary.Row, err error) {
	for i := range p.scenarios {
		if ctx.Err() != nil {
			return nil, unfinished(context.Cause(ctx))
		}
		var results []*trial.Result
		for _, r := range p.runsOf(&p.scenarios[i]) {
			result, err := f.read(r)
			if err != nil {
				return nil, err
			}
			results = append(results, result)
		}
		rows = append(rows, summary.Measure(p.scenarios[i].Scenario, results)...)
	}
	return rows, nil
}

func unfinished(cause error) error {
	return fmt.Errorf("%w\n%w", cause, ErrUnfinished)
}
