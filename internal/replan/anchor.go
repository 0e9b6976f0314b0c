package replan

import (
	"github.com/parley/parley/internal/search/calm"
	"github.com/parley/parley/internal/search/mechanism"
	"github.com/parley/parley/internal/search/neighbour"
	"github.com/parley/parley/internal/timing"
	"github.com/parley/parley/schedule"
)

// forRepair keeps the repair's random numbers apart from those of the search.
const forRepair = 100

// Anchor returns what a calm search stays near: the agreement, carried on. The operations that it starts
// within freeze units of now are frozen. If that misses a deadline, the search starts from a repair,
// which gives up the freeze only if it must. The error wraps [neighbour.ErrDeadlines].
func (s *Situation) Anchor(freeze float64, seed uint64) (*calm.Anchor, error) {
	rest := s.Shop.Rest()
	anchor := s.Frozen(freeze)
	if neighbour.Feasible(rest, anchor.Start) {
		return anchor, nil
	}
	rng := mechanism.Rand(seed, forRepair)
	eager := anchor.Start
	eager.Holds = nil
	anyOrder := func(*timing.Timeline) bool { return true }
	for _, allowed := range []func(*timing.Timeline) bool{anchor.KeepsFrozen, anyOrder} {
		if repaired, ok := neighbour.RepairThoroughly(rest, eager, allowed, rng); ok {
			anchor.StartFrom(rest, repaired)
			return anchor, nil
		}
	}
	fresh, err := neighbour.FirstFeasible(rest, rng)
	if err != nil {
		return nil, err
	}
	anchor.StartFrom(rest, fresh)
	return anchor, nil
}

// Frozen is [Situation.Anchor] without the repair.
func (s *Situation) Frozen(freeze float64) *calm.Anchor {
	var until float64
	if freeze > 0 { // without one, not even work that is overdue is frozen
		until = min(s.Renegotiation.Now+freeze, s.Shop.Clock.Units(schedule.MaxTime))
	}
	return calm.New(s.Shop.Rest(), CarryOn(s.Shop, s.Previous.Schedule), ticks(s.Shop, until))
}
