package baseline

import (
	"context"
	"slices"

	"github.com/parley/parley/internal/search/mechanism"
	"github.com/parley/parley/internal/search/rank"
	"github.com/parley/parley/schedule"
)

// GNMS reconstructs the generic negotiation mechanism of Lang, Fink and Brandt:
// a mediator breeds schedules, and the parties vote on which survive and which
// wins. The vote here is the Borda count, which uses the whole of each ranking.
func GNMS(ctx context.Context, shop *schedule.Shop, parties Parties, p Params) (*mechanism.Outcome, error) {
	var ballot []schedule.Chromosome
	population, err := evolve(shop, p, 2, func(candidates []schedule.Chromosome) ([]schedule.Chromosome, error) {
		ranks, err := parties.Rank(ctx, candidates)
		if err != nil {
			return nil, err
		}
		ballot = candidates
		return rank.Pick(candidates, rank.Order(borda(ranks, len(candidates)))[:min(p.Population, len(candidates))]), nil
	})
	if err != nil {
		return nil, err
	}
	return &mechanism.Outcome{Winner: population[0], Explored: ballot}, nil
}

// borda counts, for each candidate, those that each party likes better, and half of those it likes as much.
func borda(ranks [][]int, candidates int) []float64 {
	against := make([]float64, candidates)
	for _, row := range ranks {
		sorted := slices.Sorted(slices.Values(row))
		for c, r := range row {
			better, _ := slices.BinarySearch(sorted, r)
			noWorse, _ := slices.BinarySearch(sorted, r+1)
			against[c] += float64(better+noWorse-1) / 2
		}
	}
	return against
}
