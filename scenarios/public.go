package scenarios

import (
	"cmp"
	"errors"
	"slices"
	"time"

	"github.com/parley/parley/internal/input"
	"github.com/parley/parley/schedule"
)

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
	return &Public{Shop: shop, Labels: l.labels, Warnings: l.warnings(), doc: l.opened[0]}, nil
}

// publicReader turns a public file into a draft.
type publicReader struct {
	draft
	clockInDoubt  bool // the start or the unit is wrong, which has been reported
	calendarNames *input.Names
	machineNames  machineNames
	familyNames   *input.Names // those that changeovers name

	hasCalendars, hasChangeovers bool // the file has those keys, so columns that refer to them count
	hasUsualConsumer             bool // for the jobs that name none
	calendarsAreByMachine        bool // each has the name of its machine

	// These count towards the limits.
	operations, alternatives, parts, families int
}

func (l *loader) public(path string) (*schedule.Shop, error) {
	doc, top, err := l.open(path, append([]string{"start", "unit", "calendar", "consumer", "shares", "workbook"}, tableKeys...)...)
	if err != nil {
		return nil, err
	}
	r := &publicReader{familyNames: input.NewNames("family")}
	r.findTables(doc, top)
	r.read(top)
	doc.FinishTables()
	if err := doc.Err(); err != nil {
		return nil, err
	}
	shop, err := schedule.New(r.problem())
	if err != nil {
		r.placeOf(err).AlsoErrorf("%v", err)
		return nil, cmp.Or(doc.Err(), input.PathError(path, err))
	}
	l.labels = r.labels()
	r.warnOfIdleCalendars()
	r.warnOfFamilies()
	if l.checking {
		l.outlook = newOutlook(shop)
		r.warnOfShortGaps(l.outlook)
		r.warnOfDeadlines(l.outlook)
	}
	return shop, nil
}

func (r *publicReader) read(top input.Fields) {
	r.readClock(top)
	r.hasCalendars = top.Get("calendars").Present()
	r.hasUsualConsumer = top.Get("consumer").Present()
	r.hasChangeovers = top.Get("changeovers").Present()
	machines := r.machineEntries(top.Get("machines"))
	areNamed := top.Get("calendar").Present() || slices.ContainsFunc(machines, func(e entry) bool { return e.Get("calendar").Present() })
	usualCalendar := r.readCalendars(r.rule(top, "calendars"), areNamed)
	if calendar := r.rule(top, "calendar"); calendar.Present() {
		usualCalendar = r.readCalendarName(calendar)
	}
	if top.Get("machines").Present() {
		r.readMachines(machines, usualCalendar)
	}
	r.readShopFloor(top, usualCalendar)
	r.nameConsumers(top.Get("consumer"))
	r.orderJobs()
	r.readShares(r.rule(top, "shares"))
	r.readTransport(top.Get("transport"))
	r.readDowntime(top.Get("downtime"))

	stated := top.Get("version")
	if stated.Int() == 1 && r.version2 {
		stated.Warnf("the file says version 1 but has rules of version 2, so it is read as version 2")
	}
	if stated.InTable() && stated.Int() != 1 && stated.Int() != version {
		stated.Errorf("version must be from 1 to %d", version)
	}
	r.version2 = r.version2 || stated.Int() == 2
}

// readShopFloor reads the changeovers and the jobs. A list of machines helps to
// read the tables of the jobs, and without one those tables say what machines there are.
func (r *publicReader) readShopFloor(top input.Fields, usualCalendar string) {
	jobs := top.Need("jobs")
	routings := top.Get("routings")
	var orders, steps *input.Table
	switch {
	case jobs.IsScalar() && routings.Present():
		orders = jobs.Table(r.ordersForm())
		steps = routings.Table(r.routingsForm())
	case jobs.IsScalar():
		steps = jobs.Table(r.jobsForm())
	default:
		routings.Errorf("routings go with a table of orders, so jobs must name one")
	}
	switch {
	case top.Get("machines").Present():
	case steps != nil:
		r.takeMachines(machinesInTable(steps), usualCalendar)
	default:
		r.takeMachines(machinesInList(jobs), usualCalendar)
	}
	r.readChangeovers(r.rule(top, "changeovers"))
	switch {
	case orders != nil:
		r.readOrders(orders, steps)
	case steps != nil:
		r.readJobTable(steps)
	default:
		r.readJobList(jobs)
	}
}

// rule returns the value of an optional key that makes the shop one of version 2. A cell does
// so only if it changes the plan, since a table of version 1 may have columns that were passed over.
func (r *publicReader) rule(fields input.Fields, key string) input.Value {
	v := fields.Get(key)
	r.version2 = r.version2 || v.Present() && !v.InTable()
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
	start := top.Get("start")
	unit := top.Get("unit")
	r.clock.Unit = unit.UnitName("minutes", "hours", "days")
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
