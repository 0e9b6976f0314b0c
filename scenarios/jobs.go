package scenarios

import (
	"slices"

	"github.com/parley/parley/internal/input"
	"github.com/parley/parley/schedule"
)

var (
	timeKeys        = []string{"duration", "setup", "per_piece"}
	alternativeKeys = slices.Concat([]string{"machine"}, timeKeys)
	// stepKeys hold for an operation whichever alternative does it.
	stepKeys      = []string{"needs", "runs", "family", "wait"}
	operationKeys = slices.Concat(alternativeKeys, []string{"alternatives", "number", "description"}, stepKeys)
)

// pausing is what a file calls the way to run that a [schedule.Step] leaves empty.
const pausing schedule.Runs = "pausing"

func (r *publicReader) readJobList(v input.Value) {
	names := input.NewNames("job")
	for _, item := range v.NonEmptyList() {
		fields := item.Fields("name", "consumer", "release", "operations", "quantity", "deadline", "after", "part", "description")
		name := fields.Need("name")
		job := &draftJob{
			at:         name,
			name:       names.Add(name, schedule.CheckName),
			consumerAt: fields.Get("consumer"),
			release:    r.scale.ReadMoment(fields.Get("release").Moment(), r.clock),
			quantity:   readQuantity(r.rule(fields, "quantity")),
			deadline:   r.readDeadline(r.rule(fields, "deadline")),
			after:      r.rule(fields, "after").Items(),
			labels:     JobLabels{Part: fields.Get("part").Text(), Description: fields.Get("description").Text()},
		}
		for _, step := range fields.Need("operations").NonEmptyList() {
			if !r.countOperation(step) {
				return
			}
			job.operations = append(job.operations, r.readOperation(step))
		}
		r.addJob(job)
	}
}

func readQuantity(v input.Value) given {
	quantity := v.Pieces()
	if quantity.Float() == 0 {
		v.WarnOncef("quantity is 0, so the job's times for each piece count for nothing")
	}
	return given{v, quantity}
}

// readDeadline keeps a deadline that has passed as one at the start, which no work can meet.
func (r *publicReader) readDeadline(v input.Value) given {
	return given{v, r.scale.ReadMoment(v.Moment().ByEndOfDay(), r.clock)}
}

func (r *publicReader) readOperation(v input.Value) draftOperation {
	fields := v.Fields(operationKeys...)
	operation := draftOperation{at: v, step: r.readStep(fields)}
	operation.labels = OperationLabels{Number: fields.Get("number").Text(), Description: fields.Get("description").Text()}
	alternatives := fields.Get("alternatives")
	if !alternatives.Present() {
		r.addAlternatives(&operation, fields)
		return operation
	}
	if slices.ContainsFunc(alternativeKeys, func(key string) bool { return fields.Get(key).Present() }) {
		v.Errorf("an operation has either a machine and its times, or alternatives that each have their own")
	}
	for _, item := range alternatives.NonEmptyList() {
		for _, pair := range item.Pairs() {
			if key := pair.Key.Spelling(); slices.Contains(stepKeys, key) {
				pair.Key.Errorf("%s holds for the whole operation, so write it beside \"alternatives\"", key)
			}
		}
		r.addAlternatives(&operation, item.Fields(alternativeKeys...))
	}
	return operation
}

// readStep reads the [stepKeys].
func (r *publicReader) readStep(fields input.Fields) draftStep {
	step := draftStep{
		runs:     input.OneOf(r.rule(fields, "runs").Called("way to run"), pausing, schedule.Whole, schedule.Unattended),
		familyAt: r.rule(fields, "family"),
	}
	wait := r.rule(fields, "wait")
	step.wait = r.scale.Add(wait, wait.LotLength(r.clock))
	if step.runs == pausing {
		step.runs = ""
	}
	if step.familyAt.Present() {
		step.family = r.familyNamed(step.familyAt)
	}
	needs := r.rule(fields, "needs")
	for i, need := range needs.Split(r.machineNames.Names) {
		if i == schedule.MaxNeeds {
			needs.Errorf("the operation is past the limit of %d needs", schedule.MaxNeeds)
			break
		}
		group, _ := r.machineNames.findGroup(need)
		step.needs = append(step.needs, group.First)
	}
	slices.Sort(step.needs)
	return step
}

// addAlternatives reads the [alternativeKeys]. A cell may name several machines, which then take the same time.
func (r *publicReader) addAlternatives(operation *draftOperation, fields input.Fields) {
	cell := fields.Need("machine")
	names := cell.Choices(r.machineNames.Names)
	if len(names) > 1 {
		cell.WarnOncef(`%s is read as alternatives, of which one does the operation; if it takes them all, name the others under "needs"`, input.Quote(cell.Spelling()))
	}
	if cell.InTable() && !r.countAlternatives(cell, len(names)) {
		return
	}
	alternative := r.readTimes(fields)
	for _, name := range names {
		group, known := r.machineNames.findGroup(name)
		alternative.machine = group.First
		switch {
		case !known:
		case slices.ContainsFunc(operation.alternatives, func(a draftAlternative) bool { return a.machine == group.First }):
			name.Errorf("machine %q is given twice for one operation", name.Text())
		default:
			operation.alternatives = append(operation.alternatives, alternative)
		}
	}
}

// countOperation reports whether there is room for one more operation.
func (r *publicReader) countOperation(at input.Value) bool {
	r.operations++
	if r.operations > schedule.MaxOperations {
		at.Errorf("the shop is past the limit of %d operations", schedule.MaxOperations)
	}
	return r.operations <= schedule.MaxOperations
}
