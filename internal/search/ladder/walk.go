package ladder

import (
	"github.com/parley/parley/internal/search/mechanism"
	"github.com/parley/parley/internal/search/rank"
	"github.com/parley/parley/protocol"
)

// A walk weighs each party by one of so many powers of two, 1 to 32. That lets a few parties lead it, and never one alone.
const walkWeights = 6

// walk follows, in each contest, that contest's own mix of the parties' ranks.
func walk(request *protocol.Count, ranks [][]int) (v Verdict) {
	first := 0
	for contest, size := range request.Contests {
		sums := mixedRanks(request.Seed, contest, ranks, first, size)
		// The last of equals, so that a walk moves on along a plateau.
		winner := 0
		for c, sum := range sums {
			if sum <= sums[winner] {
				winner = c
			}
		}
		v.Winners = append(v.Winners, first+winner)
		first += size
	}
	return v
}

func walkMix(seed uint64, contest, parties int) []float64 {
	rng := mechanism.Rand(seed, contest)
	weights := make([]float64, parties)
	for party := range weights {
		weights[party] = float64(int(1) << rng.IntN(walkWeights))
	}
	return weights
}

func mixedRanks(seed uint64, contest int, ranks [][]int, first, size int) []float64 {
	sums := make([]float64, size)
	for party, weight := range walkMix(seed, contest, len(ranks)) {
		if row := ranks[party]; row != nil {
			for c, r := range rank.Of(row[first : first+size]) {
				sums[c] += weight * float64(r)
			}
		}
	}
	return sums
}
