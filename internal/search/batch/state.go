package batch

import "github.com/parley/parley/internal/timing"

// state is where the lanes stand.
type state[T tick] struct {
	// all is the four kinds of row below.
	all []row[T]
	// fresh has their values before any step, and shared the parent's where the last group set out.
	fresh, shared []T

	jobs     []row[T] // when each job is through its last step so far, with the wait after it
	units    []row[T] // when each unit is free
	families []row[T] // by unit: what it is set up for; empty in a shop without changeovers
	places   []row[T] // by job: the machine that it is at; empty in a shop without transport

	// These are kept only for [timing.Starts], when every group sets out from the first step.
	jobStarts   []row[T]
	changeovers row[T] // their sum
	// taken has the changeover of each step so far that may have one.
	taken []row[T]
	// latest has, for each job and then each unit, when it is next needed on the way back.
	latest []row[T]

	// These belong to the step that is being taken.
	ready, starts, ends row[T]
	zeros               row[T]
}

func newState[T tick](rules *timing.Rules, reach timing.Time) (s state[T]) {
	for _, job := range rules.Jobs {
		s.fresh = append(s.fresh, T(min(job.Release, reach)))
	}
	jobs := len(s.fresh)
	s.fresh = append(s.fresh, make([]T, len(rules.Machines))...)
	units := len(s.fresh)
	for unit := 0; rules.HasChangeovers && unit < len(rules.Machines); unit++ {
		s.fresh = append(s.fresh, T(rules.Machines[unit].SetUpFor))
	}
	families := len(s.fresh)
	if rules.Transport != nil {
		s.fresh = append(s.fresh, make([]T, jobs)...)
	}
	s.all = make([]row[T], len(s.fresh))
	s.jobs = s.all[:jobs]
	s.units = s.all[jobs:units]
	s.families = s.all[units:families]
	s.places = s.all[families:]
	s.jobStarts = make([]row[T], jobs)
	s.latest = make([]row[T], units)
	return s
}

// times returns how many rows, from the first, are those of the jobs and the units.
func (s *state[T]) times() int { return len(s.jobs) + len(s.units) }

// setOut puts lane 0 where some values say.
func (s *state[T]) setOut(values []T) {
	for i, value := range values {
		s.all[i][0] = value
	}
	s.changeovers = row[T]{}
	s.taken = s.taken[:0]
}

// share makes every lane a copy of lane 0.
func (s *state[T]) share() {
	for i := range s.all {
		s.shared[i] = s.all[i][0]
		s.all[i].fill(s.shared[i])
	}
}

// lastCompletion goes through the first n lanes.
func (s *state[T]) lastCompletion(n int) (last T) {
	for job := range s.jobs {
		for _, end := range s.jobs[job][:n] {
			last = max(last, end)
		}
	}
	return last
}
