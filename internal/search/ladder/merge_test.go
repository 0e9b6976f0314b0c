package ladder

import (
	"math/rand/v2"
	"testing"

	"github.com/parley/parley/internal/search/neighbour"
	"github.com/parley/parley/internal/testing/shoptest"
	"github.com/parley/parley/protocol"
	"github.com/parley/parley/schedule"
)

func TestMergedChangesCompleteEachJobAsOneOfThemDoes(t *testing.T) {
	merges := 0
	for seed := range uint64(150) {
		rng := rand.New(rand.NewPCG(seed, 0))
		shop := shoptest.Version2(rng, shoptest.Size{Jobs: 14, Operations: 4})
		if seed%3 == 0 {
			shop = shoptest.Classic(10, 6, 2, seed)
		}
		w := new(worker)
		w.Use(neighbour.NewParent(shop, shoptest.Chromosome(shop, rng), 0))
		family := protocol.Family{Parent: w.Chromosome()}
		for len(family.Changes) < 20 {
			if kind := neighbour.Kind(rng.IntN(int(neighbour.Kinds))); kind.Suits(shop) {
				change, _ := w.Make(nil, neighbour.Recipe{Wishes: w.Draw(nil, kind, rng), Fill: neighbour.FillNew})
				family.Changes = append(family.Changes, change)
			}
		}
		merged := w.merge(shop, family.Changes[0], family.Changes[1:])
		if len(merged) > len(family.Changes[0]) {
			merges++
		}

		// The codec refuses a change that takes a job's genes out of order.
		sent := &protocol.Rank{Families: []protocol.Family{{Parent: family.Parent, Changes: []protocol.Change{merged}}}}
		if _, err := protocol.Decode(shop, protocol.Encode(shop, sent)); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		ends := func(c schedule.Chromosome) []schedule.Time { return shop.Outcome(shop.Decode(c)).JobEnd }
		before, winners := ends(family.Parent), ends(family.Child(shop, 0))
		for job, end := range ends(sent.Families[0].Child(shop, 0)) {
			isKnown := end == winners[job]
			for i := 1; i < len(family.Changes) && winners[job] == before[job]; i++ {
				isKnown = isKnown || end == ends(family.Child(shop, i))[job]
			}
			if !isKnown {
				t.Fatalf("seed %d: job %d is complete at %d, which nobody has ranked", seed, job, end)
			}
		}
	}
	if merges < 50 {
		t.Errorf("only %d of the families have changes that go together", merges)
	}
}
