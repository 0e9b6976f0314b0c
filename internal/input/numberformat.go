package input

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// numberFormat is what a workbook's style makes of a stored number.
type numberFormat struct {
	date, clock bool
	width       int // of a whole number padded with zeros, such as a job named 0042
	seconds     bool
	shown       time.Duration // a unit of time that it writes after the number
}

type stylesPart struct {
	Formats []struct {
		ID   int    `xml:"numFmtId,attr"`
		Code string `xml:"formatCode,attr"`
	} `xml:"numFmts>numFmt"`
	Styles []struct {
		Format int `xml:"numFmtId,attr"`
	} `xml:"cellXfs>xf"`
}

func (w *workbook) readStyles(name string) error {
	var part stylesPart
	if err := w.unmarshal(name, &part); err != nil {
		return err
	}
	custom := map[int]numberFormat{}
	for _, format := range part.Formats {
		custom[format.ID] = formatOfCode(format.Code)
	}
	for _, style := range part.Styles {
		format, ok := custom[style.Format]
		if !ok {
			format = builtInFormat(style.Format)
		}
		w.formats = append(w.formats, format)
	}
	return nil
}

// builtInFormat follows ECMA-376 part 1, section 18.8.30.
func builtInFormat(id int) numberFormat {
	within := func(low, high int) bool { return id >= low && id <= high }
	return numberFormat{
		date:    within(14, 17) || id == 22 || within(27, 31) || within(34, 36) || within(50, 58),
		clock:   within(18, 21) || within(32, 33) || within(45, 47),
		seconds: id == 19 || id == 21 || id == 33 || within(45, 47),
	}
}

// literals matches the parts of a format code that show no part of the number:
// quoted and escaped text, padding, colours, conditions and locales.
var literals = regexp.MustCompile(`"[^"]*"|[\\_*].|\[[^hms\]][^\]]*\]|\[magenta\]|general`)

// unitAfterNumber matches a format code such as 0.0 "min".
var unitAfterNumber = regexp.MustCompile(`[0#]((?:"[^"]*"|\\.| )+)(?:;|$)`)

func formatOfCode(code string) numberFormat {
	var shown time.Duration
	if m := unitAfterNumber.FindStringSubmatch(code); m != nil {
		shown = lengthOfWord[LettersAndDigits(m[1])]
	}
	code = literals.ReplaceAllString(strings.ToLower(code), "")
	format := numberFormat{
		date:    strings.ContainsAny(code, "yd"),
		clock:   strings.ContainsAny(code, "hms"),
		seconds: strings.Contains(code, "s"),
		shown:   shown,
	}
	if strings.Trim(code, "0") == "" && len(code) < 20 {
		format.width = len(code)
	}
	return format
}

// apply returns the cell that a stored number stands for.
func (f numberFormat) apply(stored string, from1904 bool) cell {
	number, ok := parseNumber(stored)
	if !ok {
		return cell{text: stored}
	}
	date, isDate := serialDate(number, from1904)
	switch {
	case isDate && (f.date || f.clock && date.Year() >= 1970):
		return cell{text: strings.TrimSuffix(date.Format(time.DateTime), " 00:00:00")}
	case f.date || f.clock: // a fraction of a day, which must not pass for a number of units
		return cell{text: f.asStopwatch(number)}
	case number == math.Trunc(number):
		return cell{text: fmt.Sprintf("%0*.0f", f.width, number), number: true, shown: f.shown}
	}
	return cell{text: strconv.FormatFloat(number, 'g', 15, 64), number: true, shown: f.shown} // the digits that Excel shows
}

// asStopwatch writes days as 2:30, or as 2:30:15 if there are seconds or the format shows them.
func (f numberFormat) asStopwatch(days float64) string {
	seconds := math.Round(math.Abs(days) * Day.Seconds())
	text := fmt.Sprintf("%.0f:%02.0f", math.Copysign(math.Trunc(seconds/3600), days), math.Mod(math.Trunc(seconds/60), 60))
	if rest := math.Mod(seconds, 60); rest > 0 || f.seconds {
		text += fmt.Sprintf(":%02.0f", rest)
	}
	return text
}

// serialDate converts a spreadsheet's count of days, to the nearest second.
func serialDate(days float64, from1904 bool) (time.Time, bool) {
	const march1900, year10000 = 61, 2_958_466
	epoch := time.Date(1899, time.December, 30, 0, 0, 0, 0, time.UTC)
	if from1904 {
		epoch = time.Date(1904, time.January, 1, 0, 0, 0, 0, time.UTC)
	}
	if days < march1900 || days >= year10000 {
		return time.Time{}, false
	}
	return time.Unix(epoch.Unix()+int64(math.Round(days*24*60*60)), 0).UTC(), true
}
