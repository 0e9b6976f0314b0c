package craft

import (
	"slices"
	"testing"

	"github.com/parley/parley/internal/objective"
	"github.com/parley/parley/internal/search/mechanism"
	"github.com/parley/parley/internal/testing/shoptest"
	"github.com/parley/parley/protocol"
	"github.com/parley/parley/schedule"
)

func TestProbesPassTheChecksOfTheWire(t *testing.T) {
	for seed := range uint64(30) {
		rng := mechanism.Rand(seed)
		shop := shoptest.Version2(rng, shoptest.Size{Jobs: 6, Operations: 4})
		if seed%3 == 0 {
			shop = shoptest.Classic(6, 3, 2, seed)
		}
		maker := newMaker(shop, 0, rng)
		for range 20 {
			request := &protocol.Rank{Families: protocol.Singles([]schedule.Chromosome{maker.probe()}), ByCost: true}
			if err := shop.CheckChromosome(request.Families[0].Parent); err != nil {
				t.Fatalf("seed %d: %v", seed, err)
			}
			if _, err := protocol.Decode(shop, protocol.Encode(shop, request)); err != nil {
				t.Fatalf("seed %d: %v", seed, err)
			}
		}
	}
}

func TestABlindTallyGivesAwayTheWholeRanking(t *testing.T) {
	shop := shoptest.Classic(6, 3, 2, 1)
	job := shop.JobsOf(1)[0]
	withTies := func(out *schedule.Outcome) float64 { return float64(out.JobEnd[job] / 10) }
	question := func(mode Mode) Order {
		order, err := Question(t.Context(), shop, 1, objective.ByCost(withTies), mode, mechanism.Rand(1))
		if err != nil {
			t.Fatal(err)
		}
		return order
	}
	open := question(Open)
	blind := question(Blind)
	if !slices.Equal(open.Ranks, blind.Ranks) || slices.Max(open.Ranks) < 10 {
		t.Errorf("the ranks are %v from the tally, and %v in the open", blind.Ranks, open.Ranks)
	}
	if open.Requests != 1 || blind.Requests > 30 {
		t.Errorf("it took %d requests from the tally, and %d in the open", blind.Requests, open.Requests)
	}
}
