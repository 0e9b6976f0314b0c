package schedule

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/parley/parley/internal/timing"
)

// Calendar gives working hours that repeat every week for ever. It needs a clock with dates.
type Calendar struct {
	Name   string  `json:"name"`
	Shifts []Shift `json:"shifts"`
	// Closed lists the days whose shifts are dropped. Day 0 is that of the clock's start.
	Closed   []int      `json:"closed,omitempty"`
	Overtime []Overtime `json:"overtime,omitempty"`
}

// Shift is a weekly stretch of work. It belongs to the day on which it starts,
// and its times count from that day's midnight, so a night shift ends past 24 hours.
type Shift struct {
	Day  time.Weekday `json:"day"` // 0 is Sunday
	From Time         `json:"from"`
	To   Time         `json:"to"`
}

// Overtime is a single stretch of work besides the shifts.
type Overtime struct {
	From Time `json:"from"`
	To   Time `json:"to"`
}

const (
	daysPerWeek = 7
	// reachInDays is [MaxYears], with room for its leap days.
	reachInDays = MaxYears*365 + MaxYears/4 + 1
)

// day returns the length of a day in ticks, or 0 if the clock has no dates or a day has too many.
func (c Clock) day() Time {
	if c.Start.IsZero() {
		return 0
	}
	units := int64(24 * time.Hour / c.UnitLength())
	if c.PerUnit > int64(MaxTime)/units {
		return 0
	}
	return Time(units * c.PerUnit)
}

// reach returns how far a plan may reach.
func (c Clock) reach() Time {
	if day := c.day(); day > 0 && day <= MaxTime/reachInDays {
		return reachInDays * day
	}
	return MaxTime
}

// midnight returns the beginning of day 0, which is 0 or earlier, and whether it falls on a tick.
func (c Clock) midnight() (t Time, exact bool) {
	hour, minute, second := c.Start.UTC().Clock()
	return c.Ticks(-float64(3600*hour+60*minute+second) / c.UnitLength().Seconds())
}

// regular returns the time from which each of the calendar's weeks is like the last.
func (c *Calendar) regular(clock Clock) (regular Time) {
	const shiftsEndWithin = 2 // days from their day's midnight
	for _, closed := range c.Closed {
		regular = max(regular, Time(closed+shiftsEndWithin)*clock.day())
	}
	for _, overtime := range c.Overtime {
		regular = max(regular, overtime.To)
	}
	return regular
}

// stretches spells out the working hours from 0 until some time.
func (c *Calendar) stretches(clock Clock, until Time) []timing.Interval {
	var open []timing.Interval
	for _, overtime := range c.Overtime {
		open = append(open, interval(overtime.From, overtime.To))
	}
	closed := slices.Sorted(slices.Values(c.Closed))
	firstMidnight, _ := clock.midnight()
	// The day before the start may have a night shift that reaches past it.
	for day := -1; firstMidnight+Time(day)*clock.day() < until; day++ {
		if _, isClosed := slices.BinarySearch(closed, day); isClosed {
			continue
		}
		midnight := firstMidnight + Time(day)*clock.day()
		weekday := (clock.Start.UTC().Weekday() + time.Weekday(day+daysPerWeek)) % daysPerWeek
		for _, shift := range c.Shifts {
			if shift.Day == weekday {
				open = append(open, interval(midnight+shift.From, midnight+shift.To))
			}
		}
	}
	return timing.Common(timing.Merge(open), []timing.Interval{interval(0, until)})
}

func interval(from, to Time) timing.Interval {
	return timing.Interval{From: timing.Time(from), To: timing.Time(to)}
}

// calendar returns the index of the named calendar, or -1.
func (p *Problem) calendar(name string) int {
	return slices.IndexFunc(p.Calendars, func(c Calendar) bool { return c.Name == name })
}

func (p *Problem) validateCalendars() error {
	if len(p.Calendars) == 0 {
		return nil
	}
	if p.Clock.Start.IsZero() {
		return errors.New("calendars need a start date")
	}
	if _, exact := p.Clock.midnight(); !exact || p.Clock.day() == 0 {
		return errors.New("the clock's ticks do not fit the days of a calendar; round the times or use a larger unit")
	}
	names := make([]string, len(p.Calendars))
	for i, c := range p.Calendars {
		names[i] = c.Name
		if err := c.validate(p.Clock); err != nil {
			return fmt.Errorf("calendar %q: %w", c.Name, err)
		}
	}
	return validateNames("calendar", names, MaxCalendars, CheckName)
}

func (c *Calendar) validate(clock Clock) error {
	if len(c.Shifts) > MaxShifts {
		return fmt.Errorf("%d shifts a week are past the limit of %d", len(c.Shifts), MaxShifts)
	}
	if dates := len(c.Closed) + len(c.Overtime); dates > MaxCalendarDates {
		return fmt.Errorf("%d closed days and overtimes are past the limit of %d", dates, MaxCalendarDates)
	}
	for i, s := range c.Shifts {
		if s.Day < 0 || s.Day >= daysPerWeek || s.From < 0 || s.From >= clock.day() || s.To <= s.From || s.To > s.From+clock.day() {
			return fmt.Errorf("shift %d does not start within a day of the week and last up to 24 hours", i+1)
		}
	}
	for _, day := range c.Closed {
		if day < -1 || day > reachInDays {
			return fmt.Errorf("a closed day is before the start, or past the limit of %d years after it", MaxYears)
		}
	}
	for i, o := range c.Overtime {
		if o.From < 0 || o.To <= o.From || o.To > clock.reach() {
			return fmt.Errorf("overtime %d does not end after it starts, or is past the limit of %d years after the start", i+1, MaxYears)
		}
	}
	return nil
}
