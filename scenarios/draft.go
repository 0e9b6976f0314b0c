package scenarios

import (
	"cmp"
	"reflect"
	"slices"
	"sort"
	"time"

	"github.com/parley/parley/internal/input"
	"github.com/parley/parley/schedule"
)

// draft is a public problem whose times are still fractions of the unit: the
// tick is known only once all of them have been read. A field "at" is where the
// file says a thing, for messages. A machine's number is that of its first unit.
type draft struct {
	version2  bool
	clock     schedule.Clock
	scale     input.Scale
	calendars []*draftCalendar
	machines  []*draftMachine // in the problem's order
	jobs      []*draftJob     // in the problem's order, once all are read
	transport []draftTrip
	downtime  []draftDowntime
	shares    []float64
}

type draftCalendar struct {
	at       input.Value
	name     string
	shifts   []draftShift // in order
	closed   []int
	overtime []draftPeriod
}

type draftPeriod struct{ from, to input.Fraction }

type draftShift struct {
	day time.Weekday
	draftPeriod
}

type draftJob struct {
	at                 input.Value
	name, consumer     string
	consumerAt         input.Value
	release            input.Fraction
	quantity, deadline given
	operations         []draftOperation
	after              []input.Value
	labels             JobLabels // but for those of its operations

	// These are known once all jobs are read.
	parts []*draftJob
	index int
}

// given is a number that a file may leave out, and then at is absent.
type given struct {
	at    input.Value
	value input.Fraction
}

type draftOperation struct {
	at           input.Value
	alternatives []draftAlternative
	step         draftStep
	labels       OperationLabels
}

type draftAlternative struct {
	at      input.Value
	machine int

	duration, setup, perPiece input.Fraction
	quantity                  input.Value // that of its own row, in a table
	divided                   bool        // a time comes of a rate, so the work may be an awkward fraction
	// work is known once the job is added to the draft.
	work input.Fraction
}

type draftStep struct {
	needs    []int
	runs     schedule.Runs
	family   string
	familyAt input.Value
	wait     input.Fraction
}

// rules returns the step without its place in the file.
func (s draftStep) rules() draftStep {
	s.familyAt = input.Value{}
	return s
}

func (s draftStep) isEmpty() bool { return reflect.ValueOf(s.rules()).IsZero() }

// hasLaterRules reports whether the job needs a shop of version 2.
func (job *draftJob) hasLaterRules() bool {
	for a := range job.allAlternatives() {
		if a.setup != zero || a.perPiece != zero {
			return true
		}
	}
	hasStep := func(operation draftOperation) bool { return !operation.step.isEmpty() }
	return job.deadline.at.Present() || len(job.after) > 0 || slices.ContainsFunc(job.operations, hasStep)
}

type draftTrip struct {
	from, to int
	time     input.Fraction
}

type draftDowntime struct {
	machine int
	draftPeriod
}

// machineAt returns the machine or the group that has a unit.
func (d *draft) machineAt(unit int) *draftMachine {
	next := sort.Search(len(d.machines), func(i int) bool { return d.machines[i].First > unit })
	return d.machines[next-1]
}

// problem returns the draft in the one form that every way of writing it leads to.
func (d *draft) problem() schedule.Problem {
	p := schedule.Problem{Clock: d.clock, Transport: d.sortedTransport(), Downtime: d.sortedDowntime(), Calendars: d.sortedCalendars()}
	if d.version2 {
		p.Version = 2
	}
	p.Clock.PerUnit = d.scale.PerUnit()
	for _, machine := range d.machines {
		addGroup(&p, d.group(machine))
	}
	p.Consumers = d.consumers()
	p.Shares = d.shares
	for _, job := range d.jobs {
		p.Jobs = append(p.Jobs, d.job(job, slices.Index(p.Consumers, job.consumer)))
	}
	return p
}

// consumers returns their names in the problem's order.
func (d *draft) consumers() (names []string) {
	for _, job := range d.jobs {
		if !slices.Contains(names, job.consumer) {
			names = append(names, job.consumer)
		}
	}
	slices.SortFunc(names, compareNames)
	return names
}

