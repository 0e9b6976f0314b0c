package timing

import (
	"iter"
	"math/bits"
)

// Hours converts between the clock and working time. A nil *Hours is always open.
//
// It lists the stretches of work up to a little past the last holiday or
// overtime. Later times are folded back by whole weeks, so its size follows the
// number of shifts, and neither the length of a tick nor that of a plan.
type Hours struct {
	// Table answers the commonest questions faster.
	Table Table

	stretches       []stretch // the last is a sentinel at Never
	byClock, byWork index

	week       Time
	regular    Time // from here on, each week is like the last
	foldAt     Time
	workAtFold Time
	weeklyWork Time
	longest    Time // the longest stretch of a regular week; Never if it has no break
}

type stretch struct {
	Interval
	workBefore, workAfter Time // the working time from 0 to its start, and to its end
}

const (
	// unfoldedWeeks is how many regular weeks are looked up without the division
	// that folding takes. Most plans are shorter.
	unfoldedWeeks = 16
	// bucketsPerStretch makes it rare for a look-up to land before the stretch that it seeks.
	bucketsPerStretch = 8
)

// SpellUntil returns how far [NewHours] needs the stretches of a calendar.
// The week past the fold completes a stretch that lies across it.
func SpellUntil(regular, week Time) Time { return regular + (unfoldedWeeks+1)*week }

// NewHours takes the merged stretches from 0 to [SpellUntil] of a calendar that
// repeats every week from regular on.
func NewHours(open []Interval, regular, week Time) *Hours {
	h := &Hours{Table: newTable(open), week: week, regular: regular, foldAt: regular + unfoldedWeeks*week}
	var work Time
	for _, interval := range open {
		length := interval.To - interval.From
		h.stretches = append(h.stretches, stretch{interval, work, work + length})
		work += length
		h.workAtFold += max(0, min(interval.To, h.foldAt)-interval.From)
		h.weeklyWork += max(0, min(interval.To, regular+week)-max(interval.From, regular))
		h.longest = max(h.longest, interval.To-max(interval.From, regular))
	}
	if h.weeklyWork == week {
		h.longest = Never
	}
	h.stretches = append(h.stretches, stretch{Interval{Never, Never}, work, Never})
	h.byClock = newIndex(h.stretches, h.foldAt, func(s stretch) Time { return s.To })
	h.byWork = newIndex(h.stretches, h.workAtFold, func(s stretch) Time { return s.workAfter })
	return h
}

// index finds a stretch at or shortly before the one that holds a value.
type index struct {
	first []int32 // by bucket: the first stretch that ends in it or later
	shift uint8   // a bucket is 1<<shift long
}

func newIndex(stretches []stretch, largest Time, end func(stretch) Time) index {
	x := index{shift: uint8(bits.Len64(uint64(largest) / uint64(bucketsPerStretch*len(stretches))))}
	at := int32(0)
	for bucket := range largest>>x.shift + 1 {
		for end(stretches[at]) < bucket<<x.shift {
			at++
		}
		x.first = append(x.first, at)
	}
	return x
}

func (x *index) near(value Time) int32 { return x.first[value>>(x.shift%64)] }

// around returns the stretch that holds t, or else the next, and the weeks by which t was folded back.
func (h *Hours) around(t Time) (s *stretch, weeks Time) {
	if t >= h.foldAt {
		weeks = (t-h.foldAt)/h.week + 1
		t -= weeks * h.week
	}
	at := h.byClock.near(t)
	for h.stretches[at].To <= t {
		at++
	}
	return &h.stretches[at], weeks
}

// open returns the first working moment from t on, the working time before it,
// and the end of its stretch. If no such moment comes, it is Never or later.
func (h *Hours) open(t Time) (moment, worked, closes Time) {
	s, weeks := h.around(t)
	folded := weeks * h.week
	moment = max(t-folded, s.From)
	return moment + folded, s.workBefore + moment - s.From + weeks*h.weeklyWork, s.To + folded
}

// worked returns the working time before t.
func (h *Hours) worked(t Time) Time {
	worked, isKnown := h.Table.Worked(t)
	if !isKnown {
		_, worked, _ = h.open(t)
	}
	return worked
}

// reach returns the first moment by which so much working time, above 0, has passed since 0.
func (h *Hours) reach(worked Time) Time {
	if lastTick, isKnown := h.Table.Moment(worked - 1); isKnown {
		return lastTick + 1
	}
	var weeks Time
	if worked > h.workAtFold {
		if h.weeklyWork == 0 {
			return Never
		}
		weeks = (worked-h.workAtFold-1)/h.weeklyWork + 1
		worked -= weeks * h.weeklyWork
	}
	at := h.byWork.near(worked)
	for h.stretches[at].workAfter < worked {
		at++
	}
	s := &h.stretches[at]
	return s.From + worked - s.workBefore + weeks*h.week
}

// After returns the moment at which so much working time, above 0, has passed since t, or Never.
func (h *Hours) After(t, work Time) Time {
	if h == nil {
		return t + work
	}
	return h.reach(h.worked(t) + work)
}

// before returns the latest moment from which so much working time, above 0, passes by t. There must be one.
func (h *Hours) before(t, work Time) Time {
	if h == nil {
		return t - work
	}
	return h.reach(h.worked(t)-work+1) - 1
}

// Between returns the working time between two moments.
func (h *Hours) Between(from, to Time) Time {
	if h == nil {
		return to - from
	}
	return h.worked(to) - h.worked(from)
}

// Stretches yields the working hours between two moments, in order.
func (h *Hours) Stretches(from, to Time) iter.Seq[Interval] {
	return func(yield func(Interval) bool) {
		for from < to {
			found := Interval{from, to}
			if h != nil {
				found.From, _, found.To = h.open(from)
			}
			if h != nil && h.longest == Never && found.To > h.regular {
				found.To = Never
			}
			from = found.To
			if found.From >= to || !yield(Interval{found.From, min(found.To, to)}) {
				return
			}
		}
	}
}

// Week returns the time after which the hours repeat, or 0 if they are always open.
func (h *Hours) Week() Time {
	if h == nil {
		return 0
	}
	return h.week
}

// Longest returns the longest stretch of a week without holidays or overtime. It is Never if there is no break.
func (h *Hours) Longest() Time {
	if h == nil {
		return Never
	}
	return h.longest
}

// Elapse bounds the clock time that work takes from any moment of a regular
// week, with the wait for a stretch that is long enough.
func (h *Hours) Elapse(work Time) float64 {
	if h == nil || h.weeklyWork == 0 {
		return float64(work)
	}
	return float64(work/h.weeklyWork+2) * float64(h.week)
}
