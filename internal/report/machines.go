package report

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/parley/parley/internal/report/page"
	"github.com/parley/parley/internal/report/plan"
)

// machinesSection shows each machine's load, the heaviest first.
func (o outcome) machinesSection() page.Section {
	if o.Result.IsPart() || o.plan.IsPast(o.plan.Span.End) { // one consumer's work says nothing of the load, and nor does the past
		return page.Section{}
	}
	changeovers := slices.ContainsFunc(o.plan.Machines, func(m plan.Machine) bool { return m.Changeovers > 0 })
	table := page.Table{
		Stacked: true,
		Columns: []page.Column{{Title: "Machine"}, {Title: "Load"}, {Title: "Work", Number: true}, {Title: "Open for", Number: true}, {Title: "Operations", Number: true}},
		Caption: "The load is the share of a machine's working hours, outside downtime, that operations and changeovers take up between " +
			o.time.Moment(o.plan.Span.Start) + " and " + o.time.Moment(o.plan.Span.End) + ".",
	}
	if changeovers {
		table.Columns = append(table.Columns, page.Column{Title: "Changeovers", Number: true})
	}
	bottleneck, _ := o.plan.Bottleneck()
	for _, m := range byLoad(o.plan.Machines) {
		machine := o.plan.Machines[m]
		row := []page.Cell{
			{Text: machine.Name},
			{Text: percent(machine.Share()), Meter: &page.Meter{Share: machine.Share()}},
			{Text: o.time.Work(machine.Work)},
			{Text: o.time.Work(machine.Open)},
			{Text: whole(len(o.plan.Ahead(m)))},
			{},
		}
		switch {
		case machine.Unlimited:
			row[1] = page.Cell{Text: "unlimited", Tone: page.Quiet}
			row[3] = page.Cell{}
		case m >= bottleneck.First && m < bottleneck.First+bottleneck.Count:
			row[0].Note = "the bottleneck"
			row[1].Tone = page.Warn
		}
		if machine.Changeovers > 0 {
			row[5].Text = o.time.Work(machine.Changeovers)
		}
		table.Rows = append(table.Rows, row[:len(table.Columns)])
	}
	return page.Section{ID: "machines", Title: "Machines", Blocks: []page.Block{table}}
}

func byLoad(machines []plan.Machine) []int {
	order := make([]int, len(machines))
	for m := range order {
		order[m] = m
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(machines[b].Share(), machines[a].Share()) })
	return order
}

func (o outcome) bottleneckFact() (page.Fact, bool) {
	group, share := o.plan.Bottleneck()
	return page.Fact{Label: "Bottleneck", Value: group.Name, Note: "busy " + percent(share) + " of its working hours"}, share > 0
}

func percent(share float64) string { return fmt.Sprintf("%.0f%%", 100*share) }
