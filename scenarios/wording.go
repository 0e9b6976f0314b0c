package scenarios

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/parley/parley/schedule"
)

// mostNamed is how many names a message lists before it only counts the rest.
const mostNamed = 8

// count returns "1 job" or "2 jobs", and "" for none.
func count(n int, noun string) string {
	switch n {
	case 0:
		return ""
	case 1:
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// listNames returns `"a", "b" and "c"`, for one name or more.
func listNames(names []string) string {
	var items []string
	for _, name := range names[:min(len(names), mostNamed)] {
		items = append(items, strconv.Quote(name))
	}
	if rest := len(names) - len(items); rest > 0 {
		items = append(items, fmt.Sprint(rest, " more"))
	}
	return list(items)
}

// list returns "a, b and c", for one item or more.
func list(items []string) string {
	last := len(items) - 1
	if last == 0 {
		return items[0]
	}
	return strings.Join(items[:last], ", ") + " and " + items[last]
}

func formatDate(date time.Time) string { return strings.TrimSuffix(date.Format(time.DateTime), ":00") }

// formatTime writes a time for people: as a date if the scenario has dates.
func formatTime(clock schedule.Clock, units float64) string {
	if date, ok := clock.Date(units); ok {
		return formatDate(date)
	}
	return formatNumber(units)
}

func formatNumber(units float64) string { return strconv.FormatFloat(units, 'g', 10, 64) }

// formatLength writes a length of time for people: in hours and minutes if the scenario has dates.
// It never counts in days, which a reader could take for working days.
func formatLength(clock schedule.Clock, length schedule.Time) string {
	units := clock.Units(length)
	if clock.Start.IsZero() {
		unit := clock.Unit
		if units == 1 {
			unit = strings.TrimSuffix(unit, "s")
		}
		return strings.TrimSpace(formatNumber(units) + " " + unit)
	}
	exact := units * clock.UnitLength().Minutes()
	minutes := int64(math.Round(exact))
	switch {
	case exact > 0 && exact < 1:
		return "under 1 min"
	case minutes < 60:
		return fmt.Sprintf("%d min", minutes)
	case minutes%60 == 0:
		return fmt.Sprintf("%d h", minutes/60)
	}
	return fmt.Sprintf("%d h %d min", minutes/60, minutes%60)
}
