package trade

import (
	"slices"

	"github.com/parley/parley/agreement"
	"github.com/parley/parley/internal/replan"
	"github.com/parley/parley/internal/timing"
	"github.com/parley/parley/scenarios"
	"github.com/parley/parley/schedule"
)

// briefing is what is known on a morning. A policy sees nothing else.
type briefing struct {
	// Scenario has the resumed shop, and the terms of the orders that are open.
	scenarios.Scenario
	situation *replan.Situation // nil on the first morning
}

func (s *simulation) brief() (*briefing, error) {
	now := morningOf(s.day)
	problem, customers := s.knownAt(now)
	public, err := schedule.New(problem)
	if err != nil {
		return nil, err
	}
	b := &briefing{Scenario: scenarios.Scenario{Shop: public, JobShop: s.Policy.shopTerms(), Consumers: customers}}
	if s.inForce == nil {
		return b, nil
	}
	progress := s.floor.progress(s.inForce.Schedule, morningOf(s.day-1), now)
	if b.situation, err = replan.Assess(public, s.inForce, float64(now), progress); err != nil {
		return nil, err
	}
	b.Shop = b.situation.Shop
	return b, nil
}

// knownAt returns the orders and the breakdowns so far. A customer joins with its first order.
func (s *simulation) knownAt(now timing.Time) (problem schedule.Problem, customers []scenarios.Consumer) {
	w := s.world
	problem = w.shop.Problem
	problem.Jobs = nil
	problem.Consumers = nil
	for _, o := range w.orders {
		if o.placed > s.day {
			break
		}
		name := w.shop.Consumers[o.customer]
		if !slices.Contains(problem.Consumers, name) {
			problem.Consumers = append(problem.Consumers, name)
			customers = append(customers, scenarios.Consumer{Name: name, Objective: Customers[o.customer]})
		}
		consumer := slices.Index(problem.Consumers, name)
		for _, job := range w.shop.Jobs[o.firstJob : o.terms.Job+1] {
			job.Consumer = consumer
			problem.Jobs = append(problem.Jobs, job)
		}
		// A customer that minds only its latest order would otherwise be content with any delay shorter than its worst so far.
		if _, end := w.shop.OperationsOf(o.terms.Job); !s.floor.started[end-1] {
			customers[consumer].Jobs = append(customers[consumer].Jobs, s.Policy.stated(o.terms))
		}
	}
	for unit := range problem.Machines {
		for _, down := range w.breakdownsBy(unit, now) {
			problem.Downtime = append(problem.Downtime, schedule.Downtime{Machine: unit, From: schedule.Time(down.From), To: schedule.Time(down.To)})
		}
	}
	return problem, customers
}

// agreeOn returns a plan as the result that the next morning starts from. Nobody signs it.
func (b *briefing) agreeOn(plan schedule.Schedule) *agreement.Result {
	result := &agreement.Result{Problem: b.Shop.Digest(), Schedule: b.Shop.Rows(plan)}
	if b.situation != nil {
		result.Renegotiation = b.situation.Renegotiation
	}
	return result
}
