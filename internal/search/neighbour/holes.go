package neighbour

import (
	"slices"

	"github.com/parley/parley/internal/timing"
)

// holeDepth bounds the search for holes, which keeps a decode linear in long queues.
const holeDepth = 24

// link is a place for a task in its unit's queue. Either neighbour may be none.
type link struct{ task, before, after int32 }

// holeFinder looks for room for an operation earlier in the queues of all its units.
// It only guesses where; the timing rule says whether the operation fits.
//
// Here an operation with 3 of work needs a machine and a worker, and stands after B and D:
//
//	time      0 1 2 3 4 5 6 7 8 9
//	machine   A A . . . . . B B .
//	worker    C C C . . . . . D D
//
// Stepping back past D leaves no room, since B ends at 9. Stepping past B too gives the hole from 3 to 7.
type holeFinder struct {
	standing []link // where the operation's tasks stand
	hole     []link // where they fit, after a search that succeeded
	guesses  []link // as many for each guess as it has tasks, the earliest guess last
	cursor   []link // how far back the search has come in each queue
}

// fitsEarlier reports whether a placed operation would fit earlier. It leaves the timeline as it was.
func (f *holeFinder) fitsEarlier(t *timing.Timeline, op int) bool {
	if !f.find(t, op) {
		return false
	}
	f.unlink(t)
	t.Place(op)
	return true
}

// dropIn moves an operation that was just enqueued into the earliest hole that
// it fits, and places it there. If there is none, the operation is left to be placed.
func (f *holeFinder) dropIn(t *timing.Timeline, op int) bool {
	if !f.find(t, op) {
		return false
	}
	for i, l := range f.hole {
		if l.after != none { // it is no longer the last on this unit
			t.Last[t.Tasks[l.task].Machine] = f.standing[i].before
		}
	}
	return true
}

// find leaves the operation linked into the hole if it reports one, and otherwise as it stood.
func (f *holeFinder) find(t *timing.Timeline, op int) bool {
	f.standing = append(f.standing[:0], link{task: int32(op), before: t.Tasks[op].Before, after: none})
	for need := range t.Needs(op) {
		f.standing = append(f.standing, link{task: need, before: t.Tasks[need].Before, after: none})
	}
	f.guess(t, op)
	if len(f.guesses) == 0 {
		return false
	}
	for end := len(f.guesses); end > 0; end -= len(f.standing) {
		f.hole = f.guesses[end-len(f.standing) : end]
		if f.fits(t, op) {
			return true
		}
	}
	t.Place(op)
	return false
}

// guess steps back through the queues together, always past the task that starts
// last, and notes each gap that is as long as the work.
func (f *holeFinder) guess(t *timing.Timeline, op int) {
	ready := max(t.Arrival(op), t.Hold(op))
	work := t.Mode(op).Work
	f.guesses = f.guesses[:0]
	if len(f.standing) == 1 {
		f.guessInOneQueue(t.Tasks, ready, work)
		return
	}
	f.cursor = append(f.cursor[:0], f.standing...)
	at := f.cursor
	for range holeDepth {
		latest := none
		holeEnd := timing.Time(-1)
		for i, l := range at {
			if l.before != none && t.Tasks[l.before].Start > holeEnd {
				latest = i
				holeEnd = t.Tasks[l.before].Start
			}
		}
		if holeEnd < ready+work {
			return
		}
		at[latest].after = at[latest].before
		at[latest].before = t.Tasks[at[latest].before].Before
		holeStart := ready
		for _, l := range at {
			holeStart = max(holeStart, t.EndOf(l.before))
		}
		if holeStart+work <= holeEnd {
			f.guesses = append(f.guesses, at...)
		}
	}
}

// guessInOneQueue is guess for the usual operation, which has no needs.
func (f *holeFinder) guessInOneQueue(tasks []timing.Task, ready, work timing.Time) {
	after := f.standing[0].before
	for depth := 0; depth < holeDepth && after != none && tasks[after].Start >= ready+work; depth++ {
		before := tasks[after].Before
		if before == none || tasks[before].End+work <= tasks[after].Start {
			f.guesses = append(f.guesses, link{task: f.standing[0].task, before: before, after: after})
		}
		after = before
	}
}

// fits links the operation into f.hole, and keeps it there if no task after it moves.
func (f *holeFinder) fits(t *timing.Timeline, op int) bool {
	for _, l := range f.hole {
		t.Tasks[l.task].Before = l.before
	}
	t.Place(op)
	overlaps := func(l link) bool { return l.after != none && t.Tasks[op].End > t.Tasks[l.after].Start }
	if slices.ContainsFunc(f.hole, overlaps) || t.OutOfHours(op) {
		f.unlink(t)
		return false
	}
	for _, l := range f.hole {
		if l.after != none {
			t.Tasks[l.after].Before = l.task
		}
	}
	// The next task may still move, for one because its changeover is now another.
	for _, l := range f.hole {
		if l.after == none {
			continue
		}
		next := int(t.Tasks[l.after].Op)
		start := t.Tasks[l.after].Start
		t.Place(next)
		if t.Tasks[next].Start != start {
			f.unlink(t)
			t.Place(next)
			return false
		}
	}
	return true
}

// unlink takes the operation out of the hole, and back to where it stood. It leaves the times alone.
func (f *holeFinder) unlink(t *timing.Timeline) {
	for i, l := range f.hole {
		t.Tasks[l.task].Before = f.standing[i].before
		if l.after != none {
			t.Tasks[l.after].Before = l.before
		}
	}
}
