package weeks

import (
	"fmt"
	"math"
	"strconv"

	"github.com/parley/parley/internal/report/page"
	"github.com/parley/parley/internal/trials/summary"
	"github.com/parley/parley/internal/trials/trade"
)

func (r *Report) overview(load float64) page.Table {
	table := newTable(fmt.Sprintf("Load %v: means over the seeds, ± their 95%% confidence intervals.", load), "Policy", overall())
	for _, policy := range r.Policies {
		row := []page.Cell{{Text: string(policy)}}
		for _, m := range overall() {
			row = append(row, m.cell(estimate(r.values(load, policy, m.of))))
		}
		table.Rows = append(table.Rows, row)
	}
	return table
}

func (r *Report) differences(load float64, subject string, measures []measure) page.Table {
	caption := fmt.Sprintf("Load %v: %s's %s less each other policy's, seed by seed.", load, r.Policies[0], subject)
	table := newTable(caption, "Against", measures)
	for _, other := range r.Policies[1:] {
		row := []page.Cell{{Text: string(other)}}
		for _, m := range measures {
			row = append(row, m.judged(r.lead(load, other, m)))
		}
		table.Rows = append(table.Rows, row)
	}
	return table
}

// customers has a column for each policy, so that a customer's figures can be compared along a row.
func (r *Report) customers(load float64) page.Table {
	table := summary.NewTable(fmt.Sprintf("Load %v: each customer's orders.", load), "Customer", "Measure")
	table.Columns[1].Number = false
	for _, policy := range r.Policies {
		table.Columns = append(table.Columns, page.Column{Title: string(policy), Number: true})
	}
	for _, customer := range trade.Customers {
		for i, m := range ofCustomer(customer) {
			row := []page.Cell{{}, {Text: m.title}}
			if i == 0 {
				row[0].Text = string(customer)
			}
			for _, policy := range r.Policies {
				row = append(row, m.cell(estimate(r.values(load, policy, m.of))))
			}
			table.Rows = append(table.Rows, row)
		}
	}
	return table
}

func newTable(caption, heading string, measures []measure) page.Table {
	titles := []string{heading}
	for _, m := range measures {
		titles = append(titles, m.title)
	}
	return summary.NewTable(caption, titles...)
}

func (m measure) cell(e summary.Estimate) page.Cell {
	if e.N == 0 {
		return page.Cell{Text: "none", Tone: page.Quiet}
	}
	cell := page.Cell{Text: m.format(e.Mean)}
	if e.N > 1 {
		cell.Note = "±" + m.format(e.Margin)
	}
	return cell
}

// judged is the cell of a difference, with a verdict if its interval leaves out 0.
func (m measure) judged(difference summary.Estimate) page.Cell {
	cell := m.cell(difference)
	isHigher := difference.Low() > 0
	isLower := difference.High() < 0
	switch {
	case !isHigher && !isLower:
	case isHigher == m.higherIsBetter:
		cell.Tone = page.Good
		cell.Note += " better"
	default:
		cell.Tone = page.Bad
		cell.Note += " worse"
	}
	return cell
}

func (m measure) format(v float64) string {
	if math.Round(v*math.Pow10(m.decimals)) == 0 {
		v = 0 // and not −0
	}
	return strconv.FormatFloat(v, 'f', m.decimals, 64)
}
