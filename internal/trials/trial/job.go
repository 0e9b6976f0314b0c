package trial

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/parley/parley/internal/objective"
	"github.com/parley/parley/internal/objective/blur"
	"github.com/parley/parley/internal/objective/catalogue"
	"github.com/parley/parley/internal/search/neighbour"
	"github.com/parley/parley/internal/trials/customer"
	"github.com/parley/parley/internal/trials/pareto"
	"github.com/parley/parley/scenarios"
	"github.com/parley/parley/schedule"
)

// Version is the newest version of jobs and results. Each has the oldest that
// can hold it, so a released worker does what it can, and refuses what it would misread.
const Version = 2

// Setting is all that decides a run besides its scenario.
type Setting struct {
	Mechanism string             `json:"mechanism"`
	Customer  customer.Behaviour `json:"customer"`
	Seed      uint64             `json:"seed"`
	// Effort multiplies every mechanism's rounds or generations.
	Effort float64 `json:"effort"`
}

// Job holds all that a worker needs for one run, every party's terms included.
type Job struct {
	Version int `json:"version"`
	Setting
	Scenario
}

// Scenario is a [scenarios.Scenario] as plain data.
type Scenario struct {
	Problem   schedule.Problem     `json:"problem"`
	JobShop   scenarios.JobShop    `json:"jobshop"`
	Consumers []scenarios.Consumer `json:"consumers"`
}

// Plain returns a scenario as plain data.
func Plain(s *scenarios.Scenario) Scenario { return Scenario{s.Shop.Problem, s.JobShop, s.Consumers} }

// NewJob returns the job of a setting on a scenario.
func NewJob(setting Setting, s *scenarios.Scenario) *Job {
	job := &Job{Version: 1, Setting: setting, Scenario: Plain(s)}
	if setting.Customer.Kind == customer.Demanding || !fitsVersion1(s) {
		job.Version = 2
	}
	return job
}

// fitsVersion1 reports whether a scenario has only the first rules and objectives: no mix, no limit and no blur.
func fitsVersion1(s *scenarios.Scenario) bool {
	inPaper := func(name scenarios.Objective) bool { return name != scenarios.Mixed && catalogue.Named(name).InPaper }
	for _, c := range s.Consumers {
		if !inPaper(c.Objective) || !objective.ConsumerLimits(s.Shop, c).None() || blur.Wanted(c) {
			return false
		}
	}
	return s.Shop.Version < 2 && inPaper(s.JobShop.Objective) && !s.JobShop.HasMaxCost && s.JobShop.Blur.Weight == 0
}

// Result is what a run came to, in the parties' true costs.
type Result struct {
	Version int `json:"version"`
	Setting
	// Infeasible says why the run has no winner and no front: it found no schedule that keeps every rule and every limit.
	Infeasible string       `json:"infeasible,omitempty"`
	Winner     pareto.Point `json:"winner"`
	// Front is the mechanism's non-dominated set, thinned if it is large.
	Front      []pareto.Point `json:"front"`
	Rounds     int            `json:"rounds"`
	Bytes      int64          `json:"bytes"`
	Seconds    float64        `json:"seconds"`
	CPUSeconds float64        `json:"cpu_seconds"`
}

// frontSize keeps results small, and the merging of fronts quick.
const frontSize = 500

// Run runs a job with one of the given mechanisms. CPU time is the whole
// process's, so a process should run one job at a time.
func (job *Job) Run(ctx context.Context, mechanisms []Mechanism) (*Result, error) {
	at := slices.IndexFunc(mechanisms, func(m Mechanism) bool { return m.Name == job.Mechanism })
	if at < 0 {
		return nil, fmt.Errorf("a worker does not have the mechanism %q; every worker must be built with it", job.Mechanism)
	}
	shop, err := schedule.New(job.Problem)
	if err != nil {
		return nil, err
	}
	truth := &scenarios.Scenario{Shop: shop, JobShop: job.JobShop, Consumers: job.Consumers}
	t := newTrial(truth, job)

	began := time.Now()
	used := cpuTime()
	out, err := mechanisms[at].Run(ctx, t)
	result := &Result{
		Version: job.Version, Setting: job.Setting, Rounds: t.consumers.rounds, Bytes: t.consumers.bytes,
		Seconds: time.Since(began).Seconds(), CPUSeconds: (cpuTime() - used).Seconds(),
	}
	if errors.Is(err, neighbour.ErrDeadlines) {
		result.Infeasible = err.Error()
		return result, nil
	}
	if err != nil {
		return nil, err
	}
	schedules := append([]schedule.Chromosome{out.Winner}, out.Explored...)
	if err := t.check(schedules); err != nil {
		return nil, fmt.Errorf("counting the winner first, %w", err)
	}
	if !neighbour.Feasible(shop, out.Winner) {
		result.Infeasible = fmt.Sprintf("in the schedule that it chose, %v", shop.Check(shop.Decode(out.Winner)))
		return result, nil
	}
	if objectors := t.objectors(out.Winner); objectors != nil {
		result.Infeasible = "the schedule that it chose is past the limits of " + strings.Join(objectors, ", ")
		return result, nil
	}
	schedules = slices.DeleteFunc(schedules, func(c schedule.Chromosome) bool { return !neighbour.Feasible(shop, c) })
	points := pareto.NewJudge(shop, objective.All(truth), t.shopReads).Points(schedules)
	result.Winner = points[0]
	result.Front = pareto.Thin(pareto.Front(points), frontSize)
	return result, nil
}

// Check returns why r cannot be the result of a setting among so many parties, or nil if it can.
func (r *Result) Check(setting Setting, parties int) error {
	misfit := func(point pareto.Point) bool { return len(point) != parties }
	switch {
	case r.Setting != setting:
		return errors.New("it is the result of another run")
	case r.Infeasible != "":
		return nil
	case len(r.Front) == 0 || misfit(r.Winner) || slices.ContainsFunc(r.Front, misfit):
		return fmt.Errorf("it needs a winner and a front, with costs for %d parties", parties)
	}
	return nil
}
