package baseline

import (
	"context"
	"math"

	"github.com/parley/parley/internal/search/mechanism"
	"github.com/parley/parley/internal/search/rank"
	"github.com/parley/parley/internal/trials/pareto"
	"github.com/parley/parley/schedule"
)

// GTNA reconstructs the two-stage negotiation of Sun, Zhou and Chang: a genetic
// search that sorts the parties' ranks into Pareto layers, then a choice by
// summed, linearly scaled utilities. Within a layer the least crowded come first.
func GTNA(ctx context.Context, shop *schedule.Shop, parties Parties, p Params) (*mechanism.Outcome, error) {
	population, err := evolve(shop, p, 2, func(candidates []schedule.Chromosome) ([]schedule.Chromosome, error) {
		ranks, err := parties.Rank(ctx, candidates)
		if err != nil {
			return nil, err
		}
		var order []int
		for _, layer := range pareto.Layers(ranks, len(candidates), p.Population) {
			order = append(order, rank.Pick(layer, rank.Order(crowding(ranks, layer)))...)
		}
		return rank.Pick(candidates, order[:min(p.Population, len(order))]), nil
	})
	if err != nil {
		return nil, err
	}
	points, err := parties.Costs(ctx, population)
	if err != nil {
		return nil, err
	}
	return settle(population, points), nil
}

// crowding is the negative of NSGA-II's crowding distance, taken in ranks.
func crowding(ranks [][]int, layer []int) []float64 {
	crowded, places := make([]float64, len(layer)), make([]float64, len(layer))
	for _, row := range ranks {
		if row == nil {
			continue
		}
		for i, c := range layer {
			places[i] = float64(row[c])
		}
		order := rank.Order(places)
		first, last := order[0], order[len(order)-1]
		span := places[last] - places[first]
		if span == 0 {
			continue
		}
		crowded[first], crowded[last] = math.Inf(-1), math.Inf(-1)
		for i := 1; i < len(order)-1; i++ {
			crowded[order[i]] -= (places[order[i+1]] - places[order[i-1]]) / span
		}
	}
	return crowded
}
