package batch

import (
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/parley/parley/internal/testing/shoptest"
	"github.com/parley/parley/internal/timing"
	"github.com/parley/parley/protocol"
	"github.com/parley/parley/schedule"
)

// upTo returns as much of an outcome as a detail promises.
func upTo(detail timing.Detail, out *schedule.Outcome) schedule.Outcome {
	kept := schedule.Outcome{JobEnd: out.JobEnd}
	if detail.Has(timing.Loads) {
		kept.MachineEnd, kept.MachineBusy, kept.MachineOccupied = out.MachineEnd, out.MachineBusy, out.MachineOccupied
	}
	if detail.Has(timing.Starts) {
		kept.JobStart, kept.Changeovers = out.JobStart, out.Changeovers
	}
	return kept
}

func inPlainGo(shop *schedule.Shop, detail timing.Detail) Decoder {
	return newDecoder(shop.Rest(), detail, false)
}

// shortSighted returns lanes that must leave the later schedules of a drawn shop to the general rule.
func shortSighted(shop *schedule.Shop, detail timing.Detail, reach timing.Time) Decoder {
	anyShop := func() Decoder { return newGeneral(shop.Rest(), detail) }
	if !suitsLanes(timing.Of(shop.Rest()), detail) {
		return anyShop()
	}
	return lanesWithin[int64](shop.Rest(), detail, reach, anyShop)
}

// resumed returns the shop at the start of a random operation of some schedule, with all before it under way.
func resumed(shop *schedule.Shop, rng *rand.Rand) *schedule.Shop {
	rows := shop.Rows(shop.Decode(shop.RandomChromosome(rng)))
	now := rows[rng.IntN(len(rows))].Start
	started := slices.DeleteFunc(rows, func(row schedule.Row) bool { return row.Start >= now })
	whole, err := shop.Resume(schedule.Past{Now: now, PerUnit: shop.Clock.PerUnit, Started: started})
	if err != nil {
		panic(err)
	}
	return whole
}

func TestEveryPathAgreesWithThePlainDecoder(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		shop, rng := shoptest.Any(t)
		if rng.IntN(4) == 0 {
			shop = shoptest.Classic(2+rng.IntN(12), 1+rng.IntN(8), 1, rng.Uint64())
		}
		if rng.IntN(3) == 0 {
			shop = resumed(shop, rng)
		}
		rest := shop.Rest()
		families := []protocol.Family{neighbours(rest, 1+rng.IntN(3*width), rng), neighbours(rest, 1+rng.IntN(4), rng)}
		families[0].Parent.Holds = shoptest.Chromosome(rest, rng).Holds
		families[1].Parent.StartLate = false
		if rng.IntN(8) == 0 { // whole groups that move the same steps, in several blocks
			families[1].Changes = slices.Repeat(families[1].Changes[:1], (mostGroups+1)*width)
		}
		whole := append(children(rest, families[0]), children(rest, families[1])...)
		for detail := range timing.Everything + 1 {
			quickest, scalar := NewDecoder(shop, detail), inPlainGo(shop, detail)
			anyShop, nearby := newGeneral(shop.Rest(), detail), shortSighted(shop, detail, timing.Time(1+rng.IntN(400)))
			for path, decode := range map[string]func(Visit){
				"whole":       func(v Visit) { quickest.Chromosomes(whole, v) },
				"singles":     func(v Visit) { quickest.Families(protocol.Singles(whole), v) },
				"families":    func(v Visit) { quickest.Families(families, v) },
				"no vectors":  func(v Visit) { scalar.Families(families, v) },
				"near":        func(v Visit) { nearby.Families(families, v) },
				"near, whole": func(v Visit) { nearby.Chromosomes(whole, v) },
				"general":     func(v Visit) { anyShop.Families(families, v) },
			} {
				i := 0
				decode(func(got *schedule.Outcome) {
					if want := shop.Outcome(shop.DecodeRest(whole[i])); !reflect.DeepEqual(upTo(detail, got), upTo(detail, want)) {
						t.Fatalf("%s in detail %d, candidate %d: got %v, want %v", path, detail, i, got, want)
					}
					i++
				})
				if i != len(whole) {
					t.Fatalf("%s gave %d outcomes for %d candidates", path, i, len(whole))
				}
			}
		}
	})
}

