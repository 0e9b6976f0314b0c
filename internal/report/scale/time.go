package scale

import (
	"math"
	"time"

	"github.com/parley/parley/schedule"
)

// Time writes times that are in a scenario's unit: as dates if the scenario
// has them, and otherwise as numbers.
type Time struct{ schedule.Clock }

// Dated reports whether times are written as dates.
func (t Time) Dated() bool { return !t.Start.IsZero() }

// Calendar returns the date of a time, if it has one that a calendar can show.
func (t Time) Calendar(at float64) (time.Time, bool) {
	const tenThousandYears = 1e4 * 366 * day
	if !(math.Abs(at*t.UnitLength().Seconds()) < tenThousandYears) {
		return time.Time{}, false
	}
	date, ok := t.Date(at)
	return date, ok && date.Year() >= 1 && date.Year() <= 9999
}

// Moment writes a point in time.
func (t Time) Moment(at float64) string {
	date, ok := t.Calendar(at)
	switch {
	case !ok:
		return Number(at)
	case date.Second() != 0:
		return date.Format("Mon 2 Jan 2006, 15:04:05")
	}
	return date.Format("Mon 2 Jan 2006, 15:04")
}

// Limit writes a time by which something is due. Midnight is the end of the day
// before, which is the date that people give for it.
func (t Time) Limit(at float64) string {
	if date, ok := t.Calendar(at); ok && date.Unix()%day == 0 {
		return date.AddDate(0, 0, -1).Format("end of Mon 2 Jan 2006")
	}
	return t.Moment(at)
}

// Lengths of time in seconds.
const (
	minute = 60
	hour   = 60 * minute
	day    = 24 * hour
	week   = 7 * day
)

// aMonday is a Unix time at which a week starts.
const aMonday = 4 * day

// Ticks marks round times in an interval, cutting it into at most about n parts.
func (t Time) Ticks(from, to float64, n int) []Tick {
	_, fromDated := t.Calendar(from)
	if _, toDated := t.Calendar(to); !fromDated || !toDated {
		return Ticks(from, to, n)
	}
	unit := t.UnitLength().Seconds()
	origin := float64(t.Start.Unix() - aMonday)
	step := calendarStep((to-from)*unit, n)
	var ticks []Tick
	for _, seconds := range multiples(origin+from*unit, origin+to*unit, step) {
		date := time.Unix(aMonday+int64(seconds), 0).UTC()
		ticks = append(ticks, Tick{At: (seconds - origin) / unit, Label: date.Format(tickLayout(date, step)), Day: date.Unix()%day == 0})
	}
	return ticks
}

// DayTick marks a time of a dated scenario with its day, as a tick at midnight
// would on an axis whose ticks are so far apart.
func (t Time) DayTick(at, apart float64) Tick {
	date, _ := t.Calendar(at)
	midnight := date.Truncate(day * time.Second)
	return Tick{At: at, Label: midnight.Format(tickLayout(midnight, math.Round(apart*t.UnitLength().Seconds()))), Day: true}
}

// SameDay reports whether two times of a dated scenario have one date.
func (t Time) SameDay(a, b float64) bool {
	first, _ := t.Calendar(a)
	second, _ := t.Calendar(b)
	return first.Truncate(day * time.Second).Equal(second.Truncate(day * time.Second))
}

func calendarStep(seconds float64, n int) float64 {
	for _, step := range []float64{
		1, 5, 15, 30, minute, 2 * minute, 5 * minute, 10 * minute, 15 * minute, 30 * minute,
		hour, 2 * hour, 3 * hour, 6 * hour, 12 * hour, day, 2 * day, 4 * day, week,
	} {
		if seconds/step <= float64(n) {
			return step
		}
	}
	return week * Step(seconds/week, n)
}

// tickLayout names the day on every tick, since a zoomed axis may show no midnight.
func tickLayout(date time.Time, step float64) string {
	switch {
	case step > week:
		return "2 Jan 2006"
	case date.Unix()%day == 0:
		return "Mon 2 Jan"
	case step < minute:
		return "Mon 15:04:05"
	}
	return "Mon 15:04"
}
