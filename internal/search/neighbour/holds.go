package neighbour

import (
	"math/rand/v2"

	"github.com/parley/parley/internal/timing"
)

// hold takes a job to another time and keeps it from starting sooner. That is
// how a job comes to end just in time, or to start after a weekend instead of before it.
func (p *Parent) hold(wishes []Wish, job int, rng *rand.Rand) []Wish {
	first, end := p.shop.OperationsOf(job)
	by := p.holdDistance(job, rng)
	// Holding only the last operation leaves the others to use the machines while they are free.
	if rng.IntN(3) == 0 {
		first = end - 1
	}
	wishes = p.shift(wishes, first, end, by)
	own := wishes[len(wishes)-(end-first):]
	for i := range own {
		own[i].Hold = 0
	}
	own[0].Hold = p.rules.Rounded(p.tasks[first].Start + by)
	return wishes
}

// holdDistance draws how far a hold goes: mostly later, and at most as far again
// as the job lies ahead, or as the bulk of the work does. So a few rounds reach
// any due date, while a job that nobody minds does not wander off.
func (p *Parent) holdDistance(job int, rng *rand.Rand) timing.Time {
	median := p.timeline.Completion(p.byCompletion[len(p.byCompletion)/2])
	shortest, longest := (p.meanWork+1)/2, max(2*p.sinceNow(median), p.sinceNow(p.timeline.Completion(job)))
	if rng.IntN(4) == 0 { // to settle on a due date exactly
		shortest, longest = p.rules.Grain, p.meanWork
	}
	distance := LogUniform(rng, shortest, longest)
	if p.isHeld(job) && rng.IntN(2) == 0 {
		return -distance
	}
	return distance
}

func (p *Parent) isHeld(job int) bool {
	for op, end := p.shop.OperationsOf(job); op < end; op++ {
		if p.timeline.Hold(op) > 0 {
			return true
		}
	}
	return false
}

// release drops a job's holds. Half of the time, the job also goes earlier in the queues.
func (p *Parent) release(wishes []Wish, rng *rand.Rand) []Wish {
	if len(p.held) == 0 {
		return wishes
	}
	first, end := p.shop.OperationsOf(p.shop.JobOf(p.held[rng.IntN(len(p.held))]))
	var by timing.Time
	if rng.IntN(2) == 0 {
		by = LogUniform(rng, (p.meanWork+1)/2, p.sinceNow(p.makespan))
	}
	for op := first; op < end; op++ {
		wishes = append(wishes, Wish{Op: uint16(op), Choice: p.tasks[op].Choice, Time: p.timeOf(op) - by})
	}
	return wishes
}
