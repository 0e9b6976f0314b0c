// Package baseline holds the mechanisms that experiments set beside Parley's own.
// [GNMS] and [GTNA] negotiate; [NSGA3] and [Central] have every objective in hand.
package baseline

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/parley/parley/internal/search/gdoa"
	"github.com/parley/parley/internal/search/mechanism"
	"github.com/parley/parley/internal/search/neighbour"
	"github.com/parley/parley/internal/trials/pareto"
	"github.com/parley/parley/schedule"
)

// Parties is what a mediator may ask. An absent party has a nil row of ranks, and costs of 0.
type Parties interface {
	// Rank returns each party's ranks of the schedules.
	Rank(ctx context.Context, schedules []schedule.Chromosome) ([][]int, error)
	// Costs returns what the parties say that each schedule costs them.
	Costs(ctx context.Context, schedules []schedule.Chromosome) ([]pareto.Point, error)
}

// Params size a genetic search.
type Params struct {
	Seed        uint64
	Generations int // at least 1
	Population  int // at least 1
}

// The chances of crossover and mutation, from table 2 of the GDOA paper.
const (
	crossover = 0.5
	mutation  = 0.1
)

// evolve runs an elitist genetic search with GDOA's operators. Each generation,
// survive picks the next parents from the last and their offspring, the fittest
// first. Parents win tournaments of the given size.
func evolve(shop *schedule.Shop, p Params, tournament int, survive func([]schedule.Chromosome) ([]schedule.Chromosome, error)) ([]schedule.Chromosome, error) {
	rng := mechanism.Rand(p.Seed)
	population, err := firstPopulation(shop, p.Population, rng)
	if err != nil {
		return nil, err
	}
	population, err = survive(population)
	for generation := 0; generation < p.Generations && err == nil; generation++ {
		population, err = survive(breed(shop, population, p.Population, tournament, rng))
	}
	return population, err
}

// firstPopulation draws random schedules, and repairs or drops those that miss a deadline.
// One that is searched for at length stands in for the dropped.
func firstPopulation(shop *schedule.Shop, size int, rng *rand.Rand) ([]schedule.Chromosome, error) {
	var population []schedule.Chromosome
	for range size {
		drawn := shop.RandomChromosome(rng)
		drawn.StartLate = shop.Version >= 2
		if repaired, ok := neighbour.Repair(shop, drawn, rng); ok {
			population = append(population, repaired)
		}
	}
	if len(population) < size {
		first, err := neighbour.FirstFeasible(shop, rng)
		if err != nil && len(population) == 0 {
			return nil, err
		}
		if err == nil {
			population = append(population, first)
		}
	}
	return mechanism.Distinct(population), nil
}

// breed adds so many offspring to the parents. At these chances nearly half would be copies
// and crowd the rest out, so copies are bred again, and so are those that miss a deadline.
func breed(shop *schedule.Shop, parents []schedule.Chromosome, offspring, tournament int, rng *rand.Rand) []schedule.Chromosome {
	const attempts = 8 // a tiny shop has few schedules
	pick := func() schedule.Chromosome {
		winner := len(parents)
		for range tournament {
			winner = min(winner, rng.IntN(len(parents)))
		}
		return parents[winner]
	}
	all, wanted := slices.Clone(parents), len(parents)+offspring
	for attempt := 0; attempt < attempts && len(all) < wanted; attempt++ {
		for bred := len(all); bred < wanted; {
			child, crosses, mutates := pick(), rng.Float64() < crossover, rng.Float64() < mutation
			if crosses {
				child, _ = gdoa.Cross(shop, child, pick(), rng)
			}
			if mutates {
				child = child.Clone()
				gdoa.Mutate(shop, &child, rng)
			}
			if !crosses && !mutates {
				continue
			}
			bred++
			if neighbour.Feasible(shop, child) {
				all = append(all, child)
			}
		}
		all = mechanism.Distinct(all)
	}
	return all
}

// settle chooses from a last population by summed utilities, each scaled linearly from 0 to 1.
func settle(population []schedule.Chromosome, points []pareto.Point) *mechanism.Outcome {
	return &mechanism.Outcome{Winner: population[pareto.BoundsOf(pareto.Front(points)).Fittest(points)], Explored: population}
}
