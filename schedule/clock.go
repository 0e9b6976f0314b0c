package schedule

import (
	"fmt"
	"math"
	"time"
)

// Time is a moment or a duration in whole ticks of a [Clock].
type Time int64

// MaxTime bounds every time in a shop, so that each survives the trip through
// a float64 in the scenario's unit, and back, exactly.
const MaxTime Time = 1 << 48

// Clock relates ticks to the unit in which a scenario is written.
type Clock struct {
	// PerUnit is the number of ticks in one unit, at least 1.
	PerUnit int64 `json:"ticks_per_unit"`
	// Unit is "minutes", "hours", "days", or empty for plain numbers.
	Unit string `json:"unit,omitempty"`
	// Start is the date of time 0, or zero if the scenario has no dates.
	// Dates are wall-clock readings held as UTC: every day has 24 hours.
	Start time.Time `json:"start,omitzero"`
}

// Units returns t in the scenario's unit.
func (c Clock) Units(t Time) float64 { return float64(t) / float64(c.PerUnit) }

// Ticks returns the tick nearest to a time in the scenario's unit, and whether
// the time falls on that tick, rounding error aside.
func (c Clock) Ticks(units float64) (t Time, exact bool) {
	scaled := float64(units * float64(c.PerUnit))
	if !(math.Abs(scaled) <= float64(MaxTime)) {
		return 0, false
	}
	nearest := math.Round(scaled)
	return Time(nearest), math.Abs(scaled-nearest) <= 1e-15*math.Abs(nearest)+1e-9
}

// UnitLength returns the length of one unit, or 0 if the unit has no name.
func (c Clock) UnitLength() time.Duration {
	switch c.Unit {
	case "minutes":
		return time.Minute
	case "hours":
		return time.Hour
	case "days":
		return 24 * time.Hour
	}
	return 0
}

// Date returns the date, to the second, of a time in the scenario's unit.
// It reports false if the scenario has no dates.
func (c Clock) Date(units float64) (time.Time, bool) {
	if c.Start.IsZero() {
		return time.Time{}, false
	}
	seconds := math.Round(units * c.UnitLength().Seconds())
	return time.Unix(c.Start.Unix()+int64(seconds), 0).UTC(), true
}

func (c Clock) validate() error {
	switch {
	case c.PerUnit < 1 || c.PerUnit > int64(MaxTime):
		return fmt.Errorf("a unit of %d ticks is out of range", c.PerUnit)
	case c.Unit != "" && c.UnitLength() == 0:
		return fmt.Errorf("unit %q is not minutes, hours or days", c.Unit)
	case c.Unit == "" && !c.Start.IsZero():
		return fmt.Errorf("start date %s has no unit", c.Start.Format(time.DateOnly))
	}
	return nil
}
