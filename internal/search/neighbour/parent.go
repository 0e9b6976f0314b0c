// Package neighbour makes the candidates of a local search from public facts
// alone: it knows schedules, and nobody's objective.
//
// A neighbour starts as a [Recipe], which wishes a few operations to other
// times or machines. A [Maker] decodes that, lets other operations drop into
// the holes that open, and returns the smallest change that tells the result.
package neighbour

import (
	"slices"

	"github.com/parley/parley/schedule"
)

// none stands for no operation.
const none = -1

// task is an operation in a schedule. Tasks are indexed by operation number.
type task struct {
	start, end schedule.Time
	before     int32 // the machine's previous operation
	machine    uint16
	choice     uint16
}

func endOf(tasks []task, op int32) schedule.Time {
	if op == none {
		return 0
	}
	return tasks[op].end
}

// Parent is a schedule prepared for making its neighbours. Makers may share it.
type Parent struct {
	shop       *schedule.Shop
	chromosome schedule.Chromosome
	tasks      []task
	after      []int32         // the machine's next operation
	last       []int32         // each machine's last operation
	bookmarks  []int32         // each machine's last operation before every stride-th gene
	order      []uint16        // the operations in the chromosome's order
	times      []schedule.Time // the times that order is sorted by
	position   []int32         // each operation's index in order
	waits      []bool          // the operation passes up a hole, so somebody wants it late
	opens      []bool          // the operation is the first of its job
	byEnd      []int           // the jobs by completion time
	makespan   schedule.Time
	typical    schedule.Time // the mean duration
	plain      bool          // no transport or downtime
}

// NewParent prepares a chromosome's schedule. It orders the genes by their start
// times moved 0 to 16 sixteenths, lateness, of the way to the latest that delay
// nobody. Each such order gives the same schedule, but other neighbours.
func NewParent(shop *schedule.Shop, c schedule.Chromosome, lateness int) *Parent {
	plan := shop.Decode(c)
	n := len(plan)
	p := &Parent{
		shop: shop, plain: len(shop.Transport)+len(shop.Downtime) == 0,
		tasks: make([]task, n), after: make([]int32, n), position: make([]int32, n),
		waits: make([]bool, n), opens: make([]bool, n),
		last: slices.Repeat([]int32{none}, len(shop.Machines)),
	}
	p.link(c, plan)
	p.sortGenes(p.blendWithLatest(lateness))
	p.chromosome = schedule.Chromosome{Sequence: make([]uint16, n), Choices: c.Choices}
	last := slices.Repeat([]int32{none}, len(shop.Machines))
	p.bookmarks = make([]int32, 0, (n/p.stride()+1)*len(last))
	for part := range slices.Chunk(p.order, p.stride()) {
		p.bookmarks = append(p.bookmarks, last...)
		p.note(last, part)
	}
	p.bookmarks = append(p.bookmarks, last...)
	for at, op := range p.order {
		p.position[op] = int32(at)
		p.chromosome.Sequence[at] = uint16(shop.JobOf(int(op)))
	}
	for op, t := range p.tasks {
		if t.end > t.start {
			_, displaced := p.earliestHole(p.tasks, t.before, t.machine, p.arrival(p.tasks, op, t.machine), t.end-t.start)
			p.waits[op] = displaced != none
		}
	}
	p.byEnd = make([]int, len(shop.Jobs))
	for job := range p.byEnd {
		p.byEnd[job] = job
	}
	slices.SortStableFunc(p.byEnd, func(a, b int) int { return int(p.tasks[p.lastOf(a)].end - p.tasks[p.lastOf(b)].end) })
	return p
}

// Chromosome returns the chromosome that changes refer to.
func (p *Parent) Chromosome() schedule.Chromosome { return p.chromosome }

