package neighbour

import (
	"slices"

	"github.com/parley/parley/internal/timing"
)

// applyWish moves an operation, and with it those that it may not pass.
func (m *Maker) applyWish(wish Wish) {
	op := int(wish.Op)
	slot := slotBefore(m.positionAt(wish.Time))
	m.move(op, slot)
	if wish.Choice != m.tasks[op].Choice {
		m.marks[op] |= pinned
	}
	m.revised[op] = Wish{Choice: wish.Choice, Hold: max(0, min(wish.Hold, m.rules.LatestHold))}
	m.advancePredecessors(op, slot, m.timeOf(op)-wish.Time)
	m.delaySuccessors(op, slot)
}

func (m *Maker) move(op int, slot int32) {
	if m.marks[op] == 0 {
		m.moved = append(m.moved, uint64(op))
		m.revised[op] = Wish{Choice: m.tasks[op].Choice, Hold: m.timeline.Hold(op)}
	}
	m.marks[op] |= wished
	m.slot[op] = slot
}

// advancePredecessors moves what op waits for up to its slot. A hold among them shortens by as much as op gains.
func (m *Maker) advancePredecessors(op int, slot int32, gain timing.Time) {
	for earlier := range m.rules.Predecessors(op) {
		if m.slot[earlier] <= slot {
			continue
		}
		hasMoved := m.marks[earlier] != 0
		m.move(earlier, slot)
		if !hasMoved {
			m.revised[earlier].Hold = max(0, m.revised[earlier].Hold-max(0, gain))
		}
		m.advancePredecessors(earlier, slot, gain)
	}
}

// delaySuccessors moves what waits for op back to its slot.
func (m *Maker) delaySuccessors(op int, slot int32) {
	for later := range m.rules.Successors(op) {
		if m.slot[later] < slot {
			m.move(later, slot)
			m.delaySuccessors(later, slot)
		}
	}
}

// merge lays out the sequence from the first changed gene, and returns that gene's position.
//
// In the parent A B C D E, let D move to before B. Then A stands, position 3 is vacated,
// the sequence is D B C E, and the result is 1.
func (m *Maker) merge(fill Fill) int {
	first := int32(len(m.order))
	if fill == FillAll { // any operation may find a hole
		first = 0
	}
	m.vacated = m.vacated[:0]
	for i, op := range m.moved {
		key := m.key(int32(op))
		m.moved[i] = key
		m.vacated = append(m.vacated, m.position[op])
		first = min(first, positionOf(key), m.position[op])
	}
	slices.Sort(m.moved)
	slices.Sort(m.vacated)

	sequence := m.sequence[:0]
	vacated := m.vacated
	at := first
	copyUnmoved := func(until int32) {
		for len(vacated) > 0 && vacated[0] < until {
			sequence = append(sequence, m.order[at:vacated[0]]...)
			at = vacated[0] + 1
			vacated = vacated[1:]
		}
		sequence = append(sequence, m.order[at:until]...)
		at = until
	}
	for _, key := range m.moved {
		copyUnmoved(positionOf(key))
		sequence = append(sequence, opOf(key))
	}
	copyUnmoved(int32(len(m.order)))
	m.sequence = sequence
	return int(first)
}
