package timing

import "slices"

// StartLate holds each job's first operation back as long as it can without
// changing a completion time, the order on any unit, or the end of any unit's
// queue. Jobs then spend no needless time in the shop. order lists all
// operations, each after those that it waits for.
//
// The latest starts are worked out backwards, but are only a proposal: [Timeline.Place]
// sets the times, and if that would move a completion, the timeline stays as it was.
func (t *Timeline) StartLate(order []uint16) {
	t.earliest = append(t.earliest[:0], t.Tasks...)
	t.latest = slices.Grow(t.latest[:0], len(t.Tasks))[:len(t.Tasks)]
	t.findLatestStarts(order)

	ownHolds := t.Holds
	t.Holds = t.latest[:len(t.Operations)]
	for op := range t.Holds {
		if operation := &t.Operations[op]; !operation.First || t.Jobs[operation.Job].Begun {
			t.Holds[op] = ownHolds[op]
		}
	}
	for _, op := range order {
		t.Place(int(op))
	}
	t.Holds = ownHolds

	for job := range t.Jobs {
		if last := t.Jobs[job].Last; t.Tasks[last].End != t.earliest[last].End {
			copy(t.Tasks, t.earliest)
			return
		}
	}
}

// findLatestStarts fills t.latest. Until an operation's turn comes, that holds the latest end of each of its tasks.
func (t *Timeline) findLatestStarts(order []uint16) {
	for index := range t.Tasks {
		t.latest[index] = t.Tasks[index].End // as for a unit's last task; the others' are overwritten
	}
	for _, op := range slices.Backward(order) {
		start := t.latestStart(int(op), t.latestEnd(int(op)))
		t.latest[op] = start
		if before := t.Tasks[op].Before; before != None {
			t.latest[before] = t.latestChangeover(int(op), start)
		}
		for need := range t.Needs(int(op)) {
			if before := t.Tasks[need].Before; before != None {
				t.latest[before] = start
			}
		}
	}
}

func (t *Timeline) latestEnd(op int) Time {
	task := &t.Tasks[op]
	if t.Operations[op].Last {
		return task.End
	}
	end := t.latest[op+1] - t.Handover(op+1, int(task.Machine), int(t.Tasks[op+1].Machine))
	if task.Queues {
		end = min(end, t.latest[op])
	}
	for need := range t.Needs(op) {
		if t.Tasks[need].Queues {
			end = min(end, t.latest[need])
		}
	}
	return end
}

// latestStart returns the latest start from which an operation ends in time. Its present start is one that does.
func (t *Timeline) latestStart(op int, end Time) Time {
	task, mode := &t.Tasks[op], t.Mode(op)
	if t.OutOfHours(op) {
		return task.Start
	}
	if mode.Work == 0 {
		return end
	}
	for end > task.End {
		start, finish := mode.latestWithinHours(end)
		end = t.downFrom(int(task.Machine), start, finish)
		for need := range t.Needs(op) {
			end = min(end, t.downFrom(int(t.Tasks[need].Machine), start, finish))
		}
		if end == Never {
			return start
		}
	}
	return task.Start
}

// latestWithinHours mirrors [Mode.WithinHours], for work that is known to fit somewhere before deadline.
func (m *Mode) latestWithinHours(deadline Time) (start, end Time) {
	h := m.Hours
	if h == nil {
		return deadline - m.Work, deadline
	}
	if m.Runs == Unattended {
		start = h.before(deadline-m.Work+1, 1)
		return start, start + m.Work
	}
	for {
		worked := h.worked(deadline)
		start = h.reach(worked-m.Work+1) - 1
		end = h.reach(worked)
		if m.Runs == Pausing || end-start == m.Work {
			return start, end
		}
		_, _, deadline = h.open(start)
	}
}

// downFrom returns the start of the first downtime of a machine between start and end, or Never.
func (r *Rules) downFrom(machine int, start, end Time) Time {
	if ahead := endingAfter(r.Machines[machine].Downtime, start); len(ahead) > 0 && ahead[0].From < end {
		return ahead[0].From
	}
	return Never
}

// latestChangeover mirrors [Timeline.ChangedOver]: it returns when the task before op must end for op to start then.
func (t *Timeline) latestChangeover(op int, start Time) Time {
	left := t.Changeover(op)
	if left == 0 {
		return start
	}
	if t.OutOfHours(op) {
		return t.EndOf(t.Tasks[op].Before)
	}
	return t.changeoverFrom(int(t.Tasks[op].Machine), left, start)
}

// changeoverFrom returns when a changeover, above 0, must begin for a unit to be ready at start. There must be such a moment.
func (r *Rules) changeoverFrom(unit int, left, start Time) Time {
	machine := &r.Machines[unit]
	past := machine.Downtime[:len(machine.Downtime)-len(endingAfter(machine.Downtime, start))]
	for _, down := range slices.Backward(past) {
		since := machine.Hours.Between(down.To, start)
		if since >= left {
			break
		}
		left -= since
		start = down.From
	}
	return machine.Hours.before(start, left)
}
