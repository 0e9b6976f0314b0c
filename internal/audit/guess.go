package audit

import (
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/parley/parley/internal/search/rank"
	"github.com/parley/parley/scenarios"
)

// together is how early, as a share of the last, a consumer's first job may end for its jobs to count as one delivery.
const together = 0.8

// guess is what anyone might think who saw only the final schedule: that each job
// is due when it ends, that weights are equal, and that the shop saves energy.
// It is nil if the recording has no final schedule.
func (e *evidence) guess(party int) *Terms {
	if e.final == nil {
		return nil
	}
	terms, names := &Terms{Objective: scenarios.Energy}, e.itemNames(party)
	for _, name := range names {
		terms.Items = append(terms.Items, Item{Name: name, Share: 1 / float64(len(names))})
	}
	if party == len(e.shop.Consumers) {
		return terms
	}
	ends := rank.Pick(e.final, e.shop.JobsOf(party))
	for i, end := range ends {
		terms.Items[i].Due = new(end / float64(e.shop.Clock.PerUnit))
	}
	switch {
	case slices.Min(ends) >= together*slices.Max(ends):
		terms.Objective = scenarios.Makespan
	case stat.Mean(ends, nil) > stat.Mean(e.final[:len(e.shop.Jobs)], nil):
		terms.Objective = scenarios.WeightedEarliness
	default:
		terms.Objective = scenarios.WeightedCompletion
	}
	return terms
}
