package report

import (
	"slices"
	"strings"

	"github.com/parley/parley/internal/report/plan"
	"github.com/parley/parley/internal/report/workbook"
)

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
