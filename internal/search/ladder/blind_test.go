package ladder_test

import (
	"slices"
	"testing"

	"github.com/parley/parley/internal/search/ladder"
	"github.com/parley/parley/protocol"
)

// The first contest is a tie, so only the noise decides it. The second differs in one party's ballot alone.
func TestTheSeedAloneDoesNotTellABlindTallysNoise(t *testing.T) {
	const tied = 1000
	winner := func(blind bool, last ...int) int {
		counter, rungs := ladder.Counter{Blind: blind}, []float64{0, 1}
		if err := counter.Calibrate(t.Context(), &protocol.Calibrate{Pool: 2, Rungs: 2, Ballots: []protocol.Message{ladder.Nominate(rungs, 2)}}); err != nil {
			t.Fatal(err)
		}
		ballot := &protocol.Ranking{Ranks: append(slices.Repeat([]int{1}, tied), last...), Steps: slices.Repeat([]int{2}, tied+2)}
		verdict, err := counter.Count(t.Context(), &protocol.Count{
			Rule: protocol.Climb, Pool: 2, Contests: []int{tied, 2}, Temperature: 1000, Seed: 1, Ballots: []protocol.Message{ballot},
		})
		if err != nil {
			t.Fatal(err)
		}
		return verdict.Winners[0]
	}
	if winner(false, 2, 3) != winner(false, 3, 2) {
		t.Error("an open draw depends on more than the seed")
	}
	if once, again := winner(true, 2, 3), winner(true, 2, 3); once != again || once == winner(true, 3, 2) {
		t.Error("a blind draw does not follow from the ballots")
	}
}
