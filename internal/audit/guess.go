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
// is due when it ends, that weights are equal but parts have none, and that the
// shop saves energy. It is nil if the recording has no final schedule.
func (e *evidence) guess(party int) *Terms {
	if e.final == nil {
		return nil
	}
	terms := &Terms{Objective: scenarios.Energy}
	names := e.itemNames(party)
	if party == len(e.shop.Consumers) {
		for _, name := range names {
			terms.Items = append(terms.Items, Item{Name: name, Share: 1 / float64(len(names))})
		}
		return terms
	}
	jobs := e.subject.JobsOf(party)
	orders := slices.DeleteFunc(slices.Clone(jobs), e.shop.IsPart)
	if len(orders) == 0 {
		orders = jobs
	}
	for i, job := range jobs {
		item := Item{Name: names[i], Due: new(e.final[job] / float64(e.shop.Clock.PerUnit))}
		if slices.Contains(orders, job) {
			item.Share = 1 / float64(len(orders))
		}
		terms.Items = append(terms.Items, item)
	}
	switch ends := rank.Pick(e.final, orders); {
	case slices.Min(ends) >= together*slices.Max(ends):
		terms.Objective = scenarios.Makespan
	case stat.Mean(ends, nil) > stat.Mean(e.final[:len(e.subject.Jobs)], nil):
		terms.Objective = scenarios.WeightedEarliness
	default:
		terms.Objective = scenarios.WeightedCompletion
	}
	return terms
}
