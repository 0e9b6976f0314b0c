package baseline

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/parley/parley/internal/search/anneal"
	"github.com/parley/parley/internal/search/ladder"
	"github.com/parley/parley/internal/search/mechanism"
	"github.com/parley/parley/internal/search/party"
	"github.com/parley/parley/internal/trials/pareto"
	"github.com/parley/parley/schedule"
)

var (
	// climbCooling counts a party's whole utility as 1.
	climbCooling = anneal.Cooling{Hot: 0.04, Cold: 0.0007}
	// cornerCooling starts cooler, since the search for one party alone is short.
	cornerCooling = anneal.Cooling{Hot: 0.01, Cold: climbCooling.Cold}
)

// Central anneals on welfare, and tries about so many neighbours.
//
// Welfare is relative to the bounds of the merged front, which nobody knows
// beforehand, and a yardstick that guesses them badly climbs the wrong hill. Wide
// pools set those bounds, so it starts from the one that the ladder opens with,
// adds a search for each party alone, and takes the bounds anew as it climbs.
func Central(ctx context.Context, shop *schedule.Shop, judge pareto.Judge, opening ladder.Params, neighbours int) (*mechanism.Outcome, error) {
	c := central{annealer: newAnnealer(shop, judge, opening.Seed)}
	if err := c.open(ctx, opening); err != nil {
		return nil, err
	}
	if err := c.findCorners(ctx, neighbours/8); err != nil {
		return nil, err
	}
	if err := c.climb(ctx, neighbours-neighbours/8); err != nil {
		return nil, err
	}
	return &mechanism.Outcome{Winner: c.cheapest(c.weights(), 1)[0], Explored: c.found}, nil
}

type central struct {
	*annealer
	found  []schedule.Chromosome
	points []pareto.Point // of those found
}

func (c *central) keep(schedules ...schedule.Chromosome) {
	c.found, c.points = append(c.found, schedules...), append(c.points, c.judge.Points(schedules)...)
}

// open takes the pool from the first tenth of a ladder negotiation.
func (c *central) open(ctx context.Context, params ladder.Params) error {
	chair := ladder.New(c.shop, party.Direct(c.shop, c.judge.Costs, c.judge.Reads), &ladder.Counter{}, params)
	for chair.Progress().Round < params.Rounds/10 {
		if err := chair.Step(ctx); err != nil {
			return err
		}
	}
	out, err := chair.Close(ctx)
	if err == nil {
		c.keep(out.Explored...)
	}
	return err
}

// findCorners searches for each party alone. The others only break its ties.
func (c *central) findCorners(ctx context.Context, neighbours int) error {
	even := c.weights()
	for p := range even {
		weights := slices.Clone(even)
		floats.Scale(1e-3, weights)
		weights[p] = even[p]
		_, best := c.anneal(c.cheapest(weights, 1)[0], weights, cornerCooling, neighbours/len(even))
		if c.keep(best); ctx.Err() != nil {
			return context.Cause(ctx)
		}
	}
	return nil
}

// climb anneals in epochs. Small shops start several chains, and the weaker stop one by one.
func (c *central) climb(ctx context.Context, neighbours int) error {
	const epochs = 32
	most := max(1, min(16, 1200/c.shop.NumOperations()))
	chains := c.cheapest(c.weights(), most)
	for epoch := range epochs {
		weights := c.weights()
		alive := math.Pow(float64(most), min(1, 1.5-1.75*float64(epoch)/epochs))
		chains = pickCheapest(chains, c.judge.Points(chains), weights, max(1, int(math.Round(alive))))
		if epoch >= epochs*7/8 {
			chains = c.cheapest(weights, 1)
		}
		cooling := anneal.Cooling{Hot: climbCooling.At(float64(epoch) / epochs), Cold: climbCooling.At(float64(epoch+1) / epochs)}
		for i := range chains {
			var best schedule.Chromosome
			chains[i], best = c.anneal(chains[i], weights, cooling, neighbours/epochs/len(chains))
			if c.keep(best); ctx.Err() != nil {
				return context.Cause(ctx)
			}
		}
	}
	return nil
}

// weights returns the utility that each party loses for a unit of cost. One whose
// bounds nearly meet is held to a share of its range over all that was found.
func (c *central) weights() []float64 {
	const narrowest = 0.05
	front, all := pareto.BoundsOf(pareto.Front(c.points)), pareto.BoundsOf(c.points)
	weights := slices.Repeat([]float64{1}, len(front.Best))
	for p := range weights {
		if span := max(front.Worst[p]-front.Best[p], narrowest*(all.Worst[p]-all.Best[p])); span > 0 {
			weights[p] /= span
		}
	}
	return weights
}

func (c *central) cheapest(weights []float64, n int) []schedule.Chromosome {
	return pickCheapest(c.found, c.points, weights, n)
}
