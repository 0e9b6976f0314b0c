package batch

import (
	"slices"

	"github.com/parley/parley/protocol"
	"github.com/parley/parley/schedule"
)

// vector holds one entry of the state for each lane.
type vector [width]int32

// vectorStep is a step that only some lanes take. The assembly knows this layout.
type vectorStep struct {
	job, resource uint16
	duration      int32
	lanes         uint32
}

// vectors is [lanes] in assembly. It serves the shops of [classic] whose times fit 32 bits, on processors with AVX2.
type vectors struct {
	state   []vector
	program []vectorStep
	slots   []int32 // by position: where the program takes the next step moved before it
}

func (l *vectors) decode(d *classic, changes []protocol.Change, visit Visit) {
	l.state = slices.Grow(l.state[:0], len(d.fresh))[:len(d.fresh)]
	state := d.reset()
	for group := range slices.Chunk(changes, width) {
		for i, t := range d.fresh {
			l.state[i] = vector{}
			for lane := 0; t != 0 && lane < width; lane++ {
				l.state[i][lane] = int32(t)
			}
		}
		l.compile(d, group)
		runVectors(&l.state[0], l.program)
		for lane, change := range group {
			for i := range state {
				state[i] = schedule.Time(l.state[i][lane%width])
			}
			visit(d.outcome(state, change))
		}
	}
}

// compile merges the moved steps into the parent's, by a counting sort.
func (l *vectors) compile(d *classic, group []protocol.Change) {
	parent, moves := d.parent, 0
	slots := slices.Grow(l.slots[:0], len(parent)+1)[:len(parent)+1]
	clear(slots)
	for _, change := range group {
		moves += len(change)
		for _, m := range change {
			slots[m.To]++
		}
	}
	program, at := slices.Grow(l.program[:0], len(parent)+moves)[:len(parent)+moves], int32(0)
	for position := range parent {
		s, arriving := &parent[position], slots[position]
		slots[position] = at
		at += arriving
		program[at] = vectorStep{job: s.job, resource: s.resource, duration: int32(s.duration), lanes: 1<<width - 1}
		at++
	}
	slots[len(parent)] = at
	for lane, change := range group {
		for _, m := range change {
			s := d.moved(m)
			program[slots[m.To]] = vectorStep{job: s.job, resource: s.resource, duration: int32(s.duration), lanes: 1 << lane}
			slots[m.To]++
		}
	}
	// Each slot has now come to the parent's own step.
	for lane, change := range group {
		for _, m := range change {
			program[slots[m.From]].lanes &^= 1 << lane
		}
	}
	l.slots, l.program = slots, program
}
