package ladder

import (
	"math"
	"slices"
	"sort"

	"github.com/parley/parley/internal/search/gra"
	"github.com/parley/parley/protocol"
)

const (
	// narrowest keeps a party that is nearly indifferent among the non-dominated
	// schedules from outweighing the rest: its span is at least this share of its rungs.
	narrowest = 0.03
	// widest serves parties that all agree, whose spans would vanish: all are
	// stretched alike until one covers this share of its rungs.
	widest = 0.3
	// Probes give truer spans, while the ladders still reach to the
	// pool's worst. So far smaller shares are to be believed.
	narrowestProbed, widestProbed = 0.01, 0.03
	// overhang is the room, as a share of a span, for candidates off either end of a ladder.
	overhang = 0.02
)

// scale is the tally's reading of one party's ladder.
type scale struct {
	// heights has each rung's place, in rungs. A schedule nominated several
	// times stands at the last of them.
	heights []float64
	// span is the number of rungs between the party's best and worst among the
	// non-dominated schedules: the whole of its utility (GDOA, equation 3).
	span float64
}

// newScales reads the parties' nominations. An absent party's is nil, as is its scale.
func newScales(nominations []*protocol.Nomination, probes []int, pool, rungs int) []*scale {
	least, stretched := narrowestProbed, widestProbed
	spanOf := func(n *protocol.Nomination) float64 { return probedSpan(n, probes) }
	if len(probes) == 0 {
		least, stretched = narrowest, widest
		front := frontOf(nominations, pool)
		spanOf = func(n *protocol.Nomination) float64 { return frontSpan(n, front) }
	}
	scales := make([]*scale, len(nominations))
	longest := 0.0
	for p, n := range nominations {
		if n != nil {
			scales[p] = &scale{heights: heightsOf(n), span: max(spanOf(n), least*float64(rungs))}
			longest = max(longest, scales[p].span)
		}
	}
	for _, s := range scales {
		if s != nil {
			s.span *= max(1, stretched*float64(rungs)/longest)
		}
	}
	return scales
}

// frontOf returns the pool's non-dominated schedules.
func frontOf(nominations []*protocol.Nomination, pool int) []int {
	ranks := make([][]int, len(nominations))
	for p, n := range nominations {
		if n != nil {
			ranks[p] = n.Ranks
		}
	}
	return gra.Front(ranks, upTo(pool))
}

func frontSpan(n *protocol.Nomination, front []int) float64 {
	byRank := func(a, b int) int { return n.Ranks[a] - n.Ranks[b] }
	return heightOf(n, slices.MaxFunc(front, byRank)) - heightOf(n, slices.MinFunc(front, byRank))
}

// probedSpan reaches from the party's best to its worst among the probes.
func probedSpan(n *protocol.Nomination, probes []int) float64 {
	return frontSpan(n, append(slices.Clip(probes), n.Rungs[0]))
}

// heightOf counts the rungs that are no worse than a schedule of the pool.
func heightOf(n *protocol.Nomination, schedule int) float64 {
	return float64(sort.Search(len(n.Rungs), func(i int) bool { return n.Ranks[n.Rungs[i]] > n.Ranks[schedule] }))
}

func heightsOf(n *protocol.Nomination) []float64 {
	heights := make([]float64, len(n.Rungs))
	for i, rung := range slices.Backward(n.Rungs) {
		heights[i] = float64(i)
		if i+1 < len(n.Rungs) && n.Ranks[n.Rungs[i+1]] == n.Ranks[rung] {
			heights[i] = heights[i+1]
		}
	}
	return heights
}

// places returns each candidate's place on the ladder, a span counting 1. One that is
// unacceptable has no place of its own, and stands with the worst that is not.
func (s *scale) places(ballot *protocol.Ranking) []float64 {
	places := spread(ballot, s.gap)
	worst := math.Inf(-1)
	for c := range places {
		places[c] /= s.span
		if ballot.Accepts(c) {
			worst = max(worst, places[c])
		}
	}
	if math.IsInf(worst, -1) {
		worst = 0
	}
	for c := range places {
		if !ballot.Accepts(c) {
			places[c] = worst
		}
	}
	return places
}

// spread puts each candidate into the gap of its step. Rank order splits a gap evenly.
func spread(ballot *protocol.Ranking, gap func(step int) (low, high float64)) []float64 {
	steps := make([]int, slices.Max(ballot.Ranks)) // by rank
	for c, rank := range ballot.Ranks {
		steps[rank-1] = ballot.Steps[c]
	}
	byRank := make([]float64, len(steps))
	for first, end := 0, 0; first < len(steps); first = end {
		for end < len(steps) && steps[end] == steps[first] {
			end++
		}
		low, high := gap(steps[first])
		for i := first; i < end; i++ {
			byRank[i] = low + (high-low)*float64(i-first+1)/float64(end-first+1)
		}
	}
	spread := make([]float64, len(ballot.Ranks))
	for c, rank := range ballot.Ranks {
		spread[c] = byRank[rank-1]
	}
	return spread
}

// gap returns the heights of the rungs on either side of a step, which are the
// same if the step ties with a rung.
func (s *scale) gap(step int) (low, high float64) {
	top := len(s.heights)
	step = min(step, 2*top)
	switch {
	case step == 0:
		return s.heights[0] - overhang*s.span, s.heights[0]
	case step == 2*top && s.heights[0] == s.heights[top-1]:
		// The party was content with the whole pool, so this costs it all that it has.
		return s.heights[0], s.heights[0] + s.span
	case step == 2*top:
		return s.heights[top-1], s.heights[top-1] + overhang*s.span
	}
	return s.heights[(step-1)/2], s.heights[step/2]
}

func upTo(n int) []int {
	indexes := make([]int, n)
	for i := range indexes {
		indexes[i] = i
	}
	return indexes
}
