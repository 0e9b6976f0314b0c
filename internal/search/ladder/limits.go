package ladder

import (
	"math"
	"slices"

	"github.com/parley/parley/protocol"
)

// A ballot may call its last ranks unacceptable. The tally learns neither the limit nor the
// distance to it, only how many of the pool's schedules come nearer. That is enough to steer by.

const (
	// missToll is what a candidate pays for each party that would not sign it, a whole utility being 1.
	missToll = 0.5
	// missSlope is paid besides, on the logarithm of the number that come nearer. The pool takes in the
	// climb's own schedules, so this keeps the pull as strong for the last step as for the first.
	missSlope = 0.5
	// barred is more than any sum of places and tolls.
	barred = 1e9
)

// chargeForMisses adds the tolls to the candidates' costs. In a contest that has
// a candidate which everyone accepts, no other can then win. Where the best is chosen, only
// the nearest miss can: a party that ranks by blurred limits may well sign that.
func chargeForMisses(costs []float64, request *protocol.Count, rankings []*protocol.Ranking) {
	var tolls []float64
	for _, ranking := range rankings {
		if ranking == nil || slices.Max(ranking.Steps) < protocol.Unacceptable {
			continue
		}
		if tolls == nil {
			tolls = make([]float64, len(costs))
		}
		for c, nearer := range spread(ranking, missGap) {
			if !ranking.Accepts(c) {
				tolls[c] += missToll + float64(missSlope*math.Log1p(nearer))
			}
		}
	}
	if tolls == nil {
		return
	}
	choosesBest := request.Rule == protocol.Best || request.Rule == protocol.Close
	first := 0
	for _, size := range request.Contests {
		contest := tolls[first : first+size]
		least := slices.Min(contest)
		for c, toll := range contest {
			if toll > least && (least == 0 || choosesBest) {
				contest[c] = barred
			}
		}
		first += size
	}
	for c, toll := range tolls {
		costs[c] += toll
	}
}

// missGap counts in schedules of the pool that come nearer.
func missGap(step int) (low, high float64) {
	nearer := float64(max(0, step-protocol.Unacceptable))
	return nearer, nearer + 1
}
