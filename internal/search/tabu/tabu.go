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
	s.bestMakespan = s.makespan
	least := timing.Never // unlike bestMakespan, it leaves out the schedule that the search began with
	for s.step = 1; s.step <= int32(steps); s.step++ {
		if !s.advance() {
			break
		}
		if s.makespan > least {
			continue
		}
		least = s.makespan
		s.bestMakespan = min(s.bestMakespan, least)
		shortest = shortest[:0]
		for _, op := range s.order {
			shortest = append(shortest, uint16(op))
		}
	}
	return shortest
}

type search struct {
	*graph
	rng          *rand.Rand
	tenure       int
	step         int32
	bestMakespan timing.Time
	// tabuUntil has, by [entryOf], the last step in which one operation may not come before another.
	tabuUntil [1 << tabuBits]int32

	path   []int32 // critical, in order of time
	chosen candidate
	ties   int // how many moves are as good as the chosen one; 0 before the first

	// For estimate.
	trial []int32 // a part of a block, in the order that a move would give it
	heads []timing.Time
}

// advance makes the most promising move, and reports whether there was one.
func (s *search) advance() bool {
	s.drawCriticalPath()
	s.ties = 0
	for first := 0; first < len(s.path); {
		last := first
		for last+1 < len(s.path) && s.nodes[s.path[last]].machineAfter == s.path[last+1] {
			last++
		}
		s.considerBlock(first, last)
		first = last + 1
	}
	if s.ties == 0 {
		return false
	}
	s.forbidUndoing(s.chosen.from, s.chosen.to)
	s.move(s.path[s.chosen.from], s.path[s.chosen.to])
	return true
}

// drawCriticalPath draws one of the longest paths.
func (s *search) drawCriticalPath() {
	op := s.none
	ties := 0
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
