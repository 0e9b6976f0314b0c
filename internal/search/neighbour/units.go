package neighbour

import (
	"slices"

	"github.com/parley/parley/internal/timing"
)

// pickUnits gives an operation, of each group, the unit that is free for it first.
// One that nobody wished elsewhere keeps its units unless it is delayed, which keeps the change short.
func (m *Maker) pickUnits(op int, fill Fill) {
	t := &m.made
	mode := t.Mode(op)
	if mode.Choices == 1 || mode.Work == 0 {
		return
	}
	ready := max(t.Arrival(op), t.Hold(op))
	if fill != FillAll && m.marks[op] == 0 {
		ready = max(ready, m.tasks[op].Start)
	}
	machine := int(t.Tasks[op].Machine)
	if len(mode.Needs) == 0 && m.freeAt(machine, ready, mode.Work) == ready {
		return
	}
	m.units = t.Units(m.units[:0], op, t.Tasks[op].Choice)
	changed := false
	for i, unit := range m.units {
		group := mode.Machines
		if i > 0 {
			group = mode.Needs[i-1]
		}
		m.units[i] = m.firstFree(group, unit, ready, mode.Work)
		if m.units[i] != unit {
			changed = true
		}
	}
	if !changed {
		return
	}
	choice, _ := t.Choice(op, m.units)
	t.Revise(op, choice, t.Hold(op))
	if m.marks[op] == 0 {
		m.marks[op] = wished
		m.moved = append(m.moved, m.key(int32(op)))
	}
}

// firstFree returns the unit of a group that could start the work soonest, by its queue and
// its downtime. Of equals it takes the present one, or else the one that would stand idle least.
func (m *Maker) firstFree(group timing.Group, present int, ready, work timing.Time) int {
	t := &m.made
	best := present
	soonest := m.freeAt(present, ready, work)
	if soonest == ready {
		return present
	}
	for unit := int(group.First); group.Has(unit); unit++ {
		start := m.freeAt(unit, ready, work)
		fitsCloser := start == soonest && best != present && t.EndOf(t.Last[unit]) > t.EndOf(t.Last[best])
		if (start < soonest || fitsCloser) && !slices.Contains(m.units, unit) {
			best = unit
			soonest = start
		}
	}
	return best
}

// freeAt returns when a unit could start the work, at the end of its queue.
func (m *Maker) freeAt(unit int, ready, work timing.Time) timing.Time {
	start := max(ready, m.made.EndOf(m.made.Last[unit]))
	return m.made.UpAgain(unit, start, start+work)
}
