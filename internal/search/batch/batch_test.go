package batch

import (
	"math/rand/v2"
	"reflect"
	"testing"

	"pgregory.net/rapid"

	"github.com/parley/parley/internal/testing/shoptest"
	"github.com/parley/parley/internal/timing"
	"github.com/parley/parley/protocol"
	"github.com/parley/parley/schedule"
)

// upTo returns as much of an outcome as a detail promises.
func upTo(detail timing.Detail, out *schedule.Outcome) schedule.Outcome {
	switch detail {
	case timing.Completions:
		return schedule.Outcome{JobEnd: out.JobEnd}
	case timing.Loads:
		return schedule.Outcome{JobEnd: out.JobEnd, MachineEnd: out.MachineEnd, MachineBusy: out.MachineBusy, MachineOccupied: out.MachineOccupied}
	}
	return *out
}

func withoutLanes(d Decoder) Decoder {
	if fast, ok := d.(*classic); ok {
		fast.lanes = nil
	}
	return d
}

func TestEveryPathAgreesWithThePlainDecoder(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		shop, rng := shoptest.Any(t)
		if rng.IntN(4) == 0 {
			shop = shoptest.Classic(2+rng.IntN(12), 1+rng.IntN(8), 1, rng.Uint64())
		}
		families := []protocol.Family{neighbours(shop, 1+rng.IntN(3*width), rng), neighbours(shop, 1+rng.IntN(4), rng)}
		families[1].Parent.Holds = nil
		whole := append(children(shop, families[0]), children(shop, families[1])...)
		for detail := range timing.Everything + 1 {
			quickest, scalar := NewDecoder(shop, detail), withoutLanes(NewDecoder(shop, detail))
			for path, decode := range map[string]func(Visit){
				"whole":    func(v Visit) { quickest.Chromosomes(whole, v) },
				"singles":  func(v Visit) { quickest.Families(protocol.Singles(whole), v) },
				"families": func(v Visit) { quickest.Families(families, v) },
				"no lanes": func(v Visit) { scalar.Families(families, v) },
			} {
				i := 0
				decode(func(got *schedule.Outcome) {
					if want := shop.Outcome(shop.Decode(whole[i])); !reflect.DeepEqual(upTo(detail, got), upTo(detail, want)) {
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
		{classic, withoutLanes(NewDecoder(classic, timing.Loads))},
		{version2, NewDecoder(version2, timing.Everything)},
	} {
		families := []protocol.Family{neighbours(test.shop, 100, rng)}
		whole, ignore := children(test.shop, families[0]), func(*schedule.Outcome) {}
		if n := testing.AllocsPerRun(3, func() {
			test.decoder.Families(families, ignore)
			test.decoder.Chromosomes(whole, ignore)
		}); n > 0 {
			t.Errorf("%T makes %v allocations", test.decoder, n)
		}
	}
}
