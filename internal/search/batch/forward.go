package batch

import "github.com/parley/parley/internal/timing"

// take is [timing.Timeline.Place] for all of a step's lanes.
func (l *lanes) take(step *laneStep) {
	job := &l.jobs[step.job]
	arrived, free := job, job
	if len(step.queues) > 0 {
		free = &l.units[step.queues[0]]
	}
	if l.waitsForMore(step.way) {
		arrived = l.awaitTheRest(step)
	}

	notBefore := max(step.notBefore, step.hold)
	switch ends, mode := step.in(&l.ends), step.mode; {
	case !step.onlyPauses || l.notesStart(step.way):
		l.placeEach(step, arrived, free, notBefore)
	case mode.Hours == nil:
		endByTheClock(ends, step.in(arrived), step.in(free), notBefore, mode.Work)
	case !endPausing(ends, step.in(arrived), step.in(free), notBefore, mode):
		l.placeEach(step, arrived, free, notBefore)
	}

	for _, unit := range step.queues {
		step.store(&l.units[unit], &l.ends)
	}
	add(step.in(&l.ends), step.wait)
	step.store(job, &l.ends)
	l.leaveTraces(step)
}

// takeAlone is take for one lane. Most steps wait only for their job and one machine, and those need no rows.
func (l *lanes) takeAlone(step *laneStep, lane int) {
	if len(step.queues) != 1 || step.setsFamily || l.waitsForMore(step.way) || len(l.places) > 0 {
		l.take(step)
		return
	}
	job, free := &l.jobs[step.job][lane%width], &l.units[step.queues[0]][lane%width]
	start := max(*job, *free, step.notBefore, step.hold)
	end := start + step.mode.Work
	if step.mode.Hours != nil || !step.onlyPauses {
		start, end = step.earliest(start)
	}
	if step.opens {
		l.starts[step.job][lane%width] = start
	}
	*free = end
	*job = end + step.wait
}

func (l *lanes) notesStart(w *way) bool { return w.opens && l.detail.Has(timing.Starts) }

func (l *lanes) waitsForMore(w *way) bool {
	return len(w.queues) > 1 || len(w.parts) > 0 || w.changesOver() || len(l.places) > 0 && !w.opens
}

// awaitTheRest returns when each lane's job has arrived, and its parts, its needs and its changeover are ready.
func (l *lanes) awaitTheRest(step *laneStep) *row {
	ready := step.in(&l.ready)
	copy(ready, step.in(&l.jobs[step.job]))
	if len(l.places) > 0 && !step.opens {
		for i, place := range step.in(&l.places[step.job]) {
			ready[i] += l.rules.Trip(int(place), step.machine)
		}
	}
	for _, part := range step.parts {
		raise(ready, step.in(&l.jobs[part]))
	}
	for i := 1; i < len(step.queues); i++ {
		raise(ready, step.in(&l.units[step.queues[i]]))
	}
	if step.changesOver() {
		l.changeOver(step)
	}
	return &l.ready
}

func (l *lanes) changeOver(step *laneStep) {
	machine := step.queues[:1]
	hours := l.rules.Machines[step.machine].Hours
	var taken row
	for lane := int(step.first); lane < int(step.end); lane++ {
		changeover := step.mode.Changeover[l.families[step.machine][lane]]
		if changeover == 0 || step.isOut(lane) {
			continue
		}
		taken[lane] = changeover
		l.changeovers[lane] += changeover
		l.ready[lane] = max(l.ready[lane], l.rules.Finish(machine, hours, l.units[step.machine][lane], changeover))
	}
	if l.detail.Has(timing.Starts) {
		l.taken = append(l.taken, taken)
	}
}

func endByTheClock(ends, arrived, free []timing.Time, notBefore, work timing.Time) {
	arrived, free = arrived[:len(ends)], free[:len(ends)]
	for i := range ends {
		ends[i] = max(arrived[i], free[i], notBefore) + work
	}
}

// endPausing reports false if some lane's work lies beyond the table of its hours.
func endPausing(ends, arrived, free []timing.Time, notBefore timing.Time, mode *timing.Mode) bool {
	table, untilLastTick := mode.Hours.Table, mode.Work-1
	arrived, free = arrived[:len(ends)], free[:len(ends)]
	for i := range ends {
		worked, ok := table.Worked(max(arrived[i], free[i], notBefore))
		if !ok {
			return false
		}
		lastTick, ok := table.Moment(worked + untilLastTick)
		if !ok {
			return false
		}
		ends[i] = lastTick + 1
	}
	return true
}

// placeEach serves any way. Most lanes are ready when the last one was, and take its slot.
func (l *lanes) placeEach(step *laneStep, arrived, free *row, notBefore timing.Time) {
	var start, end timing.Time
	lastReady := timing.Time(-1)
	for lane := int(step.first); lane < int(step.end); lane++ {
		if ready := max(arrived[lane%width], free[lane%width], notBefore); ready != lastReady {
			start, end = step.earliest(ready)
			lastReady = ready
		}
		l.ready[lane%width] = start
		l.ends[lane%width] = end
	}
	if l.notesStart(step.way) {
		step.store(&l.starts[step.job], &l.ready)
	}
}

// leaveTraces notes where the job is, and what its units are set up for.
func (l *lanes) leaveTraces(step *laneStep) {
	if len(l.places) > 0 {
		step.fill(&l.places[step.job], timing.Time(step.machine))
	}
	for i := 0; step.setsFamily && i < len(step.queues); i++ {
		family := timing.Time(0) // a unit that only serves as a need is set up for none
		if unit := step.queues[i]; unit == step.machine {
			family = timing.Time(step.mode.Family)
		}
		step.fill(&l.families[step.queues[i]], family)
	}
}
