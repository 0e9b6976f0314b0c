package timing

// Outcome has the fields of schedule.Outcome, which documents them. A pointer to one converts to the other.
type Outcome struct {
	JobEnd          []Time
	MachineEnd      []Time
	MachineBusy     []Time
	JobStart        []Time
	MachineOccupied []Time
	Changeovers     Time
}

// Detail says how much of an outcome its reader needs. Less is quicker.
type Detail int

// Each level of detail includes those before it.
const (
	Completions Detail = iota // JobEnd
	Loads                     // what [Rules.Idle] needs: MachineEnd, MachineBusy, MachineOccupied
	Everything
)

// Sum sums a timeline up, in out's memory.
func (t *Timeline) Sum(out *Outcome, detail Detail) {
	out.JobEnd = out.JobEnd[:0]
	for job := range t.Jobs {
		out.JobEnd = append(out.JobEnd, t.Completion(job))
	}
	if detail >= Loads {
		t.sumLoads(out)
	}
	if detail < Everything {
		return
	}
	out.JobStart = out.JobStart[:0]
	for job := range t.Jobs {
		out.JobStart = append(out.JobStart, t.Tasks[t.Jobs[job].First].Start)
	}
	out.Changeovers = 0
	for op := 0; t.HasChangeovers && op < len(t.Operations); op++ {
		out.Changeovers += t.Changeover(op)
	}
}

func (t *Timeline) sumLoads(out *Outcome) {
	zeros := func(times []Time) []Time { return append(times[:0], make([]Time, len(t.Machines))...) }
	out.MachineEnd = zeros(out.MachineEnd)
	out.MachineBusy = zeros(out.MachineBusy)
	if t.HasCalendars {
		out.MachineOccupied = zeros(out.MachineOccupied)
	}
	add := func(task *Task, mode *Mode) {
		machine := task.Machine
		out.MachineEnd[machine] = max(out.MachineEnd[machine], task.End)
		out.MachineBusy[machine] += mode.Work
		if !t.HasCalendars {
			return
		}
		if hours := t.Machines[machine].Hours; hours == mode.Hours && mode.Runs != Unattended {
			out.MachineOccupied[machine] += mode.Work
		} else {
			out.MachineOccupied[machine] += hours.Between(task.Start, task.End)
		}
	}
	for op := range t.Operations {
		mode := t.Mode(op)
		if mode.Work == 0 {
			continue
		}
		add(&t.Tasks[op], mode)
		for need := range mode.Needs {
			add(&t.Tasks[int(mode.FirstNeed)+need], mode)
		}
	}
}

// Idle returns the working time, outside downtime, in which a machine has no
// operation before its last one ends. An unlimited machine never idles.
func (r *Rules) Idle(out *Outcome, machine int) Time {
	if r.Machines[machine].Unlimited {
		return 0
	}
	occupied := out.MachineBusy
	if r.HasCalendars {
		occupied = out.MachineOccupied
	}
	end := out.MachineEnd[machine]
	if r.Classic {
		return end - occupied[machine]
	}
	return r.Available(machine, 0, end) - occupied[machine]
}
