package protocol

import (
	"fmt"
	"slices"

	"github.com/parley/parley/internal/timing"
	"github.com/parley/parley/schedule"
)

// lineage knows which of a parent's genes must stay in order, and so can check
// a change in time proportional to the change, not to the chromosome.
type lineage struct {
	rules  *timing.Rules
	genes  []gene
	latest []uint16 // by job: the position of its last gene
	first  []uint16 // and of its first
}

type gene struct {
	op uint16
	// The positions of its job's genes on either side; its own if there is none.
	previous, next uint16
	// order is 0 at rest, and on the move counts from 1 through the change.
	order uint16
}

func (l *lineage) trace(shop *schedule.Shop, parent schedule.Chromosome) {
	const none = 1<<16 - 1
	l.rules = timing.Of(shop)
	l.first = slices.Grow(l.first[:0], len(shop.Jobs))[:len(shop.Jobs)]
	l.genes = slices.Grow(l.genes[:0], len(parent.Sequence))[:len(parent.Sequence)]
	l.latest = l.latest[:0]
	for range shop.Jobs {
		l.latest = append(l.latest, none)
	}
	genes, latest := l.genes, l.latest
	for position, job := range parent.Sequence {
		at, previous := uint16(position), latest[job]
		if latest[job] = at; previous == none {
			first, _ := shop.OperationsOf(int(job))
			genes[at] = gene{op: uint16(first), previous: at, next: at}
			l.first[job] = at
		} else {
			genes[at], genes[previous].next = gene{op: genes[previous].op + 1, previous: previous, next: at}, at
		}
	}
}

// check needs a new trace after an error.
func (l *lineage) check(change Change) error {
	genes, to := l.genes, uint16(0)
	for i, m := range change {
		if int(m.From) >= len(genes) || genes[m.From].order != 0 {
			return fmt.Errorf("it moves gene %d, which is missing or has moved already", m.From)
		}
		if m.To < to || int(m.To) > len(genes) {
			return fmt.Errorf("it moves gene %d out of order or past the end", m.From)
		}
		genes[m.From].order, to = uint16(i+1), m.To
	}
	for i, m := range change {
		// Each pair of moved genes is checked once, from the later of the two.
		g := genes[m.From]
		previous, next := genes[g.previous].order, genes[g.next].order
		if int(previous) > i+1 || previous == 0 && g.previous >= m.To || next == 0 && g.next < m.To {
			return fmt.Errorf("it moves gene %d past another of its job", m.From)
		}
		if m.Choice > 0 && int32(m.Choice) >= l.rules.Operations[g.op].Choices {
			return fmt.Errorf("it gives gene %d a machine that its operation does not have", m.From)
		}
		if timing.Time(m.Hold) > l.rules.LatestHold {
			return fmt.Errorf("it holds gene %d until a time out of range", m.From)
		}
		if l.rules.HasAssemblies && !l.partsStayFirst(change, m) {
			return fmt.Errorf("with gene %d, it starts an assembly before a part is through", m.From)
		}
	}
	for _, m := range change {
		genes[m.From].order = 0
	}
	return nil
}

func (l *lineage) partsStayFirst(change Change, m Move) bool {
	operation := &l.rules.Operations[l.genes[m.From].op]
	job := &l.rules.Jobs[operation.Job]
	own := l.newPlace(change, m.From)
	for i := 0; operation.First && i < len(job.Parts); i++ {
		if l.newPlace(change, l.latest[job.Parts[i]]) > own {
			return false
		}
	}
	for i := 0; operation.Last && i < len(job.Assemblies); i++ {
		if l.newPlace(change, l.first[job.Assemblies[i]]) < own {
			return false
		}
	}
	return true
}

// newPlace returns a number that sorts the genes as the change leaves them:
// by position, and those that move before one by their order in the change.
func (l *lineage) newPlace(change Change, position uint16) uint32 {
	const atRest = 1<<16 - 1
	if order := l.genes[position].order; order != 0 {
		return uint32(change[order-1].To)<<16 | uint32(order)
	}
	return uint32(position)<<16 | atRest
}
