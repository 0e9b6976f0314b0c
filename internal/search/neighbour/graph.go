package neighbour

import (
	"slices"

	"github.com/parley/parley/internal/timing"
)

// graph is the disjunctive graph that a [briefTabu] changes: its own copy of a parent's
// timeline, queues and order. An operation's head is its start in the timeline.
type graph struct {
	Parent
	tails    []timing.Time // the longest path from each operation's start to the end
	inDegree []int32       // for measureHeads: the arcs into each operation from those not yet placed
}

// insertion puts op, in one of its alternatives, between two tasks of a machine. Either may be none.
type insertion struct {
	op, before, after int32
	choice            uint16
}

func (g *graph) copyFrom(p *Parent) {
	g.Parent = *p
	g.timeline = new(timing.Timeline)
	g.timeline.CopyFrom(p.timeline)
	g.tasks = g.timeline.Tasks
	g.after = slices.Clone(p.after)
	g.order = slices.Clone(p.order)
	g.tails = make([]timing.Time, len(p.order))
	g.inDegree = make([]int32, len(p.order))
	g.measureTails()
}

// insert changes the queues, and leaves the heads and tails to be measured.
func (g *graph) insert(move insertion) {
	task := &g.tasks[move.op]
	if task.Queues {
		g.link(task.Before, g.after[move.op], task.Machine)
	}
	g.timeline.Assign(int(move.op), move.choice) // sets task.Machine
	g.link(move.before, move.op, task.Machine)
	g.link(move.op, move.after, task.Machine)
}

func (g *graph) link(before, after int32, machine uint16) {
	if before != none {
		g.after[before] = after
	}
	if after != none {
		g.tasks[after].Before = before
	} else {
		g.timeline.Last[machine] = before
	}
}

// measureHeads sorts the operations topologically, and starts each as early as it can. It reports
// false if the queues form a cycle, which transport and downtime can hide from the estimates.
func (g *graph) measureHeads() bool {
	t := g.timeline
	order := g.order[:0]
	for op := range g.inDegree {
		g.inDegree[op] = g.countArcsInto(op)
		if g.inDegree[op] == 0 {
			order = append(order, uint16(op))
		}
	}
	dropArcInto := func(task int32) {
		if task == none {
			return
		}
		op := g.tasks[task].Op
		g.inDegree[op]--
		if g.inDegree[op] == 0 {
			order = append(order, op)
		}
	}
	g.makespan = 0
	for i := 0; i < len(order); i++ { //nolint:intrange // order grows meanwhile
		op := int(order[i])
		t.Place(op)
		g.makespan = max(g.makespan, g.tasks[op].End+t.Operations[op].Wait)
		for later := range t.Successors(op) {
			dropArcInto(int32(later))
		}
		dropArcInto(g.after[op])
		for need := range t.Needs(op) {
			dropArcInto(g.after[need])
		}
	}
	return len(order) == len(g.inDegree)
}

// countArcsInto returns the number of tasks that op comes right after, in its job and on its units.
func (g *graph) countArcsInto(op int) (count int32) {
	for range g.rules.Predecessors(op) {
		count++
	}
	if g.tasks[op].Before != none {
		count++
	}
	for need := range g.timeline.Needs(op) {
		if g.tasks[need].Before != none {
			count++
		}
	}
	return count
}

func (g *graph) measureTails() {
	for _, op := range slices.Backward(g.order) {
		task := &g.tasks[op]
		tail := max(g.jobTail(int32(op), task.Machine), g.tailOf(g.after[op]))
		for need := range g.timeline.Needs(int(op)) {
			tail = max(tail, g.tailOf(g.after[need]))
		}
		g.tails[op] = task.End - task.Start + tail
	}
}

// jobTail is the longest path from the end of op, on machine, through the rest of its job and its assemblies.
func (g *graph) jobTail(op int32, machine uint16) timing.Time {
	if !g.isLast(int(op)) {
		return g.rules.Handover(int(op+1), int(machine), int(g.tasks[op+1].Machine)) + g.tails[op+1]
	}
	var tail timing.Time
	for later := range g.rules.Successors(int(op)) {
		tail = max(tail, g.tails[later])
	}
	return g.rules.Operations[op].Wait + tail
}

func (g *graph) tailOf(task int32) timing.Time {
	if task == none {
		return 0
	}
	return g.tails[g.tasks[task].Op]
}

// arrivalAt returns when op's job would reach another machine, since transport depends on which it is.
func (g *graph) arrivalAt(op int32, machine uint16) timing.Time {
	present := g.tasks[op].Machine
	g.tasks[op].Machine = machine
	arrival := g.timeline.Arrival(int(op))
	g.tasks[op].Machine = present
	return arrival
}

// mayPrecedeJob reports whether the times allow a path from a task to the operation before op in its job.
// Putting op after such a task is safe, but putting it before could close a cycle.
func (g *graph) mayPrecedeJob(task, op int32) bool {
	return task != none && !g.isFirst(int(op)) && (task == op-1 || g.tasks[task].End <= g.tasks[op-1].Start)
}

// mayFollowJob is the mirror of [graph.mayPrecedeJob], for a path from the operation after op to a task.
func (g *graph) mayFollowJob(task, op int32) bool {
	return task != none && !g.isLast(int(op)) && (task == op+1 || g.tasks[task].Start >= g.tasks[op+1].End)
}
