package neighbour

import (
	"cmp"
	"slices"

	"github.com/parley/parley/internal/timing"
	"github.com/parley/parley/protocol"
	"github.com/parley/parley/schedule"
)

const none = timing.None

// Latenesses is the number of orders in which [NewParent] can put a schedule's genes:
// by earliest start, by latest start, and at each sixteenth between.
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
	times        []timing.Time // by position: the times that order is sorted by
	position     []int32       // by operation: its index in order
	skipsHole    []bool        // by operation: it would fit earlier, so somebody wants it late
	byCompletion []int         // the jobs, the first to be complete first
	makespan     timing.Time
	meanWork     timing.Time // of an operation, and at least 1

	held            []int // the operations that have a hold
	afterChangeover []int // the operations that follow a changeover
}

// NewParent prepares a chromosome's schedule. It orders the genes by their start
// times moved 0 to 16 sixteenths, lateness, of the way to the latest that delay
// nobody. Each such order gives the same schedule, but other neighbours.
//
// An operation that starts at 10, and could start at 42, sorts at 10 with lateness 0, at 18 with 4, and at 42 with 16.
func NewParent(shop *schedule.Shop, c schedule.Chromosome, lateness int) *Parent {
	rules := timing.Of(shop)
	p := &Parent{shop: shop, rules: rules, timeline: rules.NewTimeline()}
	p.order = timing.Decode(p.timeline, c.Sequence, c.Choices, c.Holds)
	p.tasks = p.timeline.Tasks
	p.indexOperations()
	p.sortJobs()
	p.sortGenes(p.startsAtLateness(lateness))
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

func (p *Parent) child(change protocol.Change) schedule.Chromosome {
	family := protocol.Family{Parent: p.chromosome, Changes: []protocol.Change{change}}
	return family.Child(p.shop, 0)
}

// indexOperations links each unit's tasks forwards, and notes what the moves draw from.
func (p *Parent) indexOperations() {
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
}

// sortJobs orders the jobs by completion, and notes the makespan.
func (p *Parent) sortJobs() {
	t := p.timeline
	p.byCompletion = make([]int, len(p.rules.Jobs))
	for job := range p.byCompletion {
		p.byCompletion[job] = job
		p.makespan = max(p.makespan, t.Completion(job))
	}
	slices.SortStableFunc(p.byCompletion, func(a, b int) int { return cmp.Compare(t.Completion(a), t.Completion(b)) })
}

// startsAtLateness returns each operation's start, after it has used up a share of its slack.
func (p *Parent) startsAtLateness(lateness int) []timing.Time {
	starts := p.latestStarts()
	for op, latest := range starts {
		earliest := p.tasks[op].Start
		starts[op] = earliest + (latest-earliest)*timing.Time(lateness)/(Latenesses-1)
	}
	return starts
}

// latestStarts keeps each job's last operation where it is. It only estimates, as if each operation took as long at any time.
func (p *Parent) latestStarts() []timing.Time {
	starts := make([]timing.Time, len(p.order))
	startOfNext := func(task int32) timing.Time {
		if p.after[task] == none {
			return timing.Never
		}
		return starts[p.tasks[p.after[task]].Op]
	}
	for _, op := range slices.Backward(p.order) {
		task := &p.tasks[op]
		end := task.End
		if !p.isLast(int(op)) {
			end = min(starts[op+1], startOfNext(int32(op)))
			for need := range p.timeline.Needs(int(op)) {
				end = min(end, startOfNext(need))
			}
		}
		starts[op] = end - (task.End - task.Start)
	}
	return starts
}

// sortGenes sorts by time and then by operation, which keeps each job in order and after its parts.
// It takes the times by operation, and reuses their memory.
func (p *Parent) sortGenes(times []timing.Time) {
	keys := make([]uint64, len(times))
	for op, t := range times {
		keys[op] = timeKey(t, op)
	}
	slices.Sort(keys)
	p.times = times
	for at, key := range keys {
		p.order[at] = opOf(key)
		p.times[at] = timing.Time(valueOf(key))
	}
}

func (p *Parent) findSkippedHoles() {
	var finder holeFinder
	p.skipsHole = make([]bool, len(p.order))
	for op := range p.skipsHole {
		p.skipsHole[op] = finder.fitsEarlier(p.timeline, op)
	}
}

// sinceNow returns how far ahead a moment lies. Moves go by that, or they would grow with the shop's past.
func (p *Parent) sinceNow(t timing.Time) timing.Time {
	if p.rules.Past == nil {
		return t
	}
	return t - p.rules.Past.Now
}

// timeOf returns the time by which an operation's gene is sorted.
func (p *Parent) timeOf(op int) timing.Time { return p.times[p.position[op]] }

// positionAt returns the position of the first gene at time t or later.
//
// It is a binary search with no branch to mispredict. A difference shifted down to its sign is -1, all ones,
// if the gene is earlier than t, and otherwise 0. So a step of 4 is either 4&-1 = 4 or 4&0 = 0.
func (p *Parent) positionAt(t timing.Time) int32 {
	const signBit = 63
	at := 0
	for n := len(p.times); n > 1; n -= n / 2 {
		step := n / 2
		ifEarlier := int((p.times[at+step-1] - t) >> signBit)
		at += step & ifEarlier
	}
	ifEarlier := int32((p.times[at] - t) >> signBit)
	return int32(at) - ifEarlier
}

func (p *Parent) isFirst(op int) bool { return p.rules.Operations[op].First }
func (p *Parent) isLast(op int) bool  { return p.rules.Operations[op].Last }
func (p *Parent) lastOf(job int) int  { return int(p.rules.Jobs[job].Last) }
