package ladder

import (
	"slices"
	"sort"

	"github.com/parley/parley/internal/search/rank"
	"github.com/parley/parley/protocol"
)

// Nominate is a party's choice of rungs, given its costs of the pool: for each
// of n even steps from its best to its worst, the first schedule at or past it.
func Nominate(pool []float64, n int) *protocol.Nomination {
	order := rank.Order(pool)
	best, worst := pool[order[0]], pool[order[len(order)-1]]
	nomination := &protocol.Nomination{Ranks: rank.Of(pool), Rungs: make([]int, n)}
	for i := range nomination.Rungs {
		// The allowance keeps a cost that falls on a step from being lost to rounding.
		step := (float64(i) - 1e-6) / float64(n-1)
		for len(order) > 1 && pool[order[0]]-best < step*(worst-best) {
			order = order[1:]
		}
		nomination.Rungs[i] = order[0]
	}
	return nomination
}

// Rungs holds a party's costs of its rungs, from best to worst. It never leaves the party.
type Rungs []float64

// Steps ranks candidates, given their costs, among the rungs. A step counts each better rung twice and each equal
// one once: among rungs that cost 0, 10 and 20, a cost of 5 has step 2, one of 10 step 3, and one of 15 step 4.
func (r Rungs) Steps(costs []float64) []int {
	steps := make([]int, len(costs))
	for i, cost := range costs {
		better, tied := slices.BinarySearch(r, cost)
		steps[i] = 2 * better
		if tied {
			steps[i] += sort.Search(len(r)-better, func(k int) bool { return r[better+k] > cost })
		}
	}
	return steps
}

// Misses holds how far the pool's unacceptable schedules lie past a party's
// limits, from the nearest on. It never leaves the party.
type Misses []float64

// NewMisses takes the excess of each schedule in the pool, which is 0 if it is acceptable.
func NewMisses(excesses []float64) Misses {
	misses := slices.DeleteFunc(slices.Clone(excesses), func(excess float64) bool { return excess == 0 })
	slices.Sort(misses)
	return slices.Compact(misses)
}

// Step ranks an unacceptable candidate among the misses.
func (m Misses) Step(excess float64) int {
	nearer, _ := slices.BinarySearch(m, excess)
	return min(protocol.Unacceptable+nearer, protocol.MaxStep)
}
