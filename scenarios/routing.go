package scenarios

import (
	"cmp"
	"reflect"
	"slices"
	"strings"

	"github.com/parley/parley/internal/input"
)

// maxAlternatives bounds memory, since one cell may name many machines and one routing serve many orders.
const maxAlternatives = 1_000_000

// notMachines are words in the headings of numbers that are no machine's times.
var notMachines = []string{
	"priority", "prio", "weight", "price", "cost", "value", "amount", "revenue", "margin", "qty", "quantity", "due", "date", "week",
	"scrap", "status", "id", "rev", "revision", "actual", "act", "est", "setup", "lead", "queue", "move",
}

// stepForm returns what all tables of operations have in common, after some columns of their own.
func (r *publicReader) stepForm(own ...input.Column) input.Form {
	machine := r.knownMachine(machineColumn)
	machine.Guesses = []string{"process", "operation", "department", "line", "cell", "stage", "step", "op", "m", "no"}
	machine.Repeats = true
	machine.Fits = holdsMachines
	needs := input.Column{
		Name: "needs", Kind: input.OfLists, Optional: true, Repeats: true,
		Aliases: []string{"also needs", "requires", "additional resource", "additional resources", "secondary resource"},
		Guesses: []string{"operator", "worker", "tool", "fixture"},
		Fits:    r.holdsListedMachines,
	}
	family := r.familyColumn()
	family.Repeats = true
	description := descriptionColumn
	description.Aliases = slices.Concat([]string{
		"operation description", "op description", "op desc", "operation name", "op name", "operation text", "operation short text",
		"step description", "step name", "task description", "task name", "work description", "process description", "activity description",
		"operation type", "short text",
	}, description.Aliases, []string{"operation", "op", "step", "task", "activity", "process", "stage", "work order", "work orders/work order"})
	description.Repeats = true
	return input.Form{
		Columns: append(own, operationColumn, machine, setupColumn, perPieceColumn, baseQuantityColumn, durationColumn, waitColumn, runsColumn, needs, family, description),
		AnyOf:   timeKeys,
		Wide:    &input.Wide{Lead: "machine", Number: "operation"},
		Matrix:  &input.Matrix{Across: "machine", Values: "duration", Known: r.machineNames.Names, Unlike: notMachines},
	}
}

// holdsListedMachines takes a column such as "Operator" for needs only if the shop lists those people.
func (r *publicReader) holdsListedMachines(s input.Sample) bool {
	return !s.Guessed || len(s.Cells) > 0 && all(s.Cells, func(cell string) bool { return all(input.SplitItems(cell), r.machineNames.Has) })
}

func (r *publicReader) familyColumn() input.Column {
	column := familyColumn
	if !r.hasChangeovers {
		column.Guesses = nil
		column.Unread = "the shop has no changeovers"
	}
	return column
}

// routing gathers the operations of a job or a part from the rows of a table.
type routing struct {
	steps    []routingStep
	byNumber map[stepNumber]int // the index in steps, if the table numbers them
	lastLine int
}

type routingStep struct {
	draftOperation
	number stepNumber
	part   string
}

// operations returns the routing's operations, in the order of their numbers or else of their rows.
func (g *routing) operations() []draftOperation {
	steps := slices.Clone(g.steps)
	slices.SortStableFunc(steps, func(a, b routingStep) int { return a.number.compare(b.number) })
	operations := make([]draftOperation, len(steps))
	for i, step := range steps {
		operations[i] = step.draftOperation
	}
	return operations
}

var stepColumns = slices.Concat(alternativeKeys, stepKeys, []string{"operation"})

// holdsStep tells the row of an operation from one that only heads those of its job.
func holdsStep(table *input.Table, row input.Fields) bool {
	if table.IsMatrix() { // in which 0 marks a machine that takes no part
		duration := row.Get("duration")
		return duration.Present() && (!duration.IsNumber() || duration.Number() != 0)
	}
	return slices.ContainsFunc(stepColumns, func(key string) bool { return row.Get(key).Present() })
}

