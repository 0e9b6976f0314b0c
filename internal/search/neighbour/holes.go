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
type holeFinder struct {
	standing []link // where the operation's tasks stand
	hole     []link // where they fit, after a search that succeeded
	guesses  []link // as many for each guess as it has tasks, the earliest guess last
	cursor   []link
}

// passesUpAHole reports whether a placed operation would fit earlier. It leaves the timeline as it was.
func (f *holeFinder) passesUpAHole(t *timing.Timeline, op int) bool {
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
		if l.after != none {
			t.Last[t.Tasks[l.task].Machine] = f.standing[i].before
		}
	}
	return true
}

// find leaves the operation linked into the hole if it reports one, and otherwise as it stood.
func (f *holeFinder) find(t *timing.Timeline, op int) bool {
	f.standing = append(f.standing[:0], link{int32(op), t.Tasks[op].Before, none})
	for need := range t.Needs(op) {
		f.standing = append(f.standing, link{need, t.Tasks[need].Before, none})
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
	ready, work := max(t.Arrival(op), t.Hold(op)), t.Mode(op).Work
	f.guesses = f.guesses[:0]
	f.cursor = append(f.cursor[:0], f.standing...)
	at := f.cursor
	for range holeDepth {
		latest, closes := none, timing.Time(-1)
		for i, l := range at {
			if l.before != none && t.Tasks[l.before].Start > closes {
				latest, closes = i, t.Tasks[l.before].Start
			}
		}
		if closes < ready+work {
			return
		}
		at[latest].after = at[latest].before
		at[latest].before = t.Tasks[at[latest].before].Before
		opens := ready
		for _, l := range at {
			opens = max(opens, t.EndOf(l.before))
		}
		if opens+work <= closes {
			f.guesses = append(f.guesses, at...)
		}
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
	for _, l := range f.hole {
		if l.after == none {
			continue
		}
		next, start := int(t.Tasks[l.after].Op), t.Tasks[l.after].Start
		t.Place(next)
		if t.Tasks[next].Start != start {
			f.unlink(t)
			t.Place(next)
			return false
		}
	}
	return true
}

func (f *holeFinder) unlink(t *timing.Timeline) {
	for i, l := range f.hole {
		t.Tasks[l.task].Before = f.standing[i].before
		if l.after != none {
			t.Tasks[l.after].Before = l.before
		}
	}
}
