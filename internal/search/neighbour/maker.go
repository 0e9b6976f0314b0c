package neighbour

import (
	"slices"

	"github.com/parley/parley/internal/search/calm"
	"github.com/parley/parley/internal/timing"
	"github.com/parley/parley/protocol"
)

// Maker turns recipes into changes. It reuses its memory, and serves one goroutine.
type Maker struct {
	*Parent
	// Anchor is what a [Return] goes back to. Without one, that move does nothing.
	Anchor *calm.Anchor

	made  timing.Revision // the neighbour
	slot  []int32         // by operation: its place in the neighbour's sequence. See key.go.
	marks []mark          // by operation
	// revised has the new choice and hold of each operation that a wish has moved.
	revised []Wish
	// moved has the keys of the wished operations. Until [Maker.merge], they lack their slots.
	moved []uint64
	// displaced has the keys of the operations before which another dropped into a hole.
	displaced []uint64

	// Working memory.
	vacated    []int32  // the positions that the moved genes leave
	sequence   []uint16 // the operations from the first changed gene on
	finder     holeFinder
	causes     []cause // by operation, as far as known
	path       []int32 // a critical path, or the jobs of an assembly
	units      []int   // an operation's machine, and then its needs
	moveNumber []int32 // for Join
}

// mark is a set of flags for what has happened to an operation.
type mark uint8

const (
	wished mark = 1 << iota // it moves, or changes its choice or hold
	pinned                  // a wish has picked its units
	pulled                  // the change has moved it
)

// Use makes p the parent of the neighbours to come.
func (m *Maker) Use(p *Parent) {
	m.Parent = p
	operations := len(p.order)
	m.slot = slices.Grow(m.slot[:0], operations)[:operations]
	m.marks = slices.Grow(m.marks[:0], operations)[:operations]
	m.revised = slices.Grow(m.revised[:0], operations)[:operations]
	m.causes = append(m.causes[:0], make([]cause, operations)...)
	for op, at := range p.position {
		m.slot[op] = slotAt(at)
	}
}

// Make appends the recipe's change to change. The fingerprint is the same for
// neighbours that no objective can tell apart, and 0 if one is like the parent.
func (m *Maker) Make(change protocol.Change, recipe Recipe) (_ protocol.Change, fingerprint uint64) {
	m.begin(recipe.Wishes)
	m.made.Begin(m.timeline)
	for _, op := range m.moved {
		m.made.Revise(int(op), m.revised[op].Choice, m.revised[op].Hold)
	}
	firstChanged := m.merge(recipe.Fill)
	m.decode(firstChanged, recipe.Fill)
	change = m.describe(change)
	m.restoreSlots()
	return change, m.fingerprint()
}

// Overrun returns how far the neighbour last made is from feasible: see [timing.Timeline.Overrun].
func (m *Maker) Overrun() timing.Time { return m.made.Overrun() }

// Made returns the timeline of the neighbour last made, which must not be changed.
func (m *Maker) Made() *timing.Timeline { return &m.made.Timeline }

func (m *Maker) begin(wishes []Wish) {
	m.moved = m.moved[:0]
	m.displaced = m.displaced[:0]
	clear(m.marks)
	for _, wish := range wishes {
		m.applyWish(wish)
	}
}

func (m *Maker) restoreSlots() {
	for _, key := range m.moved {
		op := opOf(key)
		m.slot[op] = slotAt(m.position[op])
	}
}
