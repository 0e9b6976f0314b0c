package batch

import "slices"

// startLate is [timing.Timeline.StartLate] for so many lanes, as far as the jobs' starts go.
// It takes their steps backwards, with every time negated: see [obstacles].
func (l *lanes[T]) startLate(program []instruction[T], active int) {
	for i := range l.latest {
		negate(l.latest[i][:active], &l.all[i])
	}
	for _, next := range slices.Backward(program) {
		if next.lanes != 0 {
			l.takeBack(l.stepOf(next))
		}
	}
	for job := range l.jobs {
		negate(l.jobStarts[job][:active], &l.latest[job])
	}
}

func negate[T tick](to []T, values *row[T]) {
	for lane := range to {
		to[lane] = -values[lane%width]
	}
}

func (l *lanes[T]) takeBack(step laneStep[T]) {
	math := l.mathFor(step)
	job := &l.latest[step.job]
	free := &l.latest[step.free]
	anyTime := -T(l.reach)
	if step.wait > 0 {
		math.store(job, job, step.wait, step.lanes)
	}
	if len(l.places) > 0 {
		l.travel(step, job, backward)
	}
	if step.isSimple {
		math.pause(&l.ends, job, free, anyTime, step.work, step.gaps[backward], step.lanes)
		math.store(free, &l.ends, 0, step.lanes)
	} else {
		l.place(step, job, l.latest, anyTime, backward)
	}
	math.store(job, &l.ends, 0, step.lanes)
	if step.changeover != nil {
		last := len(l.taken) - 1
		l.changeOver(step, free, &l.taken[last], backward)
		l.taken = l.taken[:last]
	}
}
