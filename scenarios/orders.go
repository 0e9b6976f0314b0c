package scenarios

import (
	"slices"
	"strings"

	"github.com/parley/parley/internal/input"
	"github.com/parley/parley/schedule"
)

// ordersForm is that of a table with a row for each job, whose operations are in a table of routings.
func (r *publicReader) ordersForm() input.Form {
	part := partColumn
	part.Kind = input.OfNames
	return input.Form{
		Key:    "jobs",
		Sheets: []string{"orders", "work orders"},
		Columns: []input.Column{
			part, optional(jobColumn), consumerColumn, quantityColumn, releaseColumn, deadlineColumn, privateDueColumn(), afterColumn,
			r.familyColumn(), alsoHeaded(descriptionColumn, jobDescriptionHeadings...),
			{Name: "routing", Aliases: identified("routing"), Kind: input.OfLabels, Optional: true},
		},
		AnyOf: []string{"job", "part"},
	}
}

// routingsForm is that of a table with the operations of each part, or of each job.
func (r *publicReader) routingsForm() input.Form {
	job := optional(carried(jobColumn))
	job.Guesses = nil
	part := carried(partColumn)
	part.Kind = input.OfNames
	form := r.stepForm(job, part)
	form.Key = "routings"
	form.Sheets = []string{"routing", "routes", "operations", "steps"}
	each := form.Column("per_piece")
	each.Guesses = runHeadings // a part's routing knows no lot, so its run time is that of one piece
	each.Fits = func(s input.Sample) bool { return holdsLengths(s) && (!s.Guessed || s.Beside("job") == nil) }
	return form
}

// routings are those of a table, by the part or the job that they are for.
type routings struct {
	key   string // the column that orders and routings have in common
	names *input.Names
	list  []*namedRouting // like names
}

type namedRouting struct {
	routing
	at   input.Value
	used bool
}

func (r *publicReader) readRoutings(table *input.Table) routings {
	all := routings{key: "part"}
	if table.Has("job") {
		all.key = "job"
	}
	all.names = input.NewNames(all.key)
	if !table.Has(all.key) {
		table.Heading("machine").Errorf("the routings have no column headed part or job, to say whose each operation is")
		return all
	}
	for row := range table.Rows() {
		cell := row.Need(all.key)
		if !all.names.Has(cell.Spelling()) {
			if all.names.Add(cell, schedule.CheckName) == "" {
				continue
			}
			all.list = append(all.list, &namedRouting{at: cell})
		}
		index, _ := all.names.Find(cell)
		if holdsStep(table, row) {
			r.readRoutingRow(&all.list[index].routing, table, row)
		}
		if r.alternatives > maxAlternatives {
			break
		}
	}
	return all
}

// readOrders makes a job of each order, with the operations of its routing.
func (r *publicReader) readOrders(orders, steps *input.Table) {
	all := r.readRoutings(steps)
	r.alternatives = 0 // from here on they count once for each order
	nameColumn := "job"
	if !orders.Has(nameColumn) {
		nameColumn = "part"
	}
	keyColumn := all.key
	if !orders.Has(keyColumn) {
		keyColumn = nameColumn
	}
	if routing := orders.Heading("routing"); routing.Present() && strings.HasPrefix(input.Fold(steps.Heading(all.key).Spelling()), "routing") {
		keyColumn = "routing"
	} else {
		routing.LeaveOutf("column %s, since the routings go by %s", input.Quote(routing.Spelling()), all.key)
	}
	var jobs []*tableJob
	lines := map[string]int{}
	for row := range orders.Rows() {
		cell := row.Need(nameColumn)
		job := &tableJob{draftJob: draftJob{name: cell.Name(schedule.CheckName), at: cell}}
		if line, repeated := lines[job.name]; repeated {
			cell.Errorf("job %q is given twice, first in row %d; each row of the orders needs a name of its own", job.name, line)
			continue
		}
		lines[job.name] = row.Line()
		r.readOrderCells(job, row)
		job.labels.Description = row.Get("description").Label()
		job.draftJob.operations = all.operationsFor(row.Need(keyColumn))
		if !r.takeRouting(&job.draftJob, row) {
			return
		}
		jobs = append(jobs, job)
	}
	all.reportUnused()
	r.carryConsumers(jobs, orders)
	r.addTableJobs(jobs, steps)
}

func (all routings) operationsFor(name input.Value) []draftOperation {
	index, found := all.names.FindOr(name, "has no routing")
	if !found {
		return nil
	}
	routing := all.list[index]
	routing.used = true
	if len(routing.steps) == 0 {
		routing.at.Errorf("%s %q has no operation", all.key, all.names.List[index])
	}
	return routing.operations()
}

// takeRouting gives an order's family to its operations on machines with changeovers, and reports whether the shop has room for them.
func (r *publicReader) takeRouting(job *draftJob, row input.Fields) bool {
	hasChangeovers := func(a draftAlternative) bool { return len(r.machineAt(a.machine).families) > 0 }
	for i := range job.operations {
		operation := &job.operations[i]
		if !r.countOperation(row.Value) || !r.countAlternatives(row.Value, len(operation.alternatives)) {
			return false
		}
		operation.alternatives = slices.Clone(operation.alternatives) // their work depends on the order's quantity
		if family := row.Get("family"); family.Present() && operation.step.family == "" && slices.ContainsFunc(operation.alternatives, hasChangeovers) {
			operation.step.family = r.familyNamed(family)
			operation.step.familyAt = family
		}
	}
	return true
}

func (all routings) reportUnused() {
	var unused []string
	var first input.Value
	for i, routing := range all.list {
		if routing.used {
			continue
		}
		if len(unused) == 0 {
			first = routing.at
		}
		unused = append(unused, all.names.List[i])
	}
	if len(unused) > 0 {
		first.LeaveOutf("the rows of %s, which no order names", input.SpellOutNames(unused))
	}
}
