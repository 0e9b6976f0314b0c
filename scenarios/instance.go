package scenarios

import (
	"github.com/parley/parley/internal/input"
	"github.com/parley/parley/internal/input/benchmark"
	"github.com/parley/parley/schedule"
)

// InstanceOptions settles what a benchmark file leaves open.
type InstanceOptions struct {
	// Format is "jsplib", "taillard" or "flexible". By default the content decides.
	Format string
	// Instance picks one of a file's several instances, by its name or its number from 1.
	Instance string
}

// ReadInstance reads a benchmark file as a problem with no consumers yet, for [Generate].
func ReadInstance(path string, options InstanceOptions) (schedule.Problem, error) {
	data, err := input.ReadFile(path)
	if err != nil {
		return schedule.Problem{}, err
	}
	text, err := input.DecodeText(data)
	if err != nil {
		return schedule.Problem{}, input.PathError(path, err)
	}
	instance, err := benchmark.Parse(path, text, benchmark.Format(options.Format), options.Instance)
	if err != nil {
		return schedule.Problem{}, err
	}
	return numberedProblem(instance.Machines, instance.Jobs), nil
}
