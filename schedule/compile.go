package schedule

import (
	"fmt"
	"slices"
	"time"

	"github.com/parley/parley/internal/timing"
)

var compiledRuns = map[Runs]timing.Runs{"": timing.Pausing, Whole: timing.Whole, Unattended: timing.Unattended}

// mostStretches bounds the memory of all calendars and their combinations, at about 90 bytes each.
const mostStretches = 1_000_000

// compiler turns a valid problem into the rules by which its operations are timed.
type compiler struct {
	*Shop
	rules       *timing.Rules
	hours       map[calendarSet]*timing.Hours
	stretches   int
	changeovers map[int]changeoverTable // by the group's first unit
}

// calendarSet has one bit for each calendar, which [MaxCalendars] allows.
type calendarSet uint64

func (s *Shop) compile() (*timing.Rules, error) {
	c := &compiler{Shop: s, hours: map[calendarSet]*timing.Hours{}, changeovers: map[int]changeoverTable{}}
	c.rules = &timing.Rules{
		Classic:          s.Version == 0 && len(s.Transport) == 0 && len(s.Downtime) == 0 && s.resumed == nil,
		TracksOccupation: s.resumed != nil,
		Bookings:         s.NumOperations(),
		Grain:            1,
	}
	if minutes := int64(s.Clock.UnitLength() / time.Minute); minutes > 0 {
		c.rules.Grain = timing.Time(max(1, s.Clock.PerUnit/minutes))
	}
	if err := c.compileMachines(); err != nil {
		return nil, err
	}
	c.compileTransport()
	for j := range s.Jobs {
		if err := c.compileJob(j); err != nil {
			return nil, err
		}
	}
	return c.rules, nil
}

func (c *compiler) compileMachines() error {
	r := c.rules
	for m := range c.Machines {
		hours, err := c.commonHours(m)
		if err != nil {
			return err
		}
		r.Machines = append(r.Machines, c.GroupOf(m).compileUnit(hours))
		r.TracksOccupation = r.TracksOccupation || hours != nil
	}
	for _, d := range c.Downtime {
		machine := &r.Machines[d.Machine]
		machine.Downtime = append(machine.Downtime, interval(d.From, d.To))
	}
	for m := range r.Machines {
		r.Machines[m].Downtime = timing.Merge(r.Machines[m].Downtime)
	}
	for _, g := range c.Groups {
		c.changeovers[g.First] = newChangeoverTable(g)
		r.HasGroups = r.HasGroups || g.Count > 1
	}
	return nil
}

func (c *compiler) compileTransport() {
	if len(c.Transport) == 0 {
		return
	}
	machines := len(c.Machines)
	c.rules.Transport = make([]timing.Time, machines*machines)
	for _, trip := range c.Transport {
		for from := range c.GroupOf(trip.From).Count {
			for to := range c.GroupOf(trip.To).Count {
				c.rules.Transport[(trip.From+from)*machines+trip.To+to] = timing.Time(trip.Time)
			}
		}
	}
}

func (c *compiler) compileJob(j int) error {
	r := c.rules
	job := &c.Jobs[j]
	first, end := c.OperationsOf(j)
	compiled := timing.Job{First: int32(first), Last: int32(end - 1), Release: timing.Time(job.Release), Deadline: timing.Never}
	if job.Deadline != nil && !c.HasStarted(end-1) {
		compiled.Deadline = timing.Time(*job.Deadline)
		r.CanOverrun = true
	}
	for _, part := range job.After {
		compiled.Parts = append(compiled.Parts, int32(part))
		r.Jobs[part].Assemblies = append(r.Jobs[part].Assemblies, int32(j))
		r.HasAssemblies = true
	}
	r.Jobs = append(r.Jobs, compiled)

	for op := first; op < end; op++ {
		step := job.Step(op - first)
		operation := timing.Operation{
			Job:       int32(j),
			First:     op == first,
			Last:      op == end-1,
			Wait:      timing.Time(step.Wait),
			FirstMode: int32(len(r.Modes)),
		}
		modes, err := c.compileModes(op, step)
		if err != nil {
			return c.faultIn(op, fmt.Errorf("%s: %w", c.describe(op), err))
		}
		for _, mode := range modes {
			operation.Choices += mode.Choices
			if operation.Choices > MaxChoices {
				return c.faultIn(op, fmt.Errorf("%s is past the limit of %d ways to pick its units", c.describe(op), MaxChoices))
			}
		}
		r.Modes = append(r.Modes, modes...)
		operation.EndMode = int32(len(r.Modes))
		r.Operations = append(r.Operations, operation)
		r.Bookings += max(len(step.Needs), len(modes[0].Needs))
		r.MostChoices = max(r.MostChoices, int(operation.Choices))
	}
	return nil
}

