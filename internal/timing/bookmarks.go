package timing

import "slices"

// Bookmarks lets a decode start partway through an order of operations, for a
// candidate that differs from its parent only from there on.
type Bookmarks struct {
	whole  *Timeline
	order  []uint16
	stride int
	last   []int32 // Timeline.Last before every stride-th operation, and at the end
}

// leastStride keeps the bookmarks of a shop with few machines from costing more than they save.
const leastStride = 32

// Mark notes a timeline whose units take their operations in the given order. It keeps both.
func (b *Bookmarks) Mark(whole *Timeline, order []uint16) {
	machines := len(whole.Machines)
	b.whole = whole
	b.order = order
	b.stride = max(leastStride, 2*machines)
	b.last = b.last[:0]
	for range machines {
		b.last = append(b.last, None)
	}
	for part := range slices.Chunk(order, b.stride) {
		b.last = append(b.last, b.last[len(b.last)-machines:]...)
		b.advance(b.last[len(b.last)-machines:], part)
	}
}

// Rewind sets each unit's last task in t to what it was after so many operations of the order.
func (b *Bookmarks) Rewind(t *Timeline, operations int) {
	bookmark := operations / b.stride
	copy(t.Last, b.last[bookmark*len(t.Last):])
	b.advance(t.Last, b.order[bookmark*b.stride:operations])
}

func (b *Bookmarks) advance(last []int32, operations []uint16) {
	note := func(index int32) {
		if task := &b.whole.Tasks[index]; task.Queues {
			last[task.Machine] = index
		}
	}
	for _, op := range operations {
		note(int32(op))
		for need := range b.whole.Needs(int(op)) {
			note(need)
		}
	}
}
