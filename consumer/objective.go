package consumer

import (
	"cmp"
	"fmt"
	"iter"
	"math"

	"github.com/parley/parley/internal/hook"
	"github.com/parley/parley/internal/objective"
	"github.com/parley/parley/schedule"
)

// Objective is a consumer's private wish: of two schedules, it prefers the one
// with the lower cost. Costs never leave the process; only their order does.
//
// Cost is called about a million times in a negotiation, from one goroutine. It
// must return a finite number, the same each time for the same candidate. It may
// also call [Candidate.Reject] or [Candidate.Fail]. A panic counts as a failure.
type Objective interface {
	Cost(Candidate) float64
}

// ObjectiveFunc makes an [Objective] of a function.
type ObjectiveFunc func(Candidate) float64

// Cost calls f.
func (f ObjectiveFunc) Cost(c Candidate) float64 { return f(c) }

// Candidate is a schedule to be judged. It is valid only during the call to Cost.
type Candidate struct {
	shop    *schedule.Shop
	outcome *schedule.Outcome
	jobs    []int
	remarks *remarks
}

// remarks is what an objective says of a candidate besides its cost.
type remarks struct {
	excess  float64
	failure error
}

// Jobs yields the name of each of the consumer's own jobs, and when it is
// complete, in the scenario's unit.
func (c Candidate) Jobs() iter.Seq2[string, float64] {
	return func(yield func(string, float64) bool) {
		for _, job := range c.jobs {
			if !yield(c.shop.Jobs[job].Name, c.shop.Clock.Units(c.outcome.JobEnd[job])) {
				return
			}
		}
	}
}

// Public returns the public problem and the outcome for all jobs and machines,
// for an objective that looks beyond the consumer's own jobs. Neither may be changed.
// In a discreet negotiation they hold only the consumer's jobs, and when those are complete.
func (c Candidate) Public() (*schedule.Shop, *schedule.Outcome) { return c.shop, c.outcome }

// Reject marks a schedule that the consumer would not sign. Say by how much it misses,
// in any unit, and the search can follow the nearer misses to one that it would. Several
// calls add up, and a miss that is not above 0 counts as 1.
func (c Candidate) Reject(by float64) {
	if !(by > 0) {
		by = 1
	}
	c.remarks.excess += by
}

// Fail takes the consumer out of the negotiation. [Run] returns the error, and
// the shop is told only that the consumer has a fault of its own.
func (c Candidate) Fail(err error) { c.remarks.failure = cmp.Or(c.remarks.failure, err) }

// judgeBy returns the judge that asks an integrator's objective.
func judgeBy(own Objective, problem Problem) objective.Judge {
	shop := problem.Shop
	jobs := shop.JobsOf(problem.Consumer)
	said := new(remarks)
	endsAlone := shop.NewOutcome()
	return objective.OneByOne(func(out *schedule.Outcome) (a objective.Appraisal, err error) {
		defer hook.Recover(&err, "the objective")
		*said = remarks{}
		if problem.isDiscreet() { // so that it judges the final schedule as it did the candidates
			endsAlone.JobEnd = out.JobEnd
			out = endsAlone
		}
		cost := own.Cost(Candidate{shop: shop, outcome: out, jobs: jobs, remarks: said})
		switch {
		case said.failure != nil:
			return a, fmt.Errorf("the objective failed: %w", said.failure)
		case said.excess > 0 && (math.IsNaN(cost) || math.IsInf(cost, 0)):
			return objective.Appraisal{Excess: said.excess, Unpriced: true}, nil
		}
		return objective.Appraisal{Cost: cost, Excess: said.excess}, nil
	})
}
