// Package batch decodes many chromosomes fast, as far as objectives need: to
// their outcomes. It gives the same as [schedule.Shop.Decode].
//
// Any shop is decoded by package timing's rule, a family's candidates from their first changed
// gene: see general.go. The fast paths state that rule again, and each says which shops it serves:
// lanes.go nearly all, and classic.go with vector.go those that have only jobs and machines.
// Both use AVX2 where the processor has it, and give the same without.
package batch

import (
	"math"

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
	return newDecoder(shop.Rest(), detail, haveAVX2)
}

func newDecoder(shop *schedule.Shop, detail timing.Detail, useAVX2 bool) Decoder {
	switch rules := timing.Of(shop); {
	case rules.Classic && !detail.Has(timing.Starts) && shop.Horizon() <= math.MaxInt32:
		return newClassic(shop, useAVX2)
	case suitsLanes(rules, detail):
		return newLanes(shop, detail, useAVX2)
	}
	return newGeneral(shop, detail)
}

// isSingle reports whether a family's one candidate is its parent.
func isSingle(f protocol.Family) bool { return len(f.Changes) == 1 && len(f.Changes[0]) == 0 }
