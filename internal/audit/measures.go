package audit

import (
	"math"
	"slices"

	"github.com/parley/parley/internal/objective"
	"github.com/parley/parley/internal/objective/catalogue"
	"github.com/parley/parley/internal/timing"
	"github.com/parley/parley/schedule"
)

// row is one schedule, reduced to the measures that an objective can depend on.
// Times are in ticks.
type row []float64

// layout gives each measure its column in a row. A job's completion time is in
// the column of the job's own index.
type layout struct {
	shop *schedule.Shop
	// totals are those of the shop's objectives that have no terms to fit, and so are measures themselves.
	totals []*catalogue.Objective
}

func newLayout(shop *schedule.Shop) layout {
	l := layout{shop: shop}
	l.totals = slices.DeleteFunc(l.likely(catalogue.OfShop()), func(o *catalogue.Objective) bool { return o.NeedsRates })
	return l
}

// likely keeps the objectives that are worth trying on winners. Those say so
// little that each needless theory costs hits, so a version 1 shop gets only the paper's.
func (l layout) likely(objectives []*catalogue.Objective) []*catalogue.Objective {
	if l.shop.Version < 2 {
		return catalogue.InPaper(objectives)
	}
	return objectives
}

// reads returns how much of an outcome the measures need.
func (l layout) reads() (detail timing.Detail) {
	for _, o := range l.likely(catalogue.OfShop()) {
		detail |= o.Reads
	}
	return detail
}

func (l layout) lastJobOf(consumer int) int { return len(l.shop.Jobs) + consumer }
func (l layout) total(i int) int            { return l.lastJobOf(len(l.shop.Consumers)) + i }

// The recording party needs no model of itself: it knows its own ballots.
func (l layout) ownPlace() int { return l.total(len(l.totals)) }
func (l layout) ownRank() int  { return l.ownPlace() + 1 }

func (l layout) idle(machine int) int { return l.ownRank() + 1 + machine }

// Only a flexible shop has these two: elsewhere they are the same in every schedule.
func (l layout) busy(machine int) int { return l.idle(len(l.shop.Machines) + machine) }
func (l layout) used(machine int) int { return l.busy(len(l.shop.Machines) + machine) }

func (l layout) width() int {
	if l.shop.Flexible() {
		return l.used(len(l.shop.Machines))
	}
	return l.idle(len(l.shop.Machines))
}

// completions returns a row that has only what a consumer's cost can depend on.
func (l layout) completions(ends []schedule.Time) row {
	r := make(row, l.width())
	for job, end := range ends {
		r[job] = float64(end)
		if last := l.lastJobOf(l.shop.Jobs[job].Consumer); r[job] > r[last] {
			r[last] = r[job]
		}
	}
	return r
}

func (l layout) measure(out *schedule.Outcome) row {
	r := l.completions(out.JobEnd)
	for i, o := range l.totals {
		r[l.total(i)] = o.ShopCost(catalogue.Shop{Rules: timing.Of(l.shop)}, out)
	}
	for m, busy := range out.MachineBusy {
		if busy == 0 {
			continue
		}
		r[l.idle(m)] = float64(objective.Idle(l.shop, out, m))
		if l.shop.Flexible() {
			r[l.busy(m)] = float64(busy)
			r[l.used(m)] = 1
		}
	}
	return r
}

// interval is the range of one measure over the schedules of a recording.
type interval struct{ low, high float64 }

var nothingSeen = interval{math.Inf(1), math.Inf(-1)}

func (i *interval) include(v float64) {
	if v < i.low {
		i.low = v
	}
	if v > i.high {
		i.high = v
	}
}

func (i interval) surrounds(v float64) bool { return i.low < v && v < i.high }
func (i interval) varies() bool             { return i.low < i.high }
func (i interval) length() float64          { return i.high - i.low }
