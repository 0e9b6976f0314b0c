package replan

import (
	"cmp"
	"slices"

	"github.com/parley/parley/internal/search/calm"
	"github.com/parley/parley/internal/timing"
	"github.com/parley/parley/schedule"
)

// mostChoicesTried bounds the search for the units of an operation that the agreement gives none.
const mostChoicesTried = 256

// CarryOn returns the rest of a resumed shop as it would run if nobody negotiated. Every operation keeps its units
// and its place in their queues, and starts as agreed or as soon after as it can. New jobs come last, one after the other.
// A version 1 shop holds nothing back, so there an operation may also start sooner. The plan may miss deadlines.
//
// Each party can work this out from its own copy of the agreement, so it never changes between releases.
func CarryOn(shop *schedule.Shop, previous []schedule.Row) calm.Plan {
	rest := shop.Rest()
	before := newAgreed(shop, previous)
	plan := calm.Plan{Starts: make([]schedule.Time, rest.NumOperations())}
	agreedSlots := shop.WithoutPast(before.slots)
	for op := range before.isPlanned {
		if !shop.HasStarted(op) {
			plan.IsAgreed = append(plan.IsAgreed, before.isPlanned[op])
		}
	}
	for op, slot := range agreedSlots {
		plan.Starts[op] = slot.Start
	}

	t := timing.Of(rest).NewTimeline()
	choices := make([]uint16, rest.NumOperations())
	for _, op := range inAgreedOrder(t.Rules, plan) {
		choice, stillFits := t.Choice(op, unitsOf(agreedSlots[op]))
		if !plan.IsAgreed[op] || !stillFits {
			choice = SoonestChoice(t, op)
		}
		choices[op] = choice
		t.Assign(op, choice)
		t.Append(op)
		if start := timing.Time(plan.Starts[op]); t.Holds != nil && t.Tasks[op].Start < start {
			t.Holds[op] = min(start, t.LatestHold)
			t.Place(op)
		}
		plan.Chromosome.Sequence = append(plan.Chromosome.Sequence, uint16(rest.JobOf(op)))
	}
	plan.Chromosome.Holds = timing.HoldsOf[schedule.Time](t)
	if rest.Flexible() {
		plan.Chromosome.Choices = choices
	}
	return plan
}

// inAgreedOrder lists the operations by their agreed starts. Those that have none come last, and so do all that wait for them.
func inAgreedOrder(rules *timing.Rules, plan calm.Plan) []int {
	order := make([]int, len(rules.Operations))
	turns := make([]timing.Time, len(order))
	for op := range order {
		order[op] = op
		turns[op] = timing.Never
		if plan.IsAgreed[op] {
			turns[op] = timing.Time(plan.Starts[op])
		}
		for earlier := range rules.Predecessors(op) {
			turns[op] = max(turns[op], turns[earlier])
		}
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(turns[a], turns[b]) })
	return order
}

// SoonestChoice returns the first of the choices with which an operation, appended now, would end soonest.
func SoonestChoice(t *timing.Timeline, op int) (best uint16) {
	last := slices.Clone(t.Last)
	soonest := 2 * timing.Never
	for choice := range uint16(min(t.Operations[op].Choices, mostChoicesTried)) {
		t.Assign(op, choice)
		t.Append(op)
		end := t.Tasks[op].End
		if t.OutOfHours(op) {
			end += timing.Never
		}
		if end < soonest {
			best = choice
			soonest = end
		}
		copy(t.Last, last)
	}
	return best
}
