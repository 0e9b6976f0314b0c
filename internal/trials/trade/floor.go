package trade

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/parley/parley/internal/timing"
	"github.com/parley/parley/scenarios"
	"github.com/parley/parley/schedule"
)

// floor does what it is told: it keeps a plan's units and their order, and starts nothing before its planned time.
// It learns of a breakdown or an overrun only when it meets one.
type floor struct {
	world *world
	truth *timing.Rules // with every breakdown
	// started marks the operations that have begun. Their slots have the ends that they will really have.
	started []bool
	slots   schedule.Schedule
}

func newFloor(w *world) *floor {
	n := w.shop.NumOperations()
	return &floor{world: w, truth: w.rulesBy(timing.Never), started: make([]bool, n), slots: make(schedule.Schedule, n)}
}

// work starts all that a plan lets it start before some moment.
func (f *floor) work(plan schedule.Schedule, until timing.Time) {
	t := f.world.rulesBy(0).NewTimeline()
	for _, op := range byStart(f.slots, f.started, true) {
		assign(t, op, f.slots[op])
		t.Enqueue(op)
		setTimes(t, op, f.slots[op])
	}
	for _, op := range byStart(plan, f.started, false) {
		slot := f.run(t, op, plan[op])
		setTimes(t, op, slot)
		if timing.Time(slot.Start) < until {
			f.started[op] = true
			f.slots[op] = slot
		}
	}
}

// run returns the slot that an operation really gets, after all that t has.
func (f *floor) run(t *timing.Timeline, op int, slot schedule.Slot) schedule.Slot {
	assign(t, op, slot)
	t.Enqueue(op)
	start := timing.Time(slot.Start)
	t.Holds[op] = start
	// While it waits to start, more of its units may break down.
	for {
		for _, unit := range unitsOf(slot) {
			t.Machines[unit].Downtime = f.world.breakdownsBy(unit, start)
		}
		t.Place(op)
		if t.Tasks[op].Start == start {
			break
		}
		start = t.Tasks[op].Start
	}
	slot.Start = schedule.Time(start)
	slot.End = schedule.Time(f.truth.Finish(unitsOf(slot), f.hoursOf(op, slot), start, f.world.trueWork(op, t.Mode(op))))
	return slot
}

// hoursOf returns the hours in which started work gets on, or nil for all.
func (f *floor) hoursOf(op int, slot schedule.Slot) *timing.Hours {
	if mode := f.truth.ModeOn(op, slot.Machine); mode.Runs != timing.Unattended {
		return mode.Hours
	}
	return nil
}

// progress is the table that the floor hands in at some moment, about the plan that it was given at an earlier one.
// As a planner's would, it leaves out the work that was reported finished then.
func (f *floor) progress(plan []schedule.Row, since, now timing.Time) (table []scenarios.Progress) {
	for op, planned := range plan {
		slot := f.slots[op]
		end := timing.Time(slot.End)
		row := scenarios.Progress{Op: op, Place: fmt.Sprint("row ", len(table)+1)}
		switch {
		case !f.started[op] && planned.Start >= float64(now), f.started[op] && end <= since:
			continue
		case f.started[op]:
			row.Machine = f.world.shop.Machines[slot.Machine]
			row.Start = new(float64(slot.Start))
			if end <= now {
				row.End = new(float64(end))
			} else {
				row.Remaining = new(float64(f.truth.Worked(unitsOf(slot), f.hoursOf(op, slot), now, end)))
			}
		}
		table = append(table, row)
	}
	return table
}

// byStart lists the operations of a schedule that have started, or those that have not, by their starts in it.
func byStart(slots schedule.Schedule, started []bool, wanted bool) (ops []int) {
	for op := range slots {
		if started[op] == wanted {
			ops = append(ops, op)
		}
	}
	slices.SortStableFunc(ops, func(a, b int) int { return cmp.Compare(slots[a].Start, slots[b].Start) })
	return ops
}

func unitsOf(slot schedule.Slot) []int { return append([]int{slot.Machine}, slot.With.All()...) }

func assign(t *timing.Timeline, op int, slot schedule.Slot) {
	choice, _ := t.Choice(op, unitsOf(slot)) // every slot comes from a plan that was checked
	t.Assign(op, choice)
}

func setTimes(t *timing.Timeline, op int, slot schedule.Slot) {
	for _, task := range append(slices.Collect(t.Needs(op)), int32(op)) {
		t.Tasks[task].Start = timing.Time(slot.Start)
		t.Tasks[task].End = timing.Time(slot.End)
	}
}
