package protocol

import (
	"fmt"
	"math"
	"slices"

	"github.com/parley/parley/internal/timing"
	"github.com/parley/parley/schedule"
)

// lineage knows which of a parent's genes must stay in order, and so can check
// a change in time proportional to the change, not to the chromosome.
type lineage struct {
	rules *timing.Rules
	genes []gene
	last  []uint16 // by job: the position of its last gene
	first []uint16 // and of its first
}

type gene struct {
	op uint16
	// The positions of its job's genes on either side; its own if there is none.
	previous, next uint16
	// order is 0 at rest, and on the move counts from 1 through the change.
	order uint16
}

func (l *lineage) trace(shop *schedule.Shop, parent schedule.Chromosome) {
	const none = math.MaxUint16 // past any position
	l.rules = timing.Of(shop)
	l.first = slices.Grow(l.first[:0], len(shop.Jobs))[:len(shop.Jobs)]
	l.genes = slices.Grow(l.genes[:0], len(parent.Sequence))[:len(parent.Sequence)]
	l.last = l.last[:0]
	for range shop.Jobs {
		l.last = append(l.last, none)
	}
	genes := l.genes
	last := l.last
	for position, job := range parent.Sequence {
		at := uint16(position)
		previous := last[job]
		last[job] = at
		if previous == none {
			first, _ := shop.OperationsOf(int(job))
			genes[at] = gene{op: uint16(first), previous: at, next: at}
			l.first[job] = at
		} else {
			genes[at] = gene{op: genes[previous].op + 1, previous: previous, next: at}
			genes[previous].next = at
		}
	}
}

// check needs a new trace after an error.
func (l *lineage) check(change Change) error {
	genes := l.genes
	var to uint16
	for i, m := range change {
		if int(m.From) >= len(genes) || genes[m.From].order != 0 {
			return fmt.Errorf("it moves gene %d, which is missing or has moved already", m.From)
		}
		if m.To < to || int(m.To) > len(genes) {
			return fmt.Errorf("it moves gene %d out of order or past the end", m.From)
		}
		genes[m.From].order = uint16(i + 1)
		to = m.To
	}
	for i, m := range change {
		// Each pair of moved genes is checked once, from the later of the two.
		g := genes[m.From]
		previousOrder := genes[g.previous].order
		passesPrevious := int(previousOrder) > i+1 || previousOrder == 0 && g.previous >= m.To
		passesNext := genes[g.next].order == 0 && g.next < m.To
		if passesPrevious || passesNext {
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
	if operation.First {
		for _, part := range job.Parts {
			if l.newPlace(change, l.last[part]) > own {
				return false
			}
		}
	}
	if operation.Last {
		for _, assembly := range job.Assemblies {
			if l.newPlace(change, l.first[assembly]) < own {
				return false
			}
		}
	}
	return true
}

// newPlace returns a number that sorts the genes as the change leaves them:
// by position, and those that move before one by their order in the change.
//
// The position is the high half. The second move, to 7, gives 0x0007_0002, and so comes
// before the gene that stays at 7, which has 0x0007_ffff.
func (l *lineage) newPlace(change Change, position uint16) uint32 {
	const atRest = math.MaxUint16
	if order := l.genes[position].order; order != 0 {
		return uint32(change[order-1].To)<<16 | uint32(order)
	}
	return uint32(position)<<16 | atRest
}
