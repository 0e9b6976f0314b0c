package replan

import (
	"errors"
	"fmt"
	"slices"

	"github.com/parley/parley/agreement"
	"github.com/parley/parley/internal/rowindex"
	"github.com/parley/parley/internal/timing"
	"github.com/parley/parley/scenarios"
	"github.com/parley/parley/schedule"
)

// history is what has happened in a shop. What a progress table reports comes first.
// For the rest the agreement is presumed to have been kept, wherever that is possible.
type history struct {
	shop  *schedule.Shop // with a clock that is fine enough, and no past yet
	rules *timing.Rules
	now   schedule.Time

	before agreed
	// since is when the agreement was made, if it was a renegotiation, and left the work that was running then.
	since schedule.Time
	left  map[int]schedule.Time

	reported map[int]scenarios.Progress
	// reportedOn has the reported operations that hold each unit.
	reportedOn map[int][]int
	started    []bool
	slots      schedule.Schedule // of those that have started

	doubts doubts
}

func reconstruct(shop *schedule.Shop, previous *agreement.Result, now float64, progress []scenarios.Progress) (*history, error) {
	h := &history{
		shop:       shop,
		rules:      timing.Of(shop),
		now:        ticks(shop, now),
		before:     newAgreed(shop, previous.Schedule),
		left:       map[int]schedule.Time{},
		reported:   map[int]scenarios.Progress{},
		reportedOn: map[int][]int{},
		started:    make([]bool, shop.NumOperations()),
		slots:      make(schedule.Schedule, shop.NumOperations()),
	}
	if previous.Renegotiation != nil {
		h.since = ticks(shop, previous.Now)
		index := rowindex.New(shop)
		for _, running := range previous.Running {
			if op, exists := index.Operation(running.Job, running.Operation); exists {
				h.left[op] = ticks(shop, running.Remaining)
			}
		}
	}
	if err := h.takeReports(progress); err != nil {
		return nil, err
	}
	var faults []error
	for job := range shop.Jobs {
		faults = append(faults, h.presume(job))
	}
	if err := errors.Join(faults...); err != nil {
		return nil, err
	}
	return h, h.checkOrder(progress)
}

// presume takes a job's operations as the agreement has them, up to the first that cannot have started.
func (h *history) presume(job int) error {
	first, end := h.shop.OperationsOf(job)
	lastReported := first - 1
	for op := first; op < end; op++ {
		if h.started[op] {
			lastReported = op
		}
	}
	for op := first; op < end; op++ {
		if _, isReported := h.reported[op]; isReported || !h.wasToStart(op) {
			continue
		}
		// A later operation that is known to have begun vouches for this one, unless its very unit was taken.
		if h.isCrowdedOut(op) || op > lastReported && h.isHeldUp(op) {
			h.doubts.notBegun = append(h.doubts.notBegun, op)
			continue
		}
		if err := h.takeAsAgreed(op); err != nil {
			return err
		}
	}
	return nil
}

func (h *history) wasToStart(op int) bool {
	_, wasRunning := h.left[op]
	return h.before.isPlanned[op] && (h.before.slots[op].Start < h.now || wasRunning)
}

// isHeldUp reports whether something that an operation waits for has not started, or has run on past its planned start.
func (h *history) isHeldUp(op int) bool {
	start := h.before.slots[op].Start
	if start < h.since && h.rules.Operations[op].First {
		return false // it was a fact already, whatever became of its parts
	}
	for earlier := range h.rules.Predecessors(op) {
		if !h.started[earlier] {
			return true
		}
		if slot := h.slots[earlier]; slot.Start > start || slot.End > start && slot.End != h.before.slots[earlier].End {
			return true
		}
	}
	return false
}

// isCrowdedOut reports whether a reported operation held one of op's units when op was to run.
func (h *history) isCrowdedOut(op int) bool {
	slot := h.before.slots[op]
	return slices.ContainsFunc(unitsOf(slot), func(unit int) bool { return h.holder(unit, slot) != nobody })
}

