package ladder

import (
	"slices"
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
	for want, findings := range map[int][]int{1: nil, 0: {1, 2, 3, 4, 5, 6}} {
		var counter Counter
		if err := counter.calibrate(calibrate, findings); err != nil {
			t.Fatal(err)
		}
		if v, err := counter.Count(t.Context(), count); err != nil || v.Winners[0] != want {
			t.Errorf("with findings %v: got %v, %v, want %d", findings, v.Winners, err, want)
		}
	}
}

func TestOneStrayScoutHardlyWidensASpan(t *testing.T) {
	// Costs and rungs are one apart. A hundred findings lie from 0 to 99, and one at 500.
	costs := make([]float64, 101)
	for i := range costs {
		costs[i] = float64(i)
	}
	costs[100] = 500
	nominations := []*protocol.Nomination{Nominate(costs, 501)}
	if span := newScales(nominations, upTo(len(costs)), len(costs), 501)[0].span; span < 99 || span > 110 {
		t.Errorf("the span is %.0f rungs, want about 100", span)
	}
}

func TestEveryPartyIsFavouredAlikeByTheScouts(t *testing.T) {
	const parties = 5
	weights := make([][]float64, parties)
	for scout := range scouts {
		for p, weight := range scoutMix(7, scout, parties) {
			weights[p] = append(weights[p], weight)
		}
	}
	for p := 1; p < parties; p++ {
		if slices.Equal(weights[p], weights[0]) {
			t.Errorf("no scout prefers either of parties 0 and %d", p)
		}
		if got, want := slices.Sorted(slices.Values(weights[p])), slices.Sorted(slices.Values(weights[0])); !slices.Equal(got, want) {
			t.Errorf("party %d has weights %v, and party 0 %v", p, got, want)
		}
	}
}
