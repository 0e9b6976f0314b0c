// Package fifo plans a shop first come, first served: whenever a machine is
// free it takes the job that has waited longest. It asks no party anything.
//
// No job overtakes another at a machine, so the machine waits with the first in
// line for working hours, a changeover or a unit that it needs. The units of a
// group share one line. A job with alternatives stands in each of their lines,
// and goes where it can start first. Jobs that arrive together keep the shop's order.
package fifo

import (
	"cmp"

	"github.com/parley/parley/internal/timing"
	"github.com/parley/parley/schedule"
)

// Plan is a shop's schedule first come, first served.
type Plan struct {
	Chromosome schedule.Chromosome // of the shop's [schedule.Shop.Rest]
	// Overruns lists the jobs that miss their deadline, or the last working hours
	// that suit them. The schedule keeps every other rule, so without any it is feasible.
	Overruns []int
}

// Dispatch plans a shop. The same shop always gets the same plan.
func Dispatch(shop *schedule.Shop) Plan {
	shop = shop.Rest()
	d := newDispatcher(timing.Of(shop))
	var plan Plan
	for range d.Operations {
		op := d.startNext()
		plan.Chromosome.Sequence = append(plan.Chromosome.Sequence, uint16(d.Operations[op].Job))
	}
	for op := 0; shop.Flexible() && op < len(d.Operations); op++ {
		plan.Chromosome.Choices = append(plan.Chromosome.Choices, d.Tasks[op].Choice)
	}
	for job := range d.Jobs {
		if d.OverrunOf(job) > 0 {
			plan.Overruns = append(plan.Overruns, d.WholeJob(job))
		}
	}
	return plan
}

// dispatcher starts operations in the order of the clock.
type dispatcher struct {
	*timing.Timeline
	lines   []line // by a group's first unit
	offers  queue[offer]
	started []bool    // by operation
	awaited []int     // by operation: its predecessors that have not started
	waiting [][]*line // by operation: the lines that it stands in
}

// line is the operations that wait for one group of machines.
type line struct {
	queue[waiter]
	// turn counts the line's offers. Only the latest stands.
	turn int
}

// waiter is an operation in a line.
type waiter struct {
	op      int
	mode    *timing.Mode
	arrival timing.Time
}

func (w waiter) Compare(other waiter) int {
	return cmp.Or(cmp.Compare(w.arrival, other.arrival), cmp.Compare(w.op, other.op))
}

// offer is when the first of a line could start, as things stood when it was made.
type offer struct {
	waiter
	trial
	line *line
	turn int
}

func (o offer) Compare(other offer) int {
	return cmp.Or(
		cmp.Compare(o.start, other.start),
		o.waiter.Compare(other.waiter),
		cmp.Compare(o.end, other.end),
		cmp.Compare(o.choice, other.choice),
	)
}

func newDispatcher(rules *timing.Rules) *dispatcher {
	d := &dispatcher{
		Timeline: rules.NewTimeline(),
		lines:    make([]line, len(rules.Machines)),
		started:  make([]bool, len(rules.Operations)),
		awaited:  make([]int, len(rules.Operations)),
		waiting:  make([][]*line, len(rules.Operations)),
	}
	for op := range rules.Operations {
		for range rules.Predecessors(op) {
			d.awaited[op]++
		}
		if d.awaited[op] == 0 {
			d.arrive(op)
		}
	}
	return d
}

// startNext places the operation that can start first, and returns it.
func (d *dispatcher) startNext() int {
	for {
		next := d.offers.pop()
		if next.turn != next.line.turn {
			continue
		}
		// Another line may have taken a unit that the offer counted on.
		if next.trial != d.bestTrial(next.waiter) {
			d.renewOffer(next.line)
			continue
		}
		d.start(next.op, next.choice)
		return next.op
	}
}

func (d *dispatcher) start(op int, choice uint16) {
	d.Assign(op, choice)
	d.Append(op)
	d.started[op] = true
	for _, l := range d.waiting[op] {
		d.renewOffer(l)
	}
	for successor := range d.Successors(op) {
		d.awaited[successor]--
		if d.awaited[successor] == 0 {
			d.arrive(successor)
		}
	}
}

// arrive puts an operation into the line of each of its alternatives.
func (d *dispatcher) arrive(op int) {
	modes := d.ModesOf(op)
	firstChoice := int32(0)
	for i := range modes {
		d.Assign(op, uint16(firstChoice))
		firstChoice += modes[i].Choices
		l := d.lineOf(&modes[i])
		l.push(waiter{op: op, mode: &modes[i], arrival: d.Arrival(op)})
		d.waiting[op] = append(d.waiting[op], l)
		if l.first().op == op {
			d.renewOffer(l)
		}
	}
}

// lineOf gives a line of its own to work that waits for no other.
func (d *dispatcher) lineOf(mode *timing.Mode) *line {
	machine := mode.Machines.First
	if mode.Work == 0 || d.Machines[machine].Unlimited && len(mode.Needs) == 0 {
		return new(line)
	}
	return &d.lines[machine]
}

func (d *dispatcher) renewOffer(l *line) {
	l.turn++
	for l.Len() > 0 && d.started[l.first().op] {
		l.pop()
	}
	if l.Len() > 0 {
		d.offers.push(offer{waiter: l.first(), trial: d.bestTrial(l.first()), line: l, turn: l.turn})
	}
}
