package summary

import (
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/parley/parley/internal/trials/customer"
)

// Summary answers questions about an experiment's rows. Its unit of evidence
// is the scenario: seeds are averaged first.
type Summary struct {
	rows []Row
	// These are in the order of the grid, but for parties, which ascend.
	scenarios  []Scenario
	mechanisms []string
	customers  []customer.Behaviour // the truthful first
	parties    []int
	seeds      map[cell][]float64
}

// arm is a mechanism with a behaviour.
type arm struct {
	mechanism string
	customer  customer.Behaviour
}

func truthful(mechanism string) arm {
	return arm{mechanism, customer.Behaviour{Kind: customer.Truthful}}
}

type cell struct {
	scenario string
	arm      arm
	metric   Metric
}

// Of returns the summary of at least one row. Each scenario's rows stand together.
func Of(rows []Row) *Summary {
	s := &Summary{rows: rows, seeds: map[cell][]float64{}}
	for _, row := range rows {
		s.scenarios = append(s.scenarios, row.Scenario)
		s.parties = include(s.parties, row.Parties)
		s.mechanisms = include(s.mechanisms, row.Mechanism)
		s.customers = include(s.customers, row.Customer)
		for metric, value := range row.Values {
			at := cell{row.Name, arm{row.Mechanism, row.Customer}, metric}
			s.seeds[at] = append(s.seeds[at], value)
		}
	}
	s.scenarios = slices.Compact(s.scenarios)
	slices.Sort(s.parties)
	return s
}

func include[T comparable](items []T, item T) []T {
	if slices.Contains(items, item) {
		return items
	}
	return append(items, item)
}

// filter picks scenarios.
type filter func(Scenario) bool

func every(Scenario) bool { return true }

func withParties(n int) filter { return func(s Scenario) bool { return s.Parties == n } }

func (s *Summary) count(keep filter) (scenarios int) {
	for _, scenario := range s.scenarios {
		if keep(scenario) {
			scenarios++
		}
	}
	return scenarios
}

// values returns a metric's value in each scenario that has one.
func (s *Summary) values(keep filter, a arm, metric Metric) (values []float64) {
	for _, scenario := range s.scenarios {
		if seeds := s.seeds[cell{scenario.Name, a, metric}]; len(seeds) > 0 && keep(scenario) {
			values = append(values, stat.Mean(seeds, nil))
		}
	}
	return values
}

func (s *Summary) mean(keep filter, a arm, metric Metric) Estimate {
	return EstimateOf(s.values(keep, a, metric))
}

// lead is the paired difference of mechanism a less b, with truthful customers, over the scenarios in which both have the metric.
func (s *Summary) lead(keep filter, a, b string, metric Metric) Estimate {
	var differences []float64
	for _, scenario := range s.scenarios {
		ours := s.seeds[cell{scenario.Name, truthful(a), metric}]
		theirs := s.seeds[cell{scenario.Name, truthful(b), metric}]
		if len(ours) > 0 && len(theirs) > 0 && keep(scenario) {
			differences = append(differences, stat.Mean(ours, nil)-stat.Mean(theirs, nil))
		}
	}
	return EstimateOf(differences)
}
