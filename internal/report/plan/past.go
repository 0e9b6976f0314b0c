package plan

import (
	"slices"

	"github.com/parley/parley/internal/timing"
	"github.com/parley/parley/schedule"
)

// State is how far an operation has come by the plan's [Plan.Now].
type State int

// Without a past, every operation is planned.
const (
	Planned State = iota
	Running
	Finished
)

// String is empty for an operation that has yet to start.
func (s State) String() string { return [...]string{Running: "running", Finished: "finished"}[s] }

// IsPast reports whether a moment has come. None has in a plan without a past.
func (p *Plan) IsPast(at float64) bool { return p.Now != nil && at <= *p.Now }

// IsFinished reports whether a job is complete by now.
func (p *Plan) IsFinished(job int) bool {
	return p.Shop.IsSettled(job) && p.IsPast(p.Jobs[job].Complete)
}

// Ahead returns a machine's operations that are running or planned, in order of time.
func (p *Plan) Ahead(machine int) (operations []int) {
	for _, op := range p.Machines[machine].Operations {
		if p.Operations[op].State != Finished {
			operations = append(operations, op)
		}
	}
	return operations
}

// Units returns the operation's machine, and then the units that it holds besides.
func (op Operation) Units() []int { return append([]int{op.Machine}, op.With...) }

// asItHappened takes back what the rules would say of a started operation, where its times say otherwise.
func (b builder) asItHappened(op int, operation *Operation) {
	operation.State = Running
	if b.IsPast(operation.End) {
		operation.State = Finished
	}
	group := b.Shop.GroupOf(operation.Machine).First
	operation.IsOffRouting = !slices.ContainsFunc(b.Shop.Operation(op), func(a schedule.Alternative) bool { return a.Machine == group })
	changeover := &operation.Changeover
	changeover.End = min(changeover.End, operation.Start)
	changeover.Start = min(changeover.Start, changeover.End)

	mode := b.timeline.Mode(op)
	from, to := mode.Started.From, mode.Started.To
	isOpen := func(at timing.Time) bool { return mode.Hours.Between(at, at+1) > 0 }
	switch {
	case from == to || !isOpen(to-1):
		operation.Pausing = nil
	case !isOpen(from) || mode.Hours.Between(from, to) < mode.Work:
		// It went on in closed hours, and nobody has said in which. Only what remains keeps to the calendar.
		operation.Pausing = nil
		if operation.State == Running {
			operation.Pausing = b.hoursOf(mode.Hours)
			operation.PausesFrom = *b.Now
		}
	}
	// Finished work that had no time to spare must have gone on, whatever the downtime says.
	if operation.State == Running || b.timeline.Worked(operation.Units(), mode.Hours, from, to) >= mode.Work {
		operation.Stops = b.downtimeWithin(operation.Units(), operation.Interval)
	}
}

func (b builder) downtimeWithin(units []int, within Interval) (stops []Interval) {
	for _, stop := range timing.Common(b.timeline.DowntimeOf(units), []timing.Interval{ticksOf(b.Shop.Clock, within)}) {
		stops = append(stops, b.interval(schedule.Time(stop.From), schedule.Time(stop.To)))
	}
	return stops
}

// measureLoadsAhead leaves the past out, since it says nothing of where work will have to wait.
func (b builder) measureLoadsAhead() {
	b.Span = Interval{*b.Now, *b.Now}
	for _, op := range b.Operations {
		b.Span.End = max(b.Span.End, op.End)
	}
	ahead := func(i Interval) timing.Interval {
		return ticksOf(b.Shop.Clock, Interval{max(i.Start, *b.Now), max(i.End, *b.Now)})
	}
	available := func(m int, i Interval) timing.Time { return b.timeline.Available(m, ahead(i).From, ahead(i).To) }
	for m := range b.Machines {
		var work, changeovers, occupied timing.Time
		for _, op := range b.Ahead(m) {
			operation := b.Operations[op]
			mode := b.timeline.Mode(op)
			if operation.State == Running {
				rest := ahead(operation.Interval)
				work += b.timeline.Worked(operation.Units(), mode.Hours, rest.From, rest.To)
			} else {
				work += mode.Work
			}
			occupied += available(m, operation.Interval)
			if operation.Machine == m {
				changeovers += available(m, operation.Changeover.Interval)
			}
		}
		machine := &b.Machines[m]
		machine.Work = b.units(work)
		machine.Changeovers = b.units(changeovers)
		if !machine.Unlimited {
			machine.Open = b.units(available(m, b.Span))
			machine.Taken = b.units(occupied + changeovers)
		}
	}
}
