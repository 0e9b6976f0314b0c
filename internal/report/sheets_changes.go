package report

import (
	"strings"

	"github.com/parley/parley/internal/report/change"
	"github.com/parley/parley/internal/report/page"
	"github.com/parley/parley/internal/report/workbook"
)

const (
	changesSheetName = "Changes"
	datesSheetName   = "Changed dates"
)

// changesSheets gives a consumer all its dates, and the shop the entries and the dates that have changed.
// With no change there is one sheet that says so, and for a first negotiation none.
func (o outcome) changesSheets() []workbook.Sheet {
	if !o.isRenegotiation() {
		return nil
	}
	first := workbook.Sheet{Name: changesSheetName, Title: "What changed, " + o.fromNow(), Note: o.newsNote(), Filtered: true}
	switch {
	case !o.hasNewDates():
		return []workbook.Sheet{o.withChangedEntries(first)}
	case o.readByConsumer():
		return []workbook.Sheet{o.withDates(first, o.listed)}
	}
	dates := workbook.Sheet{Name: datesSheetName, Title: datesSheetName + ", " + o.fromNow(), Filtered: true}
	return []workbook.Sheet{o.withChangedEntries(first), o.withDates(dates, o.changedOrders())}
}

func (o outcome) withDates(sheet workbook.Sheet, jobs []order) workbook.Sheet {
	columns := []column[order]{
		{"Job", func(job order) workbook.Cell { return workbook.Text(job.Name) }},
		{"Change", o.shiftOnSheet},
		{"Was to be complete", o.dateBefore},
		{"Complete", o.completion},
		{o.inUnit("Later by"), func(job order) workbook.Cell { return unlessZero(job.by) }},
		{"Due", o.dueDate},
		{"Against its due date", o.verdictText},
	}
	if !o.readByConsumer() {
		columns = append(columns, column[order]{"Consumer", func(job order) workbook.Cell { return workbook.Text(job.Consumer) }})
	}
	return fill(sheet, jobs, columns...)
}

// withChangedEntries fills a sheet with every entry that differs from the agreement, machine by machine.
func (o outcome) withChangedEntries(sheet workbook.Sheet) workbook.Sheet {
	type row struct {
		machine string
		change.Entry
	}
	var rows []row
	for _, l := range o.lists {
		for _, entry := range l.Entries {
			if entry.Kind != change.Same {
				rows = append(rows, row{l.Machine, entry})
			}
		}
	}
	text := func(heading string, of func(row) string) column[row] {
		return column[row]{heading, func(r row) workbook.Cell { return workbook.Text(of(r)) }}
	}
	planned := func(c column[int]) column[row] {
		return column[row]{c.heading, func(r row) workbook.Cell {
			if r.HasLeft() {
				return workbook.Cell{}
			}
			return c.cell(r.Operation)
		}}
	}
	return fill(sheet, rows,
		text("Machine", func(r row) string { return r.machine }),
		text("Job", func(r row) string {
			job, _ := o.identify(r.Entry)
			return job
		}),
		text("Operation", func(r row) string { return o.stepOf(r.Entry) }),
		text("Change", func(r row) string { return o.entryText(r.Entry) }),
		planned(o.stateColumn()),
		planned(o.startColumn()),
		planned(o.endColumn()),
		column[row]{"Was to start", func(r row) workbook.Cell {
			if r.Was == nil {
				return workbook.Cell{}
			}
			return o.moment(r.Was.Start)
		}},
	)
}

func (o outcome) fromNow() string { return "from " + o.time.Moment(*o.plan.Now) }

func (o outcome) newsNote() string {
	return strings.TrimSpace(o.news().Text + ".\n" + o.noteBesideJobs())
}

func (o outcome) stateColumn() column[int] {
	return column[int]{"State", func(op int) workbook.Cell { return workbook.Text(o.stateText(op)) }}
}

// changeColumn marks the entries of a machine's work list that differ from the agreement.
func (o outcome) changeColumn(m int) column[int] {
	changes := map[int]string{}
	for _, entry := range o.entriesOf(m) {
		if entry.Kind < change.Same {
			changes[entry.Operation] = o.entryText(entry)
		}
	}
	return column[int]{"Change", func(op int) workbook.Cell { return workbook.Text(changes[op]) }}
}

// departures has a line for each entry that has left a machine's work list, to strike from the old one.
func (o outcome) departures(m int) (lines []string) {
	for _, entry := range o.entriesOf(m) {
		if entry.HasLeft() {
			job, _ := o.identify(entry)
			lines = append(lines, "Off this list: "+job+", operation "+o.stepOf(entry)+", "+o.entryText(entry)+".")
		}
	}
	return lines
}

func (o outcome) entriesOf(m int) []change.Entry {
	if o.lists == nil {
		return nil
	}
	return o.lists[m].Entries
}

func (o outcome) dateBefore(job order) workbook.Cell {
	if !o.hasDateBefore(job) {
		return workbook.Cell{}
	}
	return o.moment(job.was.Complete)
}

func (o outcome) shiftOnSheet(job order) workbook.Cell {
	if job.shiftTone() == page.Bad {
		return workbook.Alarm(o.shiftText(job))
	}
	return workbook.Text(o.shiftText(job))
}
