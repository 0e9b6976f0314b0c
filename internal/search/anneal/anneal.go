// Package anneal holds the two rules of simulated annealing: how the temperature falls, and how a candidate is drawn.
package anneal

import (
	"math"
	"math/rand/v2"
)

// Cooling is a temperature that falls by the same factor in every step.
type Cooling struct{ Hot, Cold float64 }

// At returns the temperature when some share of the search is done, from 0 to 1.
func (c Cooling) At(done float64) float64 {
	return c.Hot * math.Pow(c.Cold/c.Hot, done)
}

// Draw returns the index of a cost, with probability proportional to exp(−cost / temperature).
// It takes the least of cost less temperature × Gumbel noise, which comes to the same and cannot overflow.
func Draw(costs []float64, temperature float64, rng *rand.Rand) (winner int) {
	least := math.Inf(1)
	for c, cost := range costs {
		noisy := cost + temperature*math.Log(rng.ExpFloat64())
		if noisy < least {
			winner = c
			least = noisy
		}
	}
	return winner
}
