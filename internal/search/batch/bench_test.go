package batch

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/parley/parley/internal/search/neighbour"
	"github.com/parley/parley/internal/testing/shoptest"
	"github.com/parley/parley/internal/timing"
	"github.com/parley/parley/protocol"
	"github.com/parley/parley/scenarios"
	"github.com/parley/parley/schedule"
)

// neighbours returns a family like those of a climb.
func neighbours(shop *schedule.Shop, n int, rng *rand.Rand) protocol.Family {
	parent := neighbour.NewParent(shop, neighbour.Dispatch(shop, rng.Perm(len(shop.Jobs)), rng), rng.IntN(neighbour.Latenesses))
	var m neighbour.Maker
	m.Use(parent)
	f := protocol.Family{Parent: parent.Chromosome()}
	for range n {
		kind := neighbour.Kind(rng.IntN(int(neighbour.Kinds)))
		for !kind.Suits(shop) {
			kind = neighbour.Kind(rng.IntN(int(neighbour.Kinds)))
		}
		wishes := m.Draw(nil, kind, rng)
		change, _ := m.Make(nil, neighbour.Recipe{Wishes: wishes, Fill: neighbour.Fill(rng.IntN(2))})
		f.Changes = append(f.Changes, change)
	}
	return f
}

func children(shop *schedule.Shop, f protocol.Family) (all []schedule.Chromosome) {
	for i := range f.Changes {
		all = append(all, f.Child(shop, i))
	}
	return all
}

// climbing returns 248 neighbours without the long changes, of which a climb sends few.
func climbing(shop *schedule.Shop) protocol.Family {
	family := neighbours(shop, 1000, rand.New(rand.NewPCG(1, 1)))
	family.Changes = slices.DeleteFunc(family.Changes, func(c protocol.Change) bool { return len(c) == 0 || len(c) > 100 })[:248]
	return family
}

// compare gives each way's speed over the first one's.
func compare(b *testing.B, candidates int) (run func(name string, decode func())) {
	var first float64
	return func(name string, decode func()) {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				decode()
			}
			each := float64(b.Elapsed().Nanoseconds()) / float64(b.N*candidates)
			first = cmp.Or(first, each)
			b.ReportMetric(each, "ns/candidate")
			b.ReportMetric(first/each, "x-first")
		})
	}
}

func ignore(*schedule.Outcome) {}

// BenchmarkDecode gives each way of decoding the same neighbours, and its speed over the plain way's.
func BenchmarkDecode(b *testing.B) {
	for _, jobs := range []int{50, 500} {
		shop := shoptest.Classic(jobs, 20, 16, 1)
		families := []protocol.Family{climbing(shop)}
		whole, plain := children(shop, families[0]), shoptest.PlainDecoder(shop)
		run := compare(b, len(whole))
		run(fmt.Sprint(jobs, "/plain"), func() {
			for _, c := range whole {
				plain(c)
			}
		})
		for _, way := range []struct {
			name    string
			decoder Decoder
		}{
			{"classic", newClassic(shop, haveAVX2)},
			{"classic-go", newClassic(shop, false)},
			{"lanes", newLanes(shop, timing.Completions, haveAVX2)},
			{"lanes-go", newLanes(shop, timing.Completions, false)},
			{"general", newGeneral(shop, timing.Completions)},
		} {
			run(fmt.Sprint(jobs, "/", way.name), func() { way.decoder.Families(families, ignore) })
			run(fmt.Sprint(jobs, "/", way.name, "/whole"), func() { way.decoder.Chromosomes(whole, ignore) })
		}
	}
}

// BenchmarkRealShop sets the lanes against the general rule, in a shop with calendars, groups, needs, changeovers and assemblies.
func BenchmarkRealShop(b *testing.B) {
	shop, err := scenarios.LoadPublic("../ladder/testdata/mixed-6/public.yaml")
	if err != nil {
		b.Fatal(err)
	}
	families := []protocol.Family{climbing(shop)}
	for name, detail := range map[string]timing.Detail{"completions": timing.Completions, "starts": timing.Starts} {
		run := compare(b, len(families[0].Changes))
		anyShop, quickest, inGo := newGeneral(shop, detail), newLanes(shop, detail, haveAVX2), newLanes(shop, detail, false)
		run(name+"/general", func() { anyShop.Families(families, ignore) })
		run(name+"/lanes", func() { quickest.Families(families, ignore) })
		run(name+"/lanes-go", func() { inGo.Families(families, ignore) })
	}
}
