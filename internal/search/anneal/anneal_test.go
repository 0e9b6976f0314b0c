package anneal_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/parley/parley/internal/search/anneal"
)

func TestCoolingIsGeometric(t *testing.T) {
	cooling := anneal.Cooling{Hot: 8, Cold: 0.5}
	for done, want := range map[float64]float64{0: 8, 0.25: 4, 0.5: 2, 1: 0.5} {
		if got := cooling.At(done); math.Abs(got-want) > 1e-12 {
			t.Errorf("at %v the temperature is %v, want %v", done, got, want)
		}
	}
}

func TestDrawsFollowTheCosts(t *testing.T) {
	const draws = 70_000
	rng := rand.New(rand.NewPCG(1, 1))
	costs := []float64{1000, 1000 + 0.1*math.Ln2, 1000 + 0.2*math.Ln2}
	shares := make([]float64, len(costs))
	for range draws {
		shares[anneal.Draw(costs, 0.1, rng)] += 1.0 / draws
	}
	for c, want := range []float64{4.0 / 7, 2.0 / 7, 1.0 / 7} {
		if math.Abs(shares[c]-want) > 0.01 {
			t.Errorf("cost %d won %.3f of the draws, want %.3f", c, shares[c], want)
		}
	}
	if winner := anneal.Draw([]float64{2, 1, 1}, 0, rng); winner != 1 {
		t.Errorf("without warmth cost %d won, want the first of the least", winner)
	}
}
