package schedule

import (
	"errors"
	"fmt"
)

func (p *Problem) validate() error {
	if err := p.Clock.validate(); err != nil {
		return err
	}
	jobNames := make([]string, len(p.Jobs))
	for j, job := range p.Jobs {
		jobNames[j] = job.Name
	}
	if err := errors.Join(
		validateNames("machine", p.Machines, MaxMachines, CheckName),
		validateNames("consumer", p.Consumers, MaxConsumers, CheckConsumerName),
		validateNames("job", jobNames, MaxOperations, CheckName),
	); err != nil {
		return err
	}
	operations := 0
	hasJob := make([]bool, len(p.Consumers))
	for _, job := range p.Jobs {
		if err := p.validateJob(job); err != nil {
			return fmt.Errorf("job %q: %w", job.Name, err)
		}
		operations += len(job.Operations)
		hasJob[job.Consumer] = true
	}
	if operations > MaxOperations {
		return fmt.Errorf("%d operations are past the limit of %d", operations, MaxOperations)
	}
	for c, name := range p.Consumers {
		if !hasJob[c] {
			return fmt.Errorf("consumer %q has no job", name)
		}
	}
	for i, t := range p.Transport {
		if !p.hasMachine(t.From) || !p.hasMachine(t.To) || !inRange(t.Time) {
			return fmt.Errorf("transport %d has an unknown machine or a time out of range", i+1)
		}
	}
	for i, d := range p.Downtime {
		if !p.hasMachine(d.Machine) || !inRange(d.From) || !inRange(d.To) || d.To <= d.From {
			return fmt.Errorf("downtime %d has an unknown machine or does not end after it starts", i+1)
		}
	}
	return p.validateVersion()
}

func (p *Problem) validateJob(job Job) error {
	switch {
	case job.Consumer < 0 || job.Consumer >= len(p.Consumers):
		return errors.New("its consumer is unknown")
	case !inRange(job.Release):
		return errors.New("its release time is out of range")
	case len(job.Operations) == 0:
		return errors.New("it has no operation")
	}
	for i, operation := range job.Operations {
		if len(operation) == 0 {
			return fmt.Errorf("operation %d has no machine", i+1)
		}
		seen := make(map[int]bool, len(operation))
		for _, a := range operation {
			if !p.hasMachine(a.Machine) || seen[a.Machine] || !inRange(a.Duration) {
				return fmt.Errorf("operation %d has an unknown or repeated machine, or a duration out of range", i+1)
			}
			seen[a.Machine] = true
		}
	}
	return nil
}

func validateNames(kind string, names []string, limit int, check func(string) error) error {
	if len(names) == 0 || len(names) > limit {
		return fmt.Errorf("a shop has 1 to %d %ss, not %d", limit, kind, len(names))
	}
	seen := make(map[string]bool, len(names))
	for _, name := range names {
		if err := check(name); err != nil {
			return err
		}
		if seen[name] {
			return fmt.Errorf("%s %q is listed twice", kind, name)
		}
		seen[name] = true
	}
	return nil
}

func (p *Problem) hasMachine(m int) bool { return m >= 0 && m < len(p.Machines) }

func inRange(t Time) bool { return t >= 0 && t <= MaxTime }
