// Package tabu shortens a schedule's makespan by changing the order on its machines. It goes by public facts alone.
//
// It moves an operation of a critical block to either end of the block, or one at an end into it. The moves' estimates and the
// test for cycles are those of Balas and Vazacopoulos, "Guided local search with shifting bottleneck for job shop scheduling".
package tabu

import (
	"math/rand/v2"
	"slices"

	"github.com/parley/parley/internal/timing"
)

// Suits reports whether a shop is a plain job shop when it is counted in working time. Waits and
// transport, which go by the clock, and downtime may still make the search's estimates inexact.
func Suits(rules *timing.Rules) bool {
	isSpecial := func(mode timing.Mode) bool {
		return mode.Hours != rules.Modes[0].Hours || len(mode.Needs) > 0
	}
	return rules.MostChoices == 1 && !rules.HasAssemblies && !rules.HasChangeovers && !slices.ContainsFunc(rules.Modes, isSpecial)
}

// Shorten takes so many steps from a timeline, which can be decoded in the given order.
// It returns such an order for the last of the shortest schedules that it came to, or nil if there is no move.
func Shorten(t *timing.Timeline, order []uint16, steps int, rng *rand.Rand) (shortest []uint16) {
	s := search{graph: newGraph(t, order), rng: rng, tenure: leastTenure + len(t.Jobs)/len(t.Machines)}
	s.record = s.makespan
	least := timing.Never
	for s.step = 1; s.step <= int32(steps) && s.advance(); s.step++ {
		if s.makespan > least {
			continue
		}
		least = s.makespan
		s.record = min(s.record, least)
		shortest = shortest[:0]
		for _, op := range s.order {
			shortest = append(shortest, uint16(op))
		}
	}
	return shortest
}

const (
	// An order of two operations stays barred for leastTenure steps and one more for each job to a
	// machine, or at random for up to half as long again. Less lets the search go round in circles.
	leastTenure = 4
	// barredBits sizes the table of barred orders. A few dozen are barred at a time, so two seldom share an entry.
	barredBits = 13
	// farthestMove keeps a step quick where a bottleneck makes one block of hundreds of operations.
	farthestMove = 24
)

type search struct {
	*graph
	rng    *rand.Rand
	tenure int
	step   int32
	record timing.Time
	// barredUntil has, by [entryOf], the last step in which one operation may not come before another.
	barredUntil [1 << barredBits]int32

	path    []int32 // critical, in order of time
	chosen  choice
	trial   []int32 // a part of a block, in the order that a move would give it
	heads   []timing.Time
	entered int // how many moves are as good as the chosen one
}

// choice takes the operation at one index of the path beyond that at another.
type choice struct {
	from, to int
	estimate timing.Time
}

func entryOf(earlier, later int32) uint32 {
	const goldenRatio = 0x9e3779b1 // spreads a pair over the highest bits
	return (uint32(earlier)<<16 | uint32(later)) * goldenRatio >> (32 - barredBits)
}

// advance makes the most promising move, and reports whether there was one.
func (s *search) advance() bool {
	s.trace()
	s.entered = 0
	for first := 0; first < len(s.path); {
		last := first
		for last+1 < len(s.path) && s.nodes[s.path[last]].machineAfter == s.path[last+1] {
			last++
		}
		s.considerBlock(first, last)
		first = last + 1
	}
	if s.entered == 0 {
		return false
	}
	from, to := s.chosen.from, s.chosen.to
	until := s.step + int32(s.tenure+s.rng.IntN(s.tenure/2+1))
	for _, passed := range s.path[min(from+1, to):max(from, to+1)] {
		if from < to {
			s.barredUntil[entryOf(s.path[from], passed)] = until
		} else {
			s.barredUntil[entryOf(passed, s.path[from])] = until
		}
	}
	s.move(s.path[from], s.path[to])
	return true
}

