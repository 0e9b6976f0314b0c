// Package trade simulates weeks in the life of one shop. Customers place orders, a policy plans
// each morning from what is known by then, and the floor meets breakdowns and overruns as it works.
package trade

import (
	"context"
	"fmt"
	"slices"

	"github.com/parley/parley/agreement"
	"github.com/parley/parley/internal/search/mechanism"
	"github.com/parley/parley/internal/timing"
)

// Setting is all that decides a run.
type Setting struct {
	Policy Policy `json:"policy"`
	Seed   uint64 `json:"seed"`
	// Weeks counts those whose orders are measured. They follow the warm-up.
	Weeks int `json:"weeks"`
	// Load is the share of the busiest group's working hours that the orders ask for, before any mishap.
	Load float64 `json:"load"`
	// Mishaps multiplies how often machines break down and work overruns.
	Mishaps float64 `json:"mishaps"`
	// Effort multiplies a negotiation's rounds.
	Effort float64 `json:"effort"`
}

// Each kind of draw has its own random numbers, so that one setting does not disturb the others' draws.
const (
	forOrders = iota + 1
	forArrivals
	forDueDates
	forBreakdowns
	forOverruns
	forSearch
)

// Run simulates a setting until every order is complete.
func Run(ctx context.Context, setting Setting) (*Result, error) {
	s, err := newSimulation(setting)
	if err != nil {
		return nil, err
	}
	for !s.isOver() {
		if ctx.Err() != nil {
			return nil, context.Cause(ctx)
		}
		if err := s.passDay(ctx); err != nil {
			return nil, fmt.Errorf("working day %d: %w", s.day+1, err)
		}
	}
	return s.result(), nil
}

// simulation is a shop on the morning of a working day, before it has planned.
type simulation struct {
	Setting
	world    *world
	floor    *floor
	day      int
	inForce  *agreement.Result // nil on the first morning
	mornings []Morning
}

func newSimulation(setting Setting) (*simulation, error) {
	w, err := drawWorld(setting)
	if err != nil {
		return nil, err
	}
	return &simulation{Setting: setting, world: w, floor: newFloor(w)}, nil
}

func (s *simulation) isOver() bool { return !slices.Contains(s.floor.started, false) }

// passDay plans, and works until the next morning.
func (s *simulation) passDay(ctx context.Context) error {
	b, err := s.brief()
	if err != nil {
		return err
	}
	chosen, err := s.Policy.plan(ctx, b, mechanism.Seed(s.Seed, forSearch, s.day), s.Effort)
	if err != nil {
		return err
	}
	plan := b.Shop.DecodeRest(chosen)
	if err := b.Shop.Check(plan); err != nil {
		return fmt.Errorf("the plan is not feasible: %w", err)
	}
	s.mornings = append(s.mornings, b.movement(chosen, plan))
	s.inForce = b.agreeOn(plan)

	s.day++
	until := morningOf(s.day)
	if s.day >= s.world.lastDay {
		until = timing.Never
	}
	s.floor.work(plan, until)
	return nil
}
