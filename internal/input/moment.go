package input

import (
	"cmp"
	"math"
	"regexp"
	"strings"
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
	// spelledOut marks a time since the start that has its own unit, such as "2 days".
	spelledOut bool
}

// Moment reads a number or a date.
func (v Value) Moment() Moment {
	text := v.Spelling()
	if written, ok := splitDate(text); ok {
		return Moment{Value: v, date: v.resolve(written), timed: written.timed}
	}
	if v.IsScalar() && !isNumber(text) {
		if IsLength(text) && !strings.Contains(text, ":") { // which is more likely a time of day
			return Moment{Value: v, spelledOut: true}
		}
		v.Errorf("%s must be a finite number, or a date such as 2027-01-04 08:00, not %s", v.label, Quote(text))
	}
	return Moment{Value: v, number: v.Number()}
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
	if m.spelledOut {
		return m.LotLength(clock).Float()
	}
	unit := m.unitOfNumber(clock)
	return m.number * float64(unit.num) / float64(unit.den)
}

// ReadMoment is [Scale.Read] for a time that may be a date. A date before the
// clock's start counts as time 0.
func (s *Scale) ReadMoment(m Moment, clock schedule.Clock) Fraction {
	v := m.Value
	date, ok := m.dateOn(clock)
	switch {
	case m.spelledOut:
		return s.Add(v, v.LotLength(clock))
	case !ok:
		return s.Add(v, v.product(v.NonNegativeFraction(), m.unitOfNumber(clock)))
	}
	f := m.sinceStart(date, clock)
	if f.num < 0 {
		v.WarnOncef("%s %s is before the start, and counts as the start", v.label, Quote(v.Spelling()))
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
	if !nearStart(m.number) || !nearStart(m.heading().least) {
		return time.Time{}, false
	}
	date, _ := serialDate(m.number, false)
	if clock.UnitLength() == time.Minute { // only a month ahead; in hours it would be five years
		m.Errorf("%s %v may be minutes, or a spreadsheet's number for %s; write it as a date", m.label, m.number, date.Format(time.DateOnly))
	}
	m.heading().cell.Warnf("the numbers under %s were read as a spreadsheet's dates", m.label)
	m.date = date
	m.timed = m.number != math.Trunc(m.number)
	return m.AsDate()
}

// unitOfNumber returns how many of the clock's units one of the moment's own is, as under "Due (days)".
func (m Moment) unitOfNumber(clock schedule.Clock) Fraction {
	if !m.InTable() {
		return NewFraction(1, 1)
	}
	length := m.heading().unit.length
	m.noteUnit(length, clock)
	return m.doc.inUnits(length, clock)
}

// TimeOfDay reads a time such as 07:30 or 3 pm, and reports whether the value is one.
func (v Value) TimeOfDay() (time.Duration, bool) { return clockReading(plainWords(v.Spelling())) }

// IsTimeOfDay reports whether a text is written as a time of day.
func IsTimeOfDay(text string) bool {
	_, ok := clockReading(plainWords(text))
	return ok
}

// IsDate reports whether the value is written as a date, or is a spreadsheet's number for one.
func (v Value) IsDate() bool {
	_, isWritten := splitDate(v.Spelling())
	_, isSerial := v.serialDate()
	return isWritten || isSerial
}

// MomentAt returns a date that was worked out from the value.
func (v Value) MomentAt(date time.Time) Moment { return Moment{Value: v, date: date, timed: true} }

// dayAndHours matches "2027-01-09 08:00-12:00", and the same with a second date.
var dayAndHours = regexp.MustCompile(`^(.+?)[ T]+(\d\d?:\d\d) *(?:[-–—]|to|\.\.) *(.*?)[ T]*(\d\d?:\d\d)$`)

// Period reads a cell that holds a date and two times of day. An end that is not after the start is on the next day.
func (v Value) Period() (from, to Moment) {
	m := dayAndHours.FindStringSubmatch(v.Text())
	if m == nil {
		v.Errorf("%s must be a date with hours, such as 2027-01-09 08:00-12:00, not %s", v.label, Quote(v.Text()))
		return Moment{}, Moment{}
	}
	from = v.part(m[1] + " " + m[2]).Moment()
	to = v.part(cmp.Or(m[3], m[1]) + " " + m[4]).Moment()
	if m[3] == "" && !to.date.IsZero() && !to.date.After(from.date) {
		to.date = to.date.Add(Day)
	}
	return from, to
}
