package replan_test

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/parley/parley/agreement"
	"github.com/parley/parley/internal/objective"
	"github.com/parley/parley/scenarios"
	"github.com/parley/parley/schedule"
)

// drawNow picks a moment within the plan or a little past it, on a quarter of a unit.
func drawNow(previous *agreement.Result, rng *rand.Rand) float64 {
	var since, end float64
	if previous.Renegotiation != nil {
		since = previous.Now
	}
	for _, row := range previous.Schedule {
		end = max(end, row.End)
	}
	return since + float64(rng.Int64N(int64(max(0, end-since)*3)+2))/4
}

// drawNews adds, cancels and changes orders, and has machines break down.
func drawNews(shop *schedule.Shop, now float64, rng *rand.Rand) *schedule.Shop {
	for {
		p := shop.Problem
		p.Jobs = slices.Clone(p.Jobs)
		p.Downtime = slices.Clone(p.Downtime)
		for range rng.IntN(3) {
			from := max(0, schedule.Time(now*float64(p.Clock.PerUnit))+schedule.Time(rng.IntN(12)-4))
			p.Downtime = append(p.Downtime, schedule.Downtime{Machine: rng.IntN(len(p.Machines)), From: from, To: from + 1 + schedule.Time(rng.IntN(30))})
		}
		for range rng.IntN(3) {
			rush := p.Jobs[rng.IntN(len(p.Jobs))]
			rush.Name = fmt.Sprint("rush-", rng.Uint32())
			p.Jobs = append(p.Jobs, rush)
		}
		if job := &p.Jobs[rng.IntN(len(p.Jobs))]; rng.IntN(2) == 0 {
			job.Operations = slices.Clone(job.Operations)
			changed := rng.IntN(len(job.Operations))
			job.Operations[changed] = slices.Clone(p.Jobs[rng.IntN(len(p.Jobs))].Operations[0])
		}
		if rng.IntN(2) == 0 {
			cancel(&p, rng.IntN(len(p.Jobs)))
		}
		// The news may leave a consumer without a job, or a job without a way to run.
		if changed, err := schedule.New(p); err == nil {
			return changed
		}
	}
}

func cancel(p *schedule.Problem, cancelled int) {
	p.Jobs = slices.Delete(p.Jobs, cancelled, cancelled+1)
	for j := range p.Jobs {
		var parts []int
		for _, part := range p.Jobs[j].After {
			if part > cancelled {
				parts = append(parts, part-1)
			} else if part < cancelled {
				parts = append(parts, part)
			}
		}
		p.Jobs[j].After = parts
	}
}

// drawProgress reports on a few operations near now. The rows may well contradict each other.
func drawProgress(shop *schedule.Shop, previous *agreement.Result, now float64, rng *rand.Rand) (progress []scenarios.Progress) {
	agreed := byOperation(previous.Schedule)
	for op, row := range shop.Rows(make(schedule.Schedule, shop.NumOperations())) {
		planned, isPlanned := agreed[nameOf(row)]
		if !isPlanned || planned.Start > now+2 || planned.End < now-10 || rng.IntN(3) > 0 {
			continue
		}
		report := scenarios.Progress{Op: op, Place: fmt.Sprint("progress.csv:", len(progress)+2)}
		start := min(now, planned.Start+float64(rng.IntN(3))/2)
		switch rng.IntN(4) {
		case 0:
		case 1:
			report.Start = &start
			report.Remaining = new(float64(rng.IntN(20)) / 3)
		default:
			report.Start = &start
			report.End = new(max(start, planned.End+float64(rng.IntN(5)-2)))
		}
		if rng.IntN(5) == 0 {
			report.Machine = shop.Machines[rng.IntN(len(shop.Machines))]
		}
		progress = append(progress, report)
	}
	return progress
}

func nameOf(row schedule.Row) string { return fmt.Sprint(row.Job, "/", row.Operation) }

func byOperation(rows []schedule.Row) map[string]schedule.Row {
	all := map[string]schedule.Row{}
	for _, row := range rows {
		all[nameOf(row)] = row
	}
	return all
}

// drawCosts has each consumer want its jobs soon, and the shop short flow times and few changeovers.
func drawCosts(shop *schedule.Shop, rng *rand.Rand) []objective.Func {
	s := &scenarios.Scenario{Shop: shop}
	s.JobShop.Objective = scenarios.Mixed
	s.JobShop.Mix = scenarios.Mix{{Objective: scenarios.FlowTime, Weight: 1}, {Objective: scenarios.Changeovers, Weight: 3}}
	for c := range shop.Consumers {
		terms := scenarios.Consumer{Objective: scenarios.WeightedCompletion}
		for _, job := range shop.JobsOf(c) {
			terms.Jobs = append(terms.Jobs, scenarios.JobTerms{Job: job, Weight: float64(1 + rng.IntN(5))})
		}
		s.Consumers = append(s.Consumers, terms)
	}
	return objective.All(s)
}
