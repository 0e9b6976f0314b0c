package report

import (
	"slices"
	"strings"

	"github.com/parley/parley/internal/report/page"
	"github.com/parley/parley/internal/report/plan"
	"github.com/parley/parley/internal/report/scale"
)

// mostJobRows keeps the table of jobs to a size that a browser lays out at once.
const mostJobRows = 2000

func (o outcome) jobsSection() page.Section {
	section := page.Section{ID: "jobs", Title: "Jobs", Blocks: []page.Block{o.jobsTable()}}
	if o.readByConsumer() {
		section.Title = "Your jobs"
	}
	return section
}

// jobsTable lists the reader's jobs. The second column, which stays in view
// on a phone, is their change, or else their lateness if the reader knows it.
func (o outcome) jobsTable() page.Table {
	shown := o.listed[:min(len(o.listed), mostJobRows)]
	table := page.Table{Stacked: true, Rows: make([][]page.Cell, len(shown))}
	// add leaves out a column that would be empty.
	add := func(column page.Column, cellOf func(order) page.Cell) {
		if !slices.ContainsFunc(shown, func(job order) bool { return cellOf(job).Text != "" }) {
			return
		}
		table.Columns = append(table.Columns, column)
		for row, job := range shown {
			table.Rows[row] = append(table.Rows[row], cellOf(job))
		}
	}
	add(page.Column{Title: "Job"}, func(job order) page.Cell { return page.Cell{Text: job.Name, Note: about(job.Job)} })
	add(page.Column{Title: "Change"}, func(job order) page.Cell { return page.Cell{Text: o.shiftText(job), Tone: job.shiftTone()} })
	if o.knowsDueDates() {
		add(page.Column{Title: "Against its due date"}, o.verdictCell)
	}
	add(page.Column{Title: "Was to be complete", Number: true}, o.beforeCell)
	add(page.Column{Title: "Complete", Number: true}, o.completeCell)
	add(page.Column{Title: "Due", Number: true}, o.dueCell)
	add(page.Column{Title: "Deadline", Number: true}, o.deadlineCell)
	hasRoom := !o.hasNewDates() // beside the earlier dates there is none for the rest
	if o.Baseline != nil && hasRoom {
		add(page.Column{Title: baselineName, Number: true}, o.baselineCell)
	}
	if !o.readByConsumer() {
		add(page.Column{Title: "Consumer"}, func(job order) page.Cell { return page.Cell{Text: job.Consumer} })
	}
	if hasRoom {
		add(page.Column{Title: "Weight", Number: true}, weightCell)
	}

	if len(shown) < len(o.listed) {
		table.Caption = "The first " + outOf(len(shown), len(o.listed)) + " jobs." + o.either(" "+WorkbookFile+" has them all.", "")
	}
	return table
}

func (o outcome) knowsDueDates() bool {
	return slices.ContainsFunc(o.listed, func(job order) bool { return job.punctuality != undated })
}

func (o outcome) completeCell(job order) page.Cell {
	if job.isGone {
		return page.Cell{}
	}
	return page.Cell{Text: o.time.Moment(job.Complete)}
}

// beforeCell holds the earlier completion against today's due date.
func (o outcome) beforeCell(job order) page.Cell {
	if !o.hasDateBefore(job) {
		return page.Cell{}
	}
	cell := page.Cell{Text: o.time.Moment(job.was.Complete), Tone: page.Quiet}
	if job.by != 0 {
		cell.Note = job.standingAt(job.was.Complete).verdict(o.time)
	}
	return cell
}

// about describes a job in the planner's own words.
func about(job *plan.Job) string {
	words := []string{job.Part, job.Description}
	if job.Quantity > 0 {
		words = append(words, "quantity "+scale.Number(job.Quantity))
	}
	return strings.Join(slices.DeleteFunc(words, func(word string) bool { return word == "" }), " · ")
}

func (o outcome) verdictCell(job order) page.Cell {
	cell := page.Cell{Text: job.verdict(o.time), Tone: job.tone()}
	switch {
	case job.punctuality != undated, job.isGone:
	case len(job.Assemblies) > 0:
		cell.Text = "part of " + list(job.Assemblies)
	default:
		cell.Text = "no due date"
	}
	return cell
}

func (o outcome) dueCell(job order) page.Cell {
	if job.punctuality == undated {
		return page.Cell{}
	}
	cell := page.Cell{Text: o.time.Limit(job.terms.Due)}
	if window := job.window(); window > 0 {
		cell.Note = "or up to " + o.time.Length(window) + " before"
	}
	return cell
}

func (o outcome) deadlineCell(job order) page.Cell {
	if !job.HasDeadline {
		return page.Cell{}
	}
	return page.Cell{Text: o.time.Limit(job.Deadline)}
}

func (o outcome) baselineCell(job order) page.Cell {
	if !o.hasBaseline(job) {
		return page.Cell{}
	}
	complete := o.baselineCompletion(job)
	cell := page.Cell{Text: o.time.Moment(complete), Note: job.standingAt(complete).verdict(o.time), Tone: page.Quiet}
	if job.HasDeadline && complete > job.Deadline {
		cell.Note = "misses its deadline"
	}
	return cell
}

func weightCell(job order) page.Cell {
	if job.terms == nil {
		return page.Cell{}
	}
	return page.Cell{Text: scale.Number(job.terms.Weight)}
}
