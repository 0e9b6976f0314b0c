// Package neighbour makes the candidates of a local search from public facts
// alone: it knows schedules, and nobody's objective.
//
// A neighbour starts as a [Recipe], which wishes a few operations to other
// times or machines. A [Maker] decodes that, lets other operations drop into
// the holes that open, and returns the smallest change that tells the result.
package neighbour

import (
	"cmp"
	"slices"

	"github.com/parley/parley/internal/timing"
	"github.com/parley/parley/schedule"
)

const none = timing.None

// Latenesses is the number of orders in which [NewParent] can put a schedule's genes.
const Latenesses = 17

// Parent is a schedule prepared for making its neighbours. Makers may share it.
type Parent struct {
	shop       *schedule.Shop
	rules      *timing.Rules
	chromosome schedule.Chromosome
	// timeline has each operation as early as it can be, also if the chromosome starts jobs late.
	timeline  *timing.Timeline
	tasks     []timing.Task // the timeline's
	after     []int32       // by task: the unit's next
	bookmarks timing.Bookmarks

	order        []uint16      // the operations in the chromosome's order
	times        []timing.Time // the times that order is sorted by
	position     []int32       // each operation's index in order
	skipsHole    []bool        // the operation passes up a hole, so somebody wants it late
	byCompletion []int         // the jobs by completion time
	makespan     timing.Time
	meanWork     timing.Time // the mean work of an operation

	held            []int // the operations that have a hold
	afterChangeover []int // the operations that follow a changeover
}

// NewParent prepares a chromosome's schedule. It orders the genes by their start
// times moved 0 to 16 sixteenths, lateness, of the way to the latest that delay
// nobody. Each such order gives the same schedule, but other neighbours.
func NewParent(shop *schedule.Shop, c schedule.Chromosome, lateness int) *Parent {
	rules := timing.Of(shop)
	p := &Parent{shop: shop, rules: rules, timeline: rules.NewTimeline()}
	p.order = timing.Decode(p.timeline, c.Sequence, c.Choices, c.Holds)
	p.tasks = p.timeline.Tasks
	p.survey()
	p.sortGenes(p.blendWithLatest(lateness))
	p.bookmarks.Mark(p.timeline, p.order)

	p.chromosome = c
	p.chromosome.Sequence = make([]uint16, len(p.order))
	p.position = make([]int32, len(p.order))
	for at, op := range p.order {
		p.position[op] = int32(at)
		p.chromosome.Sequence[at] = uint16(shop.JobOf(int(op)))
	}
	p.findSkippedHoles()
	return p
}

// Chromosome returns the chromosome that changes refer to.
func (p *Parent) Chromosome() schedule.Chromosome { return p.chromosome }

// survey links each unit's tasks forwards, and notes what the moves draw from.
func (p *Parent) survey() {
	t := p.timeline
	p.after = slices.Repeat([]int32{none}, len(p.tasks))
	link := func(task int32) {
		if before := p.tasks[task].Before; before != none {
			p.after[before] = task
		}
	}
	var work timing.Time
	for op := range p.order {
		link(int32(op))
		for need := range t.Needs(op) {
			link(need)
		}
		work += t.Mode(op).Work
		if t.Hold(op) > 0 {
			p.held = append(p.held, op)
		}
		if t.Changeover(op) > 0 {
			p.afterChangeover = append(p.afterChangeover, op)
		}
	}
	p.meanWork = max(1, work/timing.Time(len(p.order)))

	p.byCompletion = make([]int, len(p.rules.Jobs))
	for job := range p.byCompletion {
		p.byCompletion[job] = job
		p.makespan = max(p.makespan, t.Completion(job))
	}
	slices.SortStableFunc(p.byCompletion, func(a, b int) int { return cmp.Compare(t.Completion(a), t.Completion(b)) })
}

// blendWithLatest only estimates the latest starts, as if each operation took as long at any time.
func (p *Parent) blendWithLatest(lateness int) []timing.Time {
	times := make([]timing.Time, len(p.order))
	nextOn := func(task int32) timing.Time {
		if p.after[task] == none {
			return timing.Never
		}
		return times[p.tasks[p.after[task]].Op]
	}
	for _, op := range slices.Backward(p.order) {
		t := &p.tasks[op]
		end := t.End
		if !p.rules.Operations[op].Last {
			end = min(times[op+1], nextOn(int32(op)))
			for need := range p.timeline.Needs(int(op)) {
				end = min(end, nextOn(need))
			}
		}
		times[op] = end - (t.End - t.Start)
	}
	for op, latest := range times {
		start := p.tasks[op].Start
		times[op] = start + (latest-start)*timing.Time(lateness)/(Latenesses-1)
	}
	return times
}

// sortGenes sorts by time and then by operation, which keeps each job in order and after its parts.
func (p *Parent) sortGenes(times []timing.Time) {
	keys := make([]uint64, len(times))
	for op, t := range times {
		keys[op] = uint64(min(t, timing.Time(schedule.MaxTime-1)))<<opBits | uint64(op)
	}
	slices.Sort(keys)
	p.times = times
	for at, key := range keys {
		p.order[at] = uint16(key)
		p.times[at] = timing.Time(key >> opBits)
	}
}

func (p *Parent) findSkippedHoles() {
	var finder holeFinder
	p.skipsHole = make([]bool, len(p.order))
	for op := range p.skipsHole {
		p.skipsHole[op] = finder.passesUpAHole(p.timeline, op)
	}
}

// sinceNow returns how far ahead a moment lies. Moves go by that, or they would grow with the shop's past.
func (p *Parent) sinceNow(t timing.Time) timing.Time {
	if p.rules.Past == nil {
		return t
	}
	return t - p.rules.Past.Now
}

func (p *Parent) timeOf(op int) timing.Time { return p.times[p.position[op]] }

// positionAt returns the position of the first gene at time t or later.
func (p *Parent) positionAt(t timing.Time) int32 {
	// A binary search with no branch to mispredict: the sign of the difference masks the step.
	at := 0
	for n := len(p.times); n > 1; n -= n / 2 {
		at += n / 2 & int((p.times[at+n/2-1]-t)>>63)
	}
	return int32(at) - int32((p.times[at]-t)>>63)
}

func (p *Parent) isFirst(op int) bool { return p.rules.Operations[op].First }
func (p *Parent) isLast(op int) bool  { return p.rules.Operations[op].Last }
func (p *Parent) lastOf(job int) int  { return int(p.rules.Jobs[job].Last) }
