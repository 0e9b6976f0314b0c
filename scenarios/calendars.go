package scenarios

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"github.com/parley/parley/internal/input"
	"github.com/parley/parley/schedule"
)

// always names the calendar of a machine that never closes.
const always = "always"

const daysPerWeek = 7

// readCalendars returns the calendar of the machines that name none, if the calendars themselves settle that.
// areNamed says whether the file refers to any calendar by name.
func (r *publicReader) readCalendars(v input.Value, areNamed bool) (usual string) {
	r.calendarNames = input.NewNames("calendar", always)
	if !v.NamesTable() && len(v.Pairs()) == 0 {
		return ""
	}
	if r.clock.Start.IsZero() {
		v.AlsoErrorf(`calendars need dates: add a start such as "start: 2027-01-04 07:00", and a unit such as "unit: hours"`)
		r.guessClock()
	}
	// Shifts count from midnight, so that too must fall on a tick.
	r.addTime(v.Called("the start's time of day"), r.clock.Start.Sub(r.firstMidnight()))
	if v.NamesTable() {
		return r.readCalendarTable(v, areNamed)
	}
	for _, pair := range v.Pairs() {
		if calendar := r.newCalendar(pair.Key); calendar != nil {
			r.readCalendar(calendar, pair.Value.Fields("hours", "closed", "overtime"))
			r.calendars = append(r.calendars, calendar)
		}
	}
	return ""
}

// newCalendar adds a name to those of the calendars. It returns nil if a mistake says why it cannot.
func (r *publicReader) newCalendar(name input.Value) *draftCalendar {
	switch {
	case strings.EqualFold(name.Text(), always):
		name.Errorf("the calendar %q is built in and never closes; give this one another name", always)
	case len(r.calendarNames.List) > schedule.MaxCalendars:
		name.Errorf("the shop is past the limit of %d calendars", schedule.MaxCalendars)
	case r.calendarNames.Add(name, schedule.CheckName) != "":
		return &draftCalendar{name: name.Text(), at: name}
	}
	return nil
}

// readCalendarName returns the calendar that v names, or "" for one that never closes.
func (r *publicReader) readCalendarName(v input.Value) string {
	if index, _ := r.calendarNames.Find(v); index > 0 {
		return r.calendarNames.List[index]
	}
	return ""
}

func (r *publicReader) readCalendar(calendar *draftCalendar, fields input.Fields) {
	r.readHours(calendar, fields.Need("hours"))
	var closed []closedDays
	for _, item := range fields.Get("closed").Items() {
		closed = append(closed, r.readClosedDays(item))
	}
	r.setClosed(calendar, closed, fields.Get("closed"))
	for _, item := range fields.Get("overtime").Items() {
		r.addOvertime(calendar, item, r.readPeriod(item.Fields("from", "to"), "overtime"))
	}
}

func (r *publicReader) addOvertime(calendar *draftCalendar, at input.Value, period draftPeriod) {
	if !r.clockInDoubt && period.to.Float() > unitsUntil(r.clock, lastDate(r.clock)) {
		at.Errorf("overtime is past the limit of %d years after the start", schedule.MaxYears)
	}
	if calendar.dates() <= schedule.MaxCalendarDates {
		calendar.overtime = append(calendar.overtime, period)
		calendar.hasRoomForDates(at)
	}
}

func (r *publicReader) readHours(calendar *draftCalendar, v input.Value) {
	var week [daysPerWeek][]input.Shift
	for _, pair := range v.Pairs() {
		days := pair.Key.Weekdays()
		if pair.Value.IsNull() { // as YAML reads {mon,wed: …}
			pair.Key.Errorf(`%s has no shifts; write [] for a day off, and put a list of days in quotes, as in "mon,wed"`, input.Quote(pair.Key.Text()))
			continue
		}
		for _, item := range pair.Value.Items() {
			shifts := item.Shifts()
			for _, day := range days {
				week[day] = append(week[day], shifts...)
			}
		}
	}
	r.setWeek(calendar, week, v)
}

func (r *publicReader) setWeek(calendar *draftCalendar, week [daysPerWeek][]input.Shift, at input.Value) {
	for day := range time.Weekday(daysPerWeek) {
		shifts, overlap := joinShifts(week[day])
		if overlap {
			at.WarnOncef("shifts of calendar %q overlap on %s, and all of them count; for other hours on one day, leave it out of the range", calendar.name, day)
		}
		for _, shift := range shifts {
			at := at.Called("a shift")
			calendar.shifts = append(calendar.shifts, draftShift{day, draftPeriod{r.addTime(at, shift.From), r.addTime(at, shift.To)}})
		}
	}
	if len(calendar.shifts) > schedule.MaxShifts {
		at.Errorf("%d shifts a week are past the limit of %d", len(calendar.shifts), schedule.MaxShifts)
	}
}

