package plan

import (
	"slices"
	"sort"

	"github.com/parley/parley/internal/timing"
	"github.com/parley/parley/schedule"
)

// Lulls returns the parts of an interval in which the shop is closed: no machine
// with working hours is open, and none that is always open is at work. Outside
// work, on an unlimited machine, counts only if a lull would hold all of it.
//
// Machines without work are left out. It returns nil if a calendar has more than so many stretches.
func (p *Plan) Lulls(within Interval, most int) []Interval {
	clock := p.Shop.Clock
	open := p.openHours(ticksOf(clock, within), most)
	if len(open) == 0 {
		return nil
	}
	active := slices.Clone(open)
	for _, op := range p.Operations {
		machine := &p.Machines[op.Machine]
		work := ticksOf(clock, op.Interval)
		if machine.Hours != nil || op.Work == 0 {
			continue
		}
		if op.Changeover.Work > 0 {
			active = append(active, ticksOf(clock, op.Changeover.Interval))
		}
		if op.Pausing == nil && !(machine.Unlimited && overlaps(open, work)) {
			active = append(active, work)
		}
	}
	all := ticksOf(clock, within)
	active = timing.Common(timing.Merge(active), []timing.Interval{all})
	return slices.Collect(gaps(clock, all, slices.Values(active)))
}

func (p *Plan) openHours(within timing.Interval, most int) (open []timing.Interval) {
	seen := map[*Hours]bool{nil: true}
	for _, machine := range p.Machines {
		if seen[machine.Hours] || machine.Work == 0 {
			continue
		}
		seen[machine.Hours] = true
		limit := len(open) + most
		for stretch := range machine.Hours.hours.Stretches(within.From, within.To) {
			if len(open) == limit {
				return nil
			}
			open = append(open, stretch)
		}
	}
	return timing.Merge(open)
}

func overlaps(merged []timing.Interval, i timing.Interval) bool {
	next := sort.Search(len(merged), func(at int) bool { return merged[at].To > i.From })
	return next < len(merged) && merged[next].From < i.To
}

// ticksOf leaves out what lies before the clock's start, where no hours are known.
func ticksOf(clock schedule.Clock, i Interval) timing.Interval {
	from, _ := clock.Ticks(max(0, i.Start))
	to, _ := clock.Ticks(max(0, i.End))
	return timing.Interval{From: timing.Time(from), To: timing.Time(to)}
}
