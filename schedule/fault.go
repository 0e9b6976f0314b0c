package schedule

// jobFault is an error that lies in one job. A reader of files asks for its
// place, so that it can name the line.
type jobFault struct {
	error
	job       int
	operation int // within the job, or wholeJob
}

const wholeJob = -1

// InJob returns the job's index, and that of its operation or else -1.
func (f jobFault) InJob() (job, operation int) { return f.job, f.operation }

// machineFault is like a [jobFault], for a machine.
type machineFault struct {
	error
	machine int
}

// InMachine returns the machine's index.
func (f machineFault) InMachine() int { return f.machine }

func (s *Shop) faultIn(op int, err error) error {
	job := s.JobOf(op)
	return jobFault{err, job, op - s.first[job]}
}
