package scenarios

import (
	"cmp"
	"slices"
	"time"

	"github.com/parley/parley/internal/input"
	"github.com/parley/parley/schedule"
)

// always names the calendar of a machine that never closes.
const always = "always"

const daysPerWeek = 7

func (r *publicReader) readCalendars(v input.Value) {
	r.calendarNames = input.NewNames("calendar", always)
	pairs := v.Pairs()
	if len(pairs) == 0 {
		return
	}
	if r.clock.Start.IsZero() {
		v.Errorf(`calendars need dates: add a start such as "start: 2027-01-04 07:00", and a unit such as "unit: hours"`)
		r.guessClock()
	}
	// Shifts count from midnight, so that too must fall on a tick.
	r.addTime(v.Called("the start's time of day"), r.clock.Start.Sub(r.firstMidnight()))
	for i, pair := range pairs {
		if i == schedule.MaxCalendars {
			pair.Key.Errorf("the shop is past the limit of %d calendars", schedule.MaxCalendars)
		}
		if pair.Key.Text() == always {
			pair.Key.Errorf("the calendar %q is built in and never closes; give this one another name", always)
		}
		calendar := &draftCalendar{name: r.calendarNames.Add(pair.Key, schedule.CheckName), at: pair.Key}
		if i < schedule.MaxCalendars {
			r.readCalendar(calendar, pair.Value.Fields("hours", "closed", "overtime"))
			r.calendars = append(r.calendars, calendar)
		}
	}
}

// readCalendarName returns the calendar that v names, or "" for one that never closes.
func (r *publicReader) readCalendarName(v input.Value) string {
	if _, known := r.calendarNames.Find(v); !known || v.Text() == always {
		return ""
	}
	return v.Text()
}

func (r *publicReader) readCalendar(calendar *draftCalendar, fields input.Fields) {
	r.readHours(calendar, fields.Need("hours"))
	r.readClosed(calendar, fields.Get("closed"))
	for _, item := range fields.Get("overtime").Items() {
		period := r.readPeriod(item.Fields("from", "to"), "overtime")
		if !r.clockInDoubt && period.to.Float() > unitsUntil(r.clock, lastDate(r.clock)) {
			item.Errorf("overtime is past the limit of %d years after the start", schedule.MaxYears)
		}
		calendar.overtime = append(calendar.overtime, period)
		if !calendar.hasRoomForDates(item) {
			return
		}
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
	for day := range time.Weekday(daysPerWeek) {
		shifts, overlap := joinShifts(week[day])
		if overlap {
			v.Warnf("shifts of calendar %q overlap on %s, and all of them count; for other hours on one day, leave it out of the range", calendar.name, day)
		}
		for _, shift := range shifts {
			at := v.Called("a shift")
			calendar.shifts = append(calendar.shifts, draftShift{day, draftPeriod{r.addTime(at, shift.From), r.addTime(at, shift.To)}})
		}
	}
	if len(calendar.shifts) > schedule.MaxShifts {
		v.Errorf("%d shifts a week are past the limit of %d", len(calendar.shifts), schedule.MaxShifts)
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

// readClosed reads days, and runs of days from one to another.
func (r *publicReader) readClosed(calendar *draftCalendar, v input.Value) {
	const eve = -1 // the day before the start counts, since its night shift may reach past the start
	past := 0
	for _, item := range v.Items() {
		first, last, ok := r.readClosedDays(item)
		if !ok {
			continue
		}
		past += max(0, min(last+1, eve)-first)
		for day := max(first, eve); day <= last; day++ {
			calendar.closed = append(calendar.closed, day)
		}
		if !calendar.hasRoomForDates(item) {
			return
		}
	}
	if past > 0 {
		v.Warnf("calendar %q is closed on %s before the start, which makes no difference", calendar.name, count(past, "day"))
	}
}

func (r *publicReader) readClosedDays(v input.Value) (first, last int, ok bool) {
	if !v.IsMapping() {
		day, ok := r.readDay(v.Called("a closed day"))
		return day, day, ok
	}
	fields := v.Fields("from", "to")
	first, firstOK := r.readDay(fields.Need("from"))
	last, lastOK := r.readDay(fields.Need("to"))
	if firstOK && lastOK && last < first {
		v.Errorf("the last closed day is before the first")
	}
	return first, last, firstOK && lastOK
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

// hasRoomForDates records a mistake at the value that took the calendar past the limit.
func (c *draftCalendar) hasRoomForDates(at input.Value) bool {
	if len(c.closed)+len(c.overtime) <= schedule.MaxCalendarDates {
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
