package baseline

import (
	"math"
	"slices"
	"testing"

	"github.com/parley/parley/internal/search/mechanism"
	"github.com/parley/parley/internal/testing/shoptest"
	"github.com/parley/parley/schedule"
)

func TestBordaSharesTiesAndSkipsTheAbsent(t *testing.T) {
	if got := borda([][]int{{1, 2, 2, 3}, nil, {4, 3, 2, 1}}, 4); !slices.Equal(got, []float64{3, 3.5, 2.5, 3}) {
		t.Errorf("got %v", got)
	}
}

func TestCrowdingFavoursEndsThenGaps(t *testing.T) {
	end := math.Inf(-1)
	if got := crowding([][]int{{1, 2, 3, 9}, nil, {9, 8, 7, 1}, {1, 1, 1, 1}}, []int{0, 1, 2, 3}); !slices.Equal(got, []float64{end, -0.5, -1.75, end}) {
		t.Errorf("got %v", got)
	}
}

func TestBreedingAddsOnlyNewSchedules(t *testing.T) {
	shop, rng := shoptest.Classic(10, 5, 2, 1), mechanism.Rand(1)
	var parents, before []schedule.Chromosome
	for range 20 {
		parents = append(parents, shop.RandomChromosome(rng))
		before = append(before, parents[len(parents)-1].Clone())
	}
	all := breed(shop, parents, 50, 2, rng)
	if len(mechanism.Distinct(all)) != 70 || !slices.EqualFunc(all[:20], before, schedule.Chromosome.Equal) {
		t.Errorf("%d distinct schedules, want the 20 parents unchanged and 50 more", len(mechanism.Distinct(all)))
	}
}
