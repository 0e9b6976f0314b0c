package fifo

import (
	"slices"

	"github.com/parley/parley/internal/timing"
)

// mostUnitsTried is how many of a group's units are timed for one operation.
// The one that is free first is nearly always the best; the others are tried
// in case it is down, or needs a changeover.
const mostUnitsTried = 8

// trial is how an operation would run if it were placed next.
type trial struct {
	choice     uint16
	start, end timing.Time
}

// bestTrial finds the units on which a waiting operation starts first. It takes
// those that are free first, then tries others for one place at a time.
func (d *dispatcher) bestTrial(w waiter) trial {
	groups := append([]timing.Group{w.mode.Machines}, w.mode.Needs...)
	held := make([]int, 0, len(groups))
	for _, group := range groups {
		held = append(held, d.freeFirst(group, held, 1)...)
	}
	best := d.try(w.op, held)
	for place, group := range groups {
		if group.Count == 1 || best.start == w.arrival {
			continue
		}
		kept := held[place]
		for _, unit := range d.freeFirst(group, held, mostUnitsTried-1) {
			held[place] = unit
			if other := d.try(w.op, held); other.start < best.start {
				best = other
				kept = unit
			}
		}
		held[place] = kept
	}
	return best
}

// freeFirst returns some of a group's units besides those held, in the order in which they become free.
func (d *dispatcher) freeFirst(group timing.Group, held []int, most int) []int {
	free := func(unit int) timing.Time { return d.EndOf(d.Last[unit]) }
	units := make([]int, 0, most+1)
	for unit := int(group.First); group.Has(unit); unit++ {
		at := len(units)
		for at > 0 && free(unit) < free(units[at-1]) {
			at--
		}
		if at < most && (d.Machines[unit].Unlimited || !slices.Contains(held, unit)) {
			units = slices.Insert(units, at, unit)
			units = units[:min(len(units), most)]
		}
	}
	return units
}

// try places an operation on the given machine and needs, and takes it off them again.
func (d *dispatcher) try(op int, held []int) trial {
	choice, _ := d.Choice(op, held)
	d.Assign(op, choice)
	d.Append(op)
	d.Dequeue(op)
	result := trial{choice: choice, start: d.Tasks[op].Start, end: d.Tasks[op].End}
	if d.OutOfHours(op) { // any alternative that keeps the rules comes first
		result.start += timing.Never
	}
	return result
}
