package input

import (
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/parley/parley/schedule"
)

// mostSpelledOut is how many columns, or runs of rows, one remark names before it counts the rest.
const mostSpelledOut = 200

// runsOf writes rising numbers as "1-3" and "7".
func runsOf(lines []int) (runs []string) {
	for first := 0; first < len(lines); {
		last := first
		for last+1 < len(lines) && lines[last+1] == lines[last]+1 {
			last++
		}
		run := strconv.Itoa(lines[first])
		if last > first {
			run += "-" + strconv.Itoa(lines[last])
		}
		runs = append(runs, run)
		first = last + 1
	}
	return runs
}

// SpellOutNames quotes and lists names that are not used, up to a great many.
func SpellOutNames(names []string) string {
	quoted := make([]string, len(names))
	for i, name := range names {
		quoted[i] = Quote(name)
	}
	return spellOut(quoted)
}

func spellOut(items []string) string {
	if rest := len(items) - mostSpelledOut; rest > 0 {
		items = append(items[:mostSpelledOut], fmt.Sprint(rest, " more"))
	}
	return Enumerate(items, "and")
}

// Enumerate returns "a, b and c" or the like.
func Enumerate(items []string, conjunction string) string {
	last := len(items) - 1
	if last <= 0 {
		return strings.Join(items, "")
	}
	return strings.Join(items[:last], ", ") + " " + conjunction + " " + items[last]
}

func plural(noun string, n int) string {
	if n == 1 {
		return noun
	}
	return noun + "s"
}

// Quote quotes a user's text for a message, cut short if it is long.
func Quote(text string) string {
	short := fmt.Sprintf("%.60s", text)
	if len(short) < len(text) {
		short += "…"
	}
	return strconv.Quote(short)
}

// FormatDate writes a date as a file would have it, with seconds only if it has any.
func FormatDate(date time.Time) string { return strings.TrimSuffix(date.Format(time.DateTime), ":00") }

// FormatTime writes a time in the scenario's unit for a message: as a date if the scenario has dates.
func FormatTime(clock schedule.Clock, units float64) string {
	if date, ok := clock.Date(units); ok {
		return FormatDate(date)
	}
	return FormatNumber(units)
}

// FormatNumber writes a number for a message, to ten digits, which leave out rounding noise.
func FormatNumber(number float64) string { return strconv.FormatFloat(number, 'g', 10, 64) }
