package batch

import (
	"cmp"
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
//
// Lane 0 is the parent. Where each lane costs time, a candidate's joins in, as a copy of that, only at its first changed gene.
type lanes[T tick] struct {
	ways[T]
	state[T]
	math      rowMath[T]
	joinsLate bool

	parent  []instruction[T]
	ops     []int32 // the parent's, by position
	next    []int32 // each job's next operation, while a parent is read
	slots   slots
	program []instruction[T]
	joiners []joiner

	// beyond returns the decoder for schedules that end past the reach. isBeyond says that it has the one being visited.
	beyond   func() Decoder
	isBeyond bool
	out      timing.Outcome[schedule.Time]
	work     []timing.Time // the parent's, by unit
	visited  int           // the lane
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

// joiner is a candidate of the group that is being decoded.
type joiner struct {
	index int // in the group
	at    int // the position of its first changed gene
}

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
		narrow.joinsLate = false
	}
	return narrow
}

func lanesWithin[T tick](shop *schedule.Shop, detail timing.Detail, limit timing.Time, beyond func() Decoder) *lanes[T] {
	rules := timing.Of(shop)
	reach := reachOf(rules, limit)
	return &lanes[T]{
		ways:      newWays[T](rules, detail, reach),
		state:     newState[T](rules, reach),
		math:      laneByLane[T]{},
		joinsLate: !detail.Has(timing.Starts), // the way back needs every step of every lane
		beyond:    sync.OnceValue(beyond),
	}
}

func (l *lanes[T]) Chromosomes(chromosomes []schedule.Chromosome, visit Visit) {
	for i, c := range chromosomes {
		l.adopt(c)
		l.reset()
		l.run(l.parent)
		if l.finish(l.parent, 1, c.StartLate) {
			visit(l.outcome(0, nil))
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
		for group := range slices.Chunk(f.Changes, width-1) {
			laneOf := l.deal(group)
			l.compile(group)
			if !l.finish(l.program, l.runGroup(), f.Parent.StartLate) {
				l.beyond().Families([]protocol.Family{{Parent: f.Parent, Changes: group}}, visit)
				continue
			}
			for i, change := range group {
				visit(l.outcome(int(laneOf[i]), change))
			}
		}
	}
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

// deal gives each candidate of a group its lane, in the order in which they join. One without a change has the parent's.
func (l *lanes[T]) deal(group []protocol.Change) (laneOf [width]uint8) {
	l.joiners = l.joiners[:0]
	for i, change := range group {
		switch {
		case len(change) > 0 && l.joinsLate:
			l.joiners = append(l.joiners, joiner{index: i, at: firstChanged(change)})
		case len(change) > 0:
			l.joiners = append(l.joiners, joiner{index: i})
		}
	}
	slices.SortFunc(l.joiners, func(a, b joiner) int { return cmp.Compare(a.at, b.at) })
	for i, j := range l.joiners {
		laneOf[j.index] = uint8(1 + i)
	}
	return laneOf
}

func (l *lanes[T]) compile(group []protocol.Change) {
	length := l.slots.reserve(len(l.parent), group)
	l.program = slices.Grow(l.program[:0], length)[:length]
	program, slots := l.program, l.slots
	for i, j := range l.joiners {
		for _, m := range group[j.index] {
			program[slots.take(m.To)] = instruction[T]{way: l.numberOf(l.ops[m.From], m.Choice), hold: l.withinReach(m.Hold), lanes: only(1 + i)}
		}
	}
	lanes := allLanes
	if l.joinsLate {
		lanes = only(0)
	}
	joined := 0
	for position, step := range l.parent {
		for ; joined < len(l.joiners) && l.joiners[joined].at <= position; joined++ {
			lanes |= only(1 + joined)
		}
		step.lanes = lanes
		program[slots.ofParent(position)] = step
	}
	for i, j := range l.joiners {
		for _, m := range group[j.index] {
			program[slots.ofParent(int(m.From))].lanes &^= only(1 + i)
		}
	}
}

// runGroup runs the compiled program, and returns how many lanes have taken part.
func (l *lanes[T]) runGroup() int {
	l.reset()
	if !l.joinsLate {
		l.run(l.program)
		return width
	}
	done := int32(0)
	for i, j := range l.joiners {
		if j.at > 0 {
			until := l.slots.ofParent(j.at-1) + 1
			l.run(l.program[done:until])
			done = until
		}
		l.join(1 + i)
	}
	l.run(l.program[done:])
	return 1 + len(l.joiners)
}

func (l *lanes[T]) run(program []instruction[T]) {
	for len(program) > 0 {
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
