package input

import (
	"cmp"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// dateOrder is how a file means 03/04/2027. It is empty if unknown.
type dateOrder string

const (
	dayFirst   dateOrder = "day-first"
	monthFirst dateOrder = "month-first"
)

// The patterns apply to lower-case text.
var (
	weekday   = regexp.MustCompile(`^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? +`)
	timeOfDay = regexp.MustCompile(`(?:t|,? +(?:at +)?)(\d\d?)(?::(\d\d)(?::(\d\d(?:[.,]\d+)?))?)? *(?:([ap])\.?m\.?)? *(z|utc|gmt|[+-]\d\d(?::?\d\d)?)?$`)

	yearMonthDay = regexp.MustCompile(`^(\d{4})(?:[-/年]|\. ?)(\d\d?|[a-z]{3,9})(?:[-/月]|\. ?)(\d\d?)[日.]?$`)
	dottedDate   = regexp.MustCompile(`^(\d\d?)\. ?(\d\d?)\. ?(\d{4}|\d\d)$`)
	dayNameYear  = regexp.MustCompile(`^(\d\d?)(?:st|nd|rd|th|\.)?[-/ ]?([a-z]{3,9})\.?,?[-/ ]?(\d{4}|\d\d)$`)
	nameDayYear  = regexp.MustCompile(`^([a-z]{3,9})\.?[-/ ](\d\d?)(?:st|nd|rd|th)?(?:, ?|[-/ ])(\d{4})$`)
	eitherOrder  = regexp.MustCompile(`^(\d\d?)(?:/(\d\d?)/(\d{4}|\d\d)|-(\d\d?)-(\d{4}))$`)
)

// writtenDate is a date taken apart, but not yet checked against the calendar.
type writtenDate struct {
	year, month, day int
	swappable        bool // day and month may be the other way round
	timed            bool // it has a time of day
	clock            time.Duration
	zone             string
}

// Date returns a date with an optional time of day, as a wall-clock reading in UTC.
func (v Value) Date() time.Time {
	written, ok := splitDate(v.Spelling())
	if date, isSerial := v.serialDate(); !ok && isSerial {
		v.WarnOncef("%s %s is read as a spreadsheet's number for %s", v.label, Quote(v.Text()), date.Format(time.DateOnly))
		return date
	}
	if !ok {
		v.Errorf("%s must be a date such as 2027-01-04 08:00, not %s", v.label, Quote(v.Text()))
		return time.Time{}
	}
	return v.resolve(written)
}

// serialDate reads a cell that has lost its format, if its number is that of a day in this century.
func (v Value) serialDate() (time.Time, bool) {
	date, ok := serialDate(roughNumber(v.Spelling()), false)
	return date, ok && v.InTable() && date.Year()/100 == 20
}

func (v Value) resolve(w writtenDate) time.Time {
	text := Quote(v.Spelling())
	if w.swappable && w.day != w.month {
		switch cmp.Or(v.doc.hints.dates, w.order(), v.file.dates()) {
		case monthFirst:
			w.day, w.month = w.month, w.day
		case "":
			v.Errorf(`%s %s may have the day or the month first; write it as year-month-day, or add "dates: day-first" or "dates: month-first" to %s`,
				v.label, text, v.doc.file.name)
		}
	}
	date := time.Date(w.year, time.Month(w.month), w.day, 0, 0, 0, 0, time.UTC)
	switch {
	case date.Day() != w.day || int(date.Month()) != w.month || w.year < 1900:
		v.Errorf("%s %s is not in the calendar", v.label, text)
	case strings.ContainsAny(w.zone, "123456789"):
		v.Errorf("%s %s has a time zone; write the shop's local time without one", v.label, text)
	case w.zone != "":
		v.doc.warn(remark{v.file.name, 0, "dates in UTC were read as the shop's local time"})
	}
	if !v.OK() {
		return time.Time{}
	}
	return date.Add(w.clock)
}

// order returns the only order in which a swappable date can be read, if there is just one.
func (w writtenDate) order() dateOrder {
	return theOnly(w.day > 12, dayFirst, w.month > 12, monthFirst)
}

// orderShownBy returns the order of the dates among texts that can have only one, if they agree.
func orderShownBy(texts []string) dateOrder {
	seen := map[dateOrder]bool{}
	for _, text := range texts {
		if w, ok := splitDate(text); ok && w.swappable {
			seen[w.order()] = true
		}
	}
	return theOnly(seen[dayFirst], dayFirst, seen[monthFirst], monthFirst)
}

func splitDate(text string) (writtenDate, bool) {
	const shortest, longest = len("1/1/27"), 80
	if len(text) < shortest || len(text) > longest {
		return writtenDate{}, false
	}
	text = weekday.ReplaceAllString(plainWords(text), "")
	if w, ok := splitDay(text); ok {
		return w, true
	}
	match := timeOfDay.FindStringSubmatch(text)
	if match == nil {
		return writtenDate{}, false
	}
	w, isDay := splitDay(strings.TrimSuffix(text, match[0]))
	clock, isTime := sinceMidnight(match[1], match[2], match[3], match[4])
	w.timed = true
	w.clock = clock
	w.zone = match[5]
	return w, isDay && isTime
}

func splitDay(text string) (w writtenDate, ok bool) {
	var year, month, day string
	if m := yearMonthDay.FindStringSubmatch(text); m != nil {
		year, month, day = m[1], m[2], m[3]
	} else if m := dottedDate.FindStringSubmatch(text); m != nil {
		day, month, year = m[1], m[2], m[3]
	} else if m := dayNameYear.FindStringSubmatch(text); m != nil {
		day, month, year = m[1], m[2], m[3]
	} else if m := nameDayYear.FindStringSubmatch(text); m != nil {
		month, day, year = m[1], m[2], m[3]
	} else if m := eitherOrder.FindStringSubmatch(text); m != nil {
		day = m[1]
		month = m[2] + m[4]
		year = m[3] + m[5]
		w.swappable = true
	}
	if len(year) == 2 {
		year = "20" + year
	}
	w.year = digits(year)
	w.month = monthNumber(month)
	w.day = digits(day)
	return w, year != ""
}

func monthNumber(text string) int {
	for month := time.January; month <= time.December && len(text) >= 3; month++ {
		if strings.HasPrefix(strings.ToLower(month.String()), text) {
			return int(month)
		}
	}
	return digits(text)
}

// sinceMidnight reads a time of day to the nearest second. half is "a", "p" or empty.
func sinceMidnight(hour, minute, second, half string) (time.Duration, bool) {
	hours := digits(hour)
	minutes := digits(minute)
	seconds, _ := time.ParseDuration(strings.ReplaceAll(second, ",", ".") + "s") // 0 if there are none
	ok := minutes < 60 && seconds < time.Minute && minute+half != ""
	if half != "" {
		ok = ok && hours >= 1 && hours <= 12
		hours %= 12
		if half == "p" {
			hours += 12
		}
	}
	clock := time.Duration(hours)*time.Hour + time.Duration(minutes)*time.Minute + seconds.Round(time.Second)
	return clock, ok && clock <= 24*time.Hour
}

// digits returns the number that a pattern has matched, or 0 if it matched none.
func digits(text string) int {
	n, _ := strconv.Atoi(text)
	return n
}
