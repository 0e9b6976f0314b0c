package input

import (
	"math"
	"time"

	"github.com/parley/parley/schedule"
)

// Moment is a value that is a number of units since time 0, or a date.
// It takes a clock to make a number of either.
type Moment struct {
	Value
	number float64
	date   time.Time
	timed  bool // the date has a time of day
	atEnd  bool // a date alone stands for the end of its day
}

// Moment reads a number or a date.
func (v Value) Moment() Moment {
	text := v.Spelling()
	if written, ok := splitDate(text); ok {
		return Moment{Value: v, date: v.resolve(written), timed: written.timed}
	}
	if v.IsScalar() && !isNumber(text) {
		v.Errorf("%s must be a finite number, or a date such as 2027-01-04 08:00, not %s", v.label, Quote(text))
	}
	return Moment{Value: v, number: v.Number()}
}

// IsNumber reports whether the value is written as a number.
func (v Value) IsNumber() bool { return v.IsScalar() && isNumber(v.Spelling()) }

func isNumber(text string) bool {
	text = untypeset(text)
	return withPoint.MatchString(text) || withComma.MatchString(text)
}

// AsDate returns the moment's date, if it is one.
func (m Moment) AsDate() (time.Time, bool) {
	if m.date.IsZero() {
		return time.Time{}, false
	}
	if m.atEnd && !m.timed {
		return m.date.Add(Day), true
	}
	return m.date, true
}

// ByEndOfDay returns the moment with a date alone taken for the end of that day, not its beginning.
func (m Moment) ByEndOfDay() Moment {
	m.atEnd = true
	return m
}

// IsDateAlone reports whether the moment is a date with no time of day.
func (m Moment) IsDateAlone(clock schedule.Clock) bool {
	_, isDate := m.dateOn(clock)
	return isDate && !m.timed && m.number == math.Trunc(m.number)
}

// AsNumber returns the number that the moment was written as, or 0 for a date.
func (m Moment) AsNumber() float64 { return m.number }

// Units returns the moment in the clock's unit. It may be negative.
func (m Moment) Units(clock schedule.Clock) float64 {
	if date, ok := m.dateOn(clock); ok {
		return m.sinceStart(date, clock).Float()
	}
	return m.number
}

// ReadMoment is [Scale.Read] for a time that may be a date. A date before the
// clock's start counts as time 0.
func (s *Scale) ReadMoment(m Moment, clock schedule.Clock) Fraction {
	v := m.Value
	date, ok := m.dateOn(clock)
	if !ok {
		return s.Read(v)
	}
	f := m.sinceStart(date, clock)
	if f.num < 0 {
		v.Warnf("%s %s is before the start, and counts as the start", v.label, Quote(v.Spelling()))
		return Fraction{}
	}
	return s.Add(v, f)
}

func (m Moment) sinceStart(date time.Time, clock schedule.Clock) Fraction {
	if clock.Start.IsZero() || clock.UnitLength() == 0 {
		m.Errorf(`%s is a date, which needs "start" and "unit" in the public file`, m.label)
		return Fraction{}
	}
	return NewFraction(date.Unix()-clock.Start.Unix(), int64(clock.UnitLength().Seconds()))
}

// dateOn is [Moment.AsDate], and also knows a column of dates that have lost
// their format in a spreadsheet and become counts of days since 1900.
func (m Moment) dateOn(clock schedule.Clock) (time.Time, bool) {
	if !m.date.IsZero() || !m.InTable() {
		return m.AsDate()
	}
	nearStart := func(days float64) bool {
		date, ok := serialDate(days, false)
		return ok && !clock.Start.IsZero() && date.After(clock.Start.AddDate(-1, 0, 0)) && date.Before(clock.Start.AddDate(5, 0, 0))
	}
	if !nearStart(m.number) || !nearStart(m.file.table.headings[m.label].least) {
		m.CheckUnit(clock)
		return time.Time{}, false
	}
	date, _ := serialDate(m.number, false)
	if clock.UnitLength() == time.Minute { // only a month ahead; in hours it would be five years
		m.Errorf("%s %v may be minutes, or a spreadsheet's number for %s; write it as a date", m.label, m.number, date.Format(time.DateOnly))
	}
	m.file.table.headings[m.label].cell.Warnf("the numbers under %s were read as a spreadsheet's dates", m.label)
	m.date = date
	m.timed = m.number != math.Trunc(m.number)
	return m.AsDate()
}

var timeUnits = map[string]string{
	"s": "seconds", "sec": "seconds", "seconds": "seconds",
	"min": "minutes", "mins": "minutes", "minutes": "minutes",
	"h": "hours", "hr": "hours", "hrs": "hours", "hours": "hours",
	"d": "days", "days": "days",
}

// CheckUnit records a mistake if the value is in a column such as
// "Duration (min)", and the clock counts in another unit.
func (v Value) CheckUnit(clock schedule.Clock) {
	if !v.InTable() || clock.Unit == "" {
		return
	}
	heading := v.file.table.headings[v.label]
	if unit := timeUnits[heading.note]; unit != "" && unit != clock.Unit {
		heading.cell.Errorf("%s is in %s, but the scenario's unit is %s", v.label, unit, clock.Unit)
	}
}