// readRoutingRow reads an operation, or a further alternative for one. It reports whether the operation is new.
func (r *publicReader) readRoutingRow(g *routing, table *input.Table, row input.Fields) (isNew bool) {
	step := routingStep{part: row.Get("part").Label()}
	step.at = row.Value
	step.step = r.readStep(row)
	step.labels.Description = row.Get("description").Label()
	var number input.Value
	if table.Has("operation") {
		number = row.Need("operation")
		step.number = readStepNumber(number)
		label, description := splitStepLabel(number.Label())
		step.labels.Number = label
		step.labels.Description = cmp.Or(step.labels.Description, description)
	} else {
		g.checkUnnumbered(table, step)
	}
	g.lastLine = row.Line()
	if row.Lacks("per_piece") && row.Lacks("duration") {
		row.Get("setup").WarnOncef(`the operation has a setup and no other time; give it a duration or a per_piece, if only of 0, or map their heading under "columns"`)
	}
	if i, seen := g.byNumber[step.number]; seen && number.OK() {
		r.addToStep(&g.steps[i], step, row)
		return false
	}
	r.addAlternatives(&step.draftOperation, row)
	if number.OK() {
		if g.byNumber == nil {
			g.byNumber = map[stepNumber]int{}
		}
		g.byNumber[step.number] = len(g.steps)
	}
	g.steps = append(g.steps, step)
	return true
}

// checkUnnumbered doubts a step that follows others only for want of a number.
func (g *routing) checkUnnumbered(table *input.Table, step routingStep) {
	if len(g.steps) == 0 {
		return
	}
	previous := g.steps[len(g.steps)-1].labels.Description
	switch {
	case table.IsWide() && g.lastLine != step.at.Line():
		step.at.Errorf("row %d has the same name, and a row with several operations must be the only one", g.lastLine)
	case !table.IsWide() && previous != "" && input.Fold(previous) == input.Fold(step.labels.Description):
		step.at.WarnOncef("%s stands twice and is done twice; if one machine or the other will do, give both rows one operation number", input.Quote(previous))
	}
}

// addToStep adds a row to the operation whose number it shares.
func (r *publicReader) addToStep(kept *routingStep, next routingStep, row input.Fields) {
	r.addAlternatives(&kept.draftOperation, row)
	differ := func(a, b string) bool { return a != "" && b != "" && input.Fold(a) != input.Fold(b) }
	if len(kept.alternatives) > 1 && (differ(kept.labels.Description, next.labels.Description) || differ(kept.part, next.part)) {
		row.WarnOncef("%s on %s has the operation number of %s on %q in row %d, so they are alternatives and only one is done; if both must be, number them apart",
			next.describe(), input.Quote(row.Get("machine").Spelling()), kept.describe(), r.machineAt(kept.alternatives[0].machine).Name, kept.at.Line())
	}
	if first := kept.labels.Number; strings.Contains(first, ".") && differ(first, next.labels.Number) {
		row.WarnOncef("operation %q is the same number as %q in row %d, so they are alternatives and only one is done; if both must be, number them apart",
			next.labels.Number, first, kept.at.Line())
	}
	if kept.labels.Description == "" {
		kept.labels.Description = next.labels.Description
	}
	switch {
	case kept.step.isEmpty() && next.step.isEmpty(), reflect.DeepEqual(kept.step.rules(), next.step.rules()):
	case kept.step.isEmpty() || next.step.isEmpty():
		row.WarnOncef("needs, runs, family and wait hold for all alternatives of an operation, though only this row or row %d gives them", kept.at.Line())
		if kept.step.isEmpty() {
			kept.step = next.step
		}
	default:
		row.Errorf("the row is an alternative to row %d, so its needs, runs, family and wait must be the same", kept.at.Line())
	}
}

func (s routingStep) describe() string {
	return input.Quote(joinParts(s.part, s.labels.Description))
}

// countAlternatives reports whether there is room for n more.
func (r *publicReader) countAlternatives(at input.Value, n int) bool {
	r.alternatives += n
	if r.alternatives > maxAlternatives {
		at.Errorf("the tables are past the limit of %d alternatives", maxAlternatives)
	}
	return r.alternatives <= maxAlternatives
}
