package neighbour

import (
	"slices"

	"github.com/parley/parley/internal/search/calm"
	"github.com/parley/parley/internal/timing"
	"github.com/parley/parley/protocol"
)

// Fill says which operations may drop into holes earlier on their machines.
// Those that may also take another unit of a group, if they are wished or delayed.
type Fill uint8

// The ways to fill holes.
const (
	FillNone Fill = iota
	FillNew       // all but those that passed up a hole in the parent
	FillAll
)

// Wish asks for an operation to be taken up at another time. The rest of its
// job gives way as far as it must, and so do its parts and assemblies.
type Wish struct {
	Op     uint16
	Choice uint16
	Time   timing.Time
	Hold   timing.Time
}

// Recipe describes a neighbour in terms that still make sense for a slightly
// different parent, so that a good one can be tried again.
type Recipe struct {
	Wishes []Wish
	Fill   Fill
}

// Maker moveNumber recipes into changes. It reuses its memory, and serves one goroutine.
type Maker struct {
	*Parent
	// Anchor is what a [Return] goes back to. Without one, that move does nothing.
	Anchor *calm.Anchor

	made timing.Revision
	// slot orders the operations: 2p+1 for the gene at position p, and 2p for
	// one that moves before it. Ties go by operation number.
	slot  []int32
	marks []mark
	// These hold keys. See [Maker.key].
	moved, displaced []uint64

	vacated    []int32  // the positions that the moved genes leave
	sequence   []uint16 // the operations from the first changed gene on
	finder     holeFinder
	path       []int32
	units      []int
	moveNumber []int32
}

type mark uint8

const (
	wished mark = 1 << iota // it moves, or changes its choice or hold
	pinned                  // a wish has picked its units
	pulled                  // the change has moved it
)

// opBits is the width of an operation's number in a key.
const opBits = 16

// key sorts the operations by place, then by number. Operation 5, on its way to
// before position 3, has place 6 and the key 6<<16 | 5.
func (m *Maker) key(op int32) uint64 { return uint64(m.slot[op])<<opBits | uint64(op) }

func positionOf(key uint64) int32 { return int32(key>>opBits) / 2 }

// Use makes p the parent of the neighbours to come.
func (m *Maker) Use(p *Parent) {
	m.Parent = p
	m.slot = slices.Grow(m.slot[:0], len(p.order))[:len(p.order)]
	m.marks = slices.Grow(m.marks[:0], len(p.order))[:len(p.order)]
	for op, at := range p.position {
		m.slot[op] = 2*at + 1
	}
}

// Make appends the recipe's change to change. The fingerprint is the same for
// neighbours that no objective can tell apart, and 0 if one is like the parent.
func (m *Maker) Make(change protocol.Change, recipe Recipe) (_ protocol.Change, fingerprint uint64) {
	m.begin()
	for _, wish := range recipe.Wishes {
		m.applyWish(wish)
	}
	m.decode(m.merge(recipe.Fill), recipe.Fill)
	change = m.describe(change)
	for _, key := range m.moved {
		m.slot[uint16(key)] = 2*m.position[uint16(key)] + 1
	}
	return change, m.fingerprint()
}

// Overrun returns how far the neighbour last made is from feasible: see [timing.Timeline.Overrun].
func (m *Maker) Overrun() timing.Time { return m.made.Overrun() }

// Made returns the timeline of the neighbour last made, which must not be changed.
func (m *Maker) Made() *timing.Timeline { return &m.made.Timeline }

func (m *Maker) begin() {
	m.made.Begin(m.timeline)
	m.moved = m.moved[:0]
	m.displaced = m.displaced[:0]
	clear(m.marks)
}

// applyWish moves an operation, and with it those that it may not pass.
func (m *Maker) applyWish(wish Wish) {
	op, place := int(wish.Op), 2*m.positionAt(wish.Time)
	m.move(op, place)
	if wish.Choice != m.tasks[op].Choice {
		m.marks[op] |= pinned
	}
	m.made.Revise(op, wish.Choice, max(0, min(wish.Hold, m.rules.LatestHold)))
	m.bringForward(op, place, m.timeOf(op)-wish.Time)
	m.putOff(op, place)
}

