package timing

import (
	"iter"
	"slices"
)

// None stands for no task.
const None = -1

// Task books one unit for one operation.
type Task struct {
	Start, End Time
	Before     int32 // the unit's previous task, or None
	Mode       int32 // in Rules.Modes
	Op         uint16
	Machine    uint16
	Choice     uint16
	// Queues is false for a task that keeps no other off its unit: it has no work, or the unit is unlimited.
	Queues bool
	traits traits
}

// traits spare the hottest loops a look at the operation and its mode.
type traits uint8

const (
	opensJob traits = 1 << iota
	closesJob
	hasNeeds
)

// Timeline is a schedule in the making: the order of the work on each unit, and
// the times that follow from it. It serves one goroutine.
type Timeline struct {
	*Rules
	// Tasks has each operation's own, by operation number, and then those of the needs.
	Tasks []Task
	// Holds has the time before which each operation does not start. It is nil if the shop has no holds.
	Holds []Time
	// Last has each unit's last task.
	Last []int32

	// For Decode.
	next  []int32 // each job's next operation
	order []uint16
	// For StartLate.
	earliest []Task
	latest   []Time
}

// NewTimeline returns a timeline in which nothing is placed yet.
func (r *Rules) NewTimeline() *Timeline {
	t := &Timeline{Rules: r, Tasks: make([]Task, r.Bookings), Last: slices.Repeat([]int32{None}, len(r.Machines))}
	if r.LatestHold > 0 {
		t.Holds = make([]Time, len(r.Operations))
	}
	return t
}

// CopyFrom makes t like other, and keeps t's memory.
func (t *Timeline) CopyFrom(other *Timeline) {
	t.Rules = other.Rules
	t.Tasks = append(t.Tasks[:0], other.Tasks...)
	t.Holds = append(t.Holds[:0], other.Holds...)
	t.Last = append(t.Last[:0], other.Last...)
}

// Decode places a valid chromosome's operations in t, and returns their order, which is valid until t's next decode.
// Choices and holds may be empty, for all 0.
func Decode[T ~int64](t *Timeline, sequence, choices []uint16, holds []T) (order []uint16) {
	clear(t.Holds)
	for op, hold := range holds {
		t.Holds[op] = Time(hold)
	}
	return t.decode(sequence, choices)
}

func (t *Timeline) decode(sequence, choices []uint16) []uint16 {
	for machine := range t.Last {
		t.Last[machine] = None
	}
	t.next = t.next[:0]
	for job := range t.Jobs {
		t.next = append(t.next, t.Jobs[job].First)
	}
	t.order = slices.Grow(t.order[:0], len(sequence))
	for _, job := range sequence {
		op := int(t.next[job])
		t.next[job]++
		var choice uint16
		if len(choices) > 0 {
			choice = choices[op]
		}
		t.Assign(op, choice)
		t.Append(op)
		t.order = append(t.order, uint16(op))
	}
	return t.order
}

// HoldsOf returns a timeline's holds as a chromosome has them: nil if all are 0.
func HoldsOf[T ~int64](t *Timeline) (holds []T) {
	for op, hold := range t.Holds {
		if hold == 0 {
			continue
		}
		if holds == nil {
			holds = make([]T, len(t.Holds))
		}
		holds[op] = T(hold)
	}
	return holds
}

// Assign gives an operation the mode and the units that a choice picks. It is yet to be placed.
func (t *Timeline) Assign(op int, choice uint16) {
	index, digits := t.modeOf(op, choice)
	mode := &t.Modes[index]
	var own traits
	if t.Operations[op].First {
		own |= opensJob
	}
	if t.Operations[op].Last {
		own |= closesJob
	}
	if len(mode.Needs) > 0 {
		own |= hasNeeds
	}
	book := func(task int32, machine int) {
		b := &t.Tasks[task]
		b.Op = uint16(op)
		b.traits = own
		b.End = b.Start + mode.Work
		b.Mode = index
		b.Choice = choice
		b.Machine = uint16(machine)
		b.Queues = mode.Work > 0 && !t.Machines[machine].Unlimited
	}
	if len(mode.Needs) == 0 {
		book(int32(op), int(mode.Machines.First+digits))
		return
	}
	var room [usualGroup]int
	units := t.Units(room[:0], op, choice)
	book(int32(op), units[0])
	for need, unit := range units[1:] {
		book(mode.FirstNeed+int32(need), unit)
	}
}

// Mode returns the mode that an operation is assigned.
func (t *Timeline) Mode(op int) *Mode { return &t.Modes[t.Tasks[op].Mode] }

// Needs yields the tasks for an operation's needs.
func (t *Timeline) Needs(op int) iter.Seq[int32] {
	mode := t.Mode(op)
	return func(yield func(int32) bool) {
		for need := range int32(len(mode.Needs)) {
			if !yield(mode.FirstNeed + need) {
				return
			}
		}
	}
}

// Append places an operation after all that its units have been given so far.
func (t *Timeline) Append(op int) {
	t.Enqueue(op)
	t.Place(op)
}

// Enqueue makes an operation the last on each of its units, and leaves its times alone.
func (t *Timeline) Enqueue(op int) {
	t.enqueue(int32(op))
	if t.Tasks[op].traits&hasNeeds == 0 {
		return
	}
	for need := range t.Needs(op) {
		t.enqueue(need)
	}
}

func (t *Timeline) enqueue(index int32) {
	task := &t.Tasks[index]
	task.Before = None
	if task.Queues {
		task.Before = t.Last[task.Machine]
		t.Last[task.Machine] = index
	}
}

// Dequeue undoes the last [Timeline.Enqueue].
func (t *Timeline) Dequeue(op int) {
	t.dequeue(int32(op))
	for need := range t.Needs(op) {
		t.dequeue(need)
	}
}

func (t *Timeline) dequeue(index int32) {
	if task := &t.Tasks[index]; task.Queues {
		t.Last[task.Machine] = task.Before
	}
}

// EndOf returns a task's end, or 0 for None.
func (t *Timeline) EndOf(task int32) Time {
	if task == None {
		return 0
	}
	return t.Tasks[task].End
}

// Hold returns the time until which an operation is held, or 0.
func (t *Timeline) Hold(op int) Time {
	if len(t.Holds) == 0 {
		return 0
	}
	return t.Holds[op]
}

// Completion returns when a job is complete: its last operation has ended, and the wait after it.
func (t *Timeline) Completion(job int) Time {
	last := t.Jobs[job].Last
	return t.Tasks[last].End + t.Operations[last].Wait
}

// Overrun returns how far the jobs are past their deadlines and their last working hours, all together.
// A timeline is feasible if that is 0.
func (t *Timeline) Overrun() (overrun Time) {
	for job := 0; t.CanOverrun && job < len(t.Jobs); job++ {
		overrun = min(Never, overrun+t.OverrunOf(job))
	}
	return overrun
}

// OverrunOf is [Timeline.Overrun] for one job.
func (t *Timeline) OverrunOf(job int) Time {
	overrun := max(0, t.Completion(job)-t.Jobs[job].Deadline)
	for op := int(t.Jobs[job].First); op <= int(t.Jobs[job].Last); op++ {
		if t.OutOfHours(op) {
			overrun = max(overrun, t.Tasks[op].End-t.Mode(op).OutOfHours)
		}
	}
	return overrun
}

// OutOfHours reports whether an operation came too late for any working hours that suit it.
func (t *Timeline) OutOfHours(op int) bool { return t.Tasks[op].Start >= t.Mode(op).OutOfHours }
