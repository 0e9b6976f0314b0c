package scenarios

import (
	"slices"
	"strconv"
	"strings"

	"github.com/parley/parley/internal/objective/catalogue"
)

// Objective names what a party wants as low as possible.
type Objective string

// A consumer's objectives. The job shop may have Makespan too.
const (
	Makespan           Objective = "makespan"
	WeightedCompletion Objective = "weighted-completion"
	WeightedTardiness  Objective = "weighted-tardiness"
	WeightedEarliness  Objective = "weighted-earliness"
	JustInTime         Objective = "just-in-time"
	LateJobs           Objective = "late-jobs"
	MaximumTardiness   Objective = "maximum-tardiness"
)

// The job shop's objectives.
const (
	Energy      Objective = "energy"
	Changeovers Objective = "changeovers"
	FlowTime    Objective = "flow-time"
)

// Mixed is the objective of a party that has a [Mix] of others.
const Mixed Objective = "mixed"

// Mix is a weighted sum of objectives.
type Mix []Aim

// Aim is one objective of a [Mix].
type Aim struct {
	Objective Objective
	Weight    float64
}

// String gives a mix as "weighted-tardiness + 20 × late-jobs", and a lone objective as its name.
func (m Mix) String() string {
	parts := make([]string, len(m))
	for i, aim := range m {
		parts[i] = string(aim.Objective)
		if aim.Weight != 1 {
			parts[i] = strconv.FormatFloat(aim.Weight, 'f', -1, 64) + " × " + parts[i]
		}
	}
	return strings.Join(parts, " + ")
}

// Aims returns the consumer's mix, or its one objective as a mix.
func (c Consumer) Aims() Mix { return aimsOf(c.Objective, c.Mix) }

// Aims returns the job shop's mix, or its one objective as a mix.
func (s JobShop) Aims() Mix { return aimsOf(s.Objective, s.Mix) }

func aimsOf(objective Objective, mix Mix) Mix {
	if objective == Mixed {
		return mix
	}
	return Mix{{Objective: objective, Weight: 1}}
}

// any reports whether one of the mix's objectives has a trait.
func (m Mix) any(trait func(*catalogue.Objective) bool) bool {
	return slices.ContainsFunc(m, func(aim Aim) bool {
		entry := catalogue.Named(aim.Objective)
		return entry != nil && trait(entry)
	})
}
