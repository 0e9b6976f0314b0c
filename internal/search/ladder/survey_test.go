package ladder

import (
	"testing"

	"github.com/parley/parley/internal/search/rank"
	"github.com/parley/parley/protocol"
)

func TestASurveyCorrectsOverstatedStakes(t *testing.T) {
	// The opening found one schedule that is ruinous to the first party and a trifle better for the second.
	// The survey, from the second schedule on, finds that 10 are at stake for each.
	pools := [][]float64{
		{100, 0, 2, 4, 6, 8, 10},
		{-1, 10, 8, 6, 4, 2, 0},
	}
	// The second candidate costs the first party 6, and saves the second 2.
	candidates := [][]float64{{2, 8}, {6, 4}}
	const rungs = 512

	calibrate := &protocol.Calibrate{Pool: len(pools[0]), Rungs: rungs}
	count := &protocol.Count{Rule: protocol.Best, Pool: len(pools[0]), Contests: []int{2}}
	for p, pool := range pools {
		nomination := Nominate(pool, rungs)
		steps := Rungs(rank.Pick(pool, nomination.Rungs)).Steps(candidates[p])
		calibrate.Ballots = append(calibrate.Ballots, nomination)
		count.Ballots = append(count.Ballots, &protocol.Ranking{Ranks: rank.Of(candidates[p]), Steps: steps})
	}
	for surveyed, want := range []int{1, 0} {
		var counter Counter
		if err := counter.calibrate(calibrate, surveyed); err != nil {
			t.Fatal(err)
		}
		if v, err := counter.Count(t.Context(), count); err != nil || v.Winners[0] != want {
			t.Errorf("with spans from schedule %d on: got %v, %v, want %d", surveyed, v.Winners, err, want)
		}
	}
}
