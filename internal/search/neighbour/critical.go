package neighbour

import (
	"math/rand/v2"

	"github.com/parley/parley/internal/timing"
)

// criticalMove draws a move on a critical path to target: the chain of operations, each
// of which starts the moment the last ends. No other move can end target sooner.
//
// The path runs in blocks on one machine. An operation goes to the front or the
// back of its block, as in Balas and Vazacopoulos, "Guided local search with
// shifting bottleneck for job shop scheduling", or else to another machine.
func (m *Maker) criticalMove(wishes []Wish, target int32, rng *rand.Rand) []Wish {
	m.path = criticalPath(m.path[:0], m.timeline, target, rng)
	p, path := m.Parent, m.path
	for range 8 {
		i := rng.IntN(len(path))
		op := int(path[i])
		if p.shop.NumChoices(op) > 1 && rng.IntN(2) == 0 {
			return p.reassign(wishes, op, rng)
		}
		// The path runs backwards in time.
		front, back := i, i
		for front+1 < len(path) && unitPredecessor(p.timeline, path[front]) == path[front+1] {
			front++
		}
		for back > 0 && unitPredecessor(p.timeline, path[back-1]) == path[back] {
			back--
		}
		if front == back {
			continue
		}
		switch other := back + rng.IntN(front-back+1); {
		case i == front && other != i:
			return append(wishes, p.wish(op, p.timeOf(int(path[other]))+1))
		case i == back && other != i:
			return append(wishes, p.wish(op, p.timeOf(int(path[other]))))
		case i == front || i != back && rng.IntN(2) == 0:
			return append(wishes, p.wish(op, p.timeOf(int(path[back]))+1))
		default:
			return append(wishes, p.wish(op, p.timeOf(int(path[front]))))
		}
	}
	return wishes
}

// criticalPath appends what held each operation up, from target back to the start.
func criticalPath(path []int32, t *timing.Timeline, target int32, rng *rand.Rand) []int32 {
	for op := target; op != none; {
		path = append(path, op)
		arrival, hold, before := t.Arrival(int(op)), t.Hold(int(op)), unitPredecessor(t, op)
		switch free := t.EndOf(before) + t.Changeover(int(op)); {
		case hold > max(arrival, free):
			op = none
		case before != none && (free > arrival || free == arrival && rng.IntN(2) == 0):
			op = before
		default:
			op = jobPredecessor(t, op)
		}
	}
	return path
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
	latest, through := int32(none), timing.Time(-1)
	for earlier := range t.Predecessors(int(op)) {
		if end := t.Tasks[earlier].End + t.Operations[earlier].Wait; end > through {
			latest, through = int32(earlier), end
		}
	}
	return latest
}
