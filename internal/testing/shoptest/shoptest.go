// Package shoptest draws shops for tests and benchmarks.
package shoptest

import (
	"fmt"
	"math/rand/v2"

	"pgregory.net/rapid"

	"github.com/parley/parley/schedule"
)

// Classic draws a shop in which each job visits each machine once. Jobs are
// dealt to the consumers in turn.
func Classic(jobs, machines, consumers int, seed uint64) *schedule.Shop {
	rng := rand.New(rand.NewPCG(seed, 0))
	p := blank(machines, consumers)
	for j := range jobs {
		job := schedule.Job{Name: fmt.Sprint("j", j), Consumer: j % consumers}
		for _, m := range rng.Perm(machines) {
			job.Operations = append(job.Operations, schedule.Operation{{Machine: m, Duration: schedule.Time(1 + rng.IntN(99))}})
		}
		p.Jobs = append(p.Jobs, job)
	}
	return Must(p)
}

// Any draws a small shop of either version that may use any rule but deadlines,
// so that every chromosome is feasible, and a random source to go with it.
func Any(t *rapid.T) (*schedule.Shop, *rand.Rand) {
	if rapid.Bool().Draw(t, "version 2") {
		rng := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		return Version2(rng, Size{Jobs: 8, Operations: 5}), rng
	}
	return Version1(t)
}

// Version1 draws a small shop that may use any rule of version 1, and a random source to go with it.
func Version1(t *rapid.T) (*schedule.Shop, *rand.Rand) {
	rng := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
	machines := rapid.IntRange(1, 5).Draw(t, "machines")
	jobs := rapid.IntRange(1, 8).Draw(t, "jobs")
	consumers := rapid.IntRange(1, min(jobs, 3)).Draw(t, "consumers")
	alternatives := rapid.IntRange(1, min(machines, 3)).Draw(t, "alternatives")
	shortest := rapid.IntRange(0, 1).Draw(t, "shortest")
	latest := rapid.IntRange(0, 20).Draw(t, "latest release")
	tick := rapid.SampledFrom([]schedule.Time{1, 1, 1, 1 << 30}).Draw(t, "tick")
	below := func(n int) schedule.Time { return schedule.Time(rng.IntN(n)) * tick }

	p := blank(machines, consumers)
	p.Clock.PerUnit = rapid.SampledFrom([]int64{1, 10, 60}).Draw(t, "ticks per unit")
	for j := range jobs {
		job := schedule.Job{Name: fmt.Sprint("j", j), Consumer: j % consumers, Release: below(latest + 1)}
		for range 1 + rng.IntN(6) {
			var operation schedule.Operation
			for _, m := range rng.Perm(machines)[:1+rng.IntN(alternatives)] {
				operation = append(operation, schedule.Alternative{Machine: m, Duration: schedule.Time(shortest) + below(8)})
			}
			job.Operations = append(job.Operations, operation)
		}
		p.Jobs = append(p.Jobs, job)
	}
	if rapid.Bool().Draw(t, "transport") {
		for pair := range machines * machines {
			p.Transport = append(p.Transport, schedule.Transport{From: pair / machines, To: pair % machines, Time: below(4)})
		}
	}
	if rapid.Bool().Draw(t, "downtime") {
		for range 2 * machines {
			from := below(40)
			p.Downtime = append(p.Downtime, schedule.Downtime{Machine: rng.IntN(machines), From: from, To: from + 1 + below(8)})
		}
	}
	return Must(p), rng
}

// Must is [schedule.New] for a problem that is known to be valid.
func Must(p schedule.Problem) *schedule.Shop {
	shop, err := schedule.New(p)
	if err != nil {
		panic(err)
	}
	return shop
}

func blank(machines, consumers int) schedule.Problem {
	p := schedule.Problem{Clock: schedule.Clock{PerUnit: 1}}
	for m := range machines {
		p.Machines = append(p.Machines, fmt.Sprint("m", m))
	}
	for c := range consumers {
		p.Consumers = append(p.Consumers, fmt.Sprint("c", c))
	}
	return p
}

// PlainDecoder returns the yardstick of the speed benchmarks: the textbook decoder
// of a classic shop, which takes one whole chromosome at a time and allocates
// nothing. It returns each job's completion time.
func PlainDecoder(shop *schedule.Shop) func(schedule.Chromosome) []schedule.Time {
	routes := make([][]schedule.Alternative, len(shop.Jobs))
	for j, job := range shop.Jobs {
		for _, operation := range job.Operations {
			routes[j] = append(routes[j], operation[0])
		}
	}
	next := make([]int, len(shop.Jobs))
	jobEnd := make([]schedule.Time, len(shop.Jobs))
	machineEnd := make([]schedule.Time, len(shop.Machines))
	return func(c schedule.Chromosome) []schedule.Time {
		clear(next)
		clear(jobEnd)
		clear(machineEnd)
		for _, job := range c.Sequence {
			operation := routes[job][next[job]]
			next[job]++
			end := max(jobEnd[job], machineEnd[operation.Machine]) + operation.Duration
			jobEnd[job] = end
			machineEnd[operation.Machine] = end
		}
		return jobEnd
	}
}
