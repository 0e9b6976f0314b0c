package report

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/parley/parley/internal/report/page"
	"github.com/parley/parley/internal/report/scale"
)

func (o outcome) decisionSection() page.Section {
	section := page.Section{ID: "decision", Title: "Ranks and grades", Folded: true}
	switch {
	case o.Decision != nil:
		section.Text = o.Decision.explain()
		section.Blocks = o.decisionTables()
		return section
	case o.Result.Blind:
		section.Text = "This negotiation was blind. The rankings went to a separate tally, which saw no schedule and told the shop only which one won, so there are none to show."
	case o.readByConsumer():
		section.Text = "Every party ranked the candidates, and the best for all of them together won. A consumer does not receive the others' rankings, so they are not shown."
	default:
		section.Text = "The parties' rankings of the finalists were not kept for this report."
	}
	if table := o.finalistCostsTable(); len(table.Rows) > 0 {
		section.Blocks = []page.Block{table}
	}
	return section
}

// explain says why the winner won, claiming nothing that the grades do not show.
func (d *Decision) explain() string {
	finalists := len(d.Grades)
	grade := d.Grades[d.Winner]
	if finalists == 1 && d.Considered <= 1 {
		return "The search ended with one finalist: the best schedule found, with every party's stake weighed."
	}
	text := fmt.Sprintf("The search left %s that no other could better for one party without harm to another.", scale.Count(max(d.Considered, finalists), "schedule"))
	if d.Considered > finalists {
		text += fmt.Sprintf(" The table has the top %d.", finalists)
	}
	text += " A grade measures how near a schedule comes to being everyone's first choice."
	others := slices.Delete(slices.Clone(d.Grades), d.Winner, d.Winner+1)
	switch {
	case len(others) == 0:
		text += fmt.Sprintf(" The winner's is %.3f.", grade)
	case grade > slices.Max(others):
		text += fmt.Sprintf(" The winner has the highest, %.3f against the runner-up's %.3f.", grade, slices.Max(others))
	case grade == slices.Max(others):
		text += fmt.Sprintf(" The winner shares the highest, %.3f, and a tie goes to the earlier finalist.", grade)
	default:
		text += fmt.Sprintf(" The winner's is %.3f, and the highest is %.3f.", grade, slices.Max(others))
	}
	return text + d.standing()
}

// standing names those who like the winner most and least.
func (d *Decision) standing() string {
	byRank := map[int][]string{}
	lowest := 1
	for p, ranks := range d.Ranks {
		rank := ranks[d.Winner]
		byRank[rank] = append(byRank[rank], d.Parties[p])
		lowest = max(lowest, rank)
	}
	if lowest == 1 {
		return " Every party ranks it first."
	}
	text := fmt.Sprintf(" Its lowest rank is %d, from %s.", lowest, list(byRank[lowest]))
	if first := byRank[1]; len(first) > 0 {
		return " It is the first choice of " + list(first) + "." + text
	}
	return text
}

func (o outcome) decisionTables() (tables []page.Block) {
	d := o.Decision
	if len(d.Grades) > 1 || len(d.RivalRanks) == 0 {
		table := o.ranksTable(d.Ranks, "Finalist", d.Winner, func(p Party) []float64 { return p.Finalists })
		table.Caption += " The grade is the grey relational grade of the ranks."
		table.Footer = []page.Cell{{Text: "Grade"}}
		for _, grade := range d.Grades {
			table.Footer = append(table.Footer, page.Cell{Text: fmt.Sprintf("%.3f", grade)})
		}
		tables = append(tables, table)
	}
	if len(d.RivalRanks) > 0 {
		table := o.ranksTable(d.RivalRanks, "Rival", 0, func(p Party) []float64 { return p.Rivals })
		for i := range table.Columns[2:] {
			table.Columns[2+i].Title = "Rival " + strconv.Itoa(i+1)
		}
		table.Caption = "Each rival led the search for a while, until the parties together had more to gain than to lose by moving on. " + table.Caption
		tables = append(tables, table)
	}
	return tables
}

// ranksTable sets schedules of one kind side by side, with their costs to the parties whose secrets the reader holds.
func (o outcome) ranksTable(ranks [][]int, kind string, winner int, costsTo func(Party) []float64) page.Table {
	table := page.Table{Columns: []page.Column{{Title: "Rank given by"}}, Caption: "Rank 1 is best, and a stronger shade is a better rank."}
	for i := range ranks[0] {
		column := page.Column{Title: kind + " " + strconv.Itoa(i+1), Number: true}
		if i == winner {
			column.Title = "Winner"
			column.Chosen = true
		}
		table.Columns = append(table.Columns, column)
	}
	worst := float64(max(2, slices.Max(slices.Concat(ranks...))))
	costed := false
	for p, name := range o.Decision.Parties {
		party, _ := o.party(name)
		row := []page.Cell{{Text: name}}
		costs := costsTo(party)
		for i, rank := range ranks[p] {
			cell := page.Cell{Text: strconv.Itoa(rank), Shade: (worst - float64(rank)) / (worst - 1)}
			if i < len(costs) {
				cell.Note = scale.Number(costs[i])
				costed = true
			}
			row = append(row, cell)
		}
		table.Rows = append(table.Rows, row)
	}
	if costed {
		table.Caption += " The small figure under a rank is that party's cost."
	}
	return table
}

// finalistCostsTable shows what was at stake when the rankings are not at hand.
func (o outcome) finalistCostsTable() page.Table {
	table := page.Table{Columns: []page.Column{
		{Title: "Cost to"}, {Title: "Best finalist", Number: true}, {Title: o.either("Agreed schedule", "Proposal"), Number: true}, {Title: "Worst finalist", Number: true},
	}}
	for _, party := range o.Parties {
		if costs := party.Finalists; len(costs) > 0 {
			table.Rows = append(table.Rows, []page.Cell{
				{Text: party.Name}, {Text: scale.Number(slices.Min(costs))}, {Text: scale.Number(party.Cost)}, {Text: scale.Number(slices.Max(costs))},
			})
		}
	}
	return table
}
