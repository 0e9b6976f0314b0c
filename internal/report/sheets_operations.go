package report

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/parley/parley/internal/report/plan"
	"github.com/parley/parley/internal/report/workbook"
)

// The rows of these sheets are operations, by number.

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
