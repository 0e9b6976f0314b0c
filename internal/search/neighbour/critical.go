package neighbour

import (
	"math/rand/v2"

	"github.com/parley/parley/internal/timing"
)

const (
	// criticalTries bounds the draws along a path, on which every block may be of one operation and offer no move.
	criticalTries = 8
	// One HurryJob in machineTargetOdds aims at the end of a machine's work, which a shop's objective may count.
	machineTargetOdds = 4
	// Of several jobs that set the makespan, HurryShop stops at each once in tiedJobOdds, so that all get a turn.
	tiedJobOdds = 3
)

// drawJobTarget returns the last operation of op's job, or now and then the last on its machine.
func (p *Parent) drawJobTarget(op int, rng *rand.Rand) int32 {
	lastOnMachine := p.timeline.Last[p.tasks[op].Machine]
	if lastOnMachine != none && oneIn(rng, machineTargetOdds) {
		return int32(p.tasks[lastOnMachine].Op)
	}
	return int32(p.lastOf(p.shop.JobOf(op)))
}

// drawMakespanTarget returns the last operation of a job that sets the makespan.
func (p *Parent) drawMakespanTarget(rng *rand.Rand) int32 {
	at := len(p.byCompletion) - 1
	for at > 0 && p.timeline.Completion(p.byCompletion[at-1]) == p.makespan && !oneIn(rng, tiedJobOdds) {
		at--
	}
	return int32(p.lastOf(p.byCompletion[at]))
}

// criticalMove draws a move on a critical path to target: the chain of operations, each
// of which starts the moment the last ends. No other move can end target sooner.
//
// The path runs in blocks on one machine. An operation goes to the front or the
// back of its block, as in Balas and Vazacopoulos, "Guided local search with
// shifting bottleneck for job shop scheduling", or else to another machine.
func (m *Maker) criticalMove(wishes []Wish, target int32, rng *rand.Rand) []Wish {
	m.path = criticalPath(m.path[:0], m.causeOf, target, rng)
	for range criticalTries {
		i := rng.IntN(len(m.path))
		op := int(m.path[i])
		if m.shop.NumChoices(op) > 1 && coinToss(rng) {
			return m.reassign(wishes, op, rng)
		}
		front, back := m.blockAround(i)
		if front != back {
			return append(wishes, m.wish(op, m.drawTimeInBlock(i, front, back, rng)))
		}
	}
	return wishes
}

// blockAround returns the indexes of the ends of the block that path[i] is in.
// The path runs backwards in time, so the front has the higher index.
func (m *Maker) blockAround(i int) (front, back int) {
	path := m.path
	front = i
	for front+1 < len(path) && unitPredecessor(m.timeline, path[front]) == path[front+1] {
		front++
	}
	back = i
	for back > 0 && unitPredecessor(m.timeline, path[back-1]) == path[back] {
		back--
	}
	return front, back
}

// drawTimeInBlock returns a time for path[i] that gives its block another first or last operation.
// In the block A B C D, A goes after any other, D before any other, and B or C before A or after D.
func (m *Maker) drawTimeInBlock(i, front, back int, rng *rand.Rand) timing.Time {
	before := func(at int) timing.Time { return m.timeOf(int(m.path[at])) }
	after := func(at int) timing.Time { return before(at) + 1 }
	other := back + rng.IntN(front-back+1)
	switch {
	case i == front && other != i:
		return after(other)
	case i == front:
		return after(back)
	case i == back && other != i:
		return before(other)
	case i == back:
		return before(front)
	case coinToss(rng):
		return after(back)
	default:
		return before(front)
	}
}

// criticalPath appends what held each operation up, from target back to the start or to a hold.
func criticalPath(path []int32, causeOf func(op int32) cause, target int32, rng *rand.Rand) []int32 {
	for op := target; op != none; {
		path = append(path, op)
		c := causeOf(op)
		op = c.either
		if c.isTie && !coinToss(rng) {
			op = c.or
		}
	}
	return path
}

// cause is the operation that another had to wait for, or none. In a tie, its unit and its job were ready at once.
type cause struct {
	either, or     int32
	isTie, isKnown bool
}

func causesIn(t *timing.Timeline) func(op int32) cause {
	return func(op int32) cause { return causeIn(t, op) }
}

func causeIn(t *timing.Timeline, op int32) cause {
	before := unitPredecessor(t, op)
	unitFree := t.EndOf(before) + t.Changeover(int(op))
	arrival := t.Arrival(int(op))
	switch {
	case t.Hold(int(op)) > max(arrival, unitFree):
		return cause{either: none, isKnown: true}
	case before == none || unitFree < arrival:
		return cause{either: jobPredecessor(t, op), isKnown: true}
	}
	return cause{either: before, or: jobPredecessor(t, op), isTie: unitFree == arrival, isKnown: true}
}

// causeOf is [causeIn] the parent. Its neighbours ask for the same paths again and again.
func (m *Maker) causeOf(op int32) cause {
	if !m.causes[op].isKnown {
		m.causes[op] = causeIn(m.timeline, op)
	}
	return m.causes[op]
}

// unitPredecessor returns the operation that leaves one of op's units last before op, or none.
func unitPredecessor(t *timing.Timeline, op int32) int32 {
	last := t.Tasks[op].Before
	for need := range t.Needs(int(op)) {
		if before := t.Tasks[need].Before; t.EndOf(before) > t.EndOf(last) {
			last = before
		}
	}
	if last == none {
		return none
	}
	return int32(t.Tasks[last].Op)
}

// jobPredecessor returns the previous operation of op's job, or the last of its latest part, or none.
func jobPredecessor(t *timing.Timeline, op int32) int32 {
	latest := int32(none)
	latestEnd := timing.Time(-1)
	for earlier := range t.Predecessors(int(op)) {
		end := t.Tasks[earlier].End + t.Operations[earlier].Wait
		if end > latestEnd {
			latest = int32(earlier)
			latestEnd = end
		}
	}
	return latest
}