// trace draws one of the longest paths.
func (s *search) trace() {
	op, ties := s.none, 0
	for _, last := range s.lasts {
		if s.end(last)+s.nodes[last].lag != s.makespan {
			continue
		}
		ties++
		if ties == 1 || s.rng.IntN(ties) == 0 {
			op = last
		}
	}
	s.path = s.path[:0]
	for op != s.none {
		s.path = append(s.path, op)
		own := &s.nodes[op]
		byMachine := own.machineBefore != s.none && s.end(own.machineBefore) == own.head
		byJob := own.jobBefore != s.none && s.end(own.jobBefore)+s.nodes[own.jobBefore].lag == own.head
		switch {
		case byMachine && (!byJob || s.rng.IntN(2) == 0):
			op = own.machineBefore
		case byJob:
			op = own.jobBefore
		default:
			op = s.none
		}
	}
	slices.Reverse(s.path)
}

// considerBlock tries the moves that give a block another first or last operation. No other can shorten the path.
func (s *search) considerBlock(first, last int) {
	// Nothing is gained at an end where the path itself begins at 0, or ends.
	atFront := s.nodes[s.path[first]].head > 0
	atBack := last < len(s.path)-1 || s.nodes[s.path[last]].lag > 0
	for i := first + 1; atFront && i <= min(last, first+farthestMove); i++ {
		s.consider(i, first)
		if i > first+1 {
			s.consider(first, i)
		}
	}
	for i := last - 1; atBack && i >= max(first, last-farthestMove); i-- {
		if i == first && atFront {
			continue
		}
		s.consider(i, last)
		if i < last-1 {
			s.consider(last, i)
		}
	}
}

// consider keeps the move with the least estimate. One that is barred, and would
// set no record, comes after all the others. Equals have the same chance.
func (s *search) consider(from, to int) {
	if !s.closesNoCycle(from, to) {
		return
	}
	estimate := s.estimate(from, to)
	if s.entered > 0 && estimate > s.chosen.estimate {
		return
	}
	if estimate >= s.record && s.isBarred(from, to) {
		estimate = timing.Never
	}
	switch {
	case s.entered == 0 || estimate < s.chosen.estimate:
		s.entered = 1
	case estimate > s.chosen.estimate:
		return
	default:
		s.entered++
		if s.rng.IntN(s.entered) > 0 {
			return
		}
	}
	s.chosen = choice{from: from, to: to, estimate: estimate}
}

// closesNoCycle reports whether no path can lead, through the moved operation's job, to one that it passes.
func (s *search) closesNoCycle(from, to int) bool {
	op, beyond := &s.nodes[s.path[from]], s.path[to]
	if from < to {
		next := op.jobAfter
		return next == s.none || next != beyond && (s.nodes[next].tail < s.nodes[beyond].tail+s.nodes[next].work || s.position[next] > s.position[beyond])
	}
	previous := op.jobBefore
	return previous == s.none || previous != beyond && (s.nodes[previous].head < s.end(beyond) || s.position[previous] < s.position[beyond])
}

func (s *search) isBarred(from, to int) bool {
	op := s.path[from]
	for _, passed := range s.path[min(from+1, to):max(from, to+1)] {
		entry := entryOf(op, passed)
		if from < to {
			entry = entryOf(passed, op)
		}
		if s.barredUntil[entry] >= s.step {
			return true
		}
	}
	return false
}

// estimate returns the longest path through the operations that a move reorders, if all others kept their heads and tails.
func (s *search) estimate(from, to int) (longest timing.Time) {
	if from < to {
		s.trial = append(append(s.trial[:0], s.path[from+1:to+1]...), s.path[from])
	} else {
		s.trial = append(append(s.trial[:0], s.path[from]), s.path[to:from]...)
	}
	s.heads = s.heads[:0]
	free := s.end(s.nodes[s.path[min(from, to)]].machineBefore)
	for _, op := range s.trial {
		head := max(s.arrival(op), free)
		s.heads = append(s.heads, head)
		free = head + s.nodes[op].work
	}
	tail := s.nodes[s.nodes[s.path[max(from, to)]].machineAfter].tail
	for i, op := range slices.Backward(s.trial) {
		tail = s.nodes[op].work + max(s.jobTail(op), tail)
		longest = max(longest, s.heads[i]+tail)
	}
	return longest
}
