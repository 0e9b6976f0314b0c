package replan

import (
	"errors"
	"fmt"
	"slices"

	"github.com/parley/parley/internal/timing"
	"github.com/parley/parley/scenarios"
	"github.com/parley/parley/schedule"
)

// nobody stands for no operation.
const nobody = -1

// mostFaults keeps the error of a table that is wrong throughout short enough to read.
const mostFaults = 20

// takeReports enters what the progress table says. The units that an operation needs are not in
// the table, so they are given out last, when it is known which machines were taken.
func (h *history) takeReports(progress []scenarios.Progress) error {
	if err := eachRow(progress, h.takeReport); err != nil {
		return err
	}
	for _, row := range progress {
		if h.started[row.Op] {
			h.giveNeeds(row.Op)
		}
	}
	return nil
}

func eachRow(progress []scenarios.Progress, check func(scenarios.Progress) error) error {
	var faults []error
	for _, row := range progress {
		if err := check(row); err != nil {
			faults = append(faults, fmt.Errorf("%s: %w", row.Place, err))
		}
	}
	if more := len(faults) - mostFaults; more > 0 {
		faults = append(faults[:mostFaults], fmt.Errorf("and %d more rows", more))
	}
	return errors.Join(faults...)
}

func (h *history) takeReport(row scenarios.Progress) error {
	op := row.Op
	h.reported[op] = row
	if row.Start == nil {
		return nil
	}
	start := ticks(h.shop, *row.Start)
	if start > h.now {
		return fmt.Errorf("%s starts at %s, which is after now; leave its start empty if it has not begun", h.describe(op), h.moment(start))
	}
	units := h.unitsMeant(row)
	if units == nil {
		return fmt.Errorf("%s was not planned, so the row must say on which machine it ran", h.describe(op))
	}
	var clash error
	for _, unit := range units {
		slot, err := h.slotOf(row, schedule.Slot{Machine: unit, Start: start})
		if err != nil {
			return err
		}
		other := h.holder(unit, slot)
		if other == nobody {
			h.start(op, slot)
			h.reportedOn[unit] = append(h.reportedOn[unit], op)
			return nil
		}
		clash = fmt.Errorf("%s runs on machine %q at the same time as %s (%s)", h.describe(op), h.shop.Machines[unit], h.describe(other), h.reported[other].Place)
	}
	return clash
}

// unitsMeant returns the units that a row's machine may stand for, the likeliest first.
func (h *history) unitsMeant(row scenarios.Progress) (units []int) {
	if unit := slices.Index(h.shop.Machines, row.Machine); unit != noMachine {
		return []int{unit}
	}
	planned := noMachine
	if h.before.isPlanned[row.Op] {
		planned = h.before.slots[row.Op].Machine
	}
	var group schedule.Group
	switch alternatives := h.shop.Operation(row.Op); {
	case row.Machine != "":
		group = h.shop.Groups[slices.IndexFunc(h.shop.Groups, func(g schedule.Group) bool { return g.Name == row.Machine })]
	case planned != noMachine:
		return []int{planned}
	case len(alternatives) == 1:
		group = h.shop.GroupOf(alternatives[0].Machine)
	}
	return preferring(group, []int{planned})
}

// preferring returns a group's units, the preferred ones first.
func preferring(group schedule.Group, preferred []int) (units []int) {
	for unit := group.First; unit < group.First+group.Count; unit++ {
		if slices.Contains(preferred, unit) {
			units = slices.Insert(units, 0, unit)
		} else {
			units = append(units, unit)
		}
	}
	return units
}

