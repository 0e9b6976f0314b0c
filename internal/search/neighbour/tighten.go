package neighbour

import (
	"math/rand/v2"
	"slices"

	"github.com/parley/parley/internal/search/tabu"
	"github.com/parley/parley/protocol"
)

// Tighten appends the change to a far neighbour: the shortest other schedule
// that a tabu search meets. The makespan is public, so the search asks nobody;
// the parties then rank its result like any other candidate.
//
// A plain job shop gets so many steps of package tabu. Any other gets a brief search that knows more of its rules.
func (m *Maker) Tighten(change protocol.Change, steps int, rng *rand.Rand) (_ protocol.Change, fingerprint uint64) {
	m.begin(nil)
	m.made.Begin(m.timeline)
	if tabu.Suits(m.rules) {
		m.tightenPlainShop(steps, rng)
	} else {
		m.tightenAnyShop(rng)
	}
	// Any queue may have changed, so describe must look at every operation.
	for _, op := range m.order {
		if m.made.Tasks[op].Choice != m.tasks[op].Choice {
			m.marks[op] = wished
			m.moved = append(m.moved, m.key(int32(op)))
		} else {
			m.displaced = append(m.displaced, m.key(int32(op)))
		}
	}
	return m.describe(change), m.fingerprint()
}

// IsLonger reports whether the neighbour last made has a greater makespan than its parent.
func (m *Maker) IsLonger() bool {
	return slices.ContainsFunc(m.byCompletion, func(job int) bool { return m.made.Completion(job) > m.makespan })
}

func (m *Maker) tightenPlainShop(steps int, rng *rand.Rand) {
	order := tabu.Shorten(m.timeline, m.order, steps, rng)
	if order == nil {
		return
	}
	m.bookmarks.Rewind(&m.made.Timeline, 0)
	for _, op := range order {
		m.made.Append(int(op))
	}
}

func (m *Maker) tightenAnyShop(rng *rand.Rand) {
	newBriefTabu(m.Parent, rng).run(&m.made.Timeline)
}
