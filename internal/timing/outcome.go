package timing

// Outcome has the fields of schedule.Outcome, which documents them. A pointer to one converts to the other.
type Outcome[T ~int64] struct {
	JobEnd          []T
	MachineEnd      []T
	MachineBusy     []T
	JobStart        []T
	MachineOccupied []T
	Changeovers     T
}

// Detail says how much of an outcome its reader needs. Less is quicker.
type Detail int

// Each level of detail includes those before it.
const (
	Completions Detail = iota // JobEnd
	Loads                     // what [Idle] needs: MachineEnd, MachineBusy, MachineOccupied
	Everything
)

// Sum sums a timeline up, in out's memory.
func Sum[T ~int64](out *Outcome[T], t *Timeline, detail Detail) {
	out.JobEnd = out.JobEnd[:0]
	for job := range t.Jobs {
		out.JobEnd = append(out.JobEnd, T(t.Completion(job)))
	}
	if detail >= Loads {
		sumLoads(out, t)
	}
	if detail < Everything {
		return
	}
	out.JobStart = out.JobStart[:0]
	for job := range t.Jobs {
		out.JobStart = append(out.JobStart, T(t.Tasks[t.Jobs[job].First].Start))
	}
	out.Changeovers = 0
	for op := 0; t.HasChangeovers && op < len(t.Operations); op++ {
		out.Changeovers += T(t.Changeover(op))
	}
}

func sumLoads[T ~int64](out *Outcome[T], t *Timeline) {
	zeros := func(times []T) []T { return append(times[:0], make([]T, len(t.Machines))...) }
	out.MachineEnd = zeros(out.MachineEnd)
	out.MachineBusy = zeros(out.MachineBusy)
	if t.HasCalendars {
		out.MachineOccupied = zeros(out.MachineOccupied)
	}
	add := func(task *Task, mode *Mode) {
		machine := task.Machine
		out.MachineEnd[machine] = max(out.MachineEnd[machine], T(task.End))
		out.MachineBusy[machine] += T(mode.Work)
		if !t.HasCalendars {
			return
		}
		if hours := t.Machines[machine].Hours; hours == mode.Hours && mode.Runs != Unattended {
			out.MachineOccupied[machine] += T(mode.Work)
		} else {
			out.MachineOccupied[machine] += T(hours.Between(task.Start, task.End))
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
func Idle[T ~int64](r *Rules, out *Outcome[T], machine int) T {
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
	return T(r.Available(machine, 0, Time(end))) - occupied[machine]
}
