package weeks

import (
	"github.com/parley/parley/internal/report/linechart"
	"github.com/parley/parley/internal/trials/trade"
	"github.com/parley/parley/scenarios"
)

// daysAroundDue is how far a chart of completions reaches to either side of the due date.
const daysAroundDue = 6

func (r *Report) overallCharts(load float64) linechart.Charts {
	bySeed := linechart.Chart{Title: "On time, seed by seed", Note: "% of orders", XLabel: "seed"}
	for _, policy := range r.Policies {
		series := linechart.Series{Name: string(policy), Y: r.values(load, policy, onTime(everyone).of)}
		series.X = r.values(load, policy, func(result *trade.Result) float64 { return float64(result.Seed) })
		bySeed.Series = append(bySeed.Series, series)
	}
	return linechart.Charts{
		r.completions(load, "Complete by then", everyone),
		bySeed,
		r.byMorning(load, "Moved", "% of waiting operations, mean so far", moved),
		r.byMorning(load, "Redated", "% of open orders, mean so far", redated),
	}
}

func (r *Report) customerCharts(load float64) (charts linechart.Charts) {
	for _, customer := range trade.Customers {
		charts = append(charts, r.completions(load, string(customer), customer))
	}
	return charts
}

func (r *Report) completions(load float64, title string, customer scenarios.Objective) linechart.Chart {
	chart := linechart.Chart{Title: title, Note: "% of orders complete; at 0, on time", XLabel: "days after the due date"}
	chart.Series = r.means(load, -daysAroundDue, daysAroundDue, func(result *trade.Result, days int) float64 {
		return completeWithin(result, customer, float64(days))
	})
	return chart
}

// byMorning counts the days from 1, and starts on the second: the first has no plan to differ from.
func (r *Report) byMorning(load float64, title, note string, of func([]trade.Morning) float64) linechart.Chart {
	chart := linechart.Chart{Title: title, Note: note, XLabel: "working day, with the warm-up"}
	chart.Series = r.means(load, 2, r.results[0].TradingDays(), func(result *trade.Result, day int) float64 {
		return of(morningsBetween(result, 0, day))
	})
	return chart
}

// means returns a line for each policy: the mean over the seeds at each whole x from first to last.
func (r *Report) means(load float64, first, last int, of func(result *trade.Result, x int) float64) (lines []linechart.Series) {
	for _, policy := range r.Policies {
		line := linechart.Series{Name: string(policy)}
		for x := first; x <= last; x++ {
			values := r.values(load, policy, func(result *trade.Result) float64 { return of(result, x) })
			line.X = append(line.X, float64(x))
			line.Y = append(line.Y, estimate(values).Mean)
		}
		lines = append(lines, line)
	}
	return lines
}
