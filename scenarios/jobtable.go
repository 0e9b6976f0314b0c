package scenarios

import (
	"maps"
	"slices"

	"github.com/parley/parley/internal/input"
	"github.com/parley/parley/schedule"
)

var (
	jobColumn     = input.Column{Name: "job", Aliases: []string{"job name", "job id"}, Text: true}
	machineColumn = input.Column{Name: "machine", Aliases: []string{"machine name"}, Text: true}
)

func (r *publicReader) jobColumns() []input.Column {
	machine := machineColumn
	machine.Known = r.machineNames.Names
	return []input.Column{
		jobColumn,
		{Name: "consumer", Aliases: []string{"consumer name", "customer"}, Text: true},
		{Name: "operation", Aliases: []string{"operation no", "operation number", "op"}},
		machine,
		{Name: "duration"},
		{Name: "release", Aliases: []string{"release date", "release time"}, Optional: true},
	}
}

// tableJob gathers a job from its rows. Any of them may give its consumer and release.
type tableJob struct {
	draftJob
	consumerLine, releaseLine int
	byNumber                  map[float64]draftOperation
}

func (r *publicReader) readJobTable(v input.Value) {
	jobs := map[string]*tableJob{}
	var inOrder []*tableJob
	for row := range v.Table(r.jobColumns()...) {
		cell := row.Need("job")
		name := cell.Name(schedule.CheckName)
		if jobs[name] == nil {
			jobs[name] = &tableJob{draftJob: draftJob{name: name, at: cell}, byNumber: map[float64]draftOperation{}}
			inOrder = append(inOrder, jobs[name])
		}
		if name != "" && !r.readJobRow(jobs[name], row) {
			return
		}
	}
	for _, job := range inOrder {
		if job.consumerLine == 0 {
			job.at.Errorf("job %q has no consumer", job.name)
		}
		for _, number := range slices.Sorted(maps.Keys(job.byNumber)) {
			job.operations = append(job.operations, job.byNumber[number])
		}
		r.addJob(&job.draftJob)
	}
}

// readJobRow reports whether the shop has room for the row.
func (r *publicReader) readJobRow(job *tableJob, row input.Fields) bool {
	consumer, release, step := row.Get("consumer"), row.Get("release"), row.Need("operation")
	agree(consumer, r.readConsumer(consumer), &job.consumer, &job.consumerLine)
	agree(release, r.scale.ReadMoment(release.Moment(), r.clock), &job.release, &job.releaseLine)
	number := step.NonNegative()
	if !step.OK() {
		r.addAlternative(&draftOperation{}, row)
		return true
	}
	operation, seen := job.byNumber[number]
	if !seen {
		operation.at = row.Value
		operation.labels.Number = step.Text()
	}
	r.addAlternative(&operation, row)
	job.byNumber[number] = operation
	return seen || r.countOperation(row.Value)
}

// agree keeps the first value that a job's rows give in a column, and its line. Later ones must match.
func agree[T comparable](cell input.Value, value T, kept *T, line *int) {
	switch {
	case !cell.Present():
	case *line == 0:
		*kept, *line = value, cell.Line()
	case value != *kept:
		cell.Errorf("%s differs from what row %d gives for the same job", input.Quote(cell.Spelling()), *line)
	}
}