func TestDecodingAllocatesNothing(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	classic, version2 := shoptest.Classic(10, 5, 2, 1), shoptest.Version2(rng, shoptest.Size{Jobs: 20, Operations: 5})
	for _, test := range []struct {
		shop    *schedule.Shop
		decoder Decoder
	}{
		{classic, NewDecoder(classic, timing.Loads)},
		{classic, inPlainGo(classic, timing.Loads)},
		{version2, newGeneral(version2, timing.Everything)},
		{version2, newLanes(version2, timing.Starts, haveAVX2)},
		{version2, newLanes(version2, timing.Completions, false)},
	} {
		families := []protocol.Family{neighbours(test.shop, 100, rng)}
		whole := children(test.shop, families[0])
		if n := testing.AllocsPerRun(3, func() {
			test.decoder.Families(families, ignore)
			test.decoder.Chromosomes(whole, ignore)
		}); n > 0 {
			t.Errorf("%T makes %v allocations", test.decoder, n)
		}
	}
}

func TestTheLanesServeNoShopWithARuleThatTheyDoNotKnow(t *testing.T) {
	shop := shoptest.Classic(3, 3, 1, 1)
	rules := timing.Of(shop)
	if !suitsLanes(rules, timing.Everything) {
		t.Fatal("the lanes do not serve a classic shop")
	}
	rules.Modes[4].Started = &timing.Interval{} // which only a whole resumed shop has
	if suitsLanes(rules, timing.Completions) {
		t.Error("the lanes would ignore a rule")
	}
}

func TestTheLanesFindMissedDeadlines(t *testing.T) {
	missed := 0
	for seed := range uint64(200) {
		rng := rand.New(rand.NewPCG(seed, 0))
		shop := shoptest.Version2(rng, shoptest.Size{Jobs: 8, Operations: 4, Tight: true})
		c := []schedule.Chromosome{shoptest.Chromosome(shop, rng)}
		quickest, anyShop := NewDecoder(shop, timing.Completions), newGeneral(shop, timing.Completions)
		quickest.Chromosomes(c, func(*schedule.Outcome) {})
		anyShop.Chromosomes(c, func(*schedule.Outcome) {})
		if quickest.Overrun() != anyShop.Overrun() {
			t.Fatalf("seed %d: the overrun is %d, want %d", seed, quickest.Overrun(), anyShop.Overrun())
		}
		if _, isLanes := quickest.(*lanes[int32]); isLanes && anyShop.Overrun() > 0 {
			missed++
		}
	}
	if missed == 0 {
		t.Error("no drawn shop that the lanes serve misses a deadline")
	}
}

func TestAHoldPast32BitsIsTimedRightly(t *testing.T) {
	checked := 0
	for seed := range uint64(50) {
		rng := rand.New(rand.NewPCG(seed, 0))
		shop := shoptest.Version2(rng, shoptest.Size{Jobs: 5, Operations: 3})
		family := neighbours(shop, 5, rng)
		family.Parent.Holds = make([]schedule.Time, shop.NumOperations())
		family.Parent.Holds[0] = 1<<32 + 5
		whole, i := children(shop, family), 0
		NewDecoder(shop, timing.Starts).Families([]protocol.Family{family}, func(got *schedule.Outcome) {
			if want := shop.Outcome(shop.Decode(whole[i])); !reflect.DeepEqual(upTo(timing.Starts, got), upTo(timing.Starts, want)) {
				t.Fatalf("seed %d, candidate %d: got %v, want %v", seed, i, got, want)
			}
			if slices.Max(got.JobEnd) > 1<<32 {
				checked++
			}
			i++
		})
	}
	if checked == 0 {
		t.Error("no candidate kept its hold")
	}
}
