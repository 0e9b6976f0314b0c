package benchmark

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/parley/parley/internal/input"
	"github.com/parley/parley/schedule"
)

// reader reads one section in one format.
type reader struct {
	Instance
	format     Format
	detecting  bool // the format is a guess
	size       line
	body       []line
	jobs       int
	operations int
	progress   int  // numbers understood so far
	zero, last line // the first to name machine 0, and machine number Machines
}

func newReader(s section) *reader { return &reader{size: s.lines[0], body: s.lines[1:]} }

func (r *reader) read(format Format) (Instance, error) {
	r.format = format
	if err := r.readSize(); err != nil {
		return Instance{}, err
	}
	if err := readers[format](r); err != nil {
		return Instance{}, err
	}
	if err := r.numberFromZero(); err != nil {
		return Instance{}, err
	}
	return r.Instance, nil
}

// readSize ignores further numbers: Taillard's seeds and bounds, or the mean count of alternatives.
func (r *reader) readSize() error {
	if len(r.size.words) < 2 {
		return r.size.errorf("the first line must give the numbers of jobs and machines")
	}
	var jobsErr, machinesErr error
	r.jobs, jobsErr = r.whole(r.size, 0, "the number of jobs", 1, schedule.MaxOperations)
	r.Machines, machinesErr = r.whole(r.size, 1, "the number of machines", 1, schedule.MaxMachines)
	return cmp.Or(jobsErr, machinesErr)
}

// checkLines comes after the lines have been read, so that a format that fits them shows progress.
func (r *reader) checkLines(want int) error {
	if len(r.body) != want {
		return r.size.errorf("%d jobs need %d lines of numbers, but %d follow", r.jobs, want, len(r.body))
	}
	return nil
}

func (r *reader) readJSPLIB() error {
	for _, l := range r.body {
		end := len(l.words)
		if end > 2 && l.words[end-2] == "-1" && l.words[end-1] == "-1" { // closes a job in some collections
			end -= 2
		}
		if end%2 != 0 {
			return l.errorf("a job is pairs of machine and time, but the line has %d numbers", end)
		}
		var job []schedule.Operation
		for i := 0; i < end; i += 2 {
			a, err := r.alternative(l, i, l, i+1)
			err = cmp.Or(err, r.countOperation(l))
			if err != nil {
				return err
			}
			job = append(job, schedule.Operation{a})
		}
		r.Jobs = append(r.Jobs, job)
	}
	return cmp.Or(r.checkLines(r.jobs), r.checkNotCutShort())
}

// checkNotCutShort suspects a file whose last job alone does not visit as many machines as there are.
func (r *reader) checkNotCutShort() error {
	last := len(r.Jobs) - 1
	unusual := slices.IndexFunc(r.Jobs, func(job []schedule.Operation) bool { return len(job) != r.Machines })
	if r.detecting && last > 0 && unusual == last && len(r.Jobs[last]) < r.Machines {
		return r.body[last].errorf("the job has %d operations, but the others have %d; if the file is whole, say --format jsplib", len(r.Jobs[last]), r.Machines)
	}
	return nil
}

func (r *reader) readTaillard() error {
	if err := r.checkLines(2 * r.jobs); err != nil {
		return err
	}
	for j, times := range r.body[:r.jobs] {
		machines := r.body[r.jobs+j]
		for _, l := range []line{times, machines} {
			if len(l.words) != r.Machines {
				return l.errorf("the line has %d numbers for %d machines", len(l.words), r.Machines)
			}
		}
		job := make([]schedule.Operation, r.Machines)
		for i := range job {
			a, err := r.alternative(machines, i, times, i)
			err = cmp.Or(err, r.countOperation(times))
			if err != nil {
				return err
			}
			job[i] = schedule.Operation{a}
		}
		r.Jobs = append(r.Jobs, job)
	}
	return nil
}

