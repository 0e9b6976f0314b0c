package report

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/parley/parley/internal/report/plan"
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

func (o outcome) ordersSheet() workbook.Sheet {
	text := func(heading string, of func(order) string) column[order] {
		return column[order]{heading, func(job order) workbook.Cell { return workbook.Text(of(job)) }}
	}
	columns := []column[order]{
		text("Job", func(job order) string { return job.Name }),
		text("Consumer", func(job order) string { return job.Consumer }),
		text("Part", func(job order) string { return job.Part }),
		text("Description", func(job order) string { return job.Description }),
		{"Quantity", func(job order) workbook.Cell { return unlessZero(job.Quantity) }},
		text("Part of", func(job order) string { return strings.Join(job.Assemblies, ", ") }),
		{"State", o.jobState},
		{"Start", func(job order) workbook.Cell { return o.moment(job.Start) }},
		{"Complete", o.completion},
		{"Deadline", o.deadlineDate},
		{"Due", o.dueDate},
		{"Against its due date", o.verdictText},
		{o.inUnit("Late by"), lateBy},
	}
	if o.Baseline != nil {
		columns = append(columns, column[order]{baselineName, o.baselineDate})
	}
	return fill(workbook.Sheet{Name: ordersSheetName, Title: "Orders", Filtered: true}, slices.Concat(o.orders, o.finished), columns...)
}

func (o outcome) jobState(job order) workbook.Cell {
	if !o.plan.IsFinished(job.index) {
		return workbook.Cell{}
	}
	return workbook.Text(plan.Finished.String())
}

func (o outcome) completion(job order) workbook.Cell {
	if job.isGone {
		return workbook.Cell{}
	}
	return o.moment(job.Complete)
}

func (o outcome) baselineDate(job order) workbook.Cell {
	if !o.hasBaseline(job) {
		return workbook.Cell{}
	}
	return o.moment(o.baselineCompletion(job))
}

func (o outcome) deadlineDate(job order) workbook.Cell {
	if !job.HasDeadline {
		return workbook.Cell{}
	}
	return o.limit(job.Deadline)
}

func (o outcome) dueDate(job order) workbook.Cell {
	if job.punctuality == undated {
		return workbook.Cell{}
	}
	return o.limit(job.terms.Due)
}

func (o outcome) verdictText(job order) workbook.Cell {
	if job.punctuality == late {
		return workbook.Alarm(job.verdict(o.time))
	}
	return workbook.Text(job.verdict(o.time))
}

func lateBy(job order) workbook.Cell {
	if job.punctuality == undated {
		return workbook.Cell{}
	}
	return workbook.Number(max(0, job.lateness))
}

// The rows of the other sheets are operations, by number.

func (o outcome) planSheet() workbook.Sheet {
	var own []int
	for op, operation := range o.plan.Operations {
		if o.concerns(o.plan.Jobs[operation.Job].Consumer) {
			own = append(own, op)
		}
	}
	columns := slices.Concat(o.jobColumns(), o.stepColumns(), []column[int]{
		o.operationText("Machine", func(op *plan.Operation) string { return o.plan.Machines[op.Machine].Name }),
		o.operationText("With", func(op *plan.Operation) string { return o.machineNames(op.With) }),
		o.stateColumn(),
	}, o.timeColumns(), []column[int]{
		{o.inUnit("Changeover before"), func(op int) workbook.Cell { return unlessZero(o.plan.Operations[op].Changeover.Work) }},
		{o.inUnit("Wait after"), func(op int) workbook.Cell { return unlessZero(o.plan.Operations[op].Wait) }},
	})
	return fill(workbook.Sheet{Name: planSheetName, Title: cmp.Or(o.Title, planSheetName), Filtered: true}, own, columns...)
}

