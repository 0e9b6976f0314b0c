package audit

import (
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/parley/parley/internal/storage/recording"
	"github.com/parley/parley/internal/testing/shoptest"
	"github.com/parley/parley/scenarios"
	"github.com/parley/parley/schedule"
)

var monday = time.Date(2027, 1, 4, 0, 0, 0, 0, time.UTC)

// orderBook has some of eight jobs, in a shop that starts so many hours after monday.
// Each job has the same consumer, weight and due date in every book.
func orderBook(hours int, jobs ...int) *scenarios.Scenario {
	all := shoptest.Classic(8, 3, 2, 1).Problem
	p := all
	p.Clock = schedule.Clock{PerUnit: 1, Unit: "hours", Start: monday.Add(time.Duration(hours) * time.Hour)}
	p.Jobs = nil
	s := &scenarios.Scenario{JobShop: scenarios.JobShop{Objective: scenarios.Makespan}}
	for _, name := range p.Consumers {
		s.Consumers = append(s.Consumers, scenarios.Consumer{Name: name, Objective: scenarios.WeightedTardiness})
	}
	for i, job := range jobs {
		p.Jobs = append(p.Jobs, all.Jobs[job])
		consumer := &s.Consumers[all.Jobs[job].Consumer]
		consumer.Jobs = append(consumer.Jobs, scenarios.JobTerms{Job: i, Weight: float64(1 + job%3), Due: float64(330 + 10*job - hours), HasDue: true})
	}
	s.Shop = shoptest.Must(p)
	return s
}

func TestPoolingJoinsJobsByNameAcrossShopsAndStarts(t *testing.T) {
	t.Parallel()
	earlier := record(t.TempDir(), orderBook(0, 7, 6, 5, 4, 3, 2, 1, 0), params(60, false))
	later := record(t.TempDir(), orderBook(48, 0, 1, 2, 3), params(1, true))
	alone := must(Run(t.Context(), Request{Dirs: []string{later.shop}, Truth: later.scenario}))
	pooled := must(Run(t.Context(), Request{Dirs: []string{earlier.shop, later.shop}, Truth: later.scenario}))
	if c := pooled.Score.DueDates; c.Of != 4 || c.Audit != 4 || alone.Score.DueDates.Audit > 1 {
		t.Errorf("due dates: %+v pooled, and %+v alone", c, alone.Score.DueDates)
	}
	if pooled.Negotiations != 2 || pooled.Blind || len(pooled.Parties[0].Estimate.Items) != 2 {
		t.Errorf("the report is %+v", pooled)
	}
}

func TestPoolingAddsUpTheWinners(t *testing.T) {
	t.Parallel()
	var dirs []string
	var last views
	for seed := range uint64(4) {
		p := params(100, true)
		p.Seed = seed
		last = record(t.TempDir(), fourKinds(), p)
		dirs = append(dirs, last.shop)
	}
	alone := must(Run(t.Context(), Request{Dirs: dirs[3:], Truth: last.scenario}))
	pooled := must(Run(t.Context(), Request{Dirs: dirs, Truth: last.scenario}))
	weightError := func(r *Report) float64 { return *r.Score.Weights.AuditErrors.Accuracy().MedianError }
	if pooled.Contests < 3*alone.Contests || weightError(pooled) >= weightError(alone) {
		t.Errorf("%d contests give weights to %v, and %d to %v", pooled.Contests, weightError(pooled), alone.Contests, weightError(alone))
	}
}

func TestPoolingLeavesOutAnotherClockAndSaysWhy(t *testing.T) {
	t.Parallel()
	plain := record(t.TempDir(), fourKinds(), params(1, false))
	inHours := record(t.TempDir(), orderBook(0, 0, 1), params(1, false))
	report := must(Run(t.Context(), Request{Dirs: []string{plain.shop, inHours.shop}}))
	saysWhy := func(reason string) bool {
		return strings.Contains(reason, plain.shop+": its times are in another unit")
	}
	if report.Negotiations != 1 || !slices.ContainsFunc(report.LeftOut, saysWhy) {
		t.Errorf("it pools %d, and leaves out %q", report.Negotiations, report.LeftOut)
	}
}

// A renegotiated shop keeps its public problem's digest, but may count in shorter ticks.
func TestPoolingConvertsTimesToARenegotiationsClock(t *testing.T) {
	first := orderBook(0, 0, 1).Shop
	renegotiated := must(first.Resume(schedule.Past{Now: 0.5, PerUnit: 2}))
	recordings := []*recording.Recording{{Shop: first}, {Shop: renegotiated}}
	all, jobs, err := union(renegotiated, recordings)
	check(err)

	source := newSource(recordings[0], 0, newLayout(all), jobs)
	pooled := source.translate(newLayout(first).completions([]schedule.Time{10, 25}))[0]
	if want := (row{20, 50}); !slices.Equal(pooled[:2], want) {
		t.Errorf("jobs that end after 10 and 25 hours end after %v half hours, not %v", pooled[:2], want)
	}
}
