package batch

import (
	"iter"
	"math/bits"
)

// tick is a time in the lanes. Most shops' times fit 32 bits, of which the vector instructions take eight at once.
type tick interface{ int32 | int64 }

// width is the number of lanes.
const width = 32

// row holds one time for each lane.
type row[T tick] [width]T

// laneSet has bit i for lane i. The lanes 0, 1 and 3 are 0b1011.
type laneSet uint32

const allLanes laneSet = 1<<width - 1

func only(lane int) laneSet { return 1 << lane }

func (s laneSet) isOne() bool { return s != 0 && s&(s-1) == 0 }

// first is taken modulo the width, here and elsewhere, to spare a check of bounds.
func (s laneSet) first() int { return bits.TrailingZeros32(uint32(s)) % width }

// within returns the part of a row from the set's first lane to its last.
func within[T tick](s laneSet, r *row[T]) []T { return r[s.first():bits.Len32(uint32(s))] }

func (s laneSet) each() iter.Seq[int] {
	return func(yield func(int) bool) {
		for ; s != 0; s &= s - 1 {
			if !yield(s.first()) {
				return
			}
		}
	}
}

// rowMath is the arithmetic of a step, for a set of lanes. Work is ready at the latest of a, b and floor.
// Pause and avoid may write to the other lanes too.
type rowMath[T tick] interface {
	// pause is [gaps.pause].
	pause(ends, a, b *row[T], floor, work T, g *gaps[T], lanes laneSet)
	// avoid is [gaps.avoid].
	avoid(starts, a, b *row[T], floor T, part gap[T], g *gaps[T], lanes laneSet)
	// store writes each value plus an amount.
	store(to, values *row[T], plus T, lanes laneSet)
	// takeSimple is [lanes.take] for a program's steps, up to the first whose way has no pausesIn. It returns how many.
	takeSimple(rows []row[T], ways []way[T], program []instruction[T]) int
}

// laneByLane is [rowMath] in plain Go.
type laneByLane[T tick] struct{}

// Many lanes are ready when the one before them is, and take its result.
func (laneByLane[T]) pause(ends, a, b *row[T], floor, work T, g *gaps[T], lanes laneSet) {
	out, as, bs := within(lanes, ends), within(lanes, a), within(lanes, b)
	if len(g.list) == sentinels {
		for i := range out {
			out[i] = max(as[i], bs[i], floor) + work
		}
		return
	}
	var end T
	last := floor - 1
	for i := range out {
		if ready := max(as[i], bs[i], floor); ready != last {
			end = g.pause(ready, work)
			last = ready
		}
		out[i] = end
	}
}

func (laneByLane[T]) avoid(starts, a, b *row[T], floor T, part gap[T], g *gaps[T], lanes laneSet) {
	out, as, bs := within(lanes, starts), within(lanes, a), within(lanes, b)
	var start T
	last := floor - 1
	for i := range out {
		if ready := max(as[i], bs[i], floor); ready != last {
			start = g.avoid(ready, part)
			last = ready
		}
		out[i] = start
	}
}

// Each run of lanes is written in one loop. Adding its lowest bit to a set carries past the first run, and so clears it.
func (laneByLane[T]) store(to, values *row[T], plus T, lanes laneSet) {
	for lanes != 0 {
		rest := lanes & (lanes + lanes&-lanes)
		out := within(lanes^rest, to)
		for i, value := range within(lanes^rest, values)[:len(out)] {
			out[i] = value + plus
		}
		lanes = rest
	}
}

func (m laneByLane[T]) takeSimple(rows []row[T], ways []way[T], program []instruction[T]) int {
	var ends row[T]
	for i, step := range program {
		w := &ways[step.way]
		if w.pausesIn == nil {
			return i
		}
		if step.lanes == 0 {
			continue
		}
		job := &rows[w.job]
		free := &rows[w.free]
		notBefore := max(w.notBefore, step.hold)
		if step.lanes.isOne() {
			lane := step.lanes.first()
			free[lane] = w.pausesIn.pause(max(job[lane], free[lane], notBefore), w.work)
			job[lane] = free[lane] + w.wait
			continue
		}
		m.pause(&ends, job, free, notBefore, w.work, w.pausesIn, step.lanes)
		m.store(free, &ends, 0, step.lanes)
		m.store(job, &ends, w.wait, step.lanes)
	}
	return len(program)
}

func (r *row[T]) fill(value T) {
	eight := [8]T{value, value, value, value, value, value, value, value}
	for lane := 0; lane < width; lane += len(eight) {
		*(*[8]T)(r[lane:]) = eight
	}
}
