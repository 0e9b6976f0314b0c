package summary

import (
	"slices"

	"github.com/parley/parley/internal/report/linechart"
)

// fewestForBand keeps the huge intervals of a few scenarios from hiding the lines.
const fewestForBand = 5

func (s *Summary) chartByParties(metric Metric) linechart.Chart {
	chart := linechart.Chart{Title: titles[metric] + " by parties", Note: "mean and 95% confidence interval", XLabel: "parties", Large: true}
	for _, mechanism := range s.measuredBy(metric) {
		series := linechart.Series{Name: mechanism}
		banded := true
		for _, n := range s.parties {
			e := s.mean(withParties(n), truthful(mechanism), metric)
			if e.N == 0 {
				continue
			}
			extend(&series, n, e.Mean, max(0, e.Low()), e.High())
			banded = banded && e.N >= fewestForBand
		}
		if !banded {
			series.Low = nil
			series.High = nil
			chart.Note = "mean"
		}
		chart.Series = append(chart.Series, series)
	}
	return chart
}

// chartBySize gives only the first two mechanisms a band, since more would blur into one.
func (s *Summary) chartBySize(metric Metric) linechart.Chart {
	chart := linechart.Chart{Title: titles[metric] + " by size", Note: "mean; for the first two also lowest and highest", XLabel: "jobs × machines", Large: true}
	var sizes []int
	for _, scenario := range s.scenarios {
		sizes = include(sizes, scenario.Jobs*scenario.Machines)
	}
	slices.Sort(sizes)
	for m, mechanism := range s.measuredBy(metric) {
		series := linechart.Series{Name: mechanism}
		for _, size := range sizes {
			values := s.values(func(s Scenario) bool { return s.Jobs*s.Machines == size }, truthful(mechanism), metric)
			if len(values) > 0 {
				extend(&series, size, EstimateOf(values).Mean, slices.Min(values), slices.Max(values))
			}
		}
		if m >= 2 {
			series.Low = nil
			series.High = nil
		}
		chart.Series = append(chart.Series, series)
	}
	return chart
}

// measuredBy returns the mechanisms to which a metric applies.
func (s *Summary) measuredBy(metric Metric) []string {
	return slices.DeleteFunc(slices.Clone(s.mechanisms), func(m string) bool { return len(s.values(every, truthful(m), metric)) == 0 })
}

func extend(s *linechart.Series, x int, y, low, high float64) {
	s.X = append(s.X, float64(x))
	s.Y = append(s.Y, y)
	s.Low = append(s.Low, low)
	s.High = append(s.High, high)
}
