package rank

import (
	"cmp"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func TestEqualCostsGetEqualRanks(t *testing.T) {
	if got, want := Of([]float64{7, 2, 7, 9, -1}), []int{3, 2, 3, 4, 1}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestLeastIsTheStartOfOrder(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		costs := rapid.SliceOf(rapid.SampledFrom([]float64{0, 1, 2, 3, 4})).Draw(t, "costs")
		n := rapid.IntRange(0, len(costs)+1).Draw(t, "n")
		if got, want := Least(costs, n), Order(costs)[:min(n, len(costs))]; !slices.Equal(got, want) {
			t.Fatalf("got %v, want %v", got, want)
		}
	})
}

func TestRanksAndOrderAgreeWithComparing(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		values := rapid.SliceOfN(rapid.OneOf(rapid.Float64(), rapid.SampledFrom([]float64{0, math.Copysign(0, -1), 1, -1})), 1, 50).Draw(t, "values")
		n := rapid.IntRange(0, 3*fewestForRadix).Draw(t, "n")
		costs := rapid.SliceOfN(rapid.SampledFrom(values), n, n).Draw(t, "costs")
		distinct := slices.Compact(slices.Sorted(slices.Values(costs)))
		for c, rank := range Of(costs) {
			if distinct[rank-1] != costs[c] {
				t.Fatalf("%v has rank %d among %v", costs[c], rank, distinct)
			}
		}
		byCost := func(a, b int) int { return cmp.Or(cmp.Compare(costs[a], costs[b]), cmp.Compare(a, b)) }
		if order := Order(costs); len(order) != n || !slices.IsSortedFunc(order, byCost) {
			t.Fatalf("got the order %v", order)
		}
	})
}
