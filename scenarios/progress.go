package scenarios

import (
	"fmt"
	"slices"
	"strings"

	"github.com/parley/parley/internal/input"
	"github.com/parley/parley/schedule"
)

// Progress says what really became of one operation. Its times are in the scenario's unit.
type Progress struct {
	Op int // the operation's number in the shop
	// Machine is the unit or the group that it ran on. If it is empty, that is as planned.
	Machine string
	// Each of these is nil if the table does not say. Without a Start, the operation has not begun.
	Start, End, Remaining *float64
	// Place is the file and the row, for messages.
	Place string
}

// Moment reads a number or a date that was given with a flag, as the public file would have it read.
func (p *Public) Moment(flag, text string) (float64, error) {
	doc := p.doc.Companion()
	moment := doc.Argument(flag, text).Moment().Units(p.Shop.Clock)
	return moment, doc.Err()
}

// Length is [Public.Moment] for a length of time, such as 8 or "90 min".
func (p *Public) Length(flag, text string) (float64, error) {
	doc := p.doc.Companion()
	length := doc.Argument(flag, text).LotLength(p.Shop.Clock).Float()
	return length, doc.Err()
}

// ReadProgress reads a table of what really happened in the shop. Rows of the jobs
// that are gone are left out with a warning. It finds the mistakes that lie within one row.
func (p *Public) ReadProgress(path string, gone []string) (rows []Progress, warnings []string, err error) {
	var jobs []string
	for _, job := range p.Shop.Jobs {
		jobs = append(jobs, job.Name)
	}
	r := progressReader{
		Public:   p,
		path:     path,
		jobs:     input.NewNames("job", jobs...),
		gone:     input.NewNames("job", gone...),
		machines: machinesAndGroups(p.Shop),
		listed:   map[int]int{},
	}
	doc := p.doc.Companion()
	table, err := doc.TableAt(path, r.form())
	if err != nil {
		return nil, nil, err
	}
	r.byLabel = r.usesLabels(table)
	for fields := range table.Rows() {
		if row, isUsed := r.readRow(fields); isUsed {
			rows = append(rows, row)
		}
	}
	doc.FinishTables()
	return rows, doc.Warnings(), doc.Err()
}

type progressReader struct {
	*Public
	path                 string
	jobs, gone, machines *input.Names
	byLabel              bool        // operations go by the planner's numbers, not by their places
	listed               map[int]int // the line of each operation so far
}

func machinesAndGroups(shop *schedule.Shop) *input.Names {
	names := slices.Clone(shop.Machines)
	for _, group := range shop.Groups {
		if !slices.Contains(names, group.Name) {
			names = append(names, group.Name)
		}
	}
	return input.NewNames("machine", names...)
}

func (r *progressReader) form() input.Form {
	actual := func(headings ...string) (all []string) {
		for _, heading := range headings {
			all = append(all, "actual "+heading, "real "+heading, heading+" actual")
		}
		return append(all, headings...)
	}
	job := jobColumn
	job.Known = r.jobs
	job.Carried = true
	machine := optional(machineColumn)
	machine.Known = r.machines
	machine.Aliases = actual(append([]string{"machine"}, machineHeadings...)...)
	return input.Form{
		Key:    "progress",
		Sheets: []string{"actuals", "bookings"},
		Columns: []input.Column{
			job,
			{Name: "operation", Aliases: numberHeadings},
			machine,
			{Name: "start", Aliases: actual("start", "started", "started at", "start time", "start date", "begin"), Kind: input.OfMoments},
			{Name: "end", Aliases: actual("end", "ended", "finish", "finished", "finished at", "end time", "end date"), Kind: input.OfMoments, Optional: true, Guarded: true},
			{Name: "remaining", Aliases: []string{"remaining work", "remaining time", "work left", "time left", "left"}, Kind: input.OfLengths, Optional: true, Guarded: true},
		},
		MayBeEmpty: true,
	}
}

// usesLabels takes the operations by their places, as a result does, unless only the planner's own numbers fit them all.
func (r *progressReader) usesLabels(table *input.Table) bool {
	var byPlace, byLabel int
	var doubtful input.Value
	for row := range table.Rows() {
		job, isKnown := r.jobs.LookUp(row.Get("job").Spelling())
		if !isKnown {
			continue
		}
		number := row.Get("operation").Quietly()
		place := r.byPlace(job, number)
		labelled := r.labelled(job, number)
		if place >= 0 {
			byPlace++
		}
		if labelled >= 0 {
			byLabel++
		}
		if place >= 0 && labelled >= 0 && place != labelled {
			doubtful = row.Get("operation")
		}
	}
	if byPlace == byLabel {
		doubtful.Warnf("operation %s is taken for that place in its job, though another step has this number in the routing", doubtful.Spelling())
	}
	return byLabel > byPlace
}

