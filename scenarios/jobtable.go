package scenarios

import (
	"github.com/parley/parley/internal/input"
)

// jobsForm is that of a table with the operations of all jobs.
func (r *publicReader) jobsForm() input.Form {
	form := r.stepForm(onCard(carried(jobColumn)), onCard(consumerColumn), onCard(partColumn), onCard(quantityColumn),
		releaseColumn, deadlineColumn, privateDueColumn())
	ofJob := input.Column{Name: "job_description", Aliases: jobDescriptionHeadings, Kind: input.OfLabels, Optional: true}
	form.Columns = append(form.Columns, afterColumn, ofJob)
	form.Column("per_piece").Fits = func(s input.Sample) bool { return holdsLengths(s) && (s.Exact || countsPieces(s)) }
	form.Column("base_quantity").Fits = countsPieces
	form.Key = "jobs"
	form.Matrix.Down = "job"
	form.Sheets = []string{"orders", "work orders", "operations"}
	form.Telling = []string{"consumer", "operation"}
	return form
}

// countsPieces leaves a column such as "Cycle" alone in a table that has durations and no quantities.
func countsPieces(s input.Sample) bool {
	return s.Beside("quantity") != nil || s.Offered("duration") == 0
}

var jobDescriptionHeadings = []string{
	"job description", "order description", "part description", "item description", "product description", "material description",
	"job name", "part name", "item name", "product name",
}

func privateDueColumn() input.Column {
	column := optional(dueColumn)
	column.Unread = `due dates are private and go in each consumer's own file; head it "deadline" for dates that are public and must be met`
	return column
}

// tableJob gathers a job from its rows. Any of them may give what holds for the whole job.
type tableJob struct {
	draftJob
	routing
	consumerLine, releaseLine, deadlineLine int
}

func (r *publicReader) readJobTable(table *input.Table) {
	names := newJobNames(table)
	byName := map[string]*tableJob{}
	var jobs []*tableJob
	for row := range table.Rows() {
		cell := row.Need("job")
		name := names.of(cell)
		if name == "" {
			continue
		}
		if byName[name] == nil {
			byName[name] = &tableJob{draftJob: draftJob{name: name, at: cell}}
			jobs = append(jobs, byName[name])
		}
		if !r.readJobRow(byName[name], table, row) {
			return
		}
	}
	for _, job := range jobs {
		job.draftJob.operations = job.routing.operations()
		if len(job.steps) == 0 {
			job.at.Errorf("job %q has no operation", job.name)
		}
		job.takeFirstQuantity()
	}
	r.carryConsumers(jobs, table)
	r.addTableJobs(jobs, table)
}

// carryConsumers reads a table that is grouped by consumer, and names each only beside its first job.
func (r *publicReader) carryConsumers(jobs []*tableJob, table *input.Table) {
	if r.hasUsualConsumer || !table.IsLeftOf("consumer", "job") {
		return
	}
	for i := 1; i < len(jobs); i++ {
		if above := jobs[i-1].consumerAt; above.Present() && !jobs[i].consumerAt.Present() {
			jobs[i].consumerAt = above
			jobs[i].at.WarnOncef("job %q has no consumer, so it goes to the one above it, %s", jobs[i].name, input.Quote(above.Spelling()))
		}
	}
}

// readJobRow reports whether the shop has room for the row.
func (r *publicReader) readJobRow(job *tableJob, table *input.Table, row input.Fields) bool {
	if after := row.Get("after"); after.Present() && len(job.after) == 0 && len(job.steps) > 0 {
		after.WarnOncef("the whole of job %q waits for %s, not this operation alone; to change that, make the earlier operations a job of their own",
			job.name, input.Quote(after.Spelling()))
	}
	r.readOrderCells(job, row)
	if job.labels.Description == "" {
		job.labels.Description = row.Get("job_description").Label()
	}
	if !holdsStep(table, row) {
		if job.labels.Description == "" && !table.IsMatrix() {
			job.labels.Description = row.Get("description").Label()
		}
		return true
	}
	if r.readRoutingRow(&job.routing, table, row) {
		return r.countOperation(row.Value) && r.alternatives <= maxAlternatives
	}
	isCarried := table.Heading("job").Present() && row.Get("job").Line() != row.Line()
	if isCarried && readStepNumber(row.Get("operation")) != job.steps[len(job.steps)-1].number {
		row.WarnOncef("the row names no job, so it is an alternative for an earlier operation of job %q; if a new job begins here, name it", job.name)
	}
	return r.alternatives <= maxAlternatives
}

// readOrderCells reads what a row says of its whole job.
func (r *publicReader) readOrderCells(job *tableJob, row input.Fields) {
	consumer := row.Get("consumer")
	folded := input.Fold(job.consumerAt.Spelling())
	if agree(consumer, input.Fold(consumer.Text()), &folded, &job.consumerLine) {
		job.consumerAt = consumer
	}
	release := row.Get("release")
	agree(release, r.scale.ReadMoment(release.Moment(), r.clock), &job.release, &job.releaseLine)
	deadline := r.readDeadline(row.Get("deadline"))
	if agree(deadline.at, deadline.value, &job.deadline.value, &job.deadlineLine) {
		job.deadline.at = deadline.at
	}
	after := row.Get("after")
	isRepeat := len(job.after) > 0 && job.after[len(job.after)-1].Spelling() == after.Spelling()
	if after.Present() && !isRepeat {
		job.after = append(job.after, after)
	}
	if !job.quantity.at.Present() {
		job.quantity.at = row.Get("quantity")
	}
	switch part := row.Get("part").Label(); {
	case job.labels.Part == "":
		job.labels.Part = part
	case part != "" && input.Fold(part) != input.Fold(job.labels.Part):
		row.Get("part").WarnOncef("job %q has rows for the parts %s and %s, which are read as one routing; if they are made apart, give each a job of its own",
			job.name, input.Quote(job.labels.Part), input.Quote(part))
	}
}

// agree keeps the first value that a job's rows give in a column, and its line, and
// reports whether this is it. Later ones must match.
func agree[T comparable](cell input.Value, value T, kept *T, line *int) (isFirst bool) {
	switch {
	case !cell.Present():
	case *line == 0:
		*kept = value
		*line = cell.Line()
		return true
	case value != *kept:
		cell.Errorf("%s differs from what row %d gives for the same job", input.Quote(cell.Spelling()), *line)
	}
	return false
}
