package batch

import (
	"math/rand/v2"
	"reflect"
	"testing"

	"pgregory.net/rapid"

	"github.com/parley/parley/internal/testing/shoptest"
	"github.com/parley/parley/protocol"
	"github.com/parley/parley/schedule"
)

func TestEveryPathAgreesWithThePlainDecoder(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		shop, rng := shoptest.Version1(t)
		if rng.IntN(3) == 0 {
			shop = shoptest.Classic(2+rng.IntN(12), 1+rng.IntN(8), 1, rng.Uint64())
		}
		families := []protocol.Family{neighbours(shop, 1+rng.IntN(3*width), rng), neighbours(shop, 1+rng.IntN(4), rng)}
		whole := append(children(shop, families[0]), children(shop, families[1])...)
		vector, scalar := NewDecoder(shop), NewDecoder(shop)
		scalar.lanes = nil
		for path, decode := range map[string]func(Visit){
			"whole":   func(v Visit) { vector.Chromosomes(whole, v) },
			"vector":  func(v Visit) { vector.Families(families, v) },
			"resumed": func(v Visit) { scalar.Families(families, v) },
		} {
			i := 0
			decode(func(got *schedule.Outcome) {
				if want := shop.Outcome(shop.Decode(whole[i])); !reflect.DeepEqual(got, want) {
					t.Fatalf("%s, candidate %d: got %v, want %v", path, i, got, want)
				}
				i++
			})
			if i != len(whole) {
				t.Fatalf("%s gave %d outcomes for %d candidates", path, i, len(whole))
			}
		}
	})
}

func TestDecodingAllocatesNothing(t *testing.T) {
	shop := shoptest.Classic(10, 5, 2, 1)
	families := []protocol.Family{neighbours(shop, 100, rand.New(rand.NewPCG(1, 1)))}
	vector, scalar, whole := NewDecoder(shop), NewDecoder(shop), children(shop, families[0])
	scalar.lanes = nil
	if n := testing.AllocsPerRun(3, func() {
		vector.Families(families, func(*schedule.Outcome) {})
		scalar.Families(families, func(*schedule.Outcome) {})
		vector.Chromosomes(whole, func(*schedule.Outcome) {})
	}); n > 0 {
		t.Errorf("%v allocations", n)
	}
}
