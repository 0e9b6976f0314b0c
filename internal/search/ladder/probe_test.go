package ladder

import (
	"slices"
	"testing"

	"github.com/parley/parley/internal/search/mechanism"
	"github.com/parley/parley/internal/search/rank"
	"github.com/parley/parley/internal/testing/shoptest"
	"github.com/parley/parley/protocol"
	"github.com/parley/parley/schedule"
)

func TestProbesCorrectOverstatedStakes(t *testing.T) {
	// The pool has one schedule that is ruinous to the first party and a trifle better for the second.
	// The probes, from the second schedule on, show that 10 are at stake for each.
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
	for want, probes := range map[int][]int{1: nil, 0: {1, 2, 3, 4, 5, 6}} {
		var counter Counter
		if err := counter.calibrate(calibrate, probes); err != nil {
			t.Fatal(err)
		}
		if v, err := counter.Count(t.Context(), count); err != nil || v.Winners[0] != want {
			t.Errorf("with probes %v: got %v, %v, want %d", probes, v.Winners, err, want)
		}
	}
}

func TestEachProbeGivesOneConsumerUp(t *testing.T) {
	problem := shoptest.Classic(6, 1, 3, 1).Problem
	problem.Version = 2
	shop := shoptest.Must(problem)
	chair := New(shop, mechanism.Parties{}, new(Counter), Defaults(shop, 1))
	pool, places := chair.withProbes(nil, schedule.Chromosome{Sequence: []uint16{5, 4, 3, 2, 1, 0}})
	want := [][]uint16{{5, 4, 3, 2, 1, 0}, {5, 4, 2, 1, 3, 0}, {5, 3, 2, 0, 4, 1}, {4, 3, 1, 0, 5, 2}}
	if len(places) != len(want) {
		t.Fatalf("got %d probes, want %d", len(places), len(want))
	}
	for i, probe := range rank.Pick(pool, places) {
		if !slices.Equal(probe.Sequence, want[i]) || probe.Holds != nil {
			t.Errorf("probe %d takes the jobs %v with holds %v, want %v without any", i, probe.Sequence, probe.Holds, want[i])
		}
	}
}

func TestReleasesMoveTowardsTheTrialThatKeepsTheDeadlines(t *testing.T) {
	chair := Chair{state: state{Releases: []float64{0.5, 0.5}}}
	chair.follow([]trial{{offsets: []float64{0.1, -0.1}, overrun: 1}, {offsets: []float64{-0.1, 0.1}}}, []float64{barred})
	if chair.Releases[0] >= 0.5 || chair.Releases[1] <= 0.5 {
		t.Errorf("the releases are %v, want the first earlier than 0.5 and the second later", chair.Releases)
	}
}
