package schedule

import (
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"
)

func (p *Problem) validateVersion() error {
	switch {
	case p.Version == 2:
		return p.validateVersion2()
	case p.Version != 0:
		return fmt.Errorf("version %d of the problem is unknown to this Parley", p.Version)
	case !p.fitsVersion1():
		return errors.New("the problem has rules of version 2, but not that version")
	}
	return nil
}

// fitsVersion1 clears the fields that version 1 has, and sees whether anything
// is left. So no later rule can reach a party or a fast path that would ignore it.
func (p *Problem) fitsVersion1() bool {
	for _, job := range p.Jobs {
		if !isZeroBut(job, "Name", "Consumer", "Release", "Operations") {
			return false
		}
	}
	return isZeroBut(*p, "Clock", "Machines", "Consumers", "Jobs", "Transport", "Downtime")
}

func isZeroBut[T Problem | Job](value T, known ...string) bool {
	for field, v := range reflect.ValueOf(value).Fields() {
		isEmpty := v.IsZero() || v.Kind() == reflect.Slice && v.Len() == 0
		if !isEmpty && !slices.Contains(known, field.Name) {
			return false
		}
	}
	return true
}

func (p *Problem) validateVersion2() error {
	if err := errors.Join(p.validateShares(), p.validateCalendars()); err != nil {
		return err
	}
	laterUnits, err := p.validateGroups()
	if err != nil {
		return err
	}
	isGroup := func(machine int) bool { return p.hasMachine(machine) && !laterUnits[machine] }
	for i, t := range p.Transport {
		if !isGroup(t.From) || !isGroup(t.To) {
			return fmt.Errorf("transport %d names one unit of a group", i+1)
		}
	}
	parts := 0
	for j, job := range p.Jobs {
		parts += len(job.After)
		if parts > MaxParts {
			return fmt.Errorf("the jobs' parts are past the limit of %d", MaxParts)
		}
		if err := errors.Join(validateOrder(j, job), validateSteps(job, isGroup)); err != nil {
			return fmt.Errorf("job %q: %w", job.Name, err)
		}
	}
	return nil
}

func (p *Problem) validateShares() error {
	if parties := len(p.Consumers) + 1; len(p.Shares) > 0 && len(p.Shares) != parties {
		return fmt.Errorf("there are %d shares for %d parties", len(p.Shares), parties)
	}
	for _, share := range p.Shares {
		if !(share >= MinShare && share <= MaxShare) {
			return fmt.Errorf("a share must be from %v to %v, not %v", MinShare, MaxShare, share)
		}
	}
	return nil
}

func validateOrder(j int, job Job) error {
	parts := slices.Compact(slices.Sorted(slices.Values(job.After)))
	switch {
	case job.Deadline != nil && !inRange(*job.Deadline):
		return errors.New("its deadline is out of range")
	case !(job.Quantity >= 0) || math.IsInf(job.Quantity, 1):
		return errors.New("its quantity is out of range")
	case len(parts) < len(job.After) || len(parts) > 0 && (parts[0] < 0 || parts[len(parts)-1] >= j):
		return errors.New("a part of it is repeated, or does not come earlier among the jobs")
	}
	return nil
}

func validateSteps(job Job, isGroup func(int) bool) error {
	if len(job.Steps) != 0 && len(job.Steps) != len(job.Operations) {
		return fmt.Errorf("it has %d steps for %d operations", len(job.Steps), len(job.Operations))
	}
	for i, operation := range job.Operations {
		step := job.Step(i)
		_, knownRuns := compiledRuns[step.Runs]
		switch {
		case len(step.Needs) > MaxNeeds:
			return fmt.Errorf("operation %d is past the limit of %d needs", i+1, MaxNeeds)
		case slices.ContainsFunc(operation, func(a Alternative) bool { return !isGroup(a.Machine) }),
			slices.ContainsFunc(step.Needs, func(need int) bool { return !isGroup(need) }):
			return fmt.Errorf("operation %d names an unknown machine, or one unit of a group", i+1)
		case !knownRuns || !inRange(step.Wait) || step.Family != "" && CheckName(step.Family) != nil:
			return fmt.Errorf("operation %d has an unknown way to run, a wait out of range, or a family that is no name", i+1)
		}
	}
	return nil
}