func (r *reader) readFlexible() error {
	for _, l := range r.body {
		count, err := r.whole(l, 0, "the number of operations", 1, schedule.MaxOperations)
		if err != nil {
			return err
		}
		job := make([]schedule.Operation, count)
		next := 1
		for i := range job {
			if job[i], err = r.flexibleOperation(l, next); err != nil {
				return err
			}
			next += 1 + 2*len(job[i])
		}
		if next != len(l.words) {
			return l.errorf("the line goes on after the job's %d operations", count)
		}
		r.Jobs = append(r.Jobs, job)
	}
	return r.checkLines(r.jobs)
}

func (r *reader) flexibleOperation(l line, at int) (schedule.Operation, error) {
	count, err := r.whole(l, at, "the number of alternatives", 1, r.Machines)
	if err != nil {
		return nil, err
	}
	operation := make(schedule.Operation, count)
	for i := range operation {
		if operation[i], err = r.alternative(l, at+1+2*i, l, at+2+2*i); err != nil {
			return nil, err
		}
	}
	slices.SortFunc(operation, func(a, b schedule.Alternative) int { return a.Machine - b.Machine })
	for i := 1; i < count; i++ {
		if operation[i].Machine == operation[i-1].Machine {
			return nil, l.errorf("machine %d is given twice for one operation", operation[i].Machine)
		}
	}
	return operation, r.countOperation(l)
}

func (r *reader) alternative(machines line, machineAt int, times line, timeAt int) (schedule.Alternative, error) {
	const longest = 1_000_000_000
	machine, err := r.whole(machines, machineAt, "a machine", 0, r.Machines)
	if err != nil {
		return schedule.Alternative{}, err
	}
	if machine == 0 && r.zero.number == 0 {
		r.zero = machines
	} else if machine == r.Machines && r.last.number == 0 {
		r.last = machines
	}
	time, err := r.whole(times, timeAt, "a time", 0, longest)
	return schedule.Alternative{Machine: machine, Duration: schedule.Time(time)}, err
}

func (r *reader) countOperation(l line) error {
	r.operations++
	if r.operations > schedule.MaxOperations {
		return l.errorf("the instance is past the limit of %d operations", schedule.MaxOperations)
	}
	return nil
}

func (r *reader) whole(l line, at int, what string, least, most int) (int, error) {
	if at >= len(l.words) {
		return 0, l.errorf("the line ends where %s should follow", what)
	}
	n, err := strconv.Atoi(l.words[at])
	if err != nil || n < least || n > most {
		return 0, l.errorf("%s must be a whole number from %d to %d, not %s", what, least, most, input.Quote(l.words[at]))
	}
	r.progress++
	return n, nil
}

// numberFromZero takes machines to count from 1 unless the instance names machine 0.
func (r *reader) numberFromZero() error {
	if r.zero.number > 0 && r.last.number > 0 {
		return r.last.errorf("machine %d is one too many, since line %d counts the %d machines from 0", r.Machines, r.zero.number, r.Machines)
	}
	if r.zero.number == 0 {
		for _, operation := range slices.Concat(r.Jobs...) {
			for i := range operation {
				operation[i].Machine--
			}
		}
	}
	return nil
}

// isPlainlyBetterThan settles between two formats that both fit the numbers. In JSPLIB's, a flexible
// file has jobs that come back to their machines again and again, and a third number in its first line that means nothing.
func (r *reader) isPlainlyBetterThan(other *reader) bool {
	if r.format != Flexible || other.format != JSPLIB {
		return false
	}
	const sizeWithMeanAlternatives = 3
	return len(r.size.words) == sizeWithMeanAlternatives || slices.ContainsFunc(other.Jobs, visitsAMachineTwice)
}

func visitsAMachineTwice(job []schedule.Operation) bool {
	visited := map[int]bool{}
	for _, operation := range job {
		visited[operation[0].Machine] = true
	}
	return len(visited) < len(job)
}
