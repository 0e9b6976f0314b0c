package schedule

import (
	"cmp"
	"slices"

	"github.com/parley/parley/internal/timing"
)

// Slot says where and when one operation runs.
type Slot struct {
	Machine    int
	Start, End Time
	// With has the unit that the operation holds for each of its needs, in their order.
	With Units
}

// Units is a list of machines, in a form that keeps a [Slot] comparable. The zero Units is empty.
type Units struct{ runes string }

// UnitsOf lists machines by their indexes.
func UnitsOf(machines ...int) Units {
	runes := make([]rune, len(machines))
	for i, machine := range machines {
		runes[i] = rune(machine)
	}
	return Units{string(runes)}
}

// All returns the machines' indexes.
func (u Units) All() (machines []int) {
	for _, machine := range u.runes {
		machines = append(machines, int(machine))
	}
	return machines
}

// Schedule holds each operation's slot, by operation number.
type Schedule []Slot

// Outcome is all that an objective can ask of a schedule.
type Outcome struct {
	JobEnd      []Time // each job's completion time, which includes a wait after its last operation
	MachineEnd  []Time // the end of each machine's last work; 0 if it does none
	MachineBusy []Time // the work that each machine does, also as a need

	// The rest serves the objectives that came with version 2.
	// A consumer's own objective gets it only in a version 2 shop.

	JobStart []Time `json:",omitempty"` // the start of each job's first operation
	// MachineOccupied is each machine's working time within its operations. It is
	// empty in a shop without calendars or a past, where it would equal MachineBusy.
	MachineOccupied []Time `json:",omitempty"`
	Changeovers     Time   `json:",omitempty"` // all changeover time
}

// NewOutcome returns a zero outcome of the shop's size.
func (s *Shop) NewOutcome() *Outcome {
	out := &Outcome{
		JobEnd:      make([]Time, len(s.Jobs)),
		MachineEnd:  make([]Time, len(s.Machines)),
		MachineBusy: make([]Time, len(s.Machines)),
		JobStart:    make([]Time, len(s.Jobs)),
	}
	if s.rules.TracksOccupation {
		out.MachineOccupied = make([]Time, len(s.Machines))
	}
	return out
}

// Outcome sums up a feasible or decoded schedule.
func (s *Shop) Outcome(plan Schedule) *Outcome {
	t := s.timelineOf(plan)
	for _, op := range plan.byStart() {
		t.Enqueue(op)
	}
	out := new(timing.Outcome[Time])
	timing.Sum(out, t, timing.Everything)
	return (*Outcome)(out)
}

// Decode returns the schedule of a valid chromosome. It keeps every rule of the
// shop, except that it may miss deadlines, or the last working hours that suit an operation.
func (s *Shop) Decode(c Chromosome) Schedule {
	t := s.rules.NewTimeline()
	order := timing.Decode(t, c.Sequence, c.Choices, c.Holds)
	if c.StartLate {
		t.StartLate(order)
	}
	plan := make(Schedule, len(s.operations))
	for op := range plan {
		task := t.Tasks[op]
		plan[op] = Slot{Machine: int(task.Machine), Start: Time(task.Start), End: Time(task.End)}
		if len(t.Mode(op).Needs) > 0 {
			plan[op].With = UnitsOf(t.Units(nil, op, task.Choice)[1:]...)
		}
	}
	return plan
}

// Arrival returns when op's job can be at machine, given the slots of the job's
// previous operation, or of its parts' last.
func (s *Shop) Arrival(plan Schedule, op, machine int) Time {
	if !s.rules.Operations[op].First {
		return plan[op-1].End + Time(s.rules.Handover(op, plan[op-1].Machine, machine))
	}
	return Time(s.rules.Released(s.JobOf(op), func(part int) timing.Time {
		last := s.rules.Jobs[part].Last
		return timing.Time(plan[last].End) + s.rules.Operations[last].Wait
	}))
}

// Encode returns the chromosome that lists a feasible schedule's operations by
// start time. In a version 2 shop it decodes to that schedule. In version 1 it
// does unless an operation waits for no reason.
func (s *Shop) Encode(plan Schedule) Chromosome {
	order := plan.byStart()
	c := Chromosome{Sequence: make([]uint16, len(plan))}
	for i, op := range order {
		c.Sequence[i] = s.jobOf[op]
	}
	t := s.timelineOf(plan)
	for op := 0; s.Flexible() && op < len(plan); op++ {
		c.Choices = append(c.Choices, t.Tasks[op].Choice)
	}
	if t.Holds == nil {
		return c
	}
	for _, op := range order {
		t.Append(op)
		if start := timing.Time(plan[op].Start); t.Tasks[op].Start < start {
			t.Holds[op] = min(start, t.LatestHold)
			t.Place(op)
		}
	}
	c.Holds = timing.HoldsOf[Time](t)
	return c
}

// timelineOf gives each task its slot's units and times, and no order yet.
func (s *Shop) timelineOf(plan Schedule) *timing.Timeline {
	t := s.rules.NewTimeline()
	for op, slot := range plan {
		choice, _ := s.choiceOf(op, slot)
		t.Assign(op, choice)
		start, end := timing.Time(slot.Start), timing.Time(slot.End)
		t.Tasks[op].Start = start
		t.Tasks[op].End = end
		for need := range t.Needs(op) {
			t.Tasks[need].Start = start
			t.Tasks[need].End = end
		}
	}
	return t
}

func (s *Shop) choiceOf(op int, slot Slot) (choice uint16, ok bool) {
	return s.rules.Choice(op, append([]int{slot.Machine}, slot.With.All()...))
}

// byStart lists the operations by start time, ties by number, which keeps each job in order and after its parts.
func (plan Schedule) byStart() []int {
	order := make([]int, len(plan))
	for op := range order {
		order[op] = op
	}
	slices.SortFunc(order, func(a, b int) int {
		return cmp.Or(cmp.Compare(plan[a].Start, plan[b].Start), a-b)
	})
	return order
}
