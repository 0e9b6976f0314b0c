package timing

// mostChoicesAlone bounds the choices that are tried for one mode. They differ
// only in downtime, so a mode with more is timed as if some unit were always up.
const mostChoicesAlone = 64

// Alone returns a timeline in which no operation waits for a machine, and each
// has the earliest end that any choices give it. No schedule ends one sooner.
func (r *Rules) Alone() *Timeline {
	t := r.NewTimeline()
	for task := range t.Tasks {
		t.Tasks[task].Before = None
	}
	var previous []Task // the best of each mode of the previous operation
	for op, operation := range r.Operations {
		if operation.First {
			previous = nil
		}
		var byMode []Task
		firstChoice := int32(0)
		for _, mode := range r.ModesOf(op) {
			byMode = append(byMode, t.earliestInMode(op, firstChoice, previous))
			firstChoice += mode.Choices
		}
		if !operation.First {
			t.Tasks[op-1] = t.earliestOf(previous)
		}
		t.Tasks[op] = t.earliestOf(byMode)
		previous = byMode
	}
	return t
}

// earliestInMode times an operation in one mode, after whichever of the previous tasks brings the job soonest.
func (t *Timeline) earliestInMode(op int, firstChoice int32, previous []Task) Task {
	t.Assign(op, uint16(firstChoice))
	if len(previous) > 0 {
		soonest, arrival := previous[0], Never
		for _, task := range previous {
			t.Tasks[op-1] = task
			if !t.OutOfHours(op-1) && t.Arrival(op) < arrival {
				soonest, arrival = task, t.Arrival(op)
			}
		}
		t.Tasks[op-1] = soonest
	}
	mode := t.Mode(op)
	if mode.Choices > mostChoicesAlone && mode.Work > 0 {
		task := t.Tasks[op]
		task.Start, task.End = mode.WithinHours(t.Arrival(op))
		return task
	}
	var tasks []Task
	for choice := range min(mode.Choices, mostChoicesAlone) {
		t.Assign(op, uint16(firstChoice+choice))
		t.Place(op)
		tasks = append(tasks, t.Tasks[op])
	}
	return t.earliestOf(tasks)
}

// earliestOf returns the task that ends first, of those within working hours if there are any.
func (t *Timeline) earliestOf(tasks []Task) Task {
	end := func(task Task) Time {
		if task.Start >= t.Modes[task.Mode].OutOfHours {
			return Never + task.End
		}
		return task.End
	}
	earliest := tasks[0]
	for _, task := range tasks[1:] {
		if end(task) < end(earliest) {
			earliest = task
		}
	}
	return earliest
}
