package neighbour

import (
	"math/rand/v2"

	"github.com/parley/parley/internal/timing"
)

// returnToAnchor takes the first operation from op on that has moved, and puts it where the anchor has it:
// on its units, after its predecessor there. Half of the time the rest of its job comes along.
func (m *Maker) returnToAnchor(wishes []Wish, op int, rng *rand.Rand) []Wish {
	if m.Anchor == nil {
		return wishes
	}
	operations := len(m.order)
	for tried := 0; !m.Anchor.HasMoved(m.timeline, op); tried++ {
		if tried == operations {
			return wishes
		}
		op = (op + 1) % operations
	}
	first, end := op, op+1
	if coinToss(rng) {
		first, end = m.shop.OperationsOf(m.shop.JobOf(op))
	}
	for op := first; op < end; op++ {
		anchored := m.Anchor.Tasks[op]
		time := anchored.Start
		if anchored.Before != timing.None {
			time = m.timeOf(int(m.Anchor.Tasks[anchored.Before].Op)) + 1
		}
		wishes = append(wishes, Wish{Op: uint16(op), Choice: anchored.Choice, Time: time, Hold: m.timeline.Hold(op)})
	}
	return wishes
}
