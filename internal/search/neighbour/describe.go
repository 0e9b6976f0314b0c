package neighbour

import (
	"slices"

	"github.com/parley/parley/protocol"
	"github.com/parley/parley/schedule"
)

// describe appends the moves after which a decode that fills no holes gives the
// same schedule. An operation that dropped into a hole must come before the one
// that it displaced, and so must all that it waits for.
//
// Take the genes X A1 A2, where A2 dropped into a hole before X on their machine. At X, describe
// pulls the operation now before it, A2, which first pulls A1. The change gives A1 A2 X.
func (m *Maker) describe(change protocol.Change) protocol.Change {
	m.displaced = append(m.displaced, m.moved...)
	slices.Sort(m.displaced)
	for _, key := range m.displaced {
		op := int32(opOf(key))
		switch {
		case m.marks[op]&wished != 0:
			change = m.pull(change, op, key)
		case m.marks[op] == 0: // it stays, and what now precedes it must come up
			change = m.pullQueues(change, op, key)
		}
	}
	return change
}

// pull moves op up to a key, after whatever it waits for, unless it comes earlier anyway.
func (m *Maker) pull(change protocol.Change, op int32, to uint64) protocol.Change {
	if m.marks[op]&pulled != 0 || m.key(op) < to {
		return change
	}
	m.marks[op] |= pulled
	for earlier := range m.rules.Predecessors(int(op)) {
		change = m.pull(change, int32(earlier), to)
	}
	change = m.pullQueues(change, op, to)
	return append(change, protocol.Move{
		From:   uint16(m.position[op]),
		To:     uint16(positionOf(to)),
		Choice: m.made.Tasks[op].Choice,
		Hold:   schedule.Time(m.made.Hold(int(op))),
	})
}

// pullQueues pulls the operation before op on each of its units.
func (m *Maker) pullQueues(change protocol.Change, op int32, to uint64) protocol.Change {
	tasks := m.made.Tasks
	if before := tasks[op].Before; before != none {
		change = m.pull(change, int32(tasks[before].Op), to)
	}
	for need := range m.made.Needs(int(op)) {
		if before := tasks[need].Before; before != none {
			change = m.pull(change, int32(tasks[before].Op), to)
		}
	}
	return change
}
