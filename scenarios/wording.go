package scenarios

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/parley/parley/internal/input"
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
	return input.Enumerate(items, "and")
}

// formatLength writes a length of time for people: in hours and minutes if the scenario has dates.
// It never counts in days, which a reader could take for working days.
func formatLength(clock schedule.Clock, length schedule.Time) string {
	units := clock.Units(length)
	if clock.Start.IsZero() {
		unit := clock.Unit
		if units == 1 {
			unit = strings.TrimSuffix(unit, "s")
		}
		return strings.TrimSpace(input.FormatNumber(units) + " " + unit)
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
