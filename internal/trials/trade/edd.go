package trade

import (
	"cmp"
	"slices"

	"github.com/parley/parley/internal/replan"
	"github.com/parley/parley/internal/timing"
	"github.com/parley/parley/scenarios"
	"github.com/parley/parley/schedule"
)

// bid is how an operation would run if it were placed next.
type bid struct {
	op     int
	choice uint16
	start  timing.Time
}

// earliestDueDate plans the rest of a shop with every customer's terms in view. No machine waits while it has
// work: of the operations that can start first, it takes the one that is due first, and of those the weightiest.
func earliestDueDate(s *scenarios.Scenario) (c schedule.Chromosome) {
	rest := s.Shop.Rest()
	t := timing.Of(rest).NewTimeline()
	terms := inheritedTerms(s)
	termsOf := func(b bid) scenarios.JobTerms { return terms[t.WholeJob(rest.JobOf(b.op))] }
	isPlaced := make([]bool, rest.NumOperations())
	choices := make([]uint16, rest.NumOperations())
	for range isPlaced {
		next := slices.MinFunc(bids(t, isPlaced), func(a, b bid) int {
			return cmp.Or(cmp.Compare(a.start, b.start), cmp.Compare(termsOf(a).Due, termsOf(b).Due), cmp.Compare(termsOf(b).Weight, termsOf(a).Weight))
		})
		t.Assign(next.op, next.choice)
		t.Append(next.op)
		isPlaced[next.op] = true
		choices[next.op] = next.choice
		c.Sequence = append(c.Sequence, uint16(rest.JobOf(next.op)))
	}
	if rest.Flexible() {
		c.Choices = choices
	}
	return c
}

// inheritedTerms returns each job's terms. A part has those of its assembly.
func inheritedTerms(s *scenarios.Scenario) []scenarios.JobTerms {
	terms := make([]scenarios.JobTerms, len(s.Shop.Jobs))
	for _, customer := range s.Consumers {
		for _, own := range customer.Jobs {
			terms[own.Job] = own
		}
	}
	for assembly, job := range slices.Backward(s.Shop.Jobs) {
		for _, part := range job.After {
			terms[part] = terms[assembly]
		}
	}
	return terms
}

// bids has one for each operation that waits for no unplaced other.
func bids(t *timing.Timeline, isPlaced []bool) (all []bid) {
	for op := range isPlaced {
		isNext := !isPlaced[op]
		for earlier := range t.Predecessors(op) {
			isNext = isNext && isPlaced[earlier]
		}
		if isNext {
			all = append(all, soonestDone(t, op))
		}
	}
	return all
}

// soonestDone tries an operation on all its units, and leaves their queues as they were.
func soonestDone(t *timing.Timeline, op int) bid {
	queues := slices.Clone(t.Last)
	choice := replan.SoonestChoice(t, op)
	t.Assign(op, choice)
	t.Append(op)
	copy(t.Last, queues)
	return bid{op: op, choice: choice, start: t.Tasks[op].Start}
}
