package baseline

import (
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"

	"github.com/parley/parley/internal/search/anneal"
	"github.com/parley/parley/internal/search/mechanism"
	"github.com/parley/parley/internal/search/neighbour"
	"github.com/parley/parley/internal/search/rank"
	"github.com/parley/parley/internal/trials/pareto"
	"github.com/parley/parley/protocol"
	"github.com/parley/parley/schedule"
)

const (
	// brood is the number of neighbours tried at once, which decode faster together.
	brood = 4
	// One move in so many is drawn from all kinds, so that a kind which has dropped out of the proven ones can return.
	anyMoveEvery = 5
)

// annealer minimises a weighted sum of the parties' costs. It tries no neighbour that misses a deadline.
type annealer struct {
	shop  *schedule.Shop
	judge pareto.Judge
	rng   *rand.Rand

	maker   neighbour.Maker
	wishes  []neighbour.Wish
	changes [brood]protocol.Change
	moves   [brood]move // behind the changes
	costs   []float64   // of the parent, then of the changes
	// proven holds moves that lately made an improvement. Most new ones are drawn from it.
	proven [128]move
}

type move struct {
	kind neighbour.Kind
	fill neighbour.Fill
}

func newAnnealer(shop *schedule.Shop, judge pareto.Judge, seed uint64) *annealer {
	a := &annealer{shop: shop, judge: judge, rng: mechanism.Rand(seed)}
	for i := range a.proven {
		a.proven[i] = a.anyMove()
	}
	return a
}

// anneal tries so many neighbours while the temperature falls, and returns where it ended and the best it saw.
func (a *annealer) anneal(start schedule.Chromosome, weights []float64, cooling anneal.Cooling, neighbours int) (last, best schedule.Chromosome) {
	last, best = start, start
	cost := floats.Dot(weights, a.judge.Points([]schedule.Chromosome{start})[0])
	least := cost
	steps := 1 + neighbours/brood
	a.standOn(start)
	for step := range steps {
		temperature := cooling.At(float64(step) / float64(steps))
		family := a.propose()
		winner, itsCost := a.draw(family, weights, cost, temperature)
		if winner < 0 {
			continue
		}
		if itsCost < cost {
			a.proven[a.rng.IntN(len(a.proven))] = a.moves[winner]
		}
		last = family.Child(a.shop, winner)
		cost = itsCost
		if cost < least {
			best = last
			least = cost
		}
		a.standOn(last)
	}
	return last, best
}

func (a *annealer) standOn(c schedule.Chromosome) {
	a.maker.Use(neighbour.NewParent(a.shop, c, a.rng.IntN(neighbour.Latenesses)))
}

func (a *annealer) propose() protocol.Family {
	made := 0
	for range brood {
		m := a.proven[a.rng.IntN(len(a.proven))]
		if a.rng.IntN(anyMoveEvery) == 0 {
			m = a.anyMove()
		}
		a.wishes = a.maker.Draw(a.wishes[:0], m.kind, a.rng)
		a.changes[made], _ = a.maker.Make(a.changes[made][:0], neighbour.Recipe{Wishes: a.wishes, Fill: m.fill})
		if len(a.changes[made]) > 0 && a.maker.Overrun() == 0 {
			a.moves[made] = m
			made++
		}
	}
	return protocol.Family{Parent: a.maker.Chromosome(), Changes: a.changes[:made]}
}

// draw picks a neighbour, or -1 for the parent.
func (a *annealer) draw(family protocol.Family, weights []float64, parent, temperature float64) (winner int, cost float64) {
	a.costs = append(a.costs[:0], parent)
	a.judge.Decoder.Families([]protocol.Family{family}, func(out *schedule.Outcome) {
		sum := 0.0
		for p, cost := range a.judge.Costs {
			sum += weights[p] * cost(out)
		}
		a.costs = append(a.costs, sum)
	})
	drawn := anneal.Draw(a.costs, temperature, a.rng)
	return drawn - 1, a.costs[drawn]
}

func (a *annealer) anyMove() move {
	for {
		if kind := neighbour.Kind(a.rng.IntN(int(neighbour.Kinds))); kind.Suits(a.shop) {
			return move{kind, neighbour.Fill(a.rng.IntN(int(neighbour.FillAll) + 1))}
		}
	}
}

// pickCheapest returns up to n of the schedules, by the weighted sums of their points.
func pickCheapest(schedules []schedule.Chromosome, points []pareto.Point, weights []float64, n int) []schedule.Chromosome {
	sums := make([]float64, len(points))
	for i, point := range points {
		sums[i] = floats.Dot(weights, point)
	}
	return rank.Pick(schedules, rank.Order(sums)[:min(n, len(sums))])
}
