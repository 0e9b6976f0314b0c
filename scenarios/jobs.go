package scenarios

import (
	"slices"
	"strings"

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

var one = input.NewFraction(1, 1)

func (r *publicReader) readJobList(v input.Value) {
	names := input.NewNames("job")
	for _, item := range v.NonEmptyList() {
		fields := item.Fields("name", "consumer", "release", "operations", "quantity", "deadline", "after", "part", "description")
		name := fields.Need("name")
		job := &draftJob{
			at:       name,
			name:     names.Add(name, schedule.CheckName),
			consumer: r.readConsumer(fields.Need("consumer")),
			release:  r.scale.ReadMoment(fields.Get("release").Moment(), r.clock),
			quantity: r.readQuantity(r.rule(fields, "quantity")),
			deadline: r.readDeadline(r.rule(fields, "deadline")),
			after:    r.rule(fields, "after").Items(),
			labels:   JobLabels{Part: fields.Get("part").Text(), Description: fields.Get("description").Text()},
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

func (r *publicReader) readQuantity(v input.Value) given {
	quantity := v.NonNegativeFraction()
	if quantity.Float() == 0 {
		v.Warnf("quantity is 0, so the job's times for each piece count for nothing")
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
		r.addAlternative(&operation, fields)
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
		r.addAlternative(&operation, item.Fields(alternativeKeys...))
	}
	return operation
}

// readStep reads the [stepKeys].
func (r *publicReader) readStep(fields input.Fields) draftStep {
	step := draftStep{
		runs:     input.OneOf(r.rule(fields, "runs").Called("way to run"), pausing, schedule.Whole, schedule.Unattended),
		familyAt: r.rule(fields, "family"),
		wait:     r.scale.Read(r.rule(fields, "wait")),
	}
	if step.runs == pausing {
		step.runs = ""
	}
	if step.familyAt.Present() {
		step.family = step.familyAt.Name(schedule.CheckName)
	}
	needs := r.rule(fields, "needs")
	for i, need := range needs.Items() {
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

// addAlternative reads the [alternativeKeys].
func (r *publicReader) addAlternative(operation *draftOperation, fields input.Fields) {
	name := fields.Need("machine")
	group, known := r.machineNames.findGroup(name)
	alternative := r.readTimes(fields)
	alternative.machine = group.First
	switch {
	case !known:
	case slices.ContainsFunc(operation.alternatives, func(a draftAlternative) bool { return a.machine == group.First }):
		name.Errorf("machine %q is given twice for one operation", name.Text())
	default:
		operation.alternatives = append(operation.alternatives, alternative)
	}
}

func (r *publicReader) readTimes(fields input.Fields) draftAlternative {
	setup := r.rule(fields, "setup")
	perPiece := r.rule(fields, "per_piece")
	duration := fields.Get("duration")
	at := fields.Called("the operation's work")
	if fields.Lacks("setup") && fields.Lacks("per_piece") {
		duration = fields.Need("duration")
		at = duration
	}
	read := func(v input.Value) input.Fraction {
		v.CheckUnit(r.clock)
		return v.NonNegativeFraction()
	}
	return draftAlternative{at: at, work: addWork(at, read(duration), one, read(setup)), perPiece: read(perPiece)}
}

// addWork returns work + pieces × each.
func addWork(at input.Value, work, pieces, each input.Fraction) input.Fraction {
	sum, exact := work.PlusProduct(pieces, each)
	if !exact {
		at.Errorf("the operation's work is too large or has too many decimals to be held exactly; round its times or use another unit")
	}
	return sum
}

// addJob takes a job that is read to its end, and so has its quantity. Only an
// operation's whole work needs to fall on a tick, however it is split into times.
func (r *publicReader) addJob(job *draftJob) {
	pieces := one
	if job.quantity.at.Present() {
		pieces = job.quantity.value
		job.labels.Quantity = pieces.Float()
	}
	for _, operation := range job.operations {
		for i := range operation.alternatives {
			a := &operation.alternatives[i]
			a.work = r.scale.Add(a.at, addWork(a.at, a.work, pieces, a.perPiece))
		}
	}
	r.jobs = append(r.jobs, job)
}

// countOperation reports whether there is room for one more operation.
func (r *publicReader) countOperation(at input.Value) bool {
	r.operations++
	if r.operations > schedule.MaxOperations {
		at.Errorf("the shop is past the limit of %d operations", schedule.MaxOperations)
	}
	return r.operations <= schedule.MaxOperations
}

func (r *publicReader) readConsumer(v input.Value) string {
	name := v.Name(schedule.CheckConsumerName)
	folded := strings.ToLower(name)
	other, seen := r.spellings[folded]
	switch {
	case name == "":
	case !seen:
		r.spellings[folded] = name
		if len(r.spellings) == schedule.MaxConsumers+1 {
			v.Errorf("the shop is past the limit of %d consumers", schedule.MaxConsumers)
		}
	case other != name:
		v.Errorf("consumers %q and %q differ only in letter case, so their files would collide", other, name)
	}
	return name
}