// slotOf gives a slot the end that a row reports or implies.
func (h *history) slotOf(row scenarios.Progress, slot schedule.Slot) (_ schedule.Slot, err error) {
	op := row.Op
	// Until the needs are given out, the planned ones say when the work must pause.
	timed := slot
	timed.With = h.before.slots[op].With
	switch {
	case row.End != nil:
		slot.End = ticks(h.shop, *row.End)
		if slot.End > h.now {
			h.doubts.endsLater = append(h.doubts.endsLater, op)
			slot.End, err = h.delayedByDowntime(op, timed, slot.End)
		}
	case row.Remaining != nil:
		slot.End, err = h.finish(op, timed, h.now, ticks(h.shop, *row.Remaining))
	default:
		slot.End, err = h.finish(op, timed, slot.Start, h.workOn(op, slot))
		if err == nil && slot.End < h.now {
			err = fmt.Errorf("%s should have ended at %s; give its end, or the work that remains", h.describe(op), h.moment(slot.End))
		}
	}
	return slot, err
}

// delayedByDowntime returns an expected end as it is, unless downtime comes before it.
func (h *history) delayedByDowntime(op int, slot schedule.Slot, end schedule.Time) (schedule.Time, error) {
	work := h.hoursOf(op, slot).Between(timing.Time(h.now), timing.Time(end))
	paused, err := h.finish(op, slot, h.now, schedule.Time(work))
	return max(end, paused), err
}

// holder returns a reported operation that holds a unit during a slot, or nobody.
func (h *history) holder(unit int, slot schedule.Slot) int {
	if unit == noMachine || h.shop.GroupOf(unit).Unlimited {
		return nobody
	}
	for _, op := range h.reportedOn[unit] {
		if other := h.slots[op]; max(other.Start, slot.Start) < min(other.End, slot.End) {
			return op
		}
	}
	return nobody
}

// giveNeeds gives a reported operation a free unit for each need, as planned if it can.
// If there is none, the work was evidently done without.
func (h *history) giveNeeds(op int) {
	slot := h.slots[op]
	var with []int
	for _, need := range stepOf(h.shop, op).Needs {
		units := preferring(h.shop.GroupOf(need), h.before.slots[op].With.All())
		if free := slices.IndexFunc(units, func(unit int) bool { return h.holder(unit, slot) == nobody }); free >= 0 && slot.End > slot.Start {
			with = append(with, units[free])
			h.reportedOn[units[free]] = append(h.reportedOn[units[free]], op)
		}
	}
	h.slots[op].With = schedule.UnitsOf(with...)
}

// checkOrder holds each reported operation against the earlier ones of its job. One may start while the
// last is still at work, as when a lot moves on in parts, but it can neither start nor be done first.
func (h *history) checkOrder(progress []scenarios.Progress) error {
	return eachRow(progress, func(row scenarios.Progress) error {
		op := row.Op
		if !h.started[op] {
			return nil
		}
		first, _ := h.shop.OperationsOf(h.shop.JobOf(op))
		for earlier := op - 1; earlier >= first; earlier-- {
			source := "by the agreement; add a row for it"
			other, isReported := h.reported[earlier]
			if isReported {
				source = "by " + other.Place
			}
			switch own, its := h.slots[op], h.slots[earlier]; {
			case !h.started[earlier]:
				return fmt.Errorf("%s has started, but %s has not, %s", h.describe(op), h.describe(earlier), source)
			case own.Start < its.Start:
				return fmt.Errorf("%s starts before %s, which starts at %s %s", h.describe(op), h.describe(earlier), h.moment(its.Start), source)
			case h.slots[earlier+1].Start < its.Start:
				return fmt.Errorf("%s has started, but %s cannot have started as agreed; add a row for it", h.describe(op), h.describe(earlier+1))
			case own.End < its.End && own.End <= h.now:
				return fmt.Errorf("%s ends before %s, which ends at %s %s", h.describe(op), h.describe(earlier), h.moment(its.End), source)
			case own.Start < its.End && earlier == op-1:
				h.doubts.overlapping = append(h.doubts.overlapping, op)
			}
			if isReported { // its own row answers for those before it
				break
			}
		}
		return nil
	})
}