// stepNumberIn also takes 10.0, as some programs write whole numbers.
func stepNumberIn(v input.Value) (stepNumber, bool) {
	return splitStepNumber(strings.TrimSuffix(v.Spelling(), ".0"))
}

// byPlace returns the index within a job of the operation that counts as number from 1, or -1.
func (r *progressReader) byPlace(job int, number input.Value) int {
	step, ok := stepNumberIn(number)
	if !ok || step.suffix != "" || step.value > float64(len(r.Shop.Jobs[job].Operations)) {
		return -1
	}
	return int(step.value) - 1
}

// labelled returns the index within a job of the operation that the planner gave a number, or -1.
func (r *progressReader) labelled(job int, number input.Value) int {
	step, ok := stepNumberIn(number)
	if !ok || job >= len(r.Labels) {
		return -1
	}
	return slices.IndexFunc(r.Labels[job].Operations, func(labels OperationLabels) bool {
		own, ok := splitStepNumber(labels.Number)
		return ok && own.value == step.value && own.suffix == step.suffix
	})
}

func (r *progressReader) readRow(fields input.Fields) (row Progress, isUsed bool) {
	name := fields.Need("job")
	if !r.jobs.Has(name.Spelling()) && r.gone.Has(name.Spelling()) {
		name.LeaveOutf("the row of job %s, which is no longer in the shop", input.Quote(name.Spelling()))
		return row, false
	}
	job, isKnown := r.jobs.Find(name)
	if !isKnown {
		return row, false
	}
	if row.Op, isKnown = r.findOperation(job, fields.Need("operation")); !isKnown {
		return row, false
	}
	if machine, isKnown := r.machines.Find(fields.Get("machine")); isKnown {
		row.Machine = r.machines.List[machine]
	}
	row.Place = fmt.Sprintf("%s:%d", r.path, fields.Line())
	r.readTimes(fields, &row)
	return row, true
}

func (r *progressReader) findOperation(job int, number input.Value) (op int, isKnown bool) {
	index := r.byPlace(job, number)
	if r.byLabel {
		index = r.labelled(job, number)
	}
	if index < 0 {
		number.Errorf("job %q has no operation %s", r.Shop.Jobs[job].Name, input.Quote(number.Spelling()))
		return 0, false
	}
	first, _ := r.Shop.OperationsOf(job)
	op = first + index
	if line, isRepeated := r.listed[op]; isRepeated {
		number.Errorf("operation %s of job %q is in row %d already", number.Spelling(), r.Shop.Jobs[job].Name, line)
		return 0, false
	}
	r.listed[op] = number.Line()
	return op, true
}

func (r *progressReader) readTimes(fields input.Fields, row *Progress) {
	clock := r.Shop.Clock
	start := fields.Get("start")
	end := fields.Get("end")
	remaining := fields.Get("remaining")
	if start.Present() {
		row.Start = new(start.Moment().Units(clock))
	}
	if end.Present() {
		row.End = new(end.Moment().Units(clock))
	}
	if remaining.Present() {
		row.Remaining = new(remaining.LotLength(clock).Float())
	}
	for _, moment := range []input.Value{start, end} {
		if moment.Present() && moment.Moment().IsDateAlone(clock) && clock.Unit != "days" {
			moment.WarnOncef("%s has no time of day, and is read as the beginning of that day", input.Quote(moment.Spelling()))
		}
	}
	switch {
	case row.Start == nil && row.End != nil:
		end.Errorf("the operation has an end, but no start")
	case row.Start == nil && row.Remaining != nil:
		remaining.WarnOncef("an operation with no start has not begun, so all of its work remains, whatever this column says")
	case row.Start == nil:
	case *row.Start < 0:
		start.Errorf("%s is before the start of the scenario", input.Quote(start.Spelling()))
	case row.End != nil && start.OK() && *row.End < *row.Start:
		end.Errorf("the operation ends before it starts")
	case row.End != nil && row.Remaining != nil && *row.Remaining > 0:
		remaining.Errorf("the operation has an end and also work that remains; give one of them")
	}
}