// workList is for the wall beside a machine, so it holds no due date.
func (o outcome) workList(m int) workbook.Sheet {
	machine := o.plan.Machines[m]
	sheet := workbook.Sheet{Name: machine.Name, Title: "Work list: " + machine.Name, Note: o.downtimeNote(machine), OnePage: true}
	operations := o.plan.Ahead(m)
	if len(operations) == 0 {
		sheet.Note = "No work is planned. " + sheet.Note
	}
	sheet.Note = strings.TrimSpace(strings.Join(append([]string{sheet.Note}, o.departures(m)...), "\n"))
	if o.isRenegotiation() {
		sheet.Title += ", " + o.fromNow()
	}
	columns := slices.Concat([]column[int]{o.stateColumn(), o.changeColumn(m)}, o.timeColumns(), o.jobColumns(), o.stepColumns(), []column[int]{
		o.operationText("Change over first", func(op *plan.Operation) string {
			if op.Machine != m || op.Changeover.Work == 0 || op.State != plan.Planned {
				return ""
			}
			return o.time.Work(op.Changeover.Work) + ", from " + op.Changeover.From
		}),
		o.operationText("With", func(op *plan.Operation) string {
			return o.machineNames(slices.DeleteFunc(op.Units(), func(unit int) bool { return unit == m }))
		}),
		{"Then to", o.nextMachine},
	})
	return fill(sheet, operations, columns...)
}

func (o outcome) downtimeNote(machine plan.Machine) string {
	var windows []string
	for _, down := range machine.Downtime {
		if down.End > o.plan.Span.Start && down.Start < o.plan.Span.End {
			windows = append(windows, "from "+o.time.Moment(down.Start)+" to "+o.time.Moment(down.End))
		}
	}
	if len(windows) == 0 {
		return ""
	}
	return "Down " + list(windows) + "."
}

func (o outcome) jobColumns() []column[int] {
	job := func(op *plan.Operation) *plan.Job { return &o.plan.Jobs[op.Job] }
	return []column[int]{
		o.operationText("Job", func(op *plan.Operation) string { return job(op).Name }),
		o.operationText("Consumer", func(op *plan.Operation) string { return job(op).Consumer }),
		o.operationText("Part", func(op *plan.Operation) string { return job(op).Part }),
		o.operationText("Description", func(op *plan.Operation) string { return job(op).Description }),
		{"Quantity", func(op int) workbook.Cell { return unlessZero(job(&o.plan.Operations[op]).Quantity) }},
	}
}

func (o outcome) stepColumns() []column[int] {
	return []column[int]{
		o.operationText("Operation", func(op *plan.Operation) string { return cmp.Or(op.Number, strconv.Itoa(op.Step)) }),
		o.operationText("Task", func(op *plan.Operation) string { return op.Description }),
		o.operationText("Family", func(op *plan.Operation) string { return op.Family }),
	}
}

func (o outcome) timeColumns() []column[int] {
	return []column[int]{
		o.startColumn(),
		o.endColumn(),
		{o.inUnit("Work"), o.work},
	}
}

func (o outcome) work(op int) workbook.Cell {
	if o.plan.Operations[op].IsOffRouting {
		return workbook.Cell{}
	}
	return workbook.Number(o.plan.Operations[op].Work)
}

func (o outcome) startColumn() column[int] {
	return column[int]{"Start", func(op int) workbook.Cell { return o.moment(o.plan.Operations[op].Start) }}
}

func (o outcome) endColumn() column[int] {
	return column[int]{"End", func(op int) workbook.Cell { return o.moment(o.plan.Operations[op].End) }}
}

func (o outcome) operationText(heading string, of func(*plan.Operation) string) column[int] {
	return column[int]{heading, func(op int) workbook.Cell { return workbook.Text(of(&o.plan.Operations[op])) }}
}

func (o outcome) nextMachine(op int) workbook.Cell {
	all := o.plan.Operations
	if next := op + 1; next < len(all) && all[next].Job == all[op].Job {
		return workbook.Text(o.plan.Machines[all[next].Machine].Name)
	}
	return workbook.Cell{}
}

func (o outcome) machineNames(machines []int) string {
	names := make([]string, len(machines))
	for i, m := range machines {
		names[i] = o.plan.Machines[m].Name
	}
	return strings.Join(names, ", ")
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
