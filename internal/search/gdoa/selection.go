package gdoa

import (
	"math/rand/v2"
	"slices"
	"sort"

	"github.com/parley/parley/internal/search/rank"
	"github.com/parley/parley/schedule"
)

// wheel is a roulette wheel: the running sum of fitness. The costs 0, 1 and 3 give 1, 1.5 and 1.75.
type wheel []float64

// newWheel uses the fitness 1 / (cost + 1) of equation 11. A custom objective
// may go below 0, and is then lifted.
func newWheel(costs []float64, byRank bool) wheel {
	if byRank {
		for i, r := range rank.Of(costs) {
			costs[i] = float64(r)
		}
	}
	w := make(wheel, len(costs))
	lift := min(0, slices.Min(costs))
	sum := 0.0
	for i, cost := range costs {
		sum += 1 / (cost - lift + 1)
		w[i] = sum
	}
	return w
}

func (w wheel) spin(rng *rand.Rand) int {
	return sort.SearchFloat64s(w, rng.Float64()*w[len(w)-1])
}

// survivors keeps copies of the fittest that it is offered, the earlier of equals first.
type survivors struct {
	size        int
	costs       []float64
	chromosomes []schedule.Chromosome
}

func (s *survivors) offer(c schedule.Chromosome, cost float64) {
	at := sort.Search(len(s.costs), func(i int) bool { return s.costs[i] > cost })
	if at >= s.size {
		return
	}
	staying := min(len(s.costs), s.size-1)
	s.costs = slices.Insert(s.costs[:staying], at, cost)
	s.chromosomes = slices.Insert(s.chromosomes[:staying], at, c.Clone())
}
