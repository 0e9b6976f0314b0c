// Package calm measures how far a schedule has moved from the agreement in force.
// It goes by public facts alone, in the rest of a resumed shop.
package calm

import (
	"github.com/parley/parley/internal/timing"
	"github.com/parley/parley/schedule"
)

// Plan is the agreement in force, carried on after the news.
type Plan struct {
	Chromosome schedule.Chromosome
	// IsAgreed marks the operations that the agreement has, and Starts gives their starts in it.
	IsAgreed []bool
	Starts   []schedule.Time
}

// Anchor is the schedule that a search is to stay near. Once it has its start, it is safe for concurrent use.
type Anchor struct {
	Plan
	// Tasks are those of the plan's chromosome.
	Tasks []timing.Task
	// Start is where a search sets out: the plan's chromosome, unless that misses a deadline.
	Start schedule.Chromosome

	isFrozen []bool
	// followsFrozen has each frozen operation's predecessor among the frozen.
	followsFrozen []int32
	agreed        int
}

// New anchors a search to a plan. The operations that were agreed to start before freezeUntil are frozen.
func New(rest *schedule.Shop, plan Plan, freezeUntil schedule.Time) *Anchor {
	t := timelineOf(rest, plan.Chromosome)
	a := &Anchor{Plan: plan, Tasks: t.Tasks, Start: plan.Chromosome}
	for op, isAgreed := range plan.IsAgreed {
		a.isFrozen = append(a.isFrozen, isAgreed && plan.Starts[op] < freezeUntil)
		if isAgreed {
			a.agreed++
		}
	}
	a.link(t)
	return a
}

// StartFrom makes another schedule the start, for when the plan itself misses a deadline.
// The operations that have to give way in it are frozen no longer.
func (a *Anchor) StartFrom(rest *schedule.Shop, c schedule.Chromosome) {
	a.Start = c
	start, plan := timelineOf(rest, c), timelineOf(rest, a.Chromosome)
	for op := a.firstThawed(start); op != timing.None; op = a.firstThawed(start) {
		a.isFrozen[op] = false
		a.link(plan)
	}
}

func timelineOf(rest *schedule.Shop, c schedule.Chromosome) *timing.Timeline {
	t := timing.Of(rest).NewTimeline()
	timing.Decode(t, c.Sequence, c.Choices, c.Holds)
	return t
}

func (a *Anchor) link(t *timing.Timeline) {
	a.followsFrozen = make([]int32, len(a.IsAgreed))
	for op := range a.IsAgreed {
		if a.isFrozen[op] {
			a.followsFrozen[op] = predecessorAmong(a.isFrozen, t, op)
		}
	}
}

// predecessorAmong returns the last of some operations to hold op's machine before op, or [timing.None].
func predecessorAmong(among []bool, t *timing.Timeline, op int) int32 {
	for task := t.Tasks[op].Before; task != timing.None; task = t.Tasks[task].Before {
		if other := t.Tasks[task].Op; among[other] {
			return int32(other)
		}
	}
	return timing.None
}

// HasMoved reports whether an agreed operation has other units, or follows another one on its machine.
func (a *Anchor) HasMoved(t *timing.Timeline, op int) bool {
	task, anchored := &t.Tasks[op], &a.Tasks[op]
	return a.IsAgreed[op] && (task.Choice != anchored.Choice || task.Before != anchored.Before)
}

// Disturbance returns the share of the agreed operations that have moved.
func (a *Anchor) Disturbance(t *timing.Timeline) float64 {
	moved := 0
	for op := range a.IsAgreed {
		if a.HasMoved(t, op) {
			moved++
		}
	}
	return a.ShareOf(moved)
}

// ShareOf returns the disturbance when so many operations move.
func (a *Anchor) ShareOf(moved int) float64 { return float64(moved) / float64(max(1, a.agreed)) }

// DisturbanceOf is [Anchor.Disturbance] for a chromosome.
func (a *Anchor) DisturbanceOf(rest *schedule.Shop, c schedule.Chromosome) float64 {
	return a.Disturbance(timelineOf(rest, c))
}

// KeepsFrozen reports whether the frozen operations have their machines and their order.
// Other work may go before one only into a gap, where it does not delay it.
func (a *Anchor) KeepsFrozen(t *timing.Timeline) bool { return a.firstThawed(t) == timing.None }

func (a *Anchor) firstThawed(t *timing.Timeline) int {
	for op, isFrozen := range a.isFrozen {
		if !isFrozen {
			continue
		}
		task, anchored := &t.Tasks[op], &a.Tasks[op]
		isPushedBack := task.Start > anchored.Start && task.Before != anchored.Before
		if isPushedBack || task.Machine != anchored.Machine || predecessorAmong(a.isFrozen, t, op) != a.followsFrozen[op] {
			return op
		}
	}
	return timing.None
}

// Allows is [Anchor.KeepsFrozen] for a chromosome.
func (a *Anchor) Allows(rest *schedule.Shop, c schedule.Chromosome) bool {
	return a.KeepsFrozen(timelineOf(rest, c))
}
