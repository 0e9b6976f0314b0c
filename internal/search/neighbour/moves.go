package neighbour

import (
	"math/rand/v2"

	"github.com/parley/parley/internal/timing"
)

const (
	// One ShiftPart in headOdds shifts the head of the job, and the others its tail.
	headOdds = 3
	// A tail's length is drawn up to tailReach times the job's, so that it is often cut only at the operation drawn.
	tailReach = 2
	// mostOvertaken keeps an Overtake a small step.
	mostOvertaken = 2
	// reassignReach, in mean operations, stands in for the neighbour that a job's first or last operation lacks.
	reassignReach = 2
)

// Draw appends the wishes of a random move of a kind that suits the shop.
func (m *Maker) Draw(wishes []Wish, kind Kind, rng *rand.Rand) []Wish {
	op := rng.IntN(len(m.order))
	job := m.shop.JobOf(op)
	first, end := m.shop.OperationsOf(job)
	switch kind {
	case ShiftJob:
		return m.shift(wishes, first, end, m.drawShift(rng))
	case ShiftPart:
		return m.shiftPart(wishes, op, first, end, rng)
	case ShiftConsumer:
		return m.shiftConsumer(wishes, m.shop.Jobs[job].Consumer, rng)
	case SwapJobs:
		return m.swapJobs(wishes, rng)
	case Overtake:
		return m.overtake(wishes, op, rng)
	case Gather:
		if coinToss(rng) {
			return m.gather(wishes, op, op, end, rng)
		}
		return m.gather(wishes, op, first, op+1, rng)
	case HurryJob:
		return m.criticalMove(wishes, m.drawJobTarget(op, rng), rng)
	case HurryShop:
		return m.criticalMove(wishes, m.drawMakespanTarget(rng), rng)
	case HoldJob:
		return m.hold(wishes, job, rng)
	case ReleaseJob:
		return m.release(wishes, rng)
	case RunFamily:
		return m.joinFamily(wishes, rng)
	case ShiftAssembly:
		return m.shiftAssembly(wishes, job, rng)
	case Return:
		return m.returnToAnchor(wishes, op, rng)
	default:
		return m.reassign(wishes, op, rng)
	}
}

// wish takes an operation to another time. Its hold, if it has one, goes as far.
func (p *Parent) wish(op int, t timing.Time) Wish {
	wish := Wish{Op: uint16(op), Choice: p.tasks[op].Choice, Time: t}
	if hold := p.timeline.Hold(op); hold > 0 {
		wish.Hold = p.rules.Rounded(hold + t - p.timeOf(op))
	}
	return wish
}

// shortestShift is half a mean operation, rounded up so that it is never 0.
func (p *Parent) shortestShift() timing.Time { return (p.meanWork + 1) / 2 }

// drawDistance draws from half an operation to the whole schedule.
func (p *Parent) drawDistance(rng *rand.Rand) timing.Time {
	return LogUniform(rng, p.shortestShift(), p.sinceNow(p.makespan))
}

// drawShift draws a distance, either way.
func (p *Parent) drawShift(rng *rand.Rand) timing.Time {
	distance := p.drawDistance(rng)
	return distance * timing.Time(randomSign(rng))
}

// shift moves the operations from first up to end by the same time.
func (p *Parent) shift(wishes []Wish, first, end int, by timing.Time) []Wish {
	for op := first; op < end; op++ {
		wishes = append(wishes, p.wish(op, p.timeOf(op)+by))
	}
	return wishes
}

// shiftPart shifts the head of a job as far as op, or a tail that begins no earlier than op.
func (p *Parent) shiftPart(wishes []Wish, op, first, end int, rng *rand.Rand) []Wish {
	if oneIn(rng, headOdds) {
		return p.shift(wishes, first, op+1, p.drawShift(rng))
	}
	length := int(LogUniform(rng, 1, timing.Time(tailReach*(end-first))))
	return p.shift(wishes, max(op, end-length), end, p.drawShift(rng))
}

