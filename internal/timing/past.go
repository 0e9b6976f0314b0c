package timing

import "slices"

// Past is what the rest of a shop needs to know of the work that has begun, to sum up the whole.
type Past struct {
	// Outcome is that of the begun work alone, by the whole shop's jobs.
	Outcome[Time]
	// WholeJobs has the whole shop's number for each job of the rest.
	WholeJobs []int
	Now       Time
}

var noPast Past

// WholeJob returns a job's number in the whole shop.
func (r *Rules) WholeJob(job int) int {
	if r.Past == nil {
		return job
	}
	return r.Past.WholeJobs[job]
}

// SumStarted sums up the started operations of a timeline, which has only those in its queues.
// The times of a job that has not started, or is not through, mean nothing.
func SumStarted(out *Outcome[Time], t *Timeline) {
	rules := *t.Rules
	rules.Modes = slices.Clone(rules.Modes)
	for i := range rules.Modes {
		if mode := &rules.Modes[i]; mode.Started == nil {
			mode.Work = 0
			mode.Changeover = nil
		}
	}
	started := *t
	started.Rules = &rules
	Sum(out, &started, Everything)
}

// Finish returns when work that is under way at some moment is done. Unlike work that
// has yet to start, it pauses for its units' downtime as it does for closed hours, which may be nil.
// It returns Never if the hours run out first.
func (r *Rules) Finish(units []int, hours *Hours, from, work Time) Time {
	if work == 0 {
		return from
	}
	for _, down := range endingAfter(r.DowntimeOf(units), from) {
		if hours.After(from, work) <= down.From {
			break
		}
		work -= hours.Between(from, max(from, down.From))
		from = down.To
	}
	return hours.After(from, work)
}

// Worked is the inverse of [Rules.Finish]: it returns the work that gets done between two moments.
func (r *Rules) Worked(units []int, hours *Hours, from, to Time) Time {
	worked := hours.Between(from, to)
	for _, down := range endingAfter(r.DowntimeOf(units), from) {
		if down.From >= to {
			break
		}
		worked -= hours.Between(max(from, down.From), min(to, down.To))
	}
	return worked
}

// DowntimeOf returns the times at which any of some units is down. The caller must not change them.
func (r *Rules) DowntimeOf(units []int) []Interval {
	if len(units) == 1 {
		return r.Machines[units[0]].Downtime
	}
	var all []Interval
	for _, unit := range units {
		all = append(all, r.Machines[unit].Downtime...)
	}
	return Merge(all)
}
