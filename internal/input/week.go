package input

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

// Day is the length of every day: dates are readings of the shop's wall clock.
const Day = 24 * time.Hour

const daysPerWeek = 7

// The patterns apply to lower-case text.
var (
	listMark  = regexp.MustCompile(` *(?:[,;&+]| and ) *`)
	rangeMark = regexp.MustCompile(` *(?:[-‐‑–—~]|\.\.| to ) *`)
	// minuteMark is that of 7.30 and 7h30, which only in a range cannot be a number of hours.
	minuteMark = regexp.MustCompile(`(\d)[.h](\d\d)\b`)
	clockTime  = regexp.MustCompile(`^(\d\d?)(?::(\d\d)(?::(\d\d))?)? *(?:([ap])\.?m\.?)?$`)
)

var runsOfDays = map[string]string{
	"weekdays": "mon-fri", "m-f": "mon-fri", "weekend": "sat-sun", "weekends": "sat-sun", "daily": "mon-sun", "every day": "mon-sun",
}

func plainWords(text string) string {
	return strings.Join(strings.Fields(strings.ToLower(untypeset(text))), " ")
}

// Weekdays reads days such as "mon", "Monday", "mon-fri", "fri-mon" or "mon,wed".
func (v Value) Weekdays() []time.Weekday {
	var named [daysPerWeek]bool
	for _, part := range listMark.Split(plainWords(v.Text()), -1) {
		ends := rangeMark.Split(cmp.Or(runsOfDays[part], part), -1)
		first, firstKnown := weekdayNamed(ends[0])
		last, lastKnown := weekdayNamed(ends[len(ends)-1])
		if !firstKnown || !lastKnown || len(ends) > 2 {
			v.Errorf(`%s is no day of the week; write days such as mon, mon-fri or "mon,wed"`, Quote(v.Text()))
			return nil
		}
		for day := first; day != last; day = (day + 1) % daysPerWeek {
			named[day] = true
		}
		named[last] = true
	}
	var days []time.Weekday
	for day := range time.Weekday(daysPerWeek) {
		if named[day] {
			days = append(days, day)
		}
	}
	return days
}

func weekdayNamed(text string) (time.Weekday, bool) {
	text = strings.TrimSuffix(text, ".")
	for day := range time.Weekday(daysPerWeek) {
		if len(text) >= len("mo") && strings.HasPrefix(strings.ToLower(day.String()), text) {
			return day, true
		}
	}
	return 0, false
}

// Shift is a stretch of work, counted from the midnight that begins its day.
type Shift struct{ From, To time.Duration }

// Shifts reads "07:00-12:00", "7am-3:30pm", or several such with commas between
// them. A shift whose end is not after its start runs into the next day.
func (v Value) Shifts() []Shift {
	var shifts []Shift
	for _, part := range listMark.Split(plainWords(strings.ReplaceAll(v.Text(), "\n", ",")), -1) {
		ends := rangeMark.Split(minuteMark.ReplaceAllString(part, "$1:$2"), -1)
		if len(ends) == 2 && areWholeHours(ends[0], ends[1]) {
			ends = []string{ends[0] + ":00", ends[1] + ":00"}
		}
		from, fromKnown := clockReading(ends[0])
		to, toKnown := clockReading(ends[len(ends)-1])
		if !fromKnown || !toKnown || len(ends) != 2 {
			v.Errorf("a shift is two times of day such as 07:00-15:30, not %s", Quote(v.Text()))
			return nil
		}
		shifts = append(shifts, v.shift(part, from, to)...)
	}
	return shifts
}

// areWholeHours accepts 7-15 and 22-6, but not 9-5 or 1-4, which may come from a 12-hour clock.
func areWholeHours(from, to string) bool {
	const noon, earliestMorning = 12, 5
	first, firstErr := strconv.Atoi(from)
	last, lastErr := strconv.Atoi(to)
	return firstErr == nil && lastErr == nil && (first > noon || earliestMorning <= first && first < last)
}

// IsShifts reports whether a text begins with a range of numbers, as a shift does.
func IsShifts(text string) bool {
	ends := rangeMark.Split(listMark.Split(plainWords(strings.ReplaceAll(text, "\n", ",")), 2)[0], -1)
	return len(ends) == 2 && !slices.Contains(ends, "") && strings.ContainsAny(ends[0][:1], "0123456789")
}

// ShiftUntil is [Value.Shifts] for a shift whose start and end stand in two cells.
func (v Value) ShiftUntil(end Value) []Shift {
	var times [2]time.Duration
	for i, at := range []Value{v, end} {
		var known bool
		if times[i], known = at.TimeOfDay(); !known {
			times[i], known = clockReading(at.Spelling() + ":00") // a whole hour
		}
		if !known {
			at.Errorf("%s must be a time of day such as 07:00, not %s", at.label, Quote(at.Text()))
			return nil
		}
	}
	return v.shift(v.Text()+"-"+end.Text(), times[0], times[1])
}

// shift returns the one shift between two times of day, or none if it records a mistake.
func (v Value) shift(text string, from, to time.Duration) []Shift {
	if from == Day {
		v.Errorf("shift %s starts at 24:00; write it as 00:00 of the next day", Quote(text))
		return nil
	}
	if to < from && to > 0 && from < 13*time.Hour { // as in 7:00-3:30, from a 12-hour clock
		v.WarnOncef("shift %s runs through the night into the next day; if it ends in the afternoon, count the hours to 24", Quote(text))
	}
	if to <= from {
		to += Day
	}
	return []Shift{{from, to}}
}

func clockReading(text string) (time.Duration, bool) {
	match := clockTime.FindStringSubmatch(text)
	if match == nil {
		return 0, false
	}
	return sinceMidnight(match[1], match[2], match[3], match[4])
}
