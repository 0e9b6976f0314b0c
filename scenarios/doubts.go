package scenarios

import (
	"maps"
	"slices"

	"github.com/parley/parley/internal/input"
	"github.com/parley/parley/internal/timing"
	"github.com/parley/parley/schedule"
)

func (d *draft) warnOfIdleCalendars() {
	for _, calendar := range d.calendars {
		if !slices.ContainsFunc(d.machines, func(m *draftMachine) bool { return m.Calendar == calendar.name }) {
			calendar.at.Warnf(`no machine works to calendar %q; write "calendar: %[1]s" at the top of the file, or beside a machine's name`, calendar.name)
		}
	}
}

// warnOfFamilies looks for typing slips, which would silently make changeovers take no time.
func (d *draft) warnOfFamilies() {
	used := d.familiesInUse()
	anyChangeovers := slices.ContainsFunc(d.machines, func(m *draftMachine) bool { return len(m.families) > 0 })
	for _, machine := range d.machines {
		own := used[machine.First]
		listed := slices.Sorted(maps.Keys(machine.families))
		unlisted := keysNotIn(own, machine.families)
		if len(unlisted) > 0 && !anyChangeovers {
			own[unlisted[0]].Warnf(`family %q makes no difference, since the file has no "changeovers"`, unlisted[0])
			return
		}
		if len(unlisted) > 0 && len(listed) > 0 {
			own[unlisted[0]].Warnf("the changeovers of machine %q leave out family %s, so changing to and from that takes no time%s",
				machine.Name, listNames(unlisted), input.DidYouMean(unlisted[0], listed))
		}
		if unused := keysNotIn(machine.families, own); len(unused) > 0 {
			machine.families[unused[0]].Warnf("the changeovers of machine %q name %s, which no operation on it has as its family", machine.Name, listNames(unused))
		}
	}
}

// familiesInUse returns, by each group's first unit, where an operation on it first has each family.
func (d *draft) familiesInUse() map[int]map[string]input.Value {
	used := map[int]map[string]input.Value{}
	for _, machine := range d.machines {
		used[machine.First] = map[string]input.Value{}
	}
	for _, job := range d.jobs {
		for _, operation := range job.operations {
			for _, a := range operation.alternatives {
				if family := operation.step.family; family != "" && !used[a.machine][family].Present() {
					used[a.machine][family] = operation.step.familyAt
				}
			}
		}
	}
	return used
}

func keysNotIn(these, those map[string]input.Value) []string {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(these)), func(key string) bool { return those[key].Present() })
}

// warnOfShortGaps points out, once for each machine, operations that fit between
// none of its downtimes. That is what comes of typing nights in as downtime.
func (d *draft) warnOfShortGaps(o *outlook) {
	gaps := map[int]downtimeGaps{}
	for _, machine := range d.machines {
		gaps[machine.First] = gapsOf(o.alone.Rules, machine.Group)
	}
	tooLong := map[int][]int{}
	for op := range o.shop.NumOperations() {
		fits := func(mode timing.Mode) bool { return gaps[int(mode.Machines.First)].fit(mode, o.alone.Arrival(op)) }
		if !slices.ContainsFunc(o.alone.ModesOf(op), fits) {
			machine := int(o.alone.Mode(op).Machines.First)
			tooLong[machine] = append(tooLong[machine], op)
		}
	}
	for _, machine := range d.machines {
		ops := tooLong[machine.First]
		if len(ops) == 0 {
			continue
		}
		job := o.shop.JobOf(ops[0])
		first, _ := o.shop.OperationsOf(job)
		others := ""
		if len(ops) > 1 {
			others = " (as is the work of " + count(len(ops)-1, "other operation") + ")"
		}
		d.jobs[job].operations[ops[0]-first].at.Warnf(
			"operation %d of job %q takes %s, which is longer than every gap between the downtimes of machine %q%s, "+
				`so it must end before the first or wait until %s; work cannot pause for downtime, so give nights and weekends under "calendars"`,
			ops[0]-first+1, d.jobs[job].name, o.length(o.alone.Mode(ops[0]).Work), machine.Name, others, o.date(gaps[machine.First].over))
	}
}

// downtimeGaps describes the longest gaps between the downtimes of any of a group's units.
type downtimeGaps struct {
	byClock, inWorkingTime timing.Time
	over                   timing.Time // from then on, some unit has no more downtime; 0 if one has no gaps
}

func gapsOf(rules *timing.Rules, group schedule.Group) downtimeGaps {
	gaps := downtimeGaps{over: timing.Never}
	for _, unit := range rules.Machines[group.First:][:group.Count] {
		if len(unit.Downtime) < 2 {
			return downtimeGaps{}
		}
		for i, next := range unit.Downtime[1:] {
			from := unit.Downtime[i].To
			gaps.byClock = max(gaps.byClock, next.From-from)
			gaps.inWorkingTime = max(gaps.inWorkingTime, unit.Hours.Between(from, next.From))
		}
		gaps.over = min(gaps.over, unit.Downtime[len(unit.Downtime)-1].To)
	}
	return gaps
}

// fit reports whether work that arrives at some time has a gap, or needs none.
func (g downtimeGaps) fit(mode timing.Mode, arrival timing.Time) bool {
	longest := g.inWorkingTime
	if mode.Runs == timing.Unattended {
		longest = g.byClock
	}
	return mode.Work <= longest || arrival >= g.over
}
