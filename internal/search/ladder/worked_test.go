package ladder

import (
	"math"
	"testing"

	"github.com/parley/parley/internal/search/rank"
	"github.com/parley/parley/protocol"
)

// These are the figures in docs/mechanisms.md.
func TestTheWorkedRound(t *testing.T) {
	pools := [][]float64{{0, 10, 20, 30, 40}, {900, 800, 700, 600, 500}}
	candidates := [][]float64{{25, 5, 28}, {640, 660, 630}}
	var nominations []protocol.Message
	var rankings []*protocol.Ranking
	for p, pool := range pools {
		nomination := Nominate(pool, 5)
		rungs := Rungs(rank.Pick(pool, nomination.Rungs))
		nominations = append(nominations, nomination)
		rankings = append(rankings, &protocol.Ranking{Ranks: rank.Of(candidates[p]), Steps: rungs.Steps(candidates[p])})
	}
	var tally Counter
	if err := tally.Calibrate(t.Context(), &protocol.Calibrate{Pool: 5, Rungs: 5, Ballots: nominations}); err != nil {
		t.Fatal(err)
	}
	costs := tally.costs(&protocol.Count{Contests: []int{3}}, rankings, []float64{1, 1})
	for c, want := range []float64{0.96, 0.56, 0.98} {
		if math.Abs(costs[c]-want) > 0.005 {
			t.Errorf("candidate %c costs %.3f, want %.2f", 'A'+c, costs[c], want)
		}
	}
}
