package batch

import "github.com/parley/parley/internal/timing"

// take is [timing.Timeline.Place] for all of a step's lanes.
func (l *lanes[T]) take(step laneStep[T], hold T) {
	math := l.mathFor(step)
	job := &l.jobs[step.job]
	if len(l.places) > 0 {
		l.travel(step, job, forward)
	}
	if step.changeover != nil {
		l.changeOver(step, &l.units[step.machine], l.noteChangeovers(step), forward)
	}
	ready := job
	if step.hasParts {
		for _, part := range l.rules.Jobs[step.job].Parts {
			ready = l.later(step, ready, &l.jobs[part])
		}
	}

	l.place(step, ready, l.all, max(step.notBefore, hold), forward)

	if step.opens && l.detail.Has(timing.Starts) {
		math.store(&l.jobStarts[step.job], &l.starts, 0, step.lanes)
	}
	math.store(job, &l.ends, step.wait, step.lanes)
	for i := 0; step.setsFamily && i < len(step.queues); i++ {
		unit := step.queues[i]
		var family T // a unit that only serves as a need is set up for none
		if unit == step.machine {
			family = T(step.family)
		}
		math.store(&l.families[unit], &l.zeros, family, step.lanes)
	}
}

// noteChangeovers returns each lane's changeover before a step, which is valid until the next.
func (l *lanes[T]) noteChangeovers(step laneStep[T]) *row[T] {
	if !l.detail.Has(timing.Starts) { // only the way back needs the earlier ones
		l.taken = l.taken[:0]
	}
	l.taken = append(l.taken, row[T]{})
	taken := &l.taken[len(l.taken)-1]
	families := &l.families[step.machine]
	for lane := range step.lanes.each() {
		taken[lane] = T(step.changeover[families[lane]])
		l.changeovers[lane] += taken[lane]
	}
	return taken
}
