package neighbour

import (
	"slices"

	"github.com/parley/parley/protocol"
	"github.com/parley/parley/schedule"
)

// Fill says which operations may drop into holes earlier on their machines.
type Fill uint8

// The ways to fill holes.
const (
	FillNone Fill = iota
	FillNew       // all but those that passed up a hole in the parent
	FillAll
)

// Wish asks for an operation to be taken up at another time. The rest of its
// job gives way as far as it must.
type Wish struct {
	Op     uint16
	Choice uint16
	Time   schedule.Time
}

// Recipe describes a neighbour in terms that still make sense for a slightly
// different parent, so that a good one can be tried again.
type Recipe struct {
	Wishes []Wish
	Fill   Fill
}

// Maker turns recipes into changes. It reuses its memory, and serves one goroutine.
type Maker struct {
	*Parent
	tasks []task
	last  []int32
	// place orders the operations: 2p+1 for the gene at position p, and 2p for
	// one that moves before it. Ties go by operation number.
	place []int32
	marks []mark
	// These hold keys: place<<16 | operation.
	moved, displaced []uint64

	gaps     []int32  // the positions that the moved genes leave
	sequence []uint16 // the operations from the first changed gene on
	path     []int32
}

type mark uint8

const (
	wished mark = 1 << iota // the recipe moves it
	pulled                  // the change has moved it
)

// Use makes p the parent of the neighbours to come.
func (m *Maker) Use(p *Parent) {
	m.Parent = p
	m.place = slices.Grow(m.place[:0], len(p.tasks))[:len(p.tasks)]
	m.marks = slices.Grow(m.marks[:0], len(p.tasks))[:len(p.tasks)]
	for op, at := range p.position {
		m.place[op] = 2*at + 1
	}
}

// Make appends the recipe's change to change. The fingerprint is the same for
// neighbours that no objective can tell apart, and 0 if one is like the parent.
func (m *Maker) Make(change protocol.Change, recipe Recipe) (_ protocol.Change, fingerprint uint64) {
	m.begin()
	for _, wish := range recipe.Wishes {
		m.grant(wish)
	}
	m.decode(m.merge(recipe.Fill), recipe.Fill)
	change = m.describe(change)
	for _, key := range m.moved {
		m.place[uint16(key)] = 2*m.position[uint16(key)] + 1
	}
	return change, m.fingerprint()
}

func (m *Maker) begin() {
	m.tasks, m.moved, m.displaced = append(m.tasks[:0], m.Parent.tasks...), m.moved[:0], m.displaced[:0]
	clear(m.marks)
}

func (m *Maker) key(op int32) uint64 { return uint64(m.place[op])<<16 | uint64(op) }

// grant moves an operation, and with it those of its job that it would pass.
func (m *Maker) grant(wish Wish) {
	op, place := int(wish.Op), 2*m.positionAt(wish.Time)
	m.move(op, place)
	if t := &m.tasks[op]; t.choice != wish.Choice {
		a := m.shop.Operation(op)[wish.Choice]
		t.choice, t.machine, t.end = wish.Choice, uint16(a.Machine), t.start+a.Duration
	}
	for o := op; !m.opens[o] && m.place[o-1] > place; o-- {
		m.move(o-1, place)
	}
	for o := op; !m.closes(o) && m.place[o+1] < place; o++ {
		m.move(o+1, place)
	}
}

func (m *Maker) move(op int, place int32) {
	if m.marks[op] == 0 {
		m.moved = append(m.moved, uint64(op))
	}
	m.marks[op], m.place[op] = wished, place
}

// merge lays out the sequence from the first changed gene, and returns that gene's position.
func (m *Maker) merge(fill Fill) int {
	first := int32(len(m.order))
	if fill == FillAll {
		first = 0
	}
	m.gaps = m.gaps[:0]
	for i, op := range m.moved {
		m.moved[i], m.gaps = m.key(int32(op)), append(m.gaps, m.position[op])
		first = min(first, m.place[op]/2, m.position[op])
	}
	slices.Sort(m.moved)
	slices.Sort(m.gaps)
	sequence, at, gaps := m.sequence[:0], first, m.gaps
	keep := func(until int32) {
		for ; len(gaps) > 0 && gaps[0] < until; gaps = gaps[1:] {
			sequence, at = append(sequence, m.order[at:gaps[0]]...), gaps[0]+1
		}
		sequence, at = append(sequence, m.order[at:until]...), until
	}
	for _, key := range m.moved {
		keep(int32(key >> 17))
		sequence = append(sequence, uint16(key))
	}
	keep(int32(len(m.order)))
	m.sequence = sequence
	return int(first)
}

// decode schedules the sequence after the parent's first genes, which stand.
func (m *Maker) decode(first int, fill Fill) {
	m.last = m.lastBefore(m.last[:0], first)
	tasks, last, opens, plain := m.tasks, m.last, m.opens, m.plain
	for _, op := range m.sequence {
		t := &tasks[op]
		duration := t.end - t.start
		var start schedule.Time
		if plain && !opens[op] {
			start = tasks[op-1].end
		} else {
			start = m.arrival(tasks, int(op), t.machine)
		}
		before := last[t.machine]
		if duration == 0 {
			t.start, t.end, t.before = start, start, none
			continue
		}
		if before != none {
			if fill != FillNone && tasks[before].start >= start+duration && (fill == FillAll || !m.waits[op]) {
				if hole, next := m.earliestHole(tasks, before, t.machine, start, duration); next != none {
					t.start, t.end, t.before = hole, hole+duration, tasks[next].before
					tasks[next].before = int32(op)
					m.displaced = append(m.displaced, m.key(next))
					continue
				}
			}
			start = max(start, tasks[before].end)
		}
		if !plain {
			start = m.shop.ClearOfDowntime(int(t.machine), start, duration)
		}
		t.start, t.end, t.before = start, start+duration, before
		last[t.machine] = int32(op)
	}
}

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
			change = m.pull(change, m.tasks[op].before, key)
		}
	}
	return change
}

// pull moves op up to a key, after whatever it waits for, unless it comes earlier anyway.
func (m *Maker) pull(change protocol.Change, op int32, to uint64) protocol.Change {
	if op == none || m.marks[op]&pulled != 0 || m.key(op) < to {
		return change
	}
	m.marks[op] |= pulled
	if !m.opens[op] {
		change = m.pull(change, op-1, to)
	}
	change = m.pull(change, m.tasks[op].before, to)
	return append(change, protocol.Move{From: uint16(m.position[op]), To: uint16(to >> 17), Choice: m.tasks[op].choice})
}

func (m *Maker) fingerprint() uint64 {
	var sum uint64
	add := func(difference schedule.Time) { sum = (sum + uint64(difference)) * 0x9e3779b97f4a7c15 }
	for _, job := range m.byEnd {
		op := m.lastOf(job)
		add(m.tasks[op].end - m.Parent.tasks[op].end)
	}
	for machine, op := range m.last {
		add(endOf(m.tasks, op) - endOf(m.Parent.tasks, m.Parent.last[machine]))
	}
	for _, key := range m.moved {
		if op := uint16(key); m.tasks[op].choice != m.Parent.tasks[op].choice {
			add(schedule.Time(op)<<16 | schedule.Time(m.tasks[op].choice+1))
		}
	}
	return sum
}