func (d *draft) labels() Labels {
	labels := make(Labels, len(d.jobs))
	for j, job := range d.jobs {
		labels[j] = job.labels
		for _, operation := range job.operations {
			labels[j].Operations = append(labels[j].Operations, operation.labels)
		}
	}
	return labels
}

func (d *draft) ticks(f input.Fraction) schedule.Time { return schedule.Time(d.scale.Ticks(f)) }

func (d *draft) job(from *draftJob, consumer int) schedule.Job {
	job := schedule.Job{Name: from.name, Consumer: consumer, Release: d.ticks(from.release)}
	if d.version2 { // else it is only a label
		job.Quantity = from.quantity.value.Float()
	}
	if from.deadline.at.Present() {
		job.Deadline = new(d.ticks(from.deadline.value))
	}
	for _, part := range from.parts {
		job.After = append(job.After, part.index)
	}
	slices.Sort(job.After)
	for _, operation := range from.operations {
		step := operation.step
		job.Operations = append(job.Operations, d.sortedAlternatives(operation))
		job.Steps = append(job.Steps, schedule.Step{Needs: step.needs, Runs: step.runs, Family: step.family, Wait: d.ticks(step.wait)})
	}
	dropEmptySteps(&job)
	return job
}

// dropEmptySteps looks at all fields, so that a new rule cannot be dropped.
func dropEmptySteps(job *schedule.Job) {
	hasRule := func(s schedule.Step) bool { return !reflect.ValueOf(s).IsZero() }
	if !slices.ContainsFunc(job.Steps, hasRule) {
		job.Steps = nil
	}
}

func (d *draft) sortedAlternatives(operation draftOperation) (alternatives schedule.Operation) {
	for _, a := range operation.alternatives {
		alternatives = append(alternatives, schedule.Alternative{Machine: a.machine, Duration: d.ticks(a.work)})
	}
	slices.SortFunc(alternatives, func(a, b schedule.Alternative) int { return a.Machine - b.Machine })
	return alternatives
}

func (d *draft) sortedTransport() (trips []schedule.Transport) {
	for _, trip := range d.transport {
		if time := d.ticks(trip.time); time > 0 {
			trips = append(trips, schedule.Transport{From: trip.from, To: trip.to, Time: time})
		}
	}
	slices.SortFunc(trips, func(a, b schedule.Transport) int { return cmp.Or(a.From-b.From, a.To-b.To) })
	return trips
}

func (d *draft) sortedDowntime() (windows []schedule.Downtime) {
	for _, window := range d.downtime {
		if from, to := d.ticks(window.from), d.ticks(window.to); to > from { // else it ended before the start
			windows = append(windows, schedule.Downtime{Machine: window.machine, From: from, To: to})
		}
	}
	slices.SortFunc(windows, func(a, b schedule.Downtime) int {
		return cmp.Or(a.Machine-b.Machine, cmp.Compare(a.From, b.From), cmp.Compare(a.To, b.To))
	})
	return slices.Compact(windows)
}

func (d *draft) sortedCalendars() (calendars []schedule.Calendar) {
	for _, from := range d.calendars {
		calendar := schedule.Calendar{Name: from.name, Closed: slices.Compact(slices.Sorted(slices.Values(from.closed)))}
		for _, shift := range from.shifts {
			calendar.Shifts = append(calendar.Shifts, schedule.Shift{Day: shift.day, From: d.ticks(shift.from), To: d.ticks(shift.to)})
		}
		calendar.Overtime = d.sortedOvertime(from)
		calendars = append(calendars, calendar)
	}
	slices.SortFunc(calendars, func(a, b schedule.Calendar) int { return compareNames(a.Name, b.Name) })
	return calendars
}

func (d *draft) sortedOvertime(calendar *draftCalendar) (overtime []schedule.Overtime) {
	for _, period := range calendar.overtime {
		if from, to := d.ticks(period.from), d.ticks(period.to); to > from { // else it ended before the start
			overtime = append(overtime, schedule.Overtime{From: from, To: to})
		}
	}
	slices.SortFunc(overtime, func(a, b schedule.Overtime) int { return cmp.Or(cmp.Compare(a.From, b.From), cmp.Compare(a.To, b.To)) })
	return slices.Compact(overtime)
}
