package scenarios

import (
	"slices"

	"github.com/parley/parley/internal/input"
)

// These stand under a weekday to say whether a row's hours hold on it.
var (
	ticks    = []string{"x", "✓", "✔", "y", "yes", "true", "1"}
	notTicks = []string{"", "n", "no", "false", "0"}
)

// isUnticked reports whether a weekday of a matrix is left out of the hours that its row gives under from and to.
func isUnticked(row input.Fields) bool {
	from := row.Get("from")
	return from.Present() && !from.IsDate() && slices.Contains(notTicks, input.Fold(row.Get("hours").Spelling()))
}

// shiftsOfRow returns the hours that a row of a table of calendars gives, less its breaks.
func shiftsOfRow(row input.Fields) []input.Shift {
	shifts := hoursOfRow(row)
	if breaks := row.Get("break"); breaks.Present() {
		shifts = withoutBreaks(shifts, breaks.Shifts(), breaks)
	}
	if row.Get("break_from").Present() || row.Get("break_to").Present() {
		from := row.Need("break_from")
		shifts = withoutBreaks(shifts, from.ShiftUntil(row.Need("break_to")), from)
	}
	return shifts
}

func hoursOfRow(row input.Fields) []input.Shift {
	hours := row.Get("hours")
	if !hours.Present() || slices.Contains(ticks, input.Fold(hours.Spelling())) {
		return row.Need("from").ShiftUntil(row.Need("to"))
	}
	if row.Get("from").Present() || row.Get("to").Present() {
		hours.Errorf("the row gives its hours both here and under from and to; keep one of them")
	}
	return hours.Shifts()
}

// withoutBreaks splits each shift that has a break. A break that lies between two shifts is left out already.
func withoutBreaks(shifts, breaks []input.Shift, at input.Value) []input.Shift {
	for _, pause := range breaks {
		if len(shifts) == 0 || slices.ContainsFunc(shifts, func(s input.Shift) bool { return s.To == pause.From }) {
			continue
		}
		if pause.From < shifts[0].From { // it is after midnight
			pause = input.Shift{From: pause.From + input.Day, To: pause.To + input.Day}
		}
		i := slices.IndexFunc(shifts, func(s input.Shift) bool { return s.From < pause.From && pause.To < s.To })
		if i < 0 {
			at.Errorf("the break does not lie within the row's hours")
			break
		}
		shifts = slices.Replace(shifts, i, i+1, input.Shift{From: shifts[i].From, To: pause.From}, input.Shift{From: pause.To, To: shifts[i].To})
	}
	return shifts
}
