package summary

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/parley/parley/internal/report/page"
	"github.com/parley/parley/internal/report/scale"
)

// Print writes the main tables as plain text.
func (s *Summary) Print(w io.Writer) error {
	return PrintTables(w, s.failures(), s.overview(), s.byGroup("Parties", s.byParties(), RSW), s.contests(), s.claimsTable(), s.customersTable())
}

// PrintTables writes those that have rows as plain text, each under its caption.
func PrintTables(w io.Writer, tables ...page.Table) error {
	var text strings.Builder
	for _, table := range tables {
		if len(table.Rows) == 0 {
			continue
		}
		fmt.Fprintln(&text, table.Caption)
		columns := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
		heads := make([]page.Cell, len(table.Columns))
		for c, column := range table.Columns {
			heads[c].Text = column.Title
		}
		for _, row := range append([][]page.Cell{heads}, table.Rows...) {
			cells := make([]string, len(row))
			for c, cell := range row {
				cells[c] = strings.TrimSpace(cell.Text + " " + cell.Note)
			}
			fmt.Fprintln(columns, strings.Join(cells, "\t"))
		}
		_ = columns.Flush() // a builder takes everything
		fmt.Fprintln(&text)
	}
	_, err := io.WriteString(w, text.String())
	return err
}

func (s *Summary) overview() page.Table {
	table := NewTable("Means over all scenarios, ± their 95% confidence intervals.",
		"Mechanism", "RSW", "GD", "Spacing", "Lowest utility", "Gini", "Rounds", "MB", "CPU s", "Wall s")
	for _, mechanism := range s.mechanisms {
		mean := func(metric Metric) Estimate { return s.mean(every, truthful(mechanism), metric) }
		table.Rows = append(table.Rows, []page.Cell{
			{Text: mechanism}, mean(RSW).cell(), mean(GD).cell(), mean(Spacing).cell(), mean(LowestUtility).cell(), mean(Gini).cell(),
			{Text: scale.Number(math.Round(mean(Rounds).Mean))}, {Text: fmt.Sprintf("%.1f", mean(Bytes).Mean/1e6)},
			{Text: fmt.Sprintf("%.2f", mean(CPUSeconds).Mean)}, {Text: fmt.Sprintf("%.2f", mean(Seconds).Mean)},
		})
	}
	return table
}

var titles = map[Metric]string{RSW: "RSW", GD: "GD", Spacing: "Spacing", PaperRSW: "RSW", PaperGD: "GD", PaperSpacing: "Spacing"}

func (s *Summary) byGroup(heading string, groups []group, metric Metric) page.Table {
	table := NewTable(titles[metric]+" by "+strings.ToLower(heading)+".", append([]string{heading, "Scenarios"}, s.mechanisms...)...)
	for _, g := range groups {
		row := []page.Cell{{Text: g.name}, {Text: strconv.Itoa(s.count(g.keep))}}
		for _, mechanism := range s.mechanisms {
			row = append(row, s.mean(g.keep, truthful(mechanism), metric).cell())
		}
		table.Rows = append(table.Rows, row)
	}
	return table
}

func (s *Summary) bySize() (groups []group) {
	var sizes [][]int
	for _, scenario := range s.scenarios {
		sizes = append(sizes, []int{scenario.Jobs, scenario.Machines})
	}
	slices.SortFunc(sizes, slices.Compare)
	for _, size := range slices.CompactFunc(sizes, slices.Equal) {
		groups = append(groups, group{fmt.Sprintf("%d × %d", size[0], size[1]), func(s Scenario) bool { return s.Jobs == size[0] && s.Machines == size[1] }})
	}
	return groups
}

// contests sets the first mechanism against each of the others.
func (s *Summary) contests() page.Table {
	first := s.mechanisms[0]
	table := NewTable("Paired t-tests of "+first+"'s RSW less that of each other mechanism.", "Against", "Difference", "p", "Higher", "Equal", "Lower")
	for _, other := range s.mechanisms[1:] {
		e := s.lead(every, first, other, RSW)
		table.Rows = append(table.Rows, []page.Cell{
			{Text: other}, e.cell(), {Text: probability(e.P)},
			{Text: strconv.Itoa(e.Above)}, {Text: strconv.Itoa(e.N - e.Above - e.Below)}, {Text: strconv.Itoa(e.Below)},
		})
	}
	return table
}

func (s *Summary) claimsTable() page.Table {
	table := NewTable("The GDOA paper's claims, against the merged front of its own four algorithms.", "Claim", "Difference", "True in", "Verdict")
	tones := map[string]page.Tone{held: page.Good, reversed: page.Bad, undecided: page.Quiet}
	for _, c := range s.claims() {
		table.Rows = append(table.Rows, []page.Cell{
			{Text: c.text}, c.lead.cell(), {Text: fmt.Sprintf("%d of %d", c.favourable(), c.lead.N)}, {Text: c.verdict(), Tone: tones[c.verdict()]},
		})
	}
	return table
}

func (s *Summary) customersTable() page.Table {
	table := NewTable("Utility that a customer gains over being truthful, and that each other party loses.", "Customer", "Mechanism", "Gain", "Others' loss", "RSW")
	table.Columns[1].Number = false
	for _, behaviour := range s.customers[1:] {
		for _, mechanism := range s.mechanisms {
			mean := func(metric Metric) page.Cell { return s.mean(every, arm{mechanism, behaviour}, metric).cell() }
			table.Rows = append(table.Rows, []page.Cell{{Text: behaviour.String()}, {Text: mechanism}, mean(Gain), mean(OthersLoss), mean(RSW)})
		}
	}
	return table
}

// NewTable starts a table whose columns, but for the first, hold numbers.
func NewTable(caption string, titles ...string) page.Table {
	table := page.Table{Caption: caption}
	for c, title := range titles {
		table.Columns = append(table.Columns, page.Column{Title: title, Number: c > 0})
	}
	return table
}

func (e Estimate) cell() page.Cell {
	if math.IsNaN(e.Mean) {
		return page.Cell{Text: "none", Tone: page.Quiet}
	}
	cell := page.Cell{Text: fmt.Sprintf("%.3f", rounded(e.Mean, 1e3))}
	if e.N > 1 {
		cell.Note = fmt.Sprintf("±%.3f", e.Margin)
	}
	return cell
}
