package schedule

import (
	"errors"
	"fmt"
	"strings"

	"github.com/parley/parley/internal/timing"
)

// Check returns the first rule of the shop that plan breaks, or nil if it is feasible.
func (s *Shop) Check(plan Schedule) error {
	if len(plan) != len(s.operations) {
		return fmt.Errorf("the schedule has %d operations, the shop %d", len(plan), len(s.operations))
	}
	for op, slot := range plan {
		if err := s.checkUnits(op, slot); err != nil {
			return fmt.Errorf("%s %w", s.describe(op), err)
		}
	}
	// An operation keeps the rules if, held until its start, it is placed just as it stands.
	t := s.timelineOf(plan)
	t.Holds = make([]timing.Time, len(plan))
	for _, op := range plan.byStart() {
		slot := interval(plan[op].Start, plan[op].End)
		t.Holds[op] = slot.From
		t.Append(op)
		if t.Tasks[op].Start != slot.From || t.Tasks[op].End != slot.To || t.OutOfHours(op) {
			return fmt.Errorf("%s %s", s.describe(op), s.whyMisplaced(t, op, slot))
		}
	}
	for j, job := range s.Jobs {
		if t.OverrunOf(j) > 0 {
			return fmt.Errorf("job %q is complete at %v, after its deadline at %v", job.Name, s.units(t.Completion(j)), s.Clock.Units(*job.Deadline))
		}
	}
	return nil
}

func (s *Shop) checkUnits(op int, slot Slot) error {
	if s.HasStarted(op) && slot != s.resumed.slots[op] {
		return errors.New("has started, and is not where and when it did")
	}
	mode := s.rules.ModeOn(op, slot.Machine)
	if mode == nil {
		return fmt.Errorf("cannot run on machine %s", s.machineName(slot.Machine))
	}
	if max(slot.Start, slot.End) > MaxTime || min(slot.Start, slot.End) < -MaxTime {
		return errors.New("has a time out of range")
	}
	if _, ok := s.choiceOf(op, slot); ok {
		return nil
	}
	if len(mode.Needs) == 0 {
		return errors.New("holds a unit that it does not need")
	}
	var needs []string
	for _, need := range mode.Needs {
		needs = append(needs, fmt.Sprintf("%q", s.GroupOf(int(need.First)).Name))
	}
	return fmt.Errorf("does not hold just what it needs: a unit of %s", strings.Join(needs, " and one of "))
}

// whyMisplaced finds the words for a slot that differs from its operation's placement.
func (s *Shop) whyMisplaced(t *timing.Timeline, op int, slot timing.Interval) string {
	units := s.units
	mode := t.Mode(op)
	if arrival := t.Arrival(op); slot.From < arrival {
		return fmt.Sprintf("starts at %v, before the job is there at %v", units(slot.From), units(arrival))
	}
	if slot.From < mode.NotBefore {
		return fmt.Sprintf("starts at %v, but had not started by %v", units(slot.From), units(mode.NotBefore))
	}
	start, end := mode.WithinHours(slot.From)
	switch {
	case start >= mode.OutOfHours || start != slot.From:
		return fmt.Sprintf("starts at %v, outside the working hours that it can use", units(slot.From))
	case end != slot.To && mode.Hours == nil:
		return fmt.Sprintf("takes %v, not %v", units(mode.Work), units(slot.To-slot.From))
	case end != slot.To:
		return fmt.Sprintf("ends at %v, but its work of %v is done at %v", units(slot.To), units(mode.Work), units(end))
	}
	tasks := []timing.Task{t.Tasks[op]}
	for need := range t.Needs(op) {
		tasks = append(tasks, t.Tasks[need])
	}
	for _, task := range tasks {
		machine := s.machineName(int(task.Machine))
		if t.UpAgain(int(task.Machine), start, end) != start {
			return fmt.Sprintf("runs while machine %s is down", machine)
		}
		if t.EndOf(task.Before) > start {
			return fmt.Sprintf("overlaps %s on machine %s", s.describe(int(t.Tasks[task.Before].Op)), machine)
		}
	}
	if t.ChangedOver(op) > start {
		return fmt.Sprintf("leaves no time for the changeover of %v after %s", units(t.Changeover(op)), s.describe(int(tasks[0].Before)))
	}
	return fmt.Sprintf("starts at %v, but cannot before %v", units(slot.From), units(t.Tasks[op].Start))
}

func (s *Shop) machineName(m int) string {
	if !s.hasMachine(m) {
		return fmt.Sprintf("number %d", m)
	}
	return fmt.Sprintf("%q", s.Machines[m])
}
