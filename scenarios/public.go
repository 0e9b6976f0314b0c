package scenarios

import (
	"cmp"
	"errors"
	"time"

	"github.com/parley/parley/internal/input"
	"github.com/parley/parley/schedule"
)

// maxDowntimes bounds memory, since downtime under a group's name counts for each of its units.
const maxDowntimes = 1_000_000

// LoadPublic reads the public problem. The order in which the file lists things
// makes no difference: machines, consumers and jobs come back sorted by name,
// except that a part comes before the jobs that start after it.
func LoadPublic(path string) (*schedule.Shop, error) { return new(loader).public(path) }

// ReadPublic is [LoadPublic] for a caller that also wants the planner's labels or the warnings.
func ReadPublic(path string) (*Public, error) {
	l := new(loader)
	shop, err := l.public(path)
	if err != nil {
		return nil, err
	}
	return &Public{Shop: shop, Labels: l.labels, Warnings: l.warnings()}, nil
}

// publicReader turns a public file into a draft.
type publicReader struct {
	draft
	clockInDoubt  bool // the start or the unit is wrong, which has been reported
	calendarNames *input.Names
	machineNames  machineNames
	spellings     map[string]string // of each consumer, by its name in lower case

	// These count towards the limits.
	operations, parts, families int
}

func (l *loader) public(path string) (*schedule.Shop, error) {
	doc, top, err := l.open(path, "start", "unit", "machines", "jobs", "transport", "downtime", "calendar", "calendars", "changeovers")
	if err != nil {
		return nil, err
	}
	r := &publicReader{spellings: map[string]string{}}
	r.read(top)
	if err := doc.Err(); err != nil {
		return nil, err
	}
	shop, err := schedule.New(r.problem())
	if err != nil {
		r.placeOf(err).AlsoErrorf("%v", err)
		return nil, cmp.Or(doc.Err(), input.PathError(path, err))
	}
	l.labels = r.labels()
	if l.checking {
		l.outlook = newOutlook(shop)
		r.warnOfDoubts(l.outlook)
	}
	return shop, nil
}

func (r *publicReader) read(top input.Fields) {
	r.readClock(top)
	r.readCalendars(r.rule(top, "calendars"))
	r.readMachines(top.Need("machines"), r.readCalendarName(r.rule(top, "calendar")))
	r.readChangeovers(r.rule(top, "changeovers"))
	if jobs := top.Need("jobs"); jobs.IsScalar() {
		r.readJobTable(jobs)
	} else {
		r.readJobList(jobs)
	}
	r.orderJobs()
	r.readTransport(top.Get("transport"))
	r.readDowntime(top.Get("downtime"))

	stated := top.Get("version")
	if stated.Int() == 1 && r.version2 {
		stated.Warnf("the file says version 1 but has rules of version 2, so it is read as version 2")
	}
	r.version2 = r.version2 || stated.Int() == 2
}

// rule returns the value of an optional key that makes the shop one of version 2.
func (r *publicReader) rule(fields input.Fields, key string) input.Value {
	v := fields.Get(key)
	r.version2 = r.version2 || v.Present()
	return v
}

// These are the errors of [schedule.New] that know where they lie.
type (
	jobFault interface {
		error
		InJob() (job, operation int)
	}
	machineFault interface {
		error
		InMachine() int
	}
)

// placeOf returns the value that an error of [schedule.New] is about. It is absent if there is no such one.
func (r *publicReader) placeOf(err error) input.Value {
	if fault, ok := errors.AsType[machineFault](err); ok {
		return r.machineAt(fault.InMachine()).at
	}
	fault, ok := errors.AsType[jobFault](err)
	if !ok {
		return input.Value{}
	}
	job, operation := fault.InJob()
	if operation < 0 {
		return r.jobs[job].at
	}
	return r.jobs[job].operations[operation].at
}

func (r *publicReader) readClock(top input.Fields) {
	start, unit := top.Get("start"), top.Get("unit")
	r.clock.Unit = input.OneOf(unit, "minutes", "hours", "days")
	r.clock.Start = start.Date()
	if !unit.Present() {
		start.Errorf("start needs a unit: add \"unit: hours\", or minutes or days")
	}
	if start.Present() && (!start.OK() || !unit.OK()) {
		r.guessClock()
	}
}

// guessClock keeps every date from repeating a mistake in the clock. Any clock will do for that.
func (r *publicReader) guessClock() {
	r.clock = schedule.Clock{Unit: cmp.Or(r.clock.Unit, "hours"), Start: time.Unix(0, 0)}
	r.clockInDoubt = true
}

func (r *publicReader) readTransport(v input.Value) {
	for _, origin := range v.Pairs() {
		from, _ := r.machineNames.findGroup(origin.Key)
		for _, trip := range origin.Value.Pairs() {
			to, _ := r.machineNames.findGroup(trip.Key)
			r.transport = append(r.transport, draftTrip{from.First, to.First, r.scale.Read(trip.Value.Called("transport time"))})
		}
	}
}

func (r *publicReader) readDowntime(v input.Value) {
	for _, item := range v.List() {
		fields := item.Fields("machine", "from", "to")
		first, count := r.machineNames.findUnits(fields.Need("machine"))
		period := r.readPeriod(fields, "downtime")
		if len(r.downtime)+count > maxDowntimes {
			item.Errorf("the shop is past the limit of %d downtimes, counting each unit of a group", maxDowntimes)
			return
		}
		for unit := range count {
			r.downtime = append(r.downtime, draftDowntime{first + unit, period})
		}
	}
}

// readPeriod reads "from" and "to". What lies before the start is cut off.
func (r *publicReader) readPeriod(fields input.Fields, kind string) draftPeriod {
	from := fields.Need("from").Moment()
	to := fields.Need("to").Moment()
	period := draftPeriod{r.scale.ReadMoment(from, r.clock), r.scale.ReadMoment(to, r.clock)}
	if from.OK() && to.OK() && to.Units(r.clock) <= from.Units(r.clock) {
		to.Errorf("%s must end after it starts", kind)
	}
	return period
}
