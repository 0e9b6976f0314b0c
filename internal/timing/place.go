package timing

// Place gives an operation the earliest start that the rules of the shop allow,
// and its end. It needs the times of what the operation waits for: the earlier
// operations of its job and its parts, and the task Before each of its own.
func (t *Timeline) Place(op int) {
	task := &t.Tasks[op]
	mode := &t.Modes[task.Mode]
	if mode.Started != nil {
		t.setTimes(op, mode.Started.From, mode.Started.To)
		return
	}
	start := max(t.Arrival(op), t.Hold(op), mode.NotBefore)
	if mode.Work == 0 { // it needs no machine, and no working hours
		task.Start, task.End = start, start
		return
	}

	start = max(start, t.EndOf(task.Before))
	if mode.Changeover != nil {
		start = max(start, t.ChangedOver(op))
	}
	needs := t.Tasks[mode.FirstNeed:][:len(mode.Needs)]
	for i := range needs {
		start = max(start, t.EndOf(needs[i].Before))
	}

	for {
		end := start + mode.Work
		if mode.Hours != nil {
			start, end = mode.WithinHours(start)
		}
		// Nothing lies across downtime, so the work starts over after any that it meets.
		up := t.UpAgain(int(task.Machine), start, end)
		for i := range needs {
			up = max(up, t.UpAgain(int(needs[i].Machine), start, end))
		}
		if up == start {
			t.setTimes(op, start, end)
			return
		}
		start = up
	}
}

func (t *Timeline) setTimes(op int, start, end Time) {
	t.Tasks[op].Start, t.Tasks[op].End = start, end
	mode := t.Mode(op)
	needs := t.Tasks[mode.FirstNeed:][:len(mode.Needs)]
	for i := range needs {
		needs[i].Start, needs[i].End = start, end
	}
}

// Arrival returns when an operation's job can be at its machine.
func (t *Timeline) Arrival(op int) Time {
	if t.Tasks[op].traits&opensJob != 0 {
		return t.Released(int(t.Operations[op].Job), t.Completion)
	}
	previous := &t.Tasks[op-1]
	return previous.End + t.Handover(op, int(previous.Machine), int(t.Tasks[op].Machine))
}

// Released returns when a job may start: at its release, once its parts are complete.
func (r *Rules) Released(job int, completion func(part int) Time) Time {
	released := r.Jobs[job].Release
	for _, part := range r.Jobs[job].Parts {
		released = max(released, completion(int(part)))
	}
	return released
}

// Handover returns the time from the end of the operation before op, on one machine, to op's arrival at another.
func (r *Rules) Handover(op, from, to int) Time { return r.Operations[op-1].Wait + r.Trip(from, to) }

// Changeover returns the working time that an operation's machine needs after its previous task.
func (t *Timeline) Changeover(op int) Time {
	task := &t.Tasks[op]
	times := t.Mode(op).Changeover
	if times == nil || !task.Queues {
		return 0
	}
	return times[t.FamilyAfter(task.Before, int(task.Machine))]
}

// FamilyAfter returns the family that a task, or None, leaves its machine set up for.
func (t *Timeline) FamilyAfter(task int32, machine int) uint16 {
	switch {
	case task == None:
		return t.Machines[machine].SetUpFor
	case int(task) >= len(t.Operations): // the unit only served as a need
		return 0
	}
	return t.Mode(int(task)).Family
}

// ChangedOver returns when an operation's machine is ready for it, if the
// changeover begins as the previous task ends. It pauses for closed hours and downtime.
func (t *Timeline) ChangedOver(op int) Time {
	task := &t.Tasks[op]
	machine := int(task.Machine)
	from := t.EndOf(task.Before)
	done := t.Finish([]int{machine}, t.Machines[machine].Hours, from, t.Changeover(op))
	if done == Never { // the machine's hours have run out, and with them the operation's
		return max(from, t.Mode(op).OutOfHours)
	}
	return done
}

// WithinHours returns the earliest start from ready on that the working hours
// allow, and the end. Work that is out of hours runs by the clock: see [Timeline.Overrun].
func (m *Mode) WithinHours(ready Time) (start, end Time) {
	if m.Hours == nil {
		return ready, ready + m.Work
	}
	if start, end, ok := m.Hours.Table.Pausing(ready, m.Work); ok && start < m.OutOfHours {
		switch {
		case m.Runs == Unattended:
			return start, start + m.Work
		case m.Runs == Pausing || end-start == m.Work:
			return start, end
		}
	}
	for from := ready; from < m.OutOfHours; {
		start, worked, closes := m.Hours.open(from)
		if start >= m.OutOfHours {
			break
		}
		if m.Runs == Unattended || start+m.Work <= closes {
			return start, start + m.Work
		}
		end := m.Hours.reach(worked + m.Work)
		if end == Never {
			break
		}
		if m.Runs == Pausing || end-start == m.Work {
			return start, end
		}
		from = closes
	}
	start = max(ready, m.OutOfHours)
	return start, start + m.Work
}

// UpAgain returns the end of the first downtime of a machine between start and end, or start if there is none.
func (r *Rules) UpAgain(machine int, start, end Time) Time {
	if downtime := r.Machines[machine].Downtime; downtime != nil {
		return upAgain(downtime, start, end)
	}
	return start
}

func upAgain(downtime []Interval, start, end Time) Time {
	if ahead := endingAfter(downtime, start); len(ahead) > 0 && ahead[0].From < end {
		return ahead[0].To
	}
	return start
}