// link chains the operations of each machine.
func (p *Parent) link(c schedule.Chromosome, plan schedule.Schedule) {
	next := make([]int, len(p.shop.Jobs))
	for job := range next {
		next[job], _ = p.shop.OperationsOf(job)
		p.opens[next[job]] = true
	}
	var work schedule.Time
	p.order = make([]uint16, 0, len(plan))
	for _, job := range c.Sequence {
		op := next[job]
		next[job]++
		slot := plan[op]
		p.order = append(p.order, uint16(op))
		p.tasks[op] = task{start: slot.Start, end: slot.End, before: none, machine: uint16(slot.Machine), choice: uint16(c.Choice(op))}
		p.after[op] = none
		if slot.End > slot.Start {
			if before := p.last[slot.Machine]; before != none {
				p.tasks[op].before, p.after[before] = before, int32(op)
			}
			p.last[slot.Machine] = int32(op)
		}
		work += slot.End - slot.Start
		p.makespan = max(p.makespan, slot.End)
	}
	p.typical = max(1, work/schedule.Time(len(plan)))
}

func (p *Parent) blendWithLatest(lateness int) []schedule.Time {
	times := make([]schedule.Time, len(p.tasks))
	for _, op := range slices.Backward(p.order) {
		t := p.tasks[op]
		end := t.end
		if !p.closes(int(op)) {
			end = times[op+1]
			if after := p.after[op]; after != none {
				end = min(end, times[after])
			}
		}
		times[op] = end - (t.end - t.start)
	}
	for op, t := range p.tasks {
		times[op] = t.start + (times[op]-t.start)*schedule.Time(lateness)/16
	}
	return times
}

func (p *Parent) sortGenes(times []schedule.Time) {
	keys := make([]uint64, len(times))
	for op, t := range times {
		keys[op] = uint64(min(t, schedule.MaxTime-1))<<16 | uint64(op)
	}
	slices.Sort(keys)
	p.times = times
	for at, key := range keys {
		p.order[at], p.times[at] = uint16(key), schedule.Time(key>>16)
	}
}

func (p *Parent) stride() int { return max(32, 2*len(p.last)) }

// lastBefore appends each machine's last operation among the first genes.
func (p *Parent) lastBefore(last []int32, genes int) []int32 {
	bookmark := genes / p.stride()
	last = append(last, p.bookmarks[bookmark*len(p.last):][:len(p.last)]...)
	p.note(last, p.order[bookmark*p.stride():genes])
	return last
}

func (p *Parent) note(last []int32, operations []uint16) {
	for _, op := range operations {
		if t := &p.tasks[op]; t.end > t.start {
			last[t.machine] = int32(op)
		}
	}
}

func (p *Parent) timeOf(op int) schedule.Time { return p.times[p.position[op]] }

// positionAt returns the position of the first gene at time t or later.
func (p *Parent) positionAt(t schedule.Time) int32 {
	// A binary search with no branch to mispredict: the sign of the difference masks the step.
	at := 0
	for n := len(p.times); n > 1; n -= n / 2 {
		at += n / 2 & int((p.times[at+n/2-1]-t)>>63)
	}
	return int32(at) - int32((p.times[at]-t)>>63)
}

func (p *Parent) closes(op int) bool { return op+1 == len(p.opens) || p.opens[op+1] }

func (p *Parent) lastOf(job int) int {
	_, end := p.shop.OperationsOf(job)
	return end - 1
}

// arrival returns when op's job can be at machine.
func (p *Parent) arrival(tasks []task, op int, machine uint16) schedule.Time {
	if p.opens[op] {
		return p.shop.Jobs[p.shop.JobOf(op)].Release
	}
	return tasks[op-1].end + p.shop.TransportTime(int(tasks[op-1].machine), int(machine))
}

// holeDepth bounds the search for holes, which keeps a decode linear in long queues.
const holeDepth = 24

// earliestHole looks back along a machine, from operation last, for room for
// work of the given duration. It returns the start, and the operation that the
// work goes before, or none if there is no room.
func (p *Parent) earliestHole(tasks []task, last int32, machine uint16, ready, duration schedule.Time) (schedule.Time, int32) {
	start, displaced := schedule.Time(0), int32(none)
	for op, depth := last, 0; op != none && tasks[op].start >= ready+duration && depth < holeDepth; depth++ {
		t, from := &tasks[op], ready
		if t.before != none {
			from = max(from, tasks[t.before].end)
		}
		if from+duration <= t.start && !p.plain {
			from = p.shop.ClearOfDowntime(int(machine), from, duration)
		}
		if from+duration <= t.start {
			start, displaced = from, op
		}
		op = t.before
	}
	return start, displaced
}
