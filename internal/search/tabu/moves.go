package tabu

import (
	"slices"

	"github.com/parley/parley/internal/timing"
)

// farthestMove keeps a step quick where a bottleneck makes one block of hundreds of operations.
const farthestMove = 24

// candidate is a move that takes the operation at one index of the path beyond that at another.
// On the path A B C D, the move from 0 to 2 gives B C A D, and that from 3 to 1 gives A D B C.
type candidate struct {
	from, to int
	estimate timing.Time
}

// considerBlock tries the moves that give a block another first or last operation. No other can shorten the path.
func (s *search) considerBlock(first, last int) {
	// Nothing is gained at an end where the path itself begins at 0, or ends.
	atFront := s.nodes[s.path[first]].head > 0
	atBack := last < len(s.path)-1 || s.nodes[s.path[last]].lag > 0
	if atFront {
		for i := first + 1; i <= min(last, first+farthestMove); i++ {
			s.consider(i, first)
			if i > first+1 { // for two neighbours, both moves are the same swap
				s.consider(first, i)
			}
		}
	}
	if atBack {
		for i := last - 1; i >= max(first, last-farthestMove); i-- {
			if i == first && atFront { // tried above
				continue
			}
			s.consider(i, last)
			if i < last-1 {
				s.consider(last, i)
			}
		}
	}
}

// consider keeps the move with the least estimate. One that is tabu comes after all the
// others, unless it promises a new best makespan. Equals have the same chance.
func (s *search) consider(from, to int) {
	if !s.closesNoCycle(from, to) {
		return
	}
	estimate := s.estimate(from, to)
	if s.ties > 0 && estimate > s.chosen.estimate {
		return
	}
	if estimate >= s.bestMakespan && s.isTabu(from, to) {
		estimate = timing.Never
	}
	switch {
	case s.ties == 0 || estimate < s.chosen.estimate:
		s.ties = 1
	case estimate > s.chosen.estimate:
		return
	default:
		s.ties++
		if s.rng.IntN(s.ties) > 0 {
			return
		}
	}
	s.chosen = candidate{from: from, to: to, estimate: estimate}
}

// closesNoCycle reports whether no path can lead, through the moved operation's job, to one that it passes.
// Either the heads and tails or the topological order may rule such a path out.
func (s *search) closesNoCycle(from, to int) bool {
	op := &s.nodes[s.path[from]]
	beyond := s.path[to]
	if from < to {
		next := op.jobAfter
		if next == s.none {
			return true
		}
		tailIsTooShort := s.nodes[next].tail < s.nodes[next].work+s.nodes[beyond].tail
		return next != beyond && (tailIsTooShort || s.position[next] > s.position[beyond])
	}
	previous := op.jobBefore
	if previous == s.none {
		return true
	}
	startsTooSoon := s.nodes[previous].head < s.end(beyond)
	return previous != beyond && (startsTooSoon || s.position[previous] < s.position[beyond])
}

// estimate returns the longest path through the operations that a move reorders, if all others kept their heads and tails.
func (s *search) estimate(from, to int) (longest timing.Time) {
	trial := s.trial[:0]
	if from < to {
		trial = append(trial, s.path[from+1:to+1]...)
		trial = append(trial, s.path[from])
	} else {
		trial = append(trial, s.path[from])
		trial = append(trial, s.path[to:from]...)
	}
	s.trial = trial

	s.heads = s.heads[:0]
	before := s.nodes[s.path[min(from, to)]].machineBefore
	free := s.end(before)
	for _, op := range s.trial {
		head := max(s.arrival(op), free)
		s.heads = append(s.heads, head)
		free = head + s.nodes[op].work
	}

	after := s.nodes[s.path[max(from, to)]].machineAfter
	tail := s.nodes[after].tail
	for i, op := range slices.Backward(s.trial) {
		tail = s.nodes[op].work + max(s.jobTail(op), tail)
		longest = max(longest, s.heads[i]+tail)
	}
	return longest
}
