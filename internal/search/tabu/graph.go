package tabu

import (
	"slices"

	"github.com/parley/parley/internal/timing"
)

// node is an operation in the disjunctive graph. Its neighbours are indexes, and
// the graph's last node stands for none: it takes no time, and has no head or tail.
type node struct {
	work timing.Time
	// release is the operation's own earliest start, and lag the time from its end until its job can go on.
	release, lag timing.Time
	// head is its earliest start, and tail the longest path from its start to the end.
	head, tail timing.Time

	jobBefore, jobAfter         int32
	machineBefore, machineAfter int32
}

// graph is a schedule in working time, with every operation as early as it can be.
type graph struct {
	nodes    []node
	none     int32
	lasts    []int32 // each job's last operation
	order    []int32 // each operation after those that it waits for
	position []int32 // in order
	makespan timing.Time

	// For reorder.
	isCarried []bool
	carried   []int32
}

// newGraph takes a timeline that [Suits] the search, and an order in which it can be decoded.
func newGraph(t *timing.Timeline, order []uint16) *graph {
	n := len(order)
	g := &graph{
		nodes:     make([]node, n+1),
		none:      int32(n),
		position:  make([]int32, n+1),
		isCarried: make([]bool, n+1),
	}
	hours := t.Modes[0].Hours
	for op := range g.nodes {
		g.nodes[op] = node{jobBefore: g.none, jobAfter: g.none, machineBefore: g.none, machineAfter: g.none}
	}
	for at, gene := range order {
		op := int32(gene)
		operation := t.Operations[gene]
		g.order = append(g.order, op)
		g.position[op] = int32(at)
		own := &g.nodes[op]
		own.work = t.Mode(int(op)).Work
		own.release = hours.Between(0, max(t.Jobs[operation.Job].Release, t.Hold(int(op)), t.Mode(int(op)).NotBefore))
		own.lag = operation.Wait
		if !operation.First {
			own.jobBefore = op - 1
		}
		if operation.Last {
			g.lasts = append(g.lasts, op)
		} else {
			own.jobAfter = op + 1
			own.lag = t.Handover(int(op+1), int(t.Tasks[op].Machine), int(t.Tasks[op+1].Machine))
		}
		if before := t.Tasks[op].Before; before != timing.None {
			g.link(before, op)
		}
	}
	g.measure(0, n-1)
	return g
}

func (g *graph) link(before, after int32) {
	g.nodes[before].machineAfter = after
	g.nodes[after].machineBefore = before
}

func (g *graph) end(op int32) timing.Time { return g.nodes[op].head + g.nodes[op].work }

// arrival returns when an operation's job is ready for it.
func (g *graph) arrival(op int32) timing.Time {
	before := &g.nodes[g.nodes[op].jobBefore]
	return max(g.nodes[op].release, before.head+before.work+before.lag)
}

// jobTail returns the longest path from an operation's end through the rest of its job.
func (g *graph) jobTail(op int32) timing.Time {
	return g.nodes[op].lag + g.nodes[g.nodes[op].jobAfter].tail
}

// measure brings the heads and tails up to date after a change between two positions of the order.
func (g *graph) measure(first, last int) {
	nodes := g.nodes
	for _, op := range g.order[first:] {
		nodes[op].head = max(g.arrival(op), g.end(nodes[op].machineBefore))
	}
	for _, op := range slices.Backward(g.order[:last+1]) {
		own := &nodes[op]
		own.tail = own.work + max(own.lag+nodes[own.jobAfter].tail, nodes[own.machineAfter].tail)
	}
	g.makespan = 0
	for _, op := range g.lasts {
		g.makespan = max(g.makespan, g.end(op)+nodes[op].lag)
	}
}

// move takes an operation past others on its machine, to just beyond the last of them. That must close no cycle.
func (g *graph) move(op, beyond int32) {
	own := &g.nodes[op]
	from := int(g.position[op])
	to := int(g.position[beyond])
	g.link(own.machineBefore, own.machineAfter)
	if from < to {
		g.link(op, g.nodes[beyond].machineAfter)
		g.link(beyond, op)
		g.reorder(from, to, 1)
	} else {
		g.link(g.nodes[beyond].machineBefore, op)
		g.link(op, beyond)
		g.reorder(from, to, -1)
	}
	g.measure(min(from, to), max(from, to))
}

// reorder carries the operation at one position to another, in a direction, with all between that must stay on its far side.
//
// In the order A1 A2 B1 C1, let A1 move beyond C1 on their machine. A2 waits for A1 and is carried along: B1 C1 A1 A2.
func (g *graph) reorder(from, to, direction int) {
	g.carried = g.carried[:0]
	free := from
	put := func(op int32) {
		g.order[free] = op
		g.position[op] = int32(free)
		free += direction
	}
	for at := from; at != to+direction; at += direction {
		op := g.order[at]
		inJob := g.nodes[op].jobBefore
		onMachine := g.nodes[op].machineBefore
		if direction < 0 {
			inJob = g.nodes[op].jobAfter
			onMachine = g.nodes[op].machineAfter
		}
		if at == from || g.isCarried[inJob] || g.isCarried[onMachine] {
			g.isCarried[op] = true
			g.carried = append(g.carried, op)
		} else {
			put(op)
		}
	}
	for _, op := range g.carried {
		g.isCarried[op] = false
		put(op)
	}
}
