package neighbour

import (
	"slices"

	"github.com/parley/parley/protocol"
	"github.com/parley/parley/schedule"
)

// Sketch is [Maker.Make] with [FillNone], but works out no times, which in a large shop are most of the cost.
// Its fingerprint tells only neighbours with the same queues, and [Maker.Made] and [Maker.Overrun] are not to be used.
// The change is empty if it would leave every queue, choice and hold as it is.
func (m *Maker) Sketch(change protocol.Change, wishes []Wish) (_ protocol.Change, fingerprint uint64) {
	m.begin(wishes)
	for i, op := range m.moved {
		m.moved[i] = m.key(int32(op))
	}
	slices.Sort(m.moved)

	add := func(op uint16, difference int64) {
		if difference != 0 { // a sum, since the order of the moves may differ
			spread := (uint64(difference)<<opBits | uint64(op)) * goldenRatio
			fingerprint += (spread ^ spread>>32) * goldenRatio
		}
	}
	for _, key := range m.moved {
		op := opOf(key)
		revised := m.revised[op]
		add(op, int64(revised.Hold-m.timeline.Hold(int(op)))<<opBits)
		add(op, m.tasksPassed(int32(op), key))
		for need := range m.timeline.Needs(int(op)) {
			add(op, m.tasksPassed(need, key))
		}
		if revised.Choice != m.tasks[op].Choice {
			add(op, int64(key)<<opBits|int64(revised.Choice)+1)
		}
	}
	for _, key := range m.moved {
		if op := opOf(key); fingerprint != 0 {
			change = append(change, protocol.Move{
				From:   uint16(m.position[op]),
				To:     uint16(positionOf(key)),
				Choice: m.revised[op].Choice,
				Hold:   schedule.Time(m.revised[op].Hold),
			})
		}
	}
	m.restoreSlots()
	return change, fingerprint
}

// tasksPassed returns how many places a task goes back in its unit's queue for its operation's new key, or forward if below 0.
func (m *Maker) tasksPassed(task int32, key uint64) (passed int64) {
	keyOf := func(other int32) uint64 { return m.key(int32(m.tasks[other].Op)) }
	for before := m.tasks[task].Before; before != none && keyOf(before) > key; before = m.tasks[before].Before {
		passed--
	}
	if passed < 0 {
		return passed
	}
	for after := m.after[task]; after != none && keyOf(after) < key; after = m.after[after] {
		passed++
	}
	return passed
}
