package summary

import (
	"slices"
	"strconv"

	"github.com/parley/parley/internal/report/linechart"
	"github.com/parley/parley/internal/report/page"
	"github.com/parley/parley/internal/report/scale"
	"github.com/parley/parley/internal/trials/trial"
)

func (s *Summary) page() page.Page {
	p := page.Page{
		Kind: "Experiment", Title: scale.Count(len(s.mechanisms), "mechanism") + " on " + scale.Count(len(s.scenarios), "scenario"),
		Lead:    "Each run is judged by the parties' true costs, against the merged front of its scenario's truthful runs.",
		Notices: s.notices(), Facts: s.facts(),
	}
	add := func(id, title, text string, blocks ...page.Block) {
		p.Sections = append(p.Sections, page.Section{ID: id, Title: title, Text: text, Blocks: blocks})
	}
	if table := s.failures(); len(table.Rows) > 0 {
		add("failures", "No schedule", "In runs.csv, such a run has an empty RSW. Its file under runs has the reason.", table)
	}
	add("overview", "Overview", "RSW is the chosen schedule's welfare as a share of the best on the front. GD is how far a mechanism's own "+
		"non-dominated set lies from the front, and spacing how unevenly it is spread.", s.overview())
	add("welfare", "Welfare", "As in figures 10 and 11 of the GDOA paper. Higher is better.",
		linechart.Charts{s.chartByParties(RSW), s.chartBySize(RSW)}, s.byGroup("Parties", s.byParties(), RSW))
	add("fronts", "Fronts", "As in figure 9 of the GDOA paper. Lower is better.",
		linechart.Charts{s.chartByParties(GD), s.chartByParties(Spacing)}, s.byGroup("Parties", s.byParties(), GD))
	add("sizes", "Sizes", "Jobs × machines.", s.byGroup("Size", s.bySize(), RSW))
	if table := s.contests(); len(table.Rows) > 0 {
		add("tests", "Tests", "The last three columns count scenarios. tests.csv has every pair, by number of parties.", table)
	}
	if table := s.claimsTable(); len(table.Rows) > 0 {
		charts := linechart.Charts{s.chartByParties(PaperGD), s.chartByParties(PaperSpacing), s.chartByParties(PaperRSW), s.chartBySize(PaperRSW)}
		add("paper", "The paper", "Figures 9 to 11 again, as the paper measured them: against the merged front of its own four algorithms alone. "+
			"A claim held if the whole confidence interval of the difference agrees with it.", charts, table)
	}
	if table := s.customersTable(); len(table.Rows) > 0 {
		add("customers", "Customers", "One customer, or a colluding pair, departs from the truth. A utility runs from 0 to 1.", table)
	}
	return p
}

func (s *Summary) notices() (notices []page.Notice) {
	if slices.Contains(s.mechanisms, trial.GNMS) || slices.Contains(s.mechanisms, trial.GTNA) {
		notices = append(notices, page.Notice{Label: "Reconstructions.", Text: "gnms and gtna are rebuilt from abstracts. They are not their authors' programs."})
	}
	if effort := s.rows[0].Effort; effort != 1 {
		notices = append(notices, page.Notice{Label: "Effort " + Figure(effort) + ".", Text: "Every mechanism ran this multiple of its usual rounds."})
	}
	return notices
}

func (s *Summary) facts() []page.Fact {
	cpu := 0.0
	for _, row := range s.rows {
		cpu += row.Values[CPUSeconds]
	}
	parties := strconv.Itoa(s.parties[0])
	if len(s.parties) > 1 {
		parties += " to " + strconv.Itoa(slices.Max(s.parties))
	}
	return []page.Fact{
		{Label: "Runs", Value: scale.Number(float64(len(s.rows)))},
		{Label: "Seeds", Value: strconv.Itoa(len(s.rows) / len(s.scenarios) / len(s.mechanisms) / len(s.customers))},
		{Label: "Parties", Value: parties},
		{Label: "CPU minutes", Value: scale.Number(rounded(cpu/60, 10))},
	}
}
