package trade

import (
	"errors"

	"github.com/parley/parley/internal/objective"
	"github.com/parley/parley/internal/timing"
	"github.com/parley/parley/scenarios"
	"github.com/parley/parley/schedule"
)

// Version is that of a stored [Result].
const Version = 1

// Result is what really happened in a run. Its times are in minutes from the first morning.
type Result struct {
	Version int `json:"version"`
	Setting
	// Orders has all that were placed after the warm-up. Costs and FlowTime count only those.
	Orders []Order `json:"orders"`
	// Costs has each customer's by its own objective.
	Costs map[scenarios.Objective]float64 `json:"costs"`
	// Makespan and FlowTime are the shop's cost by either of its objectives, the second for the mean job.
	Makespan float64 `json:"makespan"`
	FlowTime float64 `json:"flow_time"`
	// Mornings has every working day's, from the first of the warm-up until the last operation starts.
	Mornings []Morning `json:"mornings"`
}

// Order is what became of one.
type Order struct {
	Customer scenarios.Objective `json:"customer"`
	Day      int                 `json:"day"` // the working day on which it was placed, from 0
	Weight   float64             `json:"weight"`
	Due      float64             `json:"due"`
	Complete float64             `json:"complete"`
}

// Morning says how much one morning's plan differs from the last.
type Morning struct {
	// Operations counts those of the last plan that have not started.
	Operations int `json:"operations"`
	// Disturbance is the share of them that have other units, or follow another one on their machine.
	Disturbance float64 `json:"disturbance"`
	// Orders counts those of the last plan that have work to start, and Redated those of them that are now to be complete on another day.
	Orders  int `json:"orders"`
	Redated int `json:"redated"`
}

// Check returns why r cannot be the result of a setting, or nil if it can.
func (r *Result) Check(setting Setting) error {
	switch {
	case r.Setting != setting:
		return errors.New("it is the result of another run")
	case len(r.Costs) != len(Customers) || len(r.Mornings) == 0:
		return errors.New("it lacks its mornings, or a cost for each customer")
	}
	return nil
}

// movement holds a chosen chromosome, and its schedule, against the agreement in force.
func (b *briefing) movement(chosen schedule.Chromosome, plan schedule.Schedule) (m Morning) {
	if b.situation == nil {
		return m
	}
	anchor := b.situation.Frozen(0)
	m.Disturbance = anchor.DisturbanceOf(b.Shop.Rest(), chosen)
	for _, isAgreed := range anchor.IsAgreed {
		if isAgreed {
			m.Operations++
		}
	}
	before := b.situation.Previous.Schedule
	for _, customer := range b.Consumers {
		for _, terms := range customer.Jobs {
			_, end := b.Shop.OperationsOf(terms.Job)
			if end > len(before) { // it was placed this morning
				continue
			}
			m.Orders++
			if workingDayOf(timing.Time(before[end-1].End)) != workingDayOf(timing.Time(plan[end-1].End)) {
				m.Redated++
			}
		}
	}
	return m
}

func (s *simulation) result() *Result {
	shop := s.world.shop
	outcome := shop.Outcome(s.floor.slots)
	r := &Result{Version: Version, Setting: s.Setting, Costs: map[scenarios.Objective]float64{}, Mornings: s.mornings}
	measured := make([][]scenarios.JobTerms, len(Customers))
	firstJob := len(shop.Jobs)
	for _, o := range s.world.orders {
		if o.placed < WarmUpWeeks*WorkingDays {
			continue
		}
		firstJob = min(firstJob, o.firstJob)
		measured[o.customer] = append(measured[o.customer], o.terms)
		r.Orders = append(r.Orders, Order{
			Customer: Customers[o.customer], Day: o.placed, Weight: o.terms.Weight,
			Due: o.terms.Due, Complete: float64(outcome.JobEnd[o.terms.Job]),
		})
	}
	for c, jobs := range measured {
		r.Costs[Customers[c]] = objective.Consumer(shop, scenarios.Consumer{Objective: Customers[c], Jobs: jobs})(outcome)
	}
	r.Makespan = objective.JobShop(shop, Parley.shopTerms())(outcome)
	// Flow time is a sum over the jobs, so those of the warm-up can be cut off.
	outcome.JobStart = outcome.JobStart[firstJob:]
	outcome.JobEnd = outcome.JobEnd[firstJob:]
	r.FlowTime = objective.JobShop(shop, Lean.shopTerms())(outcome) / float64(max(1, len(outcome.JobEnd)))
	return r
}
