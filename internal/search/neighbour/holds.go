package neighbour

import (
	"math/rand/v2"

	"github.com/parley/parley/internal/timing"
)

const (
	// One hold in lastOnlyOdds is of the last operation alone, which leaves the others to use the machines while they are free.
	lastOnlyOdds = 3
	// One hold in fineOdds moves by no more than a mean operation, to settle on a due date exactly.
	fineOdds = 4
	// medianReach times the way to the median completion lets an early job pass the bulk of the work in one move.
	medianReach = 2
)

// hold takes a job to another time and keeps it from starting sooner. That is
// how a job comes to end just in time, or to start after a weekend instead of before it.
func (p *Parent) hold(wishes []Wish, job int, rng *rand.Rand) []Wish {
	first, end := p.shop.OperationsOf(job)
	by := p.holdDistance(job, rng)
	if oneIn(rng, lastOnlyOdds) {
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
	shortest := p.shortestShift()
	longest := max(medianReach*p.sinceNow(median), p.sinceNow(p.timeline.Completion(job)))
	if oneIn(rng, fineOdds) {
		shortest = p.rules.Grain
		longest = p.meanWork
	}
	distance := LogUniform(rng, shortest, longest)
	if p.isHeld(job) && coinToss(rng) {
		return -distance
	}
	return distance
}

func (p *Parent) isHeld(job int) bool {
	first, end := p.shop.OperationsOf(job)
	for op := first; op < end; op++ {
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
	held := p.held[rng.IntN(len(p.held))]
	first, end := p.shop.OperationsOf(p.shop.JobOf(held))
	var by timing.Time
	if coinToss(rng) {
		by = p.drawDistance(rng)
	}
	for op := first; op < end; op++ {
		wishes = append(wishes, Wish{Op: uint16(op), Choice: p.tasks[op].Choice, Time: p.timeOf(op) - by})
	}
	return wishes
}
