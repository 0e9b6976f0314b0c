package batch

import (
	"slices"

	"github.com/parley/parley/internal/timing"
)

// startLate is [timing.Timeline.StartLate] for so many lanes, as far as the jobs' starts go. It takes
// their steps backwards. The rows of l.latest then hold when each job and each unit is next needed.
func (l *lanes) startLate(program []laneStep, active int) {
	l.latest = slices.Grow(l.latest[:0], len(l.jobs)+len(l.units))[:len(l.jobs)+len(l.units)]
	for i := range l.latest {
		copy(l.latest[i][:active], l.all[i][:active])
	}
	for i := range slices.Backward(program) {
		l.takeBack(&program[i])
	}
	for job := range l.jobs {
		copy(l.starts[job][:active], l.latest[job][:active])
	}
}

func (l *lanes) takeBack(step *laneStep) {
	job, units := &l.latest[step.job], l.latest[len(l.jobs):]
	ends := step.in(&l.ends)
	copy(ends, step.in(job))
	add(ends, -step.wait)
	if len(l.places) > 0 {
		for i := 0; !step.closes && i < len(ends); i++ {
			ends[i] -= l.rules.Trip(step.machine, int(step.in(&l.places[step.job])[i]))
		}
		step.fill(&l.places[step.job], timing.Time(step.machine))
	}
	for _, unit := range step.queues {
		lower(ends, step.in(&units[unit]))
	}

	starts := &l.ready
	if !step.onlyPauses || !startPausing(step.in(starts), ends, step.mode) {
		for lane := int(step.first); lane < int(step.end); lane++ {
			if !step.isOut(lane) {
				starts[lane] = step.latest(l.ends[lane])
			}
		}
	}

	step.store(job, starts)
	for _, unit := range step.queues {
		step.store(&units[unit], starts)
	}
	if step.changesOver() {
		l.leaveRoomToChangeOver(step, &units[step.machine])
	}
}

// startPausing mirrors [endPausing], also for work that needs no working hours.
func startPausing(starts, ends []timing.Time, mode *timing.Mode) bool {
	if mode.Hours == nil {
		copy(starts, ends)
		add(starts, -mode.Work)
		return true
	}
	table, work := mode.Hours.Table, mode.Work
	for i, end := range ends[:len(starts)] {
		worked, ok := table.Worked(end)
		if !ok {
			return false
		}
		// Only a lane that sits the step out can have less time than the work takes.
		if starts[i], ok = table.Moment(max(0, worked-work)); !ok {
			return false
		}
	}
	return true
}

func (l *lanes) leaveRoomToChangeOver(step *laneStep, needed *row) {
	taken := &l.taken[len(l.taken)-1]
	l.taken = l.taken[:len(l.taken)-1]
	for lane := int(step.first); lane < int(step.end); lane++ {
		if taken[lane] > 0 {
			needed[lane] = l.rules.LatestChangeover(step.machine, taken[lane], needed[lane])
		}
	}
}