// joinShifts sorts one day's shifts and joins those that touch, so that every
// way of writing the same hours gives the same. It reports whether any overlap.
func joinShifts(shifts []input.Shift) (joined []input.Shift, overlap bool) {
	slices.SortFunc(shifts, func(a, b input.Shift) int { return cmp.Compare(a.From, b.From) })
	for _, shift := range shifts {
		last := len(joined) - 1
		if last < 0 || shift.From > joined[last].To {
			joined = append(joined, shift)
			continue
		}
		overlap = overlap || shift.From < joined[last].To
		joined[last].To = max(joined[last].To, shift.To)
	}
	// A shift lasts a day at most, and only the last can be longer.
	if last := len(joined) - 1; last >= 0 && joined[last].To-joined[last].From > input.Day {
		end := joined[last].To
		joined[last].To = end - input.Day
		joined = append(joined, input.Shift{From: end - input.Day, To: end})
	}
	return joined, overlap
}

// closedDays is a run of days, counted from that of the start. If it could not be read, at is absent.
type closedDays struct {
	at          input.Value
	first, last int
}

func (r *publicReader) setClosed(calendar *draftCalendar, runs []closedDays, at input.Value) {
	const eve = -1 // the day before the start counts, since its night shift may reach past the start
	past := 0
	for _, run := range runs {
		if !run.at.Present() {
			continue
		}
		past += max(0, min(run.last+1, eve)-run.first)
		for day := max(run.first, eve); day <= run.last; day++ {
			calendar.closed = append(calendar.closed, day)
		}
		if !calendar.hasRoomForDates(run.at) {
			return
		}
	}
	if past > 0 {
		at.Warnf("calendar %q is closed on %s before the start, which makes no difference", calendar.name, count(past, "day"))
	}
}

// readClosedDays reads a day, or a run of days from one to another.
func (r *publicReader) readClosedDays(v input.Value) closedDays {
	if v.IsMapping() {
		return r.readClosedRun(v.Fields("from", "to"))
	}
	if day, ok := r.readDay(v.Called("a closed day")); ok {
		return closedDays{v, day, day}
	}
	return closedDays{}
}

func (r *publicReader) readClosedRun(fields input.Fields) closedDays {
	first, firstOK := r.readDay(fields.Need("from"))
	last, lastOK := r.readDay(fields.Need("to"))
	if !firstOK || !lastOK {
		return closedDays{}
	}
	if last < first {
		fields.Errorf("the last closed day is before the first")
	}
	return closedDays{fields.Value, first, last}
}

// readDay returns a date as the number of days since that of the start.
func (r *publicReader) readDay(v input.Value) (day int, ok bool) {
	date := v.Date()
	if !date.Truncate(input.Day).Equal(date) {
		v.Errorf("a calendar is closed for whole days, so %s can have no time; for part of a day, use downtime", input.Quote(v.Text()))
	}
	if !v.OK() || r.clockInDoubt {
		return 0, false
	}
	if date.After(lastDate(r.clock)) {
		v.Errorf("closed day %s is past the limit of %d years after the start", input.Quote(v.Text()), schedule.MaxYears)
	}
	return int((date.Unix() - r.firstMidnight().Unix()) / int64(input.Day.Seconds())), v.OK()
}

func (c *draftCalendar) dates() int { return len(c.closed) + len(c.overtime) }

// hasRoomForDates records a mistake at the value that took the calendar past the limit.
func (c *draftCalendar) hasRoomForDates(at input.Value) bool {
	if c.dates() <= schedule.MaxCalendarDates {
		return true
	}
	at.Errorf("calendar %q is past the limit of %d closed days and overtimes", c.name, schedule.MaxCalendarDates)
	return false
}

func (r *publicReader) firstMidnight() time.Time { return r.clock.Start.Truncate(input.Day) }

// addTime returns whole seconds in the clock's unit, and makes room for them among the ticks.
func (r *publicReader) addTime(at input.Value, length time.Duration) input.Fraction {
	return r.scale.Add(at, input.NewFraction(int64(length), int64(r.clock.UnitLength())))
}

// lastDate returns how far a plan with dates may reach.
func lastDate(clock schedule.Clock) time.Time { return clock.Start.AddDate(schedule.MaxYears, 0, 0) }

// unitsUntil returns a date as a time in the clock's unit.
func unitsUntil(clock schedule.Clock, date time.Time) float64 {
	return float64(date.Unix()-clock.Start.Unix()) / clock.UnitLength().Seconds()
}
