package neighbour

import (
	"math/rand/v2"

	"github.com/parley/parley/internal/timing"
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
	HoldJob                   // a job is held back until a later or an earlier time
	ReleaseJob                // a job that is held back goes ahead
	RunFamily                 // an operation joins another of its family
	ShiftAssembly             // an assembly earlier or later, with its parts
	Return                    // an operation or its job goes back to its place in the agreement in force
	Kinds
)

// Suits reports whether the kind of move can change anything in a shop.
func (k Kind) Suits(shop *schedule.Shop) bool {
	rules := timing.Of(shop)
	switch k {
	case Reassign:
		return shop.Flexible()
	case HoldJob, ReleaseJob:
		return rules.LatestHold > 0
	case RunFamily:
		return rules.HasChangeovers
	case ShiftAssembly:
		return rules.HasAssemblies
	case Return:
		return rules.Past != nil
	}
	return true
}

// Draw appends the wishes of a random move of a kind that suits the shop.
func (m *Maker) Draw(wishes []Wish, kind Kind, rng *rand.Rand) []Wish {
	p := m.Parent
	op := rng.IntN(len(p.order))
	job := p.shop.JobOf(op)
	first, end := p.shop.OperationsOf(job)
	switch kind {
	case ShiftJob:
		return p.shift(wishes, first, end, p.distance(rng))
	case ShiftPart:
		if rng.IntN(3) == 0 {
			return p.shift(wishes, first, op+1, p.distance(rng))
		}
		return p.shift(wishes, max(op, end-int(LogUniform(rng, 1, timing.Time(2*(end-first))))), end, p.distance(rng))
	case ShiftConsumer:
		by := p.distance(rng)
		for _, job := range p.shop.JobsOf(p.shop.Jobs[job].Consumer) {
			first, end := p.shop.OperationsOf(job)
			wishes = p.shift(wishes, first, end, by)
		}
		return wishes
	case SwapJobs:
		a := rng.IntN(len(p.byCompletion))
		b := (a + int(LogUniform(rng, 1, timing.Time(len(p.byCompletion))))) % len(p.byCompletion)
		return p.follow(p.follow(wishes, p.byCompletion[a], p.byCompletion[b]), p.byCompletion[b], p.byCompletion[a])
	case Overtake:
		passed := op
		for n := 1 + rng.IntN(2); n > 0 && p.tasks[passed].Before != none; n-- {
			passed = int(p.tasks[p.tasks[passed].Before].Op)
		}
		return append(wishes, p.wish(op, p.timeOf(passed)))
	case Gather:
		if rng.IntN(2) == 0 {
			return p.gather(wishes, op, op, end, rng)
		}
		return p.gather(wishes, op, first, op+1, rng)
	case HurryJob:
		target := int32(end - 1)
		if last := p.timeline.Last[p.tasks[op].Machine]; last != none && rng.IntN(4) == 0 {
			target = int32(p.tasks[last].Op)
		}
		return m.criticalMove(wishes, target, rng)
	case HurryShop:
		latest := len(p.byCompletion) - 1
		for latest > 0 && p.timeline.Completion(p.byCompletion[latest-1]) == p.makespan && rng.IntN(3) > 0 {
			latest--
		}
		return m.criticalMove(wishes, int32(p.lastOf(p.byCompletion[latest])), rng)
	case HoldJob:
		return p.hold(wishes, job, rng)
	case ReleaseJob:
		return p.release(wishes, rng)
	case RunFamily:
		return p.joinFamily(wishes, rng)
	case ShiftAssembly:
		return m.shiftAssembly(wishes, job, rng)
	case Return:
		return m.returnToAnchor(wishes, op, rng)
	default:
		return p.reassign(wishes, op, rng)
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

// distance draws a shift, either way, from half an operation to the whole schedule.
func (p *Parent) distance(rng *rand.Rand) timing.Time {
	return LogUniform(rng, (p.meanWork+1)/2, p.sinceNow(p.makespan)) * timing.Time(1-2*rng.IntN(2))
}

func (p *Parent) shift(wishes []Wish, first, end int, by timing.Time) []Wish {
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
	pace := timing.Time(rng.IntN(2))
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

// reassign takes an operation to another machine, some time between its job's
// previous operation and its next.
func (p *Parent) reassign(wishes []Wish, op int, rng *rand.Rand) []Wish {
	choices := p.shop.NumChoices(op)
	if choices == 1 {
		return wishes
	}
	other := func() uint16 { return uint16((int(p.tasks[op].Choice) + 1 + rng.IntN(choices-1)) % choices) }
	choice := other()
	if second := other(); p.rules.ModeOf(op, second).Work < p.rules.ModeOf(op, choice).Work {
		choice = second
	}
	from, to := p.timeOf(op)-2*p.meanWork, p.timeOf(op)+2*p.meanWork
	if !p.isFirst(op) {
		from = p.timeOf(op - 1)
	}
	if !p.isLast(op) {
		to = p.timeOf(op + 1)
	}
	return append(wishes, Wish{Op: uint16(op), Choice: choice, Time: from + timing.Time(rng.Int64N(int64(to-from)+1)), Hold: p.timeline.Hold(op)})
}
