package trade

import (
	"context"
	"fmt"
	"math"

	"github.com/parley/parley/internal/objective"
	"github.com/parley/parley/internal/replan"
	"github.com/parley/parley/internal/search/fifo"
	"github.com/parley/parley/internal/search/ladder"
	"github.com/parley/parley/internal/search/mechanism"
	"github.com/parley/parley/internal/search/party"
	"github.com/parley/parley/internal/timing"
	"github.com/parley/parley/scenarios"
	"github.com/parley/parley/schedule"
)

// Policy is a way to plan each morning.
type Policy string

// The policies.
const (
	Parley Policy = "parley" // renegotiates from the agreement in force, in a shop that wants its work done soon
	Afresh Policy = "afresh" // the same, without regard to the agreement
	Margin Policy = "margin" // as Parley, with customers that state each due date a working day early
	Lean   Policy = "lean"   // as Parley, in a shop that wants little work in progress
	EDD    Policy = "edd"    // earliest due date
	FIFO   Policy = "fifo"   // first come, first served
)

// Policies lists them all.
var Policies = []Policy{Parley, EDD, FIFO, Afresh, Margin, Lean}

// Negotiates reports whether the policy searches, and so depends on the effort.
func (p Policy) Negotiates() bool { return p.isCalm() || p == Afresh }

func (p Policy) isCalm() bool { return p == Parley || p == Margin || p == Lean }

func (p Policy) shopTerms() scenarios.JobShop {
	if p == Lean {
		return scenarios.JobShop{Objective: scenarios.FlowTime}
	}
	return scenarios.JobShop{Objective: scenarios.Makespan}
}

// stated returns the terms from which a customer has an order planned.
func (p Policy) stated(terms scenarios.JobTerms) scenarios.JobTerms {
	if p == Margin {
		terms.Due = float64(endOf(workingDayOf(timing.Time(terms.Due)) - 1))
	}
	return terms
}

// plan returns a chromosome of the rest of the briefing's shop.
func (p Policy) plan(ctx context.Context, b *briefing, seed uint64, effort float64) (schedule.Chromosome, error) {
	switch {
	case b.Shop.Rest().NumOperations() == 0, p.isCalm() && b.situation != nil && !b.situation.HasNews():
		return replan.CarryOn(b.Shop, b.situation.Previous.Schedule).Chromosome, nil
	case p.Negotiates():
		return p.negotiate(ctx, b, seed, effort)
	case p == EDD:
		return earliestDueDate(&b.Scenario), nil
	case p == FIFO:
		return fifo.Dispatch(b.Shop).Chromosome, nil
	}
	return schedule.Chromosome{}, fmt.Errorf("there is no policy %q", p)
}

func (p Policy) negotiate(ctx context.Context, b *briefing, seed uint64, effort float64) (schedule.Chromosome, error) {
	rest := b.Shop.Rest()
	params := ladder.Defaults(rest, seed)
	if p.isCalm() && b.situation != nil {
		const noFreeze = 0
		anchor, err := b.situation.Anchor(noFreeze, seed)
		if err != nil {
			return schedule.Chromosome{}, err
		}
		params = params.Anchored(anchor)
	}
	params.Rounds = int(math.Ceil(effort * float64(params.Rounds)))
	parties := party.Direct(b.Shop, objective.All(&b.Scenario), objective.Reads(b.JobShop))
	outcome, err := mechanism.Run(ctx, ladder.New(rest, parties, new(ladder.Counter), params))
	if err != nil {
		return schedule.Chromosome{}, err
	}
	return outcome.Winner, nil
}
