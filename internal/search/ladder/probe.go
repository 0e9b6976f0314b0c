package ladder

import (
	"github.com/parley/parley/internal/search/mechanism"
	"github.com/parley/parley/internal/search/neighbour"
	"github.com/parley/parley/internal/search/rank"
	"github.com/parley/parley/internal/timing"
	"github.com/parley/parley/schedule"
)

// A version 2 shop has far more ways to be wasteful than a classic one: a job can be held back for weeks.
// The pool's non-dominated schedules are therefore a poor guide to what each party has at stake. Probes are a
// steadier one. Each gives one consumer up, by loading its jobs after all others, and wastes no time besides.

// withProbes adds a schedule to a pool, and a probe for each consumer that otherwise keeps that schedule's order of jobs.
// It returns their places too. A probe that cannot be made to meet the deadlines is left out.
func (c *Chair) withProbes(pool []schedule.Chromosome, around schedule.Chromosome) (_ []schedule.Chromosome, places []int) {
	add := func(probe schedule.Chromosome) {
		places = append(places, len(pool))
		pool = append(pool, probe)
	}
	add(around)

	jobs := len(c.shop.Jobs)
	starts := make([]float64, jobs)
	slots := c.shop.Decode(around)
	for job := range starts {
		first, _ := c.shop.OperationsOf(job)
		starts[job] = float64(slots[first].Start)
	}
	order := rank.Order(starts)
	loader := neighbour.NewLoader(c.shop)
	rng := mechanism.Rand(c.params.Seed, forProbes, c.Round)
	releases := make([]timing.Time, jobs) // all before 0, so that they set the order and hold nothing back
	for consumer := range c.shop.Consumers {
		for place, job := range order {
			releases[job] = timing.Time(place - 2*jobs)
			if c.shop.Jobs[job].Consumer == consumer {
				releases[job] += timing.Time(jobs)
			}
		}
		probe, _ := loader.Load(releases, rng)
		if repaired, ok := neighbour.Repair(c.shop, probe, rng); ok {
			add(repaired)
		}
	}
	return pool, places
}
