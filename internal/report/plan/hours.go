package plan

import (
	"cmp"
	"iter"
	"slices"

	"github.com/parley/parley/internal/timing"
	"github.com/parley/parley/schedule"
)

// Hours are working hours. Machines and operations that have the same ones share the pointer.
type Hours struct {
	hours *timing.Hours
	clock schedule.Clock
}

func (b builder) hoursOf(hours *timing.Hours) *Hours {
	if hours != nil && b.hours[hours] == nil {
		b.hours[hours] = &Hours{hours: hours, clock: b.Shop.Clock}
	}
	return b.hours[hours]
}

// Closed yields the parts of an interval that lie outside the hours, in order.
// Nil hours are always open.
func (h *Hours) Closed(within Interval) iter.Seq[Interval] {
	if h == nil {
		return func(func(Interval) bool) {}
	}
	all := ticksOf(h.clock, within)
	return gaps(h.clock, all, h.hours.Stretches(all.From, all.To))
}

// stretches returns the first so many stretches in an interval, and whether there are no more.
func (h *Hours) stretches(within timing.Interval, most int) (first []timing.Interval, complete bool) {
	for stretch := range h.hours.Stretches(within.From, within.To) {
		if len(first) == most {
			return first, false
		}
		first = append(first, stretch)
	}
	return first, true
}

// gaps yields what some stretches, which are in order and within an interval, leave of it.
func gaps(clock schedule.Clock, within timing.Interval, stretches iter.Seq[timing.Interval]) iter.Seq[Interval] {
	return func(yield func(Interval) bool) {
		gap := func(from, to timing.Time) bool {
			return from >= to || yield(Interval{clock.Units(schedule.Time(from)), clock.Units(schedule.Time(to))})
		}
		from := within.From
		for stretch := range stretches {
			if !gap(from, stretch.From) {
				return
			}
			from = stretch.To
		}
		gap(from, within.To)
	}
}

// Union returns the time that some intervals cover, in order and in as few as possible.
func Union(intervals []Interval) (union []Interval) {
	for _, i := range slices.SortedFunc(slices.Values(intervals), func(a, b Interval) int { return cmp.Compare(a.Start, b.Start) }) {
		if last := len(union) - 1; last >= 0 && i.Start <= union[last].End {
			union[last].End = max(union[last].End, i.End)
		} else {
			union = append(union, i)
		}
	}
	return union
}
