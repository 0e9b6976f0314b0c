package report

import (
	"cmp"
	"math"
	"slices"

	"github.com/parley/parley/internal/report/change"
	"github.com/parley/parley/internal/report/page"
	"github.com/parley/parley/internal/report/plan"
	"github.com/parley/parley/internal/report/scale"
)

// shift is what a renegotiation has done to a job.
type shift struct {
	fate fate
	// was is the job as it had been agreed. It is nil for a new one, and if the reader cannot know.
	was *change.Job
	by  float64 // below 0 if it is earlier
	// isGone marks a job that the shop no longer has. It has no times but the agreed one.
	isGone bool
}

// fate orders jobs by how much their change needs their reader's attention.
type fate int

const (
	uncompared fate = iota
	later
	earlier
	added
	cancelled
	finishedOtherwise // than at the agreed time
	unchanged
	finished
)

var fateWords = [...]string{
	later: "later", earlier: "earlier", added: "new", cancelled: "cancelled",
	finishedOtherwise: "finished at another time", unchanged: "unchanged", finished: "finished",
}

func (f fate) isNews() bool { return f > uncompared && f < unchanged }

// noteFinished is all that can be told without the earlier agreement.
func (o *outcome) noteFinished() {
	for i, job := range o.listed {
		if o.plan.IsFinished(job.index) {
			o.listed[i].fate = finished
		}
	}
	o.sortByFate()
}

func (o *outcome) compareDatesWith(kept map[int]change.Job, gone []change.Job) {
	for i, job := range o.listed {
		o.listed[i].fate = added
		if was, wasAgreed := kept[job.index]; wasAgreed {
			o.listed[i].shift = shiftOf(was, job.Complete, o.plan.IsFinished(job.index))
		}
	}
	for _, was := range gone {
		if !o.concerns(was.Consumer) {
			o.lostOwners = o.lostOwners || was.Consumer == "" && !was.WasThrough
			continue
		}
		job := order{Job: &plan.Job{Name: was.Name, Consumer: was.Consumer}, standing: standing{punctuality: undated}}
		job.shift = shift{fate: cancelled, was: &was, isGone: true}
		if was.WasThrough {
			job.fate = finished
		}
		o.listed = append(o.listed, job)
	}
	o.sortByFate()
}

func shiftOf(was change.Job, complete float64, isFinished bool) shift {
	s := shift{fate: unchanged, was: &was, by: scale.Difference(complete, was.Complete)}
	switch {
	case isFinished && s.by == 0:
		s.fate = finished
	case isFinished:
		s.fate = finishedOtherwise
	case s.by > 0:
		s.fate = later
	case s.by < 0:
		s.fate = earlier
	}
	return s
}

func (o *outcome) sortByFate() {
	slices.SortStableFunc(o.listed, func(a, b order) int {
		return cmp.Or(cmp.Compare(a.fate, b.fate), cmp.Compare(math.Abs(b.by), math.Abs(a.by)))
	})
}

// changedOrders returns the reader's jobs of which there is news, the greatest delay first.
func (o outcome) changedOrders() []order {
	return slices.DeleteFunc(slices.Clone(o.listed), func(job order) bool { return !job.fate.isNews() })
}

// countShifts sums some jobs up, as in "2 later and 1 new".
func countShifts(jobs []order) string {
	var counts [len(fateWords)]int
	for _, job := range jobs {
		counts[job.fate]++
	}
	var phrases []string
	for f, count := range counts {
		if count > 0 {
			phrases = append(phrases, whole(count)+" "+fateWords[f])
		}
	}
	return list(phrases)
}

func (o outcome) shiftText(job order) string {
	switch job.fate {
	case later, earlier:
		return o.laterOrEarlier(job.by)
	case finishedOtherwise:
		return "finished " + o.laterOrEarlier(job.by)
	}
	return fateWords[job.fate]
}

func (o outcome) laterOrEarlier(by float64) string {
	if by < 0 {
		return o.time.Length(-by) + " earlier"
	}
	return o.time.Length(by) + " later"
}

// shiftTone goes by the due date, since earlier is not always better, nor later worse.
func (job order) shiftTone() page.Tone {
	switch {
	case !job.fate.isNews():
		return page.Quiet
	case job.was == nil || job.isGone:
		return ""
	}
	switch before := job.standingAt(job.was.Complete); {
	case job.punctuality == late && job.by > 0:
		return page.Bad
	case job.punctuality == tooEarly && job.by < 0:
		return page.Warn
	case job.miss < before.miss:
		return page.Good
	}
	return ""
}

// hasDateBefore reports whether a table shows the job's agreed completion. With no news, it would only repeat the other.
func (o outcome) hasDateBefore(job order) bool {
	return job.was != nil && (job.isGone || o.hasNewDates())
}

func (o outcome) hasNewDates() bool { return len(o.listed) > 0 && o.listed[0].fate.isNews() }