func (h *history) takeAsAgreed(op int) error {
	slot := h.before.slots[op]
	if slot.Machine == noMachine {
		return fmt.Errorf("%s has run on machine %q, which is no longer in the shop; keep the machine in %s and give it downtime",
			h.describe(op), h.before.rows[op].Machine, scenarios.PublicFile)
	}
	if slot.End <= h.now {
		h.doubtIfDown(op, slot)
		h.start(op, slot)
		return nil
	}
	from := slot.Start
	work := h.workOn(op, slot)
	if left, wasRunning := h.left[op]; wasRunning {
		from = h.since
		work = left
	}
	end, err := h.finish(op, slot, from, work)
	// An end that was reported may lie in closed hours, a little after the work is done.
	if end > slot.End || h.worked(op, slot, end) > 0 {
		slot.End = max(end, h.now)
	}
	h.start(op, slot)
	return err
}

func (h *history) start(op int, slot schedule.Slot) {
	if slot.End == slot.Start {
		slot.With = schedule.Units{}
	}
	h.slots[op] = slot
	// A result tells its past by the start, or by work that remains.
	h.started[op] = slot.Start < h.now || slot.End > h.now
}

// workOn returns an operation's whole work on a slot's machine. Where the routing does not say, the agreement does.
func (h *history) workOn(op int, slot schedule.Slot) schedule.Time {
	if mode := h.rules.ModeOn(op, slot.Machine); mode != nil {
		return schedule.Time(mode.Work)
	}
	if planned := h.before.slots[op]; h.before.isPlanned[op] && planned.Machine != noMachine {
		return h.worked(op, planned, planned.Start)
	}
	return h.shop.Operation(op)[0].Duration
}

// finish returns when so much work, from some moment on, is done.
func (h *history) finish(op int, slot schedule.Slot, from, work schedule.Time) (schedule.Time, error) {
	end := h.rules.Finish(unitsOf(slot), h.hoursOf(op, slot), timing.Time(from), timing.Time(work))
	if end > timing.Time(schedule.MaxTime) {
		return 0, fmt.Errorf("%s is running, but machine %q has not that much working time left", h.describe(op), h.shop.Machines[slot.Machine])
	}
	return schedule.Time(end), nil
}

// worked returns the work that is done in a slot from some moment on.
func (h *history) worked(op int, slot schedule.Slot, from schedule.Time) schedule.Time {
	return schedule.Time(h.rules.Worked(unitsOf(slot), h.hoursOf(op, slot), timing.Time(from), timing.Time(slot.End)))
}

// hoursOf returns the hours in which a started operation gets on, or nil for all.
func (h *history) hoursOf(op int, slot schedule.Slot) *timing.Hours {
	if stepOf(h.shop, op).Runs == schedule.Unattended {
		return nil
	}
	if mode := h.rules.ModeOn(op, slot.Machine); mode != nil {
		return mode.Hours
	}
	return h.rules.Machines[slot.Machine].Hours
}

func (h *history) past() schedule.Past {
	past := schedule.Past{Now: h.shop.Clock.Units(h.now), PerUnit: h.shop.Clock.PerUnit}
	for op, row := range h.shop.Rows(h.slots) {
		if h.started[op] {
			past.Started = append(past.Started, row)
		}
	}
	return past
}

func (h *history) running() (running []agreement.Running) {
	for op, row := range h.shop.Rows(h.slots) {
		if slot := h.slots[op]; h.started[op] && slot.End > h.now {
			remaining := h.shop.Clock.Units(h.worked(op, slot, h.now))
			running = append(running, agreement.Running{Job: row.Job, Operation: row.Operation, Remaining: remaining})
		}
	}
	return running
}

func (h *history) describe(op int) string {
	job := h.shop.JobOf(op)
	first, _ := h.shop.OperationsOf(job)
	return fmt.Sprintf("operation %d of job %q", op-first+1, h.shop.Jobs[job].Name)
}
