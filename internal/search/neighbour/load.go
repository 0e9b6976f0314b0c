package neighbour

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/parley/parley/internal/timing"
	"github.com/parley/parley/schedule"
)

// mostChoicesTried bounds the time that an operation with large groups takes to load.
const mostChoicesTried = 8

// Loader builds schedules of a version 2 shop by forward loading: job after job, each operation into the
// first hole that it fits, on the units that end it soonest. It reuses its memory, and serves one goroutine.
type Loader struct {
	shop     *schedule.Shop
	timeline *timing.Timeline
	finder   holeFinder
	keys     []uint64
}

// NewLoader returns a loader for a shop.
func NewLoader(shop *schedule.Shop) *Loader {
	return &Loader{shop: shop, timeline: timing.Of(shop).NewTimeline()}
}

// Load takes the jobs in the order of their releases, and starts none before its own. A release may lie before 0.
// Parts go by their assemblies' releases. The schedule may miss deadlines, by the overrun.
func (l *Loader) Load(releases []timing.Time, rng *rand.Rand) (_ schedule.Chromosome, overrun timing.Time) {
	t := l.timeline
	releases = withParts(t.Rules, releases)
	jobs := make([]int, len(releases))
	for job := range jobs {
		jobs[job] = job
	}
	// A part has a lower number than its assembly, and so comes first among equals.
	slices.SortFunc(jobs, func(a, b int) int { return cmp.Or(cmp.Compare(releases[a], releases[b]), a-b) })

	for unit := range t.Last {
		t.Last[unit] = none
	}
	for _, job := range jobs {
		first, end := l.shop.OperationsOf(job)
		t.Holds[first] = t.Rounded(max(0, min(releases[job], t.LatestHold)))
		for op := first; op < end; op++ {
			t.Assign(op, l.soonestChoice(op, rng))
			t.Enqueue(op)
			if !l.finder.dropIn(t, op) {
				t.Place(op)
			}
		}
	}
	l.dropIdleHolds()
	return l.chromosome(), t.Overrun()
}

// withParts gives each part the first release among its assemblies, and its own if it has a deadline.
func withParts(rules *timing.Rules, releases []timing.Time) []timing.Time {
	releases = slices.Clone(releases)
	for job := range slices.Backward(rules.Jobs) {
		part := &rules.Jobs[job]
		if len(part.Assemblies) > 0 && part.Deadline == timing.Never {
			releases[job] = timing.Never
		}
		for _, assembly := range part.Assemblies {
			releases[job] = min(releases[job], releases[assembly])
		}
	}
	return releases
}

func (l *Loader) soonestChoice(op int, rng *rand.Rand) (soonest uint16) {
	choices := l.shop.NumChoices(op)
	if choices == 1 {
		return 0
	}
	soonestEnd := timing.Never
	for i := range min(choices, mostChoicesTried) {
		choice := uint16(i)
		if choices > mostChoicesTried {
			choice = uint16(rng.IntN(choices))
		}
		if end := l.endWith(op, choice); end < soonestEnd {
			soonest = choice
			soonestEnd = end
		}
	}
	return soonest
}

// endWith tries a choice, and leaves the queues as they were.
func (l *Loader) endWith(op int, choice uint16) timing.Time {
	t := l.timeline
	t.Assign(op, choice)
	t.Enqueue(op)
	if l.finder.find(t, op) {
		l.finder.unlink(t)
	} else {
		t.Place(op)
	}
	t.Dequeue(op)
	return t.Tasks[op].End
}

// dropIdleHolds drops those that hold nothing back. They would only hinder later moves.
func (l *Loader) dropIdleHolds() {
	t := l.timeline
	for job := range t.Jobs {
		op := int(t.Jobs[job].First)
		hold := t.Holds[op]
		start := t.Tasks[op].Start
		t.Holds[op] = 0
		t.Place(op)
		if t.Tasks[op].Start != start {
			t.Holds[op] = hold
			t.Place(op)
		}
	}
}

// chromosome takes the operations in the order of their starts.
func (l *Loader) chromosome() schedule.Chromosome {
	t := l.timeline
	l.keys = l.keys[:0]
	for op := range t.Operations {
		l.keys = append(l.keys, timeKey(t.Tasks[op].Start, op))
	}
	slices.Sort(l.keys)

	c := schedule.Chromosome{Sequence: make([]uint16, len(l.keys)), Holds: timing.HoldsOf[schedule.Time](t), StartLate: true}
	for at, key := range l.keys {
		c.Sequence[at] = uint16(t.Operations[opOf(key)].Job)
	}
	for op := 0; l.shop.Flexible() && op < len(t.Operations); op++ {
		c.Choices = append(c.Choices, t.Tasks[op].Choice)
	}
	return c
}
