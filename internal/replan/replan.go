// Package replan works out where a shop stands when an agreement is to be replaced:
// which work has started, what has changed, and how the shop could simply carry on.
// It goes by public facts alone.
package replan

import (
	"fmt"
	"slices"

	"github.com/parley/parley/agreement"
	"github.com/parley/parley/scenarios"
	"github.com/parley/parley/schedule"
)

// Situation is a shop at the moment of a renegotiation.
type Situation struct {
	Shop          *schedule.Shop // resumed after its past
	Previous      *agreement.Result
	Renegotiation *agreement.Renegotiation // as the new result is to have it
	// Warnings name what was assumed where the agreement and the facts disagree.
	Warnings []string
}

// Assess takes the shop as it is now, the agreement in force, and what is known to have really happened.
func Assess(public *schedule.Shop, previous *agreement.Result, now float64, progress []scenarios.Progress) (*Situation, error) {
	switch {
	case !(now >= 0):
		return nil, fmt.Errorf("now is %v, which is before the scenario's start", now)
	case previous.Renegotiation != nil && now < previous.Now:
		return nil, fmt.Errorf("now is %v, but the agreement in force was made at %v", now, previous.Now)
	}
	perUnit, err := finestClock(public.Clock, timesOf(previous, now, progress))
	if err != nil {
		return nil, err
	}
	blank, err := public.Resume(schedule.Past{PerUnit: perUnit})
	if err != nil {
		return nil, err
	}
	h, err := reconstruct(blank, previous, now, progress)
	if err != nil {
		return nil, err
	}
	s := &Situation{Previous: previous, Warnings: h.warnings()}
	past := h.past()
	if s.Shop, err = public.Resume(past); err != nil {
		return nil, err
	}
	s.Renegotiation = &agreement.Renegotiation{
		Now:            past.Now,
		Previous:       previous.Negotiation,
		PreviousDigest: previous.Digest(),
		PerUnit:        perUnit,
		Running:        h.running(),
	}
	return s, nil
}

// HasNews reports whether anything public has changed since the agreement.
// Taking finished jobs out of the files is no news.
func (s *Situation) HasNews() bool {
	carriedOn := s.Shop.DecodeRest(CarryOn(s.Shop, s.Previous.Schedule).Chromosome)
	if s.Shop.Check(carriedOn) != nil {
		return true
	}
	before := newAgreed(s.Shop, s.Previous.Schedule)
	for op, slot := range carriedOn {
		if !before.isPlanned[op] || slot != before.slots[op] {
			return true
		}
	}
	if len(before.gone) == 0 {
		return s.Previous.Problem != s.Shop.Digest()
	}
	return slices.ContainsFunc(before.gone, func(row schedule.Row) bool { return row.End > s.Renegotiation.Now })
}
