package baseline

import (
	"context"

	"github.com/parley/parley/internal/search/mechanism"
	"github.com/parley/parley/internal/search/rank"
	"github.com/parley/parley/internal/trials/nsga3"
	"github.com/parley/parley/internal/trials/pareto"
	"github.com/parley/parley/schedule"
)

// NSGA3 runs NSGA-III on schedules. The algorithm ends with a set, so the
// winner is the one of the greatest welfare within that set's own bounds.
func NSGA3(ctx context.Context, shop *schedule.Shop, judge pareto.Judge, p Params) (*mechanism.Outcome, error) {
	selector, rng := nsga3.NewSelector(len(judge.Costs), p.Population), mechanism.Rand(p.Seed, 1)
	population, err := evolve(shop, p, 1, func(candidates []schedule.Chromosome) ([]schedule.Chromosome, error) {
		return rank.Pick(candidates, selector.Select(judge.Points(candidates), rng)), context.Cause(ctx)
	})
	if err != nil {
		return nil, err
	}
	return settle(population, judge.Points(population)), nil
}
