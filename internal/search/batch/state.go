package batch

import (
	"math/bits"

	"github.com/parley/parley/internal/timing"
)

// width is the number of lanes.
const width = 32

// row holds one entry of the state for each lane.
type row [width]timing.Time

// state is where the lanes stand.
type state struct {
	// all is the rows below, and fresh their values before any step.
	all   []row
	fresh []timing.Time

	jobs     []row // when each job is through its last step so far, with the wait after it
	units    []row // when each unit is free
	families []row // by unit: what it is set up for; empty in a shop without changeovers
	places   []row // by job: the machine that it is at; empty in a shop without transport

	// These are kept only for [timing.Starts], when all lanes join at once.
	starts      []row // by job
	changeovers row   // their sum
	// taken has the changeover of each step so far that may have one.
	taken []row

	ready, ends row
	latest      []row // for the way back
}

func newState(rules *timing.Rules) (s state) {
	for _, job := range rules.Jobs {
		s.fresh = append(s.fresh, job.Release)
	}
	jobs := len(s.fresh)
	s.fresh = append(s.fresh, make([]timing.Time, len(rules.Machines))...)
	units := len(s.fresh)
	for unit := 0; rules.HasChangeovers && unit < len(rules.Machines); unit++ {
		s.fresh = append(s.fresh, timing.Time(rules.Machines[unit].SetUpFor))
	}
	families := len(s.fresh)
	if rules.Transport != nil {
		s.fresh = append(s.fresh, make([]timing.Time, jobs)...)
	}
	s.all = make([]row, len(s.fresh))
	s.jobs = s.all[:jobs]
	s.units = s.all[jobs:units]
	s.families = s.all[units:families]
	s.places = s.all[families:]
	s.starts = make([]row, jobs)
	return s
}

// reset starts lane 0 over.
func (s *state) reset() {
	for i, fresh := range s.fresh {
		s.all[i][0] = fresh
	}
	s.changeovers = row{}
	s.taken = s.taken[:0]
}

// join makes a lane a copy of lane 0.
func (s *state) join(lane int) {
	for i := range s.all {
		s.all[i][lane%width] = s.all[i][0]
	}
}

// in returns the step's lanes of a row, with those that sit it out.
func (step *laneStep) in(r *row) []timing.Time { return r[step.first:step.end] }

func (step *laneStep) isOut(lane int) bool { return step.out>>lane&1 != 0 }

// store copies the step's lanes from one row to another. It spoils the values of the lanes that sit the step out.
func (step *laneStep) store(to, values *row) {
	for out := step.out; out != 0; out &= out - 1 {
		lane := bits.TrailingZeros32(out) % width
		values[lane] = to[lane]
	}
	copy(step.in(to), step.in(values))
}

// fill sets the step's lanes of a row to one value.
func (step *laneStep) fill(to *row, value timing.Time) {
	for lane := int(step.first); lane < int(step.end); lane++ {
		if !step.isOut(lane) {
			to[lane%width] = value
		}
	}
}

// raise makes each value at least the other's.
func raise(values, others []timing.Time) {
	for i, other := range others[:len(values)] {
		values[i] = max(values[i], other)
	}
}

// lower makes each value at most the other's.
func lower(values, others []timing.Time) {
	for i, other := range others[:len(values)] {
		values[i] = min(values[i], other)
	}
}

func add(values []timing.Time, amount timing.Time) {
	for i := 0; amount != 0 && i < len(values); i++ {
		values[i] += amount
	}
}
