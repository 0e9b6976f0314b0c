package plan

import (
	"github.com/parley/parley/internal/timing"
	"github.com/parley/parley/schedule"
)

// Load is how a machine spends the plan's [Plan.Span].
type Load struct {
	Work, Changeovers float64
	// Open is its working time outside downtime. Taken is the part of that which
	// operations and changeovers keep from other jobs: not, say, a furnace's night.
	// Both are 0 for an unlimited machine.
	Open, Taken float64
}

// Share is the part of the working time that is taken, from 0 to 1.
func (l Load) Share() float64 {
	if l.Open == 0 {
		return 0
	}
	return l.Taken / l.Open
}

func (b builder) measureLoads(slots schedule.Schedule) {
	first, last := slots[0].Start, slots[0].End
	changeovers := make([]timing.Time, len(b.Machines))
	for op, slot := range slots {
		first = min(first, slot.Start)
		last = max(last, slot.End)
		changeovers[slot.Machine] += b.timeline.Changeover(op)
	}
	b.Span = b.interval(first, last)

	occupied := b.Outcome.MachineBusy
	if b.timeline.TracksOccupation {
		occupied = b.Outcome.MachineOccupied
	}
	for m := range b.Machines {
		machine := &b.Machines[m]
		machine.Work = b.Shop.Clock.Units(b.Outcome.MachineBusy[m])
		machine.Changeovers = b.units(changeovers[m])
		if !machine.Unlimited {
			machine.Open = b.units(b.timeline.Available(m, timing.Time(first), timing.Time(last)))
			machine.Taken = b.units(timing.Time(occupied[m]) + changeovers[m])
		}
	}
}

// Bottleneck returns the group of machines, or the lone machine, of whose
// working time the greatest share is taken. That is 0 if no limited machine has work.
func (p *Plan) Bottleneck() (group schedule.Group, share float64) {
	for first := 0; first < len(p.Machines); {
		candidate := p.Shop.GroupOf(first)
		var together Load
		for _, unit := range p.Machines[first:][:candidate.Count] {
			together.Open += unit.Open
			together.Taken += unit.Taken
		}
		if together.Share() > share {
			group = candidate
			share = together.Share()
		}
		first += candidate.Count
	}
	return group, share
}
