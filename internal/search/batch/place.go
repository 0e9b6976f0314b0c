package batch

import "github.com/parley/parley/internal/timing"

// These parts of a step are alike in both directions.

// mathFor returns the quickest arithmetic for a step's lanes.
func (l *lanes[T]) mathFor(step laneStep[T]) rowMath[T] {
	if step.lanes.isOne() {
		return laneByLane[T]{}
	}
	return l.math
}

// later returns the later of two rows, which is valid until the next call.
func (l *lanes[T]) later(step laneStep[T], a, b *row[T]) *row[T] {
	l.mathFor(step).pause(&l.ready, a, b, -T(l.reach), 0, l.noGaps, step.lanes)
	return &l.ready
}

// place gives the work its earliest starts and ends once its job is ready, and books its units until then.
// The rows are those of the jobs and then the units.
func (l *lanes[T]) place(step laneStep[T], ready *row[T], rows []row[T], notBefore T, dir direction) {
	math := l.mathFor(step)
	units := rows[len(l.jobs):]
	for i := 1; i < len(step.queues); i++ {
		ready = l.later(step, ready, &units[step.queues[i]])
	}
	pauses := l.noGaps
	if step.runs == timing.Pausing {
		pauses = step.gaps[dir]
	}
	for {
		math.avoid(&l.starts, ready, &rows[step.free], notBefore, step.clearOfGaps(dir), step.gaps[dir], step.lanes)
		math.pause(&l.ends, &l.starts, &l.starts, notBefore, step.work, pauses, step.lanes)
		if step.downtime == nil || !l.startOver(step, step.downtime[dir]) {
			break
		}
		ready = &l.starts
	}
	for _, unit := range step.queues {
		math.store(&units[unit], &l.ends, 0, step.lanes)
	}
}

// startOver puts each start after the first downtime that its work meets, and reports whether any does.
func (l *lanes[T]) startOver(step laneStep[T], downtime *gaps[T]) (meets bool) {
	first := downtime.list[0]
	last := downtime.list[max(0, len(downtime.list)-sentinels-1)]
	for lane := range step.lanes.each() {
		start, end := l.starts[lane], l.ends[lane]
		if end > first.from && start < last.to {
			l.starts[lane] = downtime.upAgain(start, end)
			meets = meets || l.starts[lane] != start
		}
	}
	return meets
}

// travel takes the job from where it is to the step's machine.
func (l *lanes[T]) travel(step laneStep[T], job *row[T], dir direction) {
	places := &l.places[step.job]
	for lane := range step.lanes.each() {
		switch place := int(places[lane]); {
		case dir == forward && !step.opens:
			job[lane] += T(l.rules.Trip(place, step.machine))
		case dir == backward && !step.closes:
			job[lane] += T(l.rules.Trip(step.machine, place))
		}
		places[lane] = T(step.machine)
	}
}

// changeOver keeps the step's machine for each lane's changeover. The lanes seldom have more than two different ones.
func (l *lanes[T]) changeOver(step laneStep[T], machine, changeovers *row[T], dir direction) {
	math := l.mathFor(step)
	for left := step.lanes; left != 0; {
		changeover := changeovers[left.first()]
		var alike laneSet
		for lane := range left.each() {
			if changeovers[lane] == changeover {
				alike |= only(lane)
			}
		}
		if changeover > 0 {
			math.pause(&l.ends, machine, machine, -T(l.reach), changeover, l.idle(step.machine)[dir], alike)
			math.store(machine, &l.ends, 0, alike)
		}
		left &^= alike
	}
}