func (m *Maker) move(op int, place int32) {
	if m.marks[op] == 0 {
		m.moved = append(m.moved, uint64(op))
	}
	m.marks[op] |= wished
	m.slot[op] = place
}

// bringForward moves what op waits for up to its place. A hold among them shortens by as much as op gains.
func (m *Maker) bringForward(op int, place int32, gain timing.Time) {
	for earlier := range m.rules.Predecessors(op) {
		if m.slot[earlier] <= place {
			continue
		}
		if hold := m.made.Hold(earlier); hold > 0 && m.marks[earlier] == 0 {
			m.made.Revise(earlier, m.tasks[earlier].Choice, max(0, hold-max(0, gain)))
		}
		m.move(earlier, place)
		m.bringForward(earlier, place, gain)
	}
}

// putOff moves what waits for op back to its place.
func (m *Maker) putOff(op int, place int32) {
	for later := range m.rules.Successors(op) {
		if m.slot[later] < place {
			m.move(later, place)
			m.putOff(later, place)
		}
	}
}

// merge lays out the sequence from the first changed gene, and returns that gene's position.
func (m *Maker) merge(fill Fill) int {
	first := int32(len(m.order))
	if fill == FillAll {
		first = 0
	}
	m.vacated = m.vacated[:0]
	for i, op := range m.moved {
		m.moved[i] = m.key(int32(op))
		m.vacated = append(m.vacated, m.position[op])
		first = min(first, m.slot[op]/2, m.position[op])
	}
	slices.Sort(m.moved)
	slices.Sort(m.vacated)

	sequence, at, gaps := m.sequence[:0], first, m.vacated
	keep := func(until int32) {
		for ; len(gaps) > 0 && gaps[0] < until; gaps = gaps[1:] {
			sequence = append(sequence, m.order[at:gaps[0]]...)
			at = gaps[0] + 1
		}
		sequence = append(sequence, m.order[at:until]...)
		at = until
	}
	for _, key := range m.moved {
		keep(positionOf(key))
		sequence = append(sequence, uint16(key))
	}
	keep(int32(len(m.order)))
	m.sequence = sequence
	return int(first)
}

// decode schedules the sequence after the parent's first genes, which stand.
func (m *Maker) decode(first int, fill Fill) {
	m.bookmarks.Rewind(&m.made.Timeline, first)
	hasFastPath := m.rules.Classic && fill != FillAll
	var stays []bool
	if fill == FillNew {
		stays = m.skipsHole
	}
	for i := 0; i < len(m.sequence); i++ {
		if hasFastPath {
			i += m.made.AppendClassic(m.sequence[i:], stays)
		}
		if i < len(m.sequence) {
			m.placeNext(int(m.sequence[i]), fill)
		}
	}
}

// placeNext places an operation at the end of its queues, or in a hole if it may.
func (m *Maker) placeNext(op int, fill Fill) {
	t := &m.made
	mayFill := fill == FillAll || fill == FillNew && !m.skipsHole[op]
	if mayFill && m.rules.HasGroups && m.marks[op]&pinned == 0 {
		m.pickUnits(op, fill)
	}
	// The classic fast path does not tell the revision what it changes.
	isStale := t.Requeue(op) || m.rules.Classic
	if !mayFill || !m.mayFindAHole(op) || !m.finder.dropIn(&t.Timeline, op) {
		if isStale {
			t.Place(op)
			t.Placed(op)
		}
		return
	}
	t.Placed(op)
	for _, l := range m.finder.hole {
		if l.after != none {
			m.displaced = append(m.displaced, m.key(int32(t.Tasks[l.after].Op)))
		}
	}
}

// mayFindAHole is a quick look that spares most operations the search.
func (m *Maker) mayFindAHole(op int) bool {
	t := &m.made
	mode, before := t.Mode(op), t.Tasks[op].Before
	if len(mode.Needs) > 0 {
		return true
	}
	return before != none && (m.isFirst(op) || t.Tasks[before].Start >= t.Tasks[op-1].End+mode.Work)
}
