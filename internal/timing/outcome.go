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

// Detail is the set of an outcome's parts that its reader needs. Fewer are quicker.
type Detail uint8

// Every detail includes the completions.
const (
	Completions Detail = 0      // JobEnd
	Loads       Detail = 1 << 0 // what [Idle] needs: MachineEnd, MachineBusy, MachineOccupied
	Starts      Detail = 1 << 1 // JobStart, Changeovers
	Everything         = Loads | Starts
)

// Has reports whether d includes a part.
func (d Detail) Has(part Detail) bool { return d&part == part }

// Begin makes out the outcome of a shop's [Past], or of no work at all, in its own memory.
func Begin[T ~int64](out *Outcome[T], r *Rules, detail Detail) {
	past := r.Past
	if past == nil {
		past = &noPast
	}
	out.JobEnd = startFrom(out.JobEnd, past.JobEnd, len(r.Jobs))
	if detail.Has(Starts) {
		out.JobStart = startFrom(out.JobStart, past.JobStart, len(r.Jobs))
		out.Changeovers = T(past.Changeovers)
	}
	if !detail.Has(Loads) {
		return
	}
	out.MachineEnd = startFrom(out.MachineEnd, past.MachineEnd, len(r.Machines))
	out.MachineBusy = startFrom(out.MachineBusy, past.MachineBusy, len(r.Machines))
	if r.TracksOccupation {
		out.MachineOccupied = startFrom(out.MachineOccupied, past.MachineOccupied, len(r.Machines))
	}
}

// Sum sums a timeline up, in out's memory. With a [Past], the outcome is that of the whole shop.
func Sum[T ~int64](out *Outcome[T], t *Timeline, detail Detail) {
	Begin(out, t.Rules, detail)
	for job := range t.Jobs {
		out.JobEnd[t.WholeJob(job)] = T(t.Completion(job))
	}
	if detail.Has(Loads) {
		sumLoads(out, t)
	}
	if !detail.Has(Starts) {
		return
	}
	for job := range t.Jobs {
		if !t.Jobs[job].Begun {
			out.JobStart[t.WholeJob(job)] = T(t.Tasks[t.Jobs[job].First].Start)
		}
	}
	for op := 0; t.HasChangeovers && op < len(t.Operations); op++ {
		out.Changeovers += T(t.Changeover(op))
	}
}

// startFrom fills times with those of the past or, if there is none, with so many zeros.
func startFrom[T ~int64](times []T, past []Time, zeros int) []T {
	times = append(times[:0], make([]T, max(zeros, len(past)))...)
	for i, time := range past {
		times[i] = T(time)
	}
	return times
}

func sumLoads[T ~int64](out *Outcome[T], t *Timeline) {
	add := func(task *Task, mode *Mode) {
		machine := task.Machine
		out.MachineEnd[machine] = max(out.MachineEnd[machine], T(task.End))
		out.MachineBusy[machine] += T(mode.Work)
		if !t.TracksOccupation {
			return
		}
		switch hours := t.Machines[machine].Hours; {
		case mode.Started != nil:
			out.MachineOccupied[machine] += T(t.Available(int(machine), task.Start, task.End))
		case hours == mode.Hours && mode.Runs != Unattended:
			out.MachineOccupied[machine] += T(mode.Work)
		default:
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
	if r.TracksOccupation {
		occupied = out.MachineOccupied
	}
	end := out.MachineEnd[machine]
	if r.Classic {
		return end - occupied[machine]
	}
	return T(r.Available(machine, 0, Time(end))) - occupied[machine]
}
