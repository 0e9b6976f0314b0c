package report

import (
	"fmt"

	"github.com/parley/parley/internal/report/linechart"
	"github.com/parley/parley/internal/report/page"
	"github.com/parley/parley/internal/report/scale"
)

// progressSection gives each cost a chart of its own, since no two share a unit.
func (o outcome) progressSection() page.Section {
	rounds := make([]float64, len(o.Rounds))
	for i, round := range o.Rounds {
		rounds[i] = float64(round)
	}
	var charts linechart.Charts
	add := func(title, measure string, values []float64) {
		if len(values) == 0 {
			return
		}
		charts = append(charts, linechart.Chart{
			Title: title, XLabel: o.roundNoun(), Series: []linechart.Series{{X: rounds, Y: values}},
			Note: fmt.Sprintf("%s: %s → %s", measure, scale.Number(values[0]), scale.Number(values[len(values)-1])),
		})
	}
	add("Whole schedule", "makespan", o.Makespans)
	for _, party := range o.Parties {
		add(party.Name, party.Aims.String(), party.Progress)
	}
	if len(charts) == 0 {
		return page.Section{}
	}
	return page.Section{
		ID: "progress", Title: "Progress", Folded: true, Blocks: []page.Block{charts},
		Text: "How the search went. Lower is better, though one party's cost may rise where the others gain more.",
	}
}
