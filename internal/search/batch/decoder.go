// Package batch decodes many chromosomes fast, as far as objectives need: to
// their outcomes. It gives the same as [schedule.Shop.Decode].
//
// Any shop is decoded by package timing's rule, a family's candidates from their first changed
// gene: see general.go. The fast paths state that rule again, and each says which shops it serves:
// lanes.go nearly all, and classic.go with vector.go those that have only jobs and machines.
package batch

import (
	"slices"

	"github.com/parley/parley/internal/timing"
	"github.com/parley/parley/protocol"
	"github.com/parley/parley/schedule"
)

// Visit receives an outcome, which is valid until it returns and must not be changed.
type Visit func(*schedule.Outcome)

// Decoder reuses its memory, and serves one goroutine.
type Decoder interface {
	// Chromosomes visits the outcome of each valid chromosome, in order.
	Chromosomes(chromosomes []schedule.Chromosome, visit Visit)
	// Families visits the outcome of each candidate of valid families, in order.
	Families(families []protocol.Family, visit Visit)
	// Overrun returns [timing.Timeline.Overrun] of the schedule that is being visited.
	Overrun() timing.Time
}

// NewDecoder returns the quickest decoder that gives a shop's outcomes in at least that detail.
// The chromosomes are those of its [schedule.Shop.Rest].
func NewDecoder(shop *schedule.Shop, detail timing.Detail) Decoder {
	shop = shop.Rest()
	switch rules := timing.Of(shop); {
	case rules.Classic && !detail.Has(timing.Starts):
		return newClassic(shop)
	case suitsLanes(rules, detail):
		return newLanes(shop, detail)
	}
	return newGeneral(shop, detail)
}

// splicer goes through a candidate as runs of its parent's genes, with the moved ones between them.
type splicer struct {
	gaps []uint16 // the positions that the change empties, in order
}

// first prepares a change that is not empty, and returns the position of its first changed gene.
func (s *splicer) first(change protocol.Change) int {
	s.gaps = s.gaps[:0]
	for _, m := range change {
		s.gaps = append(s.gaps, m.From)
	}
	slices.Sort(s.gaps)
	return int(min(s.gaps[0], change[0].To))
}

// splice goes through the prepared change, from a position no later than its first to the end.
func (s *splicer) splice(change protocol.Change, from, end int, keep func(from, to int), move func(protocol.Move)) {
	gaps := s.gaps
	keepUntil := func(to int) {
		for ; len(gaps) > 0 && int(gaps[0]) < to; gaps = gaps[1:] {
			keep(from, int(gaps[0]))
			from = int(gaps[0]) + 1
		}
		keep(from, to)
		from = to
	}
	for _, m := range change {
		keepUntil(int(m.To))
		move(m)
	}
	keepUntil(end)
}
