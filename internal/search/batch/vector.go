package batch

import (
	"slices"

	"github.com/parley/parley/protocol"
	"github.com/parley/parley/schedule"
)

// vectorStep is a step that some lanes take. The assembly knows this layout.
type vectorStep struct {
	job, resource uint16
	duration      int32
	lanes         laneSet
}

// vectors decodes the families of a [classic] shop, a candidate to each lane. See [slots].
type vectors struct {
	useAVX2      bool
	fresh, state []row[int32]
	slots        slots
	program      []vectorStep
}

func newVectors(fresh []schedule.Time, useAVX2 bool) vectors {
	v := vectors{useAVX2: useAVX2, fresh: make([]row[int32], len(fresh)), state: make([]row[int32], len(fresh))}
	for i, t := range fresh {
		v.fresh[i] = filled(int32(t))
	}
	return v
}

// decode visits the outcome of each change to the parent that d has adopted.
func (v *vectors) decode(d *classic, changes []protocol.Change, visit Visit) {
	ends := d.reset()
	for group := range slices.Chunk(changes, width) {
		v.compile(d, group)
		copy(v.state, v.fresh)
		if v.useAVX2 {
			runAVX2(&v.state[0], v.program)
		} else {
			runInGo(v.state, v.program)
		}
		for lane, change := range group {
			for i := range v.state[:len(ends)] {
				ends[i] = schedule.Time(v.state[i][lane%width])
			}
			visit(d.outcome(ends, change))
		}
	}
}

func (v *vectors) compile(d *classic, group []protocol.Change) {
	length := v.slots.reserve(len(d.parent), group)
	v.program = slices.Grow(v.program[:0], length)[:length]
	program, slots := v.program, v.slots
	for lane, change := range group {
		for i := range change {
			program[slots.take(change[i].To)].set(d.moved(&change[i]), only(lane))
		}
	}
	for position := range d.parent {
		program[slots.ofParent(position)].set(&d.parent[position], allLanes)
	}
	for lane, change := range group {
		for i := range change {
			program[slots.ofParent(int(change[i].From))].lanes &^= only(lane)
		}
	}
}

func (v *vectorStep) set(s *step, lanes laneSet) {
	v.job = s.job
	v.resource = s.resource
	v.duration = s.duration
	v.lanes = lanes
}

// runInGo is [step.take] for each step of a program, in each of its lanes.
func runInGo(state []row[int32], program []vectorStep) {
	var jobWas, resourceWas row[int32]
	for _, s := range program {
		job, resource := &state[s.job], &state[s.resource]
		take := func(lane int) {
			end := max(job[lane], resource[lane]) + s.duration
			job[lane] = end
			resource[lane] = end
		}
		if s.lanes != 0 && s.lanes.isOne() {
			take(s.lanes.first())
			continue
		}
		// Few lanes sit a step out. It is quicker to put those back afterwards than to test each.
		for lane := range (^s.lanes).each() {
			jobWas[lane] = job[lane]
			resourceWas[lane] = resource[lane]
		}
		for lane := 0; lane < width; lane += 4 { // the compiler unrolls no loop
			take(lane)
			take(lane + 1)
			take(lane + 2)
			take(lane + 3)
		}
		for lane := range (^s.lanes).each() {
			job[lane] = jobWas[lane]
			resource[lane] = resourceWas[lane]
		}
	}
}