func (p *Parent) shiftConsumer(wishes []Wish, consumer int, rng *rand.Rand) []Wish {
	by := p.drawShift(rng)
	for _, job := range p.shop.JobsOf(consumer) {
		first, end := p.shop.OperationsOf(job)
		wishes = p.shift(wishes, first, end, by)
	}
	return wishes
}

// swapJobs gives two jobs each other's times. Mostly they are near in the order of completion.
func (p *Parent) swapJobs(wishes []Wish, rng *rand.Rand) []Wish {
	jobs := len(p.byCompletion)
	at := rng.IntN(jobs)
	apart := int(LogUniform(rng, 1, timing.Time(jobs)))
	a := p.byCompletion[at]
	b := p.byCompletion[(at+apart)%jobs]
	wishes = p.takeTimesOf(wishes, a, b)
	return p.takeTimesOf(wishes, b, a)
}

// takeTimesOf gives a job the times of another, stretched if their lengths differ.
// Four operations take the times of a model's two as 0, 0, 1, 1.
func (p *Parent) takeTimesOf(wishes []Wish, job, model int) []Wish {
	first, end := p.shop.OperationsOf(job)
	modelFirst, modelEnd := p.shop.OperationsOf(model)
	for op := first; op < end; op++ {
		counterpart := modelFirst + (op-first)*(modelEnd-modelFirst)/(end-first)
		wishes = append(wishes, p.wish(op, p.timeOf(counterpart)))
	}
	return wishes
}

func (p *Parent) overtake(wishes []Wish, op int, rng *rand.Rand) []Wish {
	passed := op
	for range 1 + rng.IntN(mostOvertaken) {
		before := p.tasks[passed].Before
		if before == none {
			break
		}
		passed = int(p.tasks[before].Op)
	}
	return append(wishes, p.wish(op, p.timeOf(passed)))
}

// gather closes the waits between operations first to end, around pivot: to
// one point, or so that each follows the last without a pause.
func (p *Parent) gather(wishes []Wish, pivot, first, end int, rng *rand.Rand) []Wish {
	pace := timing.Time(rng.IntN(2)) // 0 for one point
	t := p.timeOf(pivot)
	for op := first; op < pivot; op++ {
		t -= pace * (p.tasks[op].End - p.tasks[op].Start)
	}
	for op := first; op < end; op++ {
		wishes = append(wishes, p.wish(op, t))
		t += pace * (p.tasks[op].End - p.tasks[op].Start)
	}
	return wishes
}

// reassign takes an operation to the faster of two other machines drawn,
// some time between its job's previous operation and its next.
func (p *Parent) reassign(wishes []Wish, op int, rng *rand.Rand) []Wish {
	choices := p.shop.NumChoices(op)
	if choices == 1 {
		return wishes
	}
	drawOther := func() uint16 { return uint16((int(p.tasks[op].Choice) + 1 + rng.IntN(choices-1)) % choices) }
	a := drawOther()
	b := drawOther()
	choice := faster(p.rules, op, a, b)

	from := p.timeOf(op) - reassignReach*p.meanWork
	if !p.isFirst(op) {
		from = p.timeOf(op - 1)
	}
	to := p.timeOf(op) + reassignReach*p.meanWork
	if !p.isLast(op) {
		to = p.timeOf(op + 1)
	}
	t := from + timing.Time(rng.Int64N(int64(to-from)+1))
	return append(wishes, Wish{Op: uint16(op), Choice: choice, Time: t, Hold: p.timeline.Hold(op)})
}

// faster returns the one of an operation's two choices that has less work, and of equals a.
func faster(rules *timing.Rules, op int, a, b uint16) uint16 {
	if rules.ModeOf(op, b).Work < rules.ModeOf(op, a).Work {
		return b
	}
	return a
}
