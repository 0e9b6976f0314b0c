package schedule_test

import (
	"slices"
	"time"

	"github.com/parley/parley/schedule"
)

// oracle states the rules of a shop in whole hours a second time, one hour after
// the other and from the problem alone, so that it shares nothing with the product.
type oracle struct{ *schedule.Shop }

func (o oracle) open(machine int, t schedule.Time) bool {
	name := o.GroupOf(machine).Calendar
	at := slices.IndexFunc(o.Calendars, func(c schedule.Calendar) bool { return c.Name == name })
	if at < 0 {
		return true
	}
	calendar := o.Calendars[at]
	if slices.ContainsFunc(calendar.Overtime, func(extra schedule.Overtime) bool { return extra.From <= t && t < extra.To }) {
		return true
	}
	sinceFirstMidnight := int(t) + o.Clock.Start.Hour()
	for _, day := range []int{sinceFirstMidnight / 24, sinceFirstMidnight/24 - 1} {
		hour := schedule.Time(sinceFirstMidnight - 24*day)
		weekday := o.Clock.Start.Add(time.Duration(day) * 24 * time.Hour).Weekday()
		onShift := func(s schedule.Shift) bool { return s.Day == weekday && s.From <= hour && hour < s.To }
		if !slices.Contains(calendar.Closed, day) && slices.ContainsFunc(calendar.Shifts, onShift) {
			return true
		}
	}
	return false
}

func (o oracle) down(machine int, t schedule.Time) bool {
	return slices.ContainsFunc(o.Downtime, func(d schedule.Downtime) bool { return d.Machine == machine && d.From <= t && t < d.To })
}

func (o oracle) step(op int) schedule.Step {
	first, _ := o.OperationsOf(o.JobOf(op))
	return o.Jobs[o.JobOf(op)].Step(op - first)
}

func (o oracle) work(op, machine int) schedule.Time {
	at := slices.IndexFunc(o.Operation(op), func(a schedule.Alternative) bool { return a.Machine == o.GroupOf(machine).First })
	return o.Operation(op)[at].Duration
}

func held(slot schedule.Slot) []int { return append([]int{slot.Machine}, slot.With.All()...) }

// runFrom returns the end of an operation that starts then, if the hours and the downtime let it.
func (o oracle) runFrom(op int, units []int, start schedule.Time) (end schedule.Time, ok bool) {
	runs := o.step(op).Runs
	end = start
	for left := o.work(op, units[0]); left > 0; end++ {
		closed := slices.ContainsFunc(units, func(unit int) bool { return !o.open(unit, end) })
		if closed && (end == start || runs == schedule.Whole) || slices.ContainsFunc(units, func(unit int) bool { return o.down(unit, end) }) {
			return 0, false
		}
		if !closed || runs == schedule.Unattended {
			left--
		}
	}
	return end, true
}

func (o oracle) ready(plan schedule.Schedule, op int) schedule.Time {
	job := o.Jobs[o.JobOf(op)]
	if first, _ := o.OperationsOf(o.JobOf(op)); op > first {
		ready := plan[op-1].End + o.step(op-1).Wait
		for _, trip := range o.Transport {
			if trip.From == o.GroupOf(plan[op-1].Machine).First && trip.To == o.GroupOf(plan[op].Machine).First {
				ready += trip.Time
			}
		}
		return ready
	}
	ready := job.Release
	for _, part := range job.After {
		_, end := o.OperationsOf(part)
		ready = max(ready, plan[end-1].End+o.step(end-1).Wait)
	}
	return ready
}

func (o oracle) changeover(plan schedule.Schedule, before, op int) schedule.Time {
	for _, c := range o.GroupOf(plan[op].Machine).Changeovers {
		if plan[before].Machine == plan[op].Machine && c.From == o.step(before).Family && c.To == o.step(op).Family {
			return c.Time
		}
	}
	return 0
}

// decode times a chromosome on the units of a plan, and sums up the changeovers.
func (o oracle) decode(c schedule.Chromosome, units schedule.Schedule) (plan schedule.Schedule, changeovers schedule.Time) {
	plan = slices.Clone(units)
	placed, last := map[uint16]int{}, map[int]int{}
	for _, job := range c.Sequence {
		op, _ := o.OperationsOf(int(job))
		op += placed[job]
		placed[job]++
		start, all := max(o.ready(plan, op), c.Hold(op)), held(plan[op])
		for _, unit := range all {
			if o.work(op, all[0]) == 0 || o.GroupOf(unit).Unlimited {
				continue
			}
			if before, used := last[unit]; used {
				free := plan[before].End
				for left := o.changeover(plan, before, op); unit == all[0] && left > 0; free++ {
					if o.open(unit, free) && !o.down(unit, free) {
						left--
						changeovers++
					}
				}
				start = max(start, free)
			}
			last[unit] = op
		}
		for ok := false; !ok; start++ {
			plan[op].Start = start
			plan[op].End, ok = o.runFrom(op, all, start)
		}
	}
	return plan, changeovers
}

// idle counts the hours before a unit's last work in which it is open, up and not held.
func (o oracle) idle(plan schedule.Schedule, unit int) (idle schedule.Time) {
	own := slices.DeleteFunc(slices.Clone(plan), func(s schedule.Slot) bool { return s.Start == s.End || !slices.Contains(held(s), unit) })
	for t := schedule.Time(0); !o.GroupOf(unit).Unlimited && slices.ContainsFunc(own, func(s schedule.Slot) bool { return s.End > t }); t++ {
		if o.open(unit, t) && !o.down(unit, t) && !slices.ContainsFunc(own, func(s schedule.Slot) bool { return s.Start <= t && t < s.End }) {
			idle++
		}
	}
	return idle
}
