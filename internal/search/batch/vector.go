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
	useAVX2 bool
	dealer
	slots   slots
	program []vectorStep
	states  []row[int32]    // each group's, one after the other
	ends    []schedule.Time // one lane's
}

// decode visits the outcome of each change to the parent that d has adopted.
func (v *vectors) decode(d *classic, changes []protocol.Change, visit Visit) {
	rows := len(d.fresh)
	v.ends = slices.Grow(v.ends[:0], rows)[:rows]
	for block := range slices.Chunk(changes, blockFor(rows)) {
		v.runBlock(d, block)
		for i, place := range v.places {
			state := v.states[place/width*rows:][:rows]
			for r := range state {
				v.ends[r] = schedule.Time(state[r][uint(place)%width])
			}
			visit(d.outcome(v.ends, block[i]))
		}
	}
}

func (v *vectors) runBlock(d *classic, block []protocol.Change) {
	v.deal(block, len(d.parent))
	v.states = v.states[:0]
	shared := d.reset()
	done := 0
	for group := range slices.Chunk(v.sorted, width) {
		from := startOf(group, len(d.parent))
		run(shared, d.parent[done:from])
		done = from
		v.states = slices.Grow(v.states, len(shared))[:len(v.states)+len(shared)]
		state := v.states[len(v.states)-len(shared):]
		for r, t := range shared {
			state[r].fill(int32(t))
		}

		v.compile(d, from, group)
		if v.useAVX2 {
			runAVX2(&state[0], v.program)
		} else {
			runInGo(state, v.program)
		}
	}
}

func (v *vectors) compile(d *classic, from int, group []protocol.Change) {
	length := v.slots.reserve(from, len(d.parent), group)
	v.program = slices.Grow(v.program[:0], length)[:length]
	program, slots := v.program, v.slots
	for lane, change := range group {
		for i := range change {
			program[slots.take(change[i].To)].set(d.moved(&change[i]), only(lane))
		}
	}
	for position := from; position < len(d.parent); position++ {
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
		if s.lanes.isOne() {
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
