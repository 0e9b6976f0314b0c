package neighbour

import (
	"slices"

	"github.com/parley/parley/internal/timing"
	"github.com/parley/parley/protocol"
	"github.com/parley/parley/schedule"
)

// describe appends the moves after which a decode that fills no holes gives the
// same schedule. An operation that dropped into a hole must come before the one
// that it displaced, and so must all that it waits for.
func (m *Maker) describe(change protocol.Change) protocol.Change {
	m.displaced = append(m.displaced, m.moved...)
	slices.Sort(m.displaced)
	for _, key := range m.displaced {
		if op := int32(uint16(key)); m.marks[op]&wished != 0 {
			change = m.pull(change, op, key)
		} else if m.marks[op] == 0 {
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
		From: uint16(m.position[op]), To: uint16(positionOf(to)),
		Choice: m.made.Tasks[op].Choice, Hold: schedule.Time(m.made.Hold(int(op))),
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

// fingerprint hashes how the neighbour differs from the parent.
func (m *Maker) fingerprint() uint64 {
	const goldenRatio = 0x9e3779b97f4a7c15 // spreads each difference over all bits
	made, was := &m.made, m.timeline
	var sum uint64
	add := func(difference timing.Time) { sum = (sum + uint64(difference)) * goldenRatio }
	for _, job := range m.byCompletion {
		op := m.lastOf(job)
		add(made.Tasks[op].End - was.Tasks[op].End)
	}
	for machine, task := range made.Last {
		add(made.EndOf(task) - was.EndOf(was.Last[machine]))
	}
	for _, key := range m.moved {
		if op := uint16(key); made.Tasks[op].Choice != was.Tasks[op].Choice {
			add(timing.Time(op)<<opBits | timing.Time(made.Tasks[op].Choice+1))
		}
	}
	// Changeovers, how late jobs can start, and how far a plan has moved depend on the order on every unit.
	orderMatters := m.shop.Version >= 2 || m.rules.Past != nil
	for task := 0; orderMatters && task < len(made.Tasks); task++ {
		if difference := made.Tasks[task].Before - was.Tasks[task].Before; difference != 0 {
			add(timing.Time(task)<<(2*opBits) + timing.Time(difference))
		}
	}
	return sum
}
