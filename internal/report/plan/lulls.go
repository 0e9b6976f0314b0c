package plan

import (
	"cmp"
	"slices"
	"sort"

	"github.com/parley/parley/internal/timing"
	"github.com/parley/parley/schedule"
)

// mostShiftsKept bounds the work for one operation. The rest of a longer one may lie in a lull.
const mostShiftsKept = 50

// Lulls returns the parts of an interval that a chart can do without: those
// outside the shop's usual hours in which no other shift is at work.
//
// Work that runs on by the clock, such as an outside step over a weekend, keeps
// only enough time out of the lulls to be as long as an ordinary operation.
//
// It returns nil if no machine at work has working hours, or they have more than so many stretches.
func (p *Plan) Lulls(within Interval, most int) []Interval {
	all := ticksOf(p.Shop.Clock, within)
	usual := p.usualHours()
	if usual == nil {
		return nil
	}
	open, complete := usual.stretches(all, most)
	if !complete {
		return nil
	}
	kept := slices.Clone(open)
	ordinary := p.medianWork()
	for _, op := range p.Operations {
		hours := cmp.Or(op.Pausing, p.Machines[op.Machine].Hours)
		for _, busy := range op.busy() {
			work := ticksOf(p.Shop.Clock, busy)
			if hours != nil && hours != usual {
				shifts, _ := hours.stretches(work, mostShiftsKept)
				kept = append(kept, shifts...)
			}
			if op.Pausing == nil && timeWithin(open, work) < ordinary {
				kept = append(kept, timing.Interval{From: work.From, To: min(work.To, work.From+ordinary)})
			}
		}
	}
	kept = timing.Common(timing.Merge(kept), []timing.Interval{all})
	return slices.Collect(gaps(p.Shop.Clock, all, slices.Values(kept)))
}

// busy returns the operation's own time and its changeover's, unless they are empty.
func (op Operation) busy() []Interval {
	return slices.DeleteFunc([]Interval{op.Changeover.Interval, op.Interval}, func(i Interval) bool { return i.Start == i.End })
}

// usualHours returns the working hours of the machines that have the most operations.
func (p *Plan) usualHours() (usual *Hours) {
	operations := map[*Hours]int{}
	for _, machine := range p.Machines {
		if machine.Hours == nil {
			continue
		}
		operations[machine.Hours] += len(machine.Operations)
		if operations[machine.Hours] > operations[usual] {
			usual = machine.Hours
		}
	}
	return usual
}

func (p *Plan) medianWork() timing.Time {
	var works []float64
	for _, op := range p.Operations {
		if op.Work > 0 {
			works = append(works, op.Work)
		}
	}
	if len(works) == 0 {
		return 0
	}
	slices.Sort(works)
	return ticksOf(p.Shop.Clock, Interval{End: works[len(works)/2]}).To
}

// timeWithin returns how much of an interval lies in some merged stretches.
func timeWithin(merged []timing.Interval, i timing.Interval) (total timing.Time) {
	first := sort.Search(len(merged), func(at int) bool { return merged[at].To > i.From })
	for _, stretch := range merged[first:] {
		if stretch.From >= i.To {
			break
		}
		total += min(stretch.To, i.To) - max(stretch.From, i.From)
	}
	return total
}

// ticksOf leaves out what lies before the clock's start, where no hours are known.
func ticksOf(clock schedule.Clock, i Interval) timing.Interval {
	from, _ := clock.Ticks(max(0, i.Start))
	to, _ := clock.Ticks(max(0, i.End))
	return timing.Interval{From: timing.Time(from), To: timing.Time(to)}
}
