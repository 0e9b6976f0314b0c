package batch

import (
	"cmp"
	"fmt"
	"math/rand/v2"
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

// BenchmarkDecode gives each way of decoding the same 256 neighbours, and its speed over the plain way's.
func BenchmarkDecode(b *testing.B) {
	for _, size := range []struct {
		name string
		jobs int
	}{{"50x20", 50}, {"500x20", 500}} {
		shop := shoptest.Classic(size.jobs, 20, 16, 1)
		family := neighbours(shop, 256, rand.New(rand.NewPCG(1, 1)))
		whole, ignore := children(shop, family), func(*schedule.Outcome) {}
		plain, vector, scalar := shoptest.PlainDecoder(shop), NewDecoder(shop, timing.Loads), withoutVectors(NewDecoder(shop, timing.Loads))
		anyShop := newGeneral(shop, timing.Completions)

		var plainTime float64
		run := func(name string, decode func()) {
			b.Run(size.name+"/"+name, func(b *testing.B) {
				b.ReportAllocs()
				for b.Loop() {
					decode()
				}
				each := float64(b.Elapsed().Nanoseconds()) / float64(b.N*len(whole))
				if name == "plain" {
					plainTime = each
				}
				b.ReportMetric(each, "ns/candidate")
				b.ReportMetric(plainTime/each, "x-plain")
			})
		}
		run("plain", func() {
			for _, c := range whole {
				plain(c)
			}
		})
		run("classic-whole", func() { vector.Chromosomes(whole, ignore) })
		run("general-whole", func() { anyShop.Chromosomes(whole, ignore) })
		families := []protocol.Family{family}
		run("classic-from-first-change", func() { scalar.Families(families, ignore) })
		run("general-from-first-change", func() { anyShop.Families(families, ignore) })
		inLanes := newLanes(shop, timing.Completions)
		run("lanes", func() { inLanes.Families(families, ignore) })
		run("lanes-whole", func() { inLanes.Chromosomes(whole, ignore) })
		if haveVectors {
			run("vector", func() { vector.Families(families, ignore) })
		}
	}
}

// BenchmarkRealShop sets the lanes against the general rule, in a shop with calendars, groups, needs, changeovers and assemblies.
func BenchmarkRealShop(b *testing.B) {
	shop, err := scenarios.LoadPublic("../ladder/testdata/mixed-6/public.yaml")
	if err != nil {
		b.Fatal(err)
	}
	families := []protocol.Family{neighbours(shop, 248, rand.New(rand.NewPCG(1, 1)))}
	for name, detail := range map[string]timing.Detail{"completions": timing.Completions, "starts": timing.Starts} {
		var generalTime float64
		for _, decoder := range []Decoder{newGeneral(shop, detail), newLanes(shop, detail)} {
			b.Run(fmt.Sprintf("%s/%T", name, decoder), func(b *testing.B) {
				for b.Loop() {
					decoder.Families(families, func(*schedule.Outcome) {})
				}
				each := float64(b.Elapsed().Nanoseconds()) / float64(b.N*len(families[0].Changes))
				generalTime = cmp.Or(generalTime, each)
				b.ReportMetric(each, "ns/candidate")
				b.ReportMetric(generalTime/each, "x-general")
			})
		}
	}
}
