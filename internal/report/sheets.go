package report

import (
	"slices"

	"github.com/parley/parley/internal/report/workbook"
)

const (
	planSheetName   = "Plan"
	ordersSheetName = "Orders"
)

// sheets gives the shop the whole plan, the orders and a work list for each
// machine, and a consumer its own orders and their operations. What a renegotiation has changed comes first.
func (o outcome) sheets() []workbook.Sheet {
	if o.readByConsumer() {
		return append(o.changesSheets(), o.ordersSheet(), o.planSheet())
	}
	sheets := append(o.changesSheets(), o.planSheet(), o.ordersSheet())
	for m := range o.plan.Machines {
		sheets = append(sheets, o.workList(m))
	}
	return sheets
}

// column is a heading, and how to fill it in for a row.
type column[Row any] struct {
	heading string
	cell    func(Row) workbook.Cell
}

// fill gives a sheet its rows. It leaves out the columns that no row has anything for.
func fill[Row any](sheet workbook.Sheet, rows []Row, columns ...column[Row]) workbook.Sheet {
	sheet.Rows = make([][]workbook.Cell, len(rows))
	for _, c := range columns {
		if !slices.ContainsFunc(rows, func(row Row) bool { return !c.cell(row).Empty() }) {
			continue
		}
		sheet.Headings = append(sheet.Headings, c.heading)
		for i, row := range rows {
			sheet.Rows[i] = append(sheet.Rows[i], c.cell(row))
		}
	}
	return sheet
}

// moment is a date if the scenario has dates, and else a number.
func (o outcome) moment(at float64) workbook.Cell {
	if date, ok := o.time.Calendar(at); ok {
		return workbook.Date(date)
	}
	return workbook.Number(at)
}

func (o outcome) limit(at float64) workbook.Cell {
	if date, ok := o.time.Calendar(at); ok {
		return workbook.Limit(date)
	}
	return workbook.Number(at)
}

func (o outcome) inUnit(heading string) string {
	if o.time.Unit == "" {
		return heading
	}
	return heading + " (" + o.time.Unit + ")"
}

func unlessZero(value float64) workbook.Cell {
	if value == 0 {
		return workbook.Cell{}
	}
	return workbook.Number(value)
}
