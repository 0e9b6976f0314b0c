package neighbour

import (
	"math/rand/v2"

	"github.com/parley/parley/protocol"
	"github.com/parley/parley/schedule"
)

// Dispatch returns a schedule that takes up the jobs in the given order, with no
// hole left that an operation fits. Of two machines drawn, each takes the faster.
func Dispatch(shop *schedule.Shop, jobs []int, rng *rand.Rand) schedule.Chromosome {
	plan := make(schedule.Schedule, shop.NumOperations())
	var work schedule.Time
	for _, job := range jobs {
		// A job enters when the shop, fully loaded, would be through with those before it.
		t := max(shop.Jobs[job].Release, work/schedule.Time(len(shop.Machines)))
		for op, end := shop.OperationsOf(job); op < end; op++ {
			alternatives := shop.Operation(op)
			a := alternatives[rng.IntN(len(alternatives))]
			if b := alternatives[rng.IntN(len(alternatives))]; b.Duration < a.Duration {
				a = b
			}
			plan[op] = schedule.Slot{Machine: a.Machine, Start: t}
			t, work = t+a.Duration/2, work+a.Duration
		}
	}
	var m Maker
	m.Use(NewParent(shop, shop.Encode(plan), 0))
	change, _ := m.Make(nil, Recipe{Fill: FillAll})
	return protocol.Family{Parent: m.chromosome, Changes: []protocol.Change{change}}.Child(shop, 0)
}

// Favouring returns the jobs in random order, the consumer's first.
func Favouring(shop *schedule.Shop, consumer int, rng *rand.Rand) []int {
	var own, others []int
	for _, job := range rng.Perm(len(shop.Jobs)) {
		if shop.Jobs[job].Consumer == consumer {
			own = append(own, job)
		} else {
			others = append(others, job)
		}
	}
	return append(own, others...)
}

// Blend returns a schedule between two others: it orders the operations by their
// start times, a random share of the way from a's to b's.
func Blend(shop *schedule.Shop, a, b schedule.Chromosome, rng *rand.Rand) schedule.Chromosome {
	const whole = 256
	plan, other, share := shop.Decode(a), shop.Decode(b), schedule.Time(1+rng.IntN(whole-1))
	for op := range plan {
		plan[op].Start = (whole-share)*plan[op].Start + share*other[op].Start
		if share > whole/2 {
			plan[op].Machine = other[op].Machine
		}
	}
	return shop.Encode(plan)
}
