package schedule

import (
	"errors"
	"fmt"
	"strings"

	"github.com/parley/parley/internal/timing"
)

// measureReach sets the horizon and the latest hold, and refuses a shop whose plan cannot lie within the limits.
func (s *Shop) measureReach() error {
	if err := s.measureHorizon(); err != nil || s.Version == 0 {
		return err
	}
	if err := s.checkJobsAlone(); err != nil {
		return err
	}
	return s.checkLoads()
}

func (s *Shop) measureHorizon() error {
	horizon := s.latestEnd()
	if horizon > float64(MaxTime) {
		return errTooFine
	}
	s.horizon = Time(horizon)
	if s.Version > 0 {
		s.rules.LatestHold = timing.Time(max(1, min(s.Clock.reach(), MaxTime-s.horizon)))
	}
	return nil
}

var errTooFine = errors.New("the times are too long or have too many decimals to add up exactly; round them or use a larger unit")

// latestEnd runs one operation at a time, the slowest way, after the past and all releases,
// downtime and irregular weeks. It counts in floating point, which cannot overflow.
func (s *Shop) latestEnd() float64 {
	var calm, longestTrip Time
	for _, job := range s.Jobs {
		calm = max(calm, job.Release)
	}
	for _, d := range s.Downtime {
		calm = max(calm, d.To)
	}
	for _, calendar := range s.Calendars {
		calm = max(calm, calendar.regular(s.Clock))
	}
	for _, t := range s.Transport {
		longestTrip = max(longestTrip, t.Time)
	}
	for _, mode := range s.rules.Modes {
		calm = max(calm, Time(mode.NotBefore))
		if mode.Started != nil {
			calm = max(calm, Time(mode.Started.To))
		}
	}
	end := float64(calm)
	for op, operation := range s.rules.Operations {
		slowest := 0.0
		for _, mode := range s.rules.ModesOf(op) {
			unit := s.rules.Machines[mode.Machines.First]
			slowest = max(slowest, mode.Hours.Elapse(mode.Work)+longestPreparation(unit, mode))
		}
		end += float64(longestTrip) + float64(operation.Wait) + slowest
	}
	return end
}

func (s *Shop) checkJobsAlone() error {
	alone := s.rules.Alone()
	for op := range s.operations {
		if alone.OutOfHours(op) {
			return s.faultIn(op, fmt.Errorf("%s %s", s.describe(op), s.whyOutOfHours(alone, op)))
		}
	}
	for j, job := range s.Jobs {
		if Time(alone.Completion(j)) > s.Clock.reach() {
			err := fmt.Errorf("job %q cannot be complete within the limit of %d years after the start, even alone in the shop", job.Name, MaxYears)
			return jobFault{err, j, wholeJob}
		}
	}
	return nil
}

func (s *Shop) whyOutOfHours(t *timing.Timeline, op int) string {
	mode := t.Mode(op)
	names := []string{fmt.Sprintf("%q", s.GroupOf(int(mode.Machines.First)).Name)}
	for _, need := range mode.Needs {
		names = append(names, fmt.Sprintf("%q", s.GroupOf(int(need.First)).Name))
	}
	held := strings.Join(names, " with ")
	if longest := mode.Hours.Longest(); longest > 0 {
		return fmt.Sprintf("must run whole for %v %s, but %s works at most %v at a stretch",
			s.units(mode.Work), s.Clock.Unit, held, s.units(longest))
	}
	return fmt.Sprintf("needs %v %s of %s, which has not that much working time left", s.units(mode.Work), s.Clock.Unit, held)
}

// checkLoads looks only at the work that has no alternative.
func (s *Shop) checkLoads() error {
	loads := make([]timing.Time, len(s.Machines))
	for op := range s.operations {
		if modes := s.rules.ModesOf(op); len(modes) == 1 && modes[0].Runs != timing.Unattended && modes[0].OutOfHours == timing.Never {
			loads[modes[0].Machines.First] += modes[0].Work
		}
	}
	for m, load := range loads {
		group := s.GroupOf(m)
		if !group.Unlimited && load/timing.Time(group.Count) > s.rules.Machines[m].Hours.Between(0, timing.Time(s.Clock.reach())) {
			err := fmt.Errorf("machine %q has more work than it can do within the limit of %d years after the start", group.Name, MaxYears)
			return machineFault{err, m}
		}
	}
	return nil
}
