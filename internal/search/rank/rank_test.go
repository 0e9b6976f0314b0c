package rank

import (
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
