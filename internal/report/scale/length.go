package scale

import "math"

// measure is a unit in which people speak of a length of time.
type measure struct {
	seconds   float64
	one, many string
}

// measures start with the longest.
var measures = []measure{{day, "day", "days"}, {hour, "h", "h"}, {minute, "min", "min"}, {1, "s", "s"}}

// Length writes a duration by the clock in its two largest measures, such as
// "4 days 12 h". It is a plain number if the scenario has no unit.
func (t Time) Length(d float64) string { return t.spell(d, measures) }

// Work is [Time.Length] for working time. That is counted in hours, since a
// day of it would be taken for one shift.
func (t Time) Work(d float64) string {
	if t.UnitLength().Seconds() >= day {
		return t.Length(d)
	}
	return t.spell(d, measures[1:])
}

func (t Time) spell(d float64, measures []measure) string {
	seconds := d * t.UnitLength().Seconds()
	switch {
	case t.UnitLength() == 0:
		return Number(d)
	case seconds == 0:
		return "0 min"
	case math.Round(seconds) == 0:
		return "under 1 s"
	}
	for len(measures) > 2 && math.Round(seconds) < measures[0].seconds {
		measures = measures[1:]
	}
	large, small := measures[0], measures[1]
	seconds = small.nearest(seconds)
	rest := math.Mod(seconds, large.seconds)
	switch rest {
	case 0:
		return large.write(seconds)
	case seconds:
		return small.write(rest)
	}
	return large.write(seconds-rest) + " " + small.write(rest)
}

func (m measure) nearest(seconds float64) float64 { return math.Round(seconds/m.seconds) * m.seconds }

func (m measure) write(seconds float64) string {
	if seconds == m.seconds {
		return "1 " + m.one
	}
	return Number(seconds/m.seconds) + " " + m.many
}
