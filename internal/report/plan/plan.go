// Package plan spells out what a schedule means on the shop floor: each
// operation's work and changeover, each job's completion and each machine's load.
//
// It holds nothing private, and takes every time from package timing. Its times
// are in the scenario's unit.
package plan

import (
	"cmp"
	"slices"

	"github.com/parley/parley/internal/timing"
	"github.com/parley/parley/scenarios"
	"github.com/parley/parley/schedule"
)

// Plan is a feasible schedule in full.
type Plan struct {
	Shop       *schedule.Shop
	Outcome    *schedule.Outcome
	Jobs       []Job
	Operations []Operation // by operation number
	Machines   []Machine
	// Span runs from the start of the first operation, or from Now, to the end of the last.
	Span Interval
	// Now is nil unless the shop has a past.
	Now *float64
}

// Interval is a stretch of time.
type Interval struct{ Start, End float64 }

// Job is a job as planned.
type Job struct {
	Name, Consumer    string
	Part, Description string
	Quantity          float64 // 0 if none was given
	// Start is that of its first operation. Complete includes a wait after its last.
	Start, Complete float64
	Deadline        float64
	HasDeadline     bool
	Assemblies      []string // the jobs that it is a part of
}

// Operation is an operation as planned.
type Operation struct {
	Job  int
	Step int // its place in the job, from 1
	scenarios.OperationLabels
	Family  string
	Machine int
	With    []int // the units that it holds besides
	Interval
	Work, Wait float64
	// Pausing has the hours outside which it stands still. It is nil if it never does.
	Pausing    *Hours
	Changeover Changeover

	State State
	// IsOffRouting says that it started on a machine for which its work is not known. Work is then its whole length.
	IsOffRouting bool
	// PausesFrom is the time before which a running operation did not keep to its hours, or 0.
	PausesFrom float64
	// Stops is the downtime across which a started operation stands still.
	Stops []Interval
}

// Changeover readies a machine for an operation. It begins once the previous
// one has ended and the machine is open. Its Work is 0 if there is none.
type Changeover struct {
	Interval
	Work float64
	From string // the previous operation's family
}

// Machine is one unit as planned.
type Machine struct {
	Name      string
	Unlimited bool
	Hours     *Hours // nil if it is always open
	Downtime  []Interval
	// Operations are those that run on it or need it, in order of time.
	Operations []int
	Load
}

// New works out a feasible schedule. The labels may be nil, or leave jobs empty.
func New(shop *schedule.Shop, slots schedule.Schedule, labels scenarios.Labels) *Plan {
	p := &Plan{Shop: shop, Outcome: shop.Outcome(slots)}
	if past, isResumed := shop.Past(); isResumed {
		p.Now = &past.Now
	}
	b := builder{Plan: p, timeline: timing.Of(shop).NewTimeline(), hours: map[*timing.Hours]*Hours{}}
	genes := shop.Encode(slots)
	timing.Decode(b.timeline, genes.Sequence, genes.Choices, genes.Holds)
	for m := range shop.Machines {
		b.addMachine(m)
	}
	for j := range shop.Jobs {
		var own scenarios.JobLabels
		if j < len(labels) {
			own = labels[j]
		}
		b.addJob(j, own)
		first, end := shop.OperationsOf(j)
		for op := first; op < end; op++ {
			b.addOperation(op, slots[op], own.Operations)
		}
	}
	for _, machine := range p.Machines {
		slices.SortStableFunc(machine.Operations, func(a, b int) int { return cmp.Compare(p.Operations[a].Start, p.Operations[b].Start) })
	}
	if p.Now == nil {
		b.measureLoads(slots)
	} else {
		b.measureLoadsAhead()
	}
	return p
}

type builder struct {
	*Plan
	timeline *timing.Timeline
	hours    map[*timing.Hours]*Hours
}

func (b builder) units(t timing.Time) float64 { return b.Shop.Clock.Units(schedule.Time(t)) }

func (b builder) interval(from, to schedule.Time) Interval {
	return Interval{b.Shop.Clock.Units(from), b.Shop.Clock.Units(to)}
}

func (b builder) addMachine(m int) {
	rules := b.timeline.Machines[m]
	machine := Machine{Name: b.Shop.Machines[m], Unlimited: rules.Unlimited, Hours: b.hoursOf(rules.Hours)}
	for _, down := range b.Shop.DowntimeOf(m) {
		machine.Downtime = append(machine.Downtime, b.interval(down.From, down.To))
	}
	b.Machines = append(b.Machines, machine)
}

func (b builder) addJob(j int, labels scenarios.JobLabels) {
	public := &b.Shop.Jobs[j]
	clock := b.Shop.Clock
	job := Job{
		Name: public.Name, Consumer: b.Shop.Consumers[public.Consumer],
		Part: labels.Part, Description: labels.Description, Quantity: cmp.Or(public.Quantity, labels.Quantity),
		Start: clock.Units(b.Outcome.JobStart[j]), Complete: clock.Units(b.Outcome.JobEnd[j]),
	}
	if public.Deadline != nil {
		job.Deadline = clock.Units(*public.Deadline)
		job.HasDeadline = true
	}
	for _, assembly := range b.timeline.Jobs[j].Assemblies {
		job.Assemblies = append(job.Assemblies, b.Shop.Jobs[assembly].Name)
	}
	b.Jobs = append(b.Jobs, job)
}

func (b builder) addOperation(op int, slot schedule.Slot, labels []scenarios.OperationLabels) {
	job, place := b.placeOf(op)
	mode := b.timeline.Mode(op)
	operation := Operation{
		Job: job, Step: place + 1, Family: b.familyOf(op),
		Machine: slot.Machine, With: slot.With.All(), Interval: b.interval(slot.Start, slot.End),
		Work: b.units(mode.Work), Wait: b.units(b.timeline.Operations[op].Wait),
		Changeover: b.changeover(op),
	}
	if place < len(labels) {
		operation.OperationLabels = labels[place]
	}
	if timing.Time(slot.End-slot.Start) > mode.Work {
		operation.Pausing = b.hoursOf(mode.Hours)
	}
	if b.Shop.HasStarted(op) {
		b.asItHappened(op, &operation)
	}
	b.Operations = append(b.Operations, operation)
	for _, m := range operation.Units() {
		b.Machines[m].Operations = append(b.Machines[m].Operations, op)
	}
}

// placeOf returns an operation's job, and its place there from 0.
func (b builder) placeOf(op int) (job, place int) {
	job = b.Shop.JobOf(op)
	first, _ := b.Shop.OperationsOf(job)
	return job, op - first
}

func (b builder) familyOf(op int) string {
	job, place := b.placeOf(op)
	return b.Shop.Jobs[job].Step(place).Family
}

func (b builder) changeover(op int) Changeover {
	t := b.timeline
	work := t.Changeover(op)
	if work == 0 {
		return Changeover{}
	}
	task := t.Tasks[op]
	start := t.EndOf(task.Before)
	end := t.ChangedOver(op)
	for open := range t.Machines[task.Machine].Hours.Stretches(start, end) {
		start = open.From
		break
	}
	return Changeover{Interval: Interval{b.units(start), b.units(end)}, Work: b.units(work), From: b.familyOf(int(task.Before))}
}
