package ladder

import (
	"math/rand/v2"
	"slices"

	"github.com/parley/parley/internal/search/anneal"
	"github.com/parley/parley/internal/search/gra"
	"github.com/parley/parley/internal/search/mechanism"
	"github.com/parley/parley/internal/search/rank"
	"github.com/parley/parley/protocol"
)

const (
	// mostRunnersUp bounds the part of the next round that goes to trying them again.
	mostRunnersUp = 8
	// mostAccepted bounds the decoding that the shop spends on merging one contest's candidates.
	mostAccepted = 32
	// acceptanceWarmth is the share of the temperature at which those are accepted. The small losses of many add up, so it is low.
	acceptanceWarmth = 0.1
	// The finalists are the best few within closeCall of the best, on average over the ladders.
	// The closing decision goes by ranks alone, so it is given only choices that cost next to no welfare.
	finalists = 8
	closeCall = 0.0005
)

// climb draws each contest's winner, and notes which of the others are good.
func climb(request *protocol.Count, costs []float64, rng *rand.Rand) (v Verdict) {
	v.costs = costs
	temperature := request.Temperature.Share()
	first := 0
	for _, size := range request.Contests {
		v.Winners = append(v.Winners, first+anneal.Draw(costs[first:first+size], temperature, rng))
		first += size
	}
	first = 0
	for contest, size := range request.Contests {
		var better, accepted []int
		for c := first + 1; c < first+size; c++ {
			if c == v.Winners[contest] {
				continue
			}
			if costs[c] < costs[first] {
				better = append(better, c)
			}
			if costs[c]-costs[first] <= acceptanceWarmth*temperature*rng.ExpFloat64() {
				accepted = append(accepted, c)
			}
		}
		v.RunnersUp = append(v.RunnersUp, cheapest(costs, better, mostRunnersUp))
		v.Accepted = append(v.Accepted, cheapest(costs, accepted, mostAccepted))
		first += size
	}
	return v
}

// choose applies the rules Best and Close.
func choose(request *protocol.Count, costs []float64, ranks [][]int, weights []float64) (v Verdict) {
	floor := len(costs) - 1
	first := 0
	for _, size := range request.Contests {
		var eligible []int
		for c := first; c < first+size; c++ {
			if !request.Floor || gra.Respects(ranks, c, floor) {
				eligible = append(eligible, c)
			}
		}
		if request.Floor {
			eligible = append(eligible, floor)
		}
		eligible = mechanism.Acceptable(request.Ballots, eligible)
		winner := cheapest(costs, eligible, 1)[0]
		if request.Rule == protocol.Close {
			limit := costs[winner] + closeCall*float64(len(ranks))
			eligible = slices.DeleteFunc(eligible, func(c int) bool { return costs[c] > limit })
			decision := gra.Decide(ranks, weights, cheapest(costs, unlike(ranks, gra.Front(ranks, eligible)), finalists))
			winner = decision.Winner()
			v.Decision = &decision
		}
		v.Winners = append(v.Winners, winner)
		first += size
	}
	if request.Seed == protocol.NameObjectors {
		v.Objectors = mechanism.Objectors(request.Ballots, v.Winners[0])
	}
	return v
}

// unlike keeps one of each set of candidates that every party ranks the same.
func unlike(ranks [][]int, candidates []int) (kept []int) {
	for _, c := range candidates {
		if !slices.ContainsFunc(kept, func(k int) bool { return gra.Respects(ranks, c, k) && gra.Respects(ranks, k, c) }) {
			kept = append(kept, c)
		}
	}
	return kept
}

func cheapest(costs []float64, candidates []int, n int) []int {
	return rank.Pick(candidates, rank.Least(rank.Pick(costs, candidates), n))
}
