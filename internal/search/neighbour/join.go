package neighbour

import (
	"cmp"
	"slices"

	"github.com/parley/parley/protocol"
)

// Join returns the change that makes the moves of two valid ones. It reports
// false if they move the same gene, or together would take a job's genes out of order.
func (m *Maker) Join(a, b protocol.Change) (protocol.Change, bool) {
	both := slices.Concat(a, b)
	slices.SortStableFunc(both, func(x, y protocol.Move) int { return cmp.Compare(x.To, y.To) })

	// moveNumber counts the moved operations from 1, in their new order. One that stays has 0.
	m.moveNumber = append(m.moveNumber[:0], make([]int32, len(m.order))...)
	for i, move := range both {
		op := m.order[move.From]
		if m.moveNumber[op] != 0 {
			return nil, false
		}
		m.moveNumber[op] = int32(1 + i)
	}
	// Each change is in order with the genes that stay, so only two that move can clash.
	for i, move := range both {
		for earlier := range m.rules.Predecessors(int(m.order[move.From])) {
			if m.moveNumber[earlier] > int32(1+i) {
				return nil, false
			}
		}
	}
	return both, true
}