func (c *compiler) compileModes(op int, step Step) (modes []timing.Mode, err error) {
	if c.HasStarted(op) {
		mode, err := c.compileStarted(op, step)
		return []timing.Mode{mode}, err
	}
	for _, alternative := range c.Operation(op) {
		mode, err := c.compileMode(alternative, step)
		if err != nil {
			return nil, err
		}
		modes = append(modes, mode)
	}
	return modes, nil
}

// compileStarted leaves an operation that has begun one way to run: the way that it does.
func (c *compiler) compileStarted(op int, step Step) (mode timing.Mode, err error) {
	slot := c.resumed.slots[op]
	mode = timing.Mode{
		Work:       timing.Time(c.workIn(op, slot)),
		Started:    new(interval(slot.Start, slot.End)),
		OutOfHours: timing.Never,
		Machines:   timing.Group{First: int32(slot.Machine), Count: 1},
		FirstNeed:  int32(c.rules.Bookings),
		Choices:    1,
	}
	for _, unit := range slot.With.All() {
		mode.Needs = append(mode.Needs, timing.Group{First: int32(unit), Count: 1})
	}
	c.setFamily(&mode, c.GroupOf(slot.Machine).First, step.Family)
	if step.Runs != Unattended {
		mode.Hours, err = c.commonHours(append(slot.With.All(), slot.Machine)...)
	}
	return mode, err
}

// workIn returns the work of an operation that has begun. On a machine that is not among its alternatives, that is the time that it takes.
func (c *compiler) workIn(op int, slot Slot) Time {
	for _, alternative := range c.Operation(op) {
		if alternative.Machine == c.GroupOf(slot.Machine).First && alternative.Duration > 0 && slot.End > slot.Start {
			return alternative.Duration
		}
	}
	return slot.End - slot.Start
}

func (c *compiler) setFamily(mode *timing.Mode, group int, family string) {
	if table := c.changeovers[group]; table.families[family] > 0 {
		mode.Family = uint16(table.families[family])
		mode.Changeover = table.to[mode.Family]
		c.rules.HasChangeovers = true
	}
}

func (c *compiler) compileMode(alternative Alternative, step Step) (mode timing.Mode, err error) {
	r := c.rules
	mode = timing.Mode{
		Work:      timing.Time(alternative.Duration),
		Runs:      compiledRuns[step.Runs],
		Machines:  c.unitsOf(alternative.Machine),
		FirstNeed: int32(r.Bookings),
	}
	if mode.Work > 0 {
		for _, need := range step.Needs {
			mode.Needs = append(mode.Needs, c.unitsOf(need))
		}
		if mode.Hours, err = c.commonHours(append(slices.Clip(step.Needs), alternative.Machine)...); err != nil {
			return mode, err
		}
	}
	if c.resumed != nil {
		mode.NotBefore = timing.Time(c.resumed.now)
	}
	c.setFamily(&mode, alternative.Machine, step.Family)
	mode.Complete(r.Machines, MaxChoices)
	if mode.Choices == 0 {
		return mode, fmt.Errorf("on %q it needs more units of one group than there are", c.GroupOf(alternative.Machine).Name)
	}
	r.CanOverrun = r.CanOverrun || mode.OutOfHours != timing.Never
	return mode, nil
}

func (c *compiler) unitsOf(machine int) timing.Group {
	return timing.Group{First: int32(machine), Count: int32(c.GroupOf(machine).Count)}
}

// commonHours returns the working hours that some machines share. Equal sets of calendars get the same *Hours.
func (c *compiler) commonHours(machines ...int) (*timing.Hours, error) {
	var set calendarSet
	for _, m := range machines {
		if name := c.GroupOf(m).Calendar; name != "" {
			set |= 1 << c.calendar(name)
		}
	}
	if set == 0 || c.hours[set] != nil {
		return c.hours[set], nil
	}
	var calendars []*Calendar
	var regular timing.Time
	for i := range c.Calendars {
		if set&(1<<i) != 0 {
			calendars = append(calendars, &c.Calendars[i])
			regular = max(regular, timing.Time(c.Calendars[i].regular(c.Clock)))
		}
	}
	week := timing.Time(daysPerWeek * c.Clock.day())
	until := timing.SpellUntil(regular, week)
	open := []timing.Interval{{From: 0, To: until}}
	for _, calendar := range calendars {
		own := calendar.stretches(c.Clock, Time(until))
		c.stretches += len(own)
		if c.stretches > mostStretches {
			return nil, fmt.Errorf("up to their last closed days and overtimes, the calendars are past the limit of %d stretches of work", mostStretches)
		}
		open = timing.Common(open, own)
	}
	c.hours[set] = timing.NewHours(open, regular, week)
	return c.hours[set], nil
}
