package batch

import (
	"slices"
	"sync"

	"github.com/parley/parley/internal/timing"
	"github.com/parley/parley/protocol"
	"github.com/parley/parley/schedule"
)

// lanes decodes a family's candidates side by side. It serves the shops that [suitsLanes] accepts.
//
// The candidates differ from their parent in few genes, so they can share its steps: see [slots].
// What a step has to look up and decide is then done once for all lanes.
type lanes[T tick] struct {
	ways[T]
	state[T]
	math rowMath[T]

	parent  []instruction[T]
	ops     []int32 // the parent's, by position
	next    []int32 // each job's next operation, while a parent is read
	slots   slots
	program []instruction[T]
	dealer  dealer
	kept    []row[T] // the rows of the jobs and the units, for each group of a block

	// beyond returns the decoder for schedules that end past the reach. isBeyond says that it has the one being visited.
	beyond   func() Decoder
	isBeyond bool
	out      timing.Outcome[schedule.Time]
	work     []timing.Time // the parent's, by unit
	visited  []row[T]      // the rows, and the lane in them
	lane     int
}

// instruction has some lanes take the way with a number. The assembly knows this layout.
type instruction[T tick] struct {
	way   int32
	lanes laneSet
	hold  T
}

// laneStep is an instruction with its way at hand.
type laneStep[T tick] struct {
	*way[T]
	lanes laneSet
}

func (l *lanes[T]) stepOf(i instruction[T]) laneStep[T] { return laneStep[T]{&l.known[i.way], i.lanes} }

// newLanes returns lanes of 32 bits if the shop allows it. Wider ones stand behind those, and behind all the general rule.
func newLanes(shop *schedule.Shop, detail timing.Detail, useAVX2 bool) Decoder {
	wide := func() Decoder {
		anyShop := func() Decoder { return newGeneral(shop, detail) }
		return lanesWithin[int64](shop, detail, timing.Time(schedule.MaxTime), anyShop)
	}
	if !fits32Bits(timing.Of(shop)) {
		return wide()
	}
	narrow := lanesWithin[int32](shop, detail, reachOf32Bits, wide)
	if useAVX2 {
		narrow.math = newAVX2()
	}
	return narrow
}

func lanesWithin[T tick](shop *schedule.Shop, detail timing.Detail, limit timing.Time, beyond func() Decoder) *lanes[T] {
	rules := timing.Of(shop)
	reach := reachOf(rules, limit)
	return &lanes[T]{
		ways:   newWays[T](rules, detail, reach),
		state:  newState[T](rules, reach),
		math:   laneByLane[T]{},
		beyond: sync.OnceValue(beyond),
	}
}

func (l *lanes[T]) Chromosomes(chromosomes []schedule.Chromosome, visit Visit) {
	for i, c := range chromosomes {
		l.adopt(c)
		l.setOut(l.fresh)
		l.run(l.parent)
		if l.finish(l.parent, 1, c.StartLate) {
			visit(l.outcome(l.all, 0, nil))
		} else {
			l.beyond().Chromosomes(chromosomes[i:i+1], visit)
		}
	}
}

func (l *lanes[T]) Families(families []protocol.Family, visit Visit) {
	for _, f := range families {
		if isSingle(f) {
			l.Chromosomes([]schedule.Chromosome{f.Parent}, visit)
			continue
		}
		l.adopt(f.Parent)
		for block := range slices.Chunk(f.Changes, l.block()) {
			if !l.runBlock(block, f.Parent.StartLate) {
				l.beyond().Families([]protocol.Family{{Parent: f.Parent, Changes: block}}, visit)
				continue
			}
			for i, place := range l.dealer.places {
				visit(l.outcome(l.kept[place/width*l.times():], place%width, block[i]))
			}
		}
	}
}

// block returns the candidates that are dealt at a time. The way back needs every step of every lane, so there it is one group.
func (l *lanes[T]) block() int {
	if l.detail.Has(timing.Starts) {
		return width
	}
	return blockFor(l.times())
}

// runBlock reports whether all its candidates stayed within reach.
func (l *lanes[T]) runBlock(block []protocol.Change, startLate bool) bool {
	l.dealer.deal(block, len(l.parent))
	l.kept = l.kept[:0]
	l.shared = append(l.shared[:0], l.fresh...)
	done := 0
	for group := range slices.Chunk(l.dealer.sorted, width) {
		from := 0
		if !l.detail.Has(timing.Starts) {
			from = startOf(group, len(l.parent))
		}
		l.setOut(l.shared)
		l.run(l.parent[done:from])
		l.share()
		done = from

		l.compile(from, group)
		l.run(l.program)
		if !l.finish(l.program, width, startLate) {
			return false
		}
		l.kept = append(l.kept, l.all[:l.times()]...)
	}
	return true
}

// adopt spells a chromosome out as the steps of lane 0.
func (l *lanes[T]) adopt(c schedule.Chromosome) {
	l.next = l.next[:0]
	for job := range l.rules.Jobs {
		l.next = append(l.next, l.rules.Jobs[job].First)
	}
	l.parent = slices.Grow(l.parent[:0], len(c.Sequence))[:len(c.Sequence)]
	l.ops = slices.Grow(l.ops[:0], len(c.Sequence))[:len(c.Sequence)]
	for at, job := range c.Sequence {
		op := l.next[job]
		l.next[job]++
		l.ops[at] = op
		step := instruction[T]{lanes: only(0)}
		var choice uint16
		if len(c.Choices) > 0 {
			choice = c.Choices[op]
		}
		if len(c.Holds) > 0 {
			step.hold = l.withinReach(c.Holds[op])
		}
		step.way = l.numberOf(op, choice)
		l.parent[at] = step
	}
	if l.detail.Has(timing.Loads) {
		l.sumWork()
	}
}

func (l *lanes[T]) withinReach(hold schedule.Time) T { return T(min(timing.Time(hold), l.reach)) }

func (l *lanes[T]) compile(from int, group []protocol.Change) {
	length := l.slots.reserve(from, len(l.parent), group)
	l.program = slices.Grow(l.program[:0], length)[:length]
	program, slots := l.program, l.slots
	for lane, change := range group {
		for _, m := range change {
			program[slots.take(m.To)] = instruction[T]{way: l.numberOf(l.ops[m.From], m.Choice), hold: l.withinReach(m.Hold), lanes: only(lane)}
		}
	}
	for i, step := range l.parent[from:] {
		step.lanes = allLanes
		program[slots.ofParent(from+i)] = step
	}
	for lane, change := range group {
		for _, m := range change {
			program[slots.ofParent(int(m.From))].lanes &^= only(lane)
		}
	}
}

func (l *lanes[T]) run(program []instruction[T]) {
	for len(program) > 0 {
		if program[0].lanes == 0 { // every candidate of the group has moved this step
			program = program[1:]
			continue
		}
		if l.known[program[0].way].pausesIn != nil {
			program = program[l.math.takeSimple(l.all, l.known, program):]
			continue
		}
		l.take(l.stepOf(program[0]), program[0].hold)
		program = program[1:]
	}
}

// finish does what is left once so many lanes have taken all their steps. It reports whether they stayed within reach.
func (l *lanes[T]) finish(program []instruction[T], active int, startLate bool) bool {
	l.isBeyond = timing.Time(l.lastCompletion(active)) >= l.reach
	if !l.isBeyond && startLate && l.detail.Has(timing.Starts) {
		l.startLate(program, active)
	}
	return !l.isBeyond
}
