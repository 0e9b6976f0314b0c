package neighbour

import (
	"math/bits"
	"math/rand/v2"

	"github.com/parley/parley/schedule"
)

// Kind is a kind of move.
type Kind uint8

// The kinds of move.
const (
	ShiftJob      Kind = iota // a job earlier or later
	ShiftPart                 // the head or tail of a job earlier or later
	ShiftConsumer             // all of a consumer's jobs earlier or later
	SwapJobs                  // two jobs, mostly near ones, change places
	Overtake                  // an operation passes one or two on its machine
	Gather                    // the head or tail of a job closes up
	HurryJob                  // a step on the critical path of some job or machine
	HurryShop                 // a step on the critical path of the whole schedule
	Reassign                  // an operation changes machine
	Kinds
)

// Draw appends the wishes of a random move of the given kind.
func (m *Maker) Draw(wishes []Wish, kind Kind, rng *rand.Rand) []Wish {
	p := m.Parent
	op := rng.IntN(len(p.tasks))
	job := p.shop.JobOf(op)
	first, end := p.shop.OperationsOf(job)
	switch kind {
	case ShiftJob:
		return p.shift(wishes, first, end, p.distance(rng))
	case ShiftPart:
		if rng.IntN(3) == 0 {
			return p.shift(wishes, first, op+1, p.distance(rng))
		}
		return p.shift(wishes, max(op, end-int(logUniform(rng, 1, schedule.Time(2*(end-first))))), end, p.distance(rng))
	case ShiftConsumer:
		by := p.distance(rng)
		for _, job := range p.shop.JobsOf(p.shop.Jobs[job].Consumer) {
			first, end := p.shop.OperationsOf(job)
			wishes = p.shift(wishes, first, end, by)
		}
		return wishes
	case SwapJobs:
		a := rng.IntN(len(p.byEnd))
		b := (a + int(logUniform(rng, 1, schedule.Time(len(p.byEnd))))) % len(p.byEnd)
		return p.follow(p.follow(wishes, p.byEnd[a], p.byEnd[b]), p.byEnd[b], p.byEnd[a])
	case Overtake:
		passed := op
		for n := 1 + rng.IntN(2); n > 0 && p.tasks[passed].before != none; n-- {
			passed = int(p.tasks[passed].before)
		}
		return append(wishes, p.wish(op, p.timeOf(passed)))
	case Gather:
		if rng.IntN(2) == 0 {
			return p.gather(wishes, op, op, end, rng)
		}
		return p.gather(wishes, op, first, op+1, rng)
	case HurryJob:
		target := int32(end - 1)
		if last := p.last[p.tasks[op].machine]; last != none && rng.IntN(4) == 0 {
			target = last
		}
		return m.hurry(wishes, target, rng)
	case HurryShop:
		latest := len(p.byEnd) - 1
		for latest > 0 && p.tasks[p.lastOf(p.byEnd[latest-1])].end == p.makespan && rng.IntN(3) > 0 {
			latest--
		}
		return m.hurry(wishes, int32(p.lastOf(p.byEnd[latest])), rng)
	default:
		return p.reassign(wishes, op, rng)
	}
}

func (p *Parent) wish(op int, t schedule.Time) Wish {
	return Wish{Op: uint16(op), Choice: p.tasks[op].choice, Time: t}
}

// distance draws a shift, either way, from half an operation to the whole schedule.
func (p *Parent) distance(rng *rand.Rand) schedule.Time {
	return logUniform(rng, (p.typical+1)/2, p.makespan) * schedule.Time(1-2*rng.IntN(2))
}

// logUniform draws from [low, high] with each octave equally likely. It uses no
// floating point, whose last bit differs between processors.
func logUniform(rng *rand.Rand, low, high schedule.Time) schedule.Time {
	if high <= low {
		return low
	}
	low <<= rng.IntN(bits.Len64(uint64((high - 1) / low)))
	return min(high, low+schedule.Time(rng.Int64N(int64(low))))
}

func (p *Parent) shift(wishes []Wish, first, end int, by schedule.Time) []Wish {
	for op := first; op < end; op++ {
		wishes = append(wishes, p.wish(op, p.timeOf(op)+by))
	}
	return wishes
}

// follow gives a job the times of another, stretched if their lengths differ.
func (p *Parent) follow(wishes []Wish, job, model int) []Wish {
	first, end := p.shop.OperationsOf(job)
	modelFirst, modelEnd := p.shop.OperationsOf(model)
	for op := first; op < end; op++ {
		wishes = append(wishes, p.wish(op, p.timeOf(modelFirst+(op-first)*(modelEnd-modelFirst)/(end-first))))
	}
	return wishes
}

// gather closes the waits between operations first to end, around pivot: to
// one point, or so that each follows the last without a pause.
func (p *Parent) gather(wishes []Wish, pivot, first, end int, rng *rand.Rand) []Wish {
	pace := schedule.Time(rng.IntN(2))
	t := p.timeOf(pivot)
	for op := first; op < pivot; op++ {
		t -= pace * (p.tasks[op].end - p.tasks[op].start)
	}
	for op := first; op < end; op++ {
		wishes = append(wishes, p.wish(op, t))
		t += pace * (p.tasks[op].end - p.tasks[op].start)
	}
	return wishes
}

// reassign takes an operation to another machine, some time between its job's
// previous operation and its next.
func (p *Parent) reassign(wishes []Wish, op int, rng *rand.Rand) []Wish {
	alternatives := p.shop.Operation(op)
	if len(alternatives) == 1 {
		return wishes
	}
	other := func() int { return (int(p.tasks[op].choice) + 1 + rng.IntN(len(alternatives)-1)) % len(alternatives) }
	choice := other()
	if second := other(); alternatives[second].Duration < alternatives[choice].Duration {
		choice = second
	}
	from, to := p.timeOf(op)-2*p.typical, p.timeOf(op)+2*p.typical
	if !p.opens[op] {
		from = p.timeOf(op - 1)
	}
	if !p.closes(op) {
		to = p.timeOf(op + 1)
	}
	return append(wishes, Wish{Op: uint16(op), Choice: uint16(choice), Time: from + schedule.Time(rng.Int64N(int64(to-from)+1))})
}
