package workbook

import (
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/width"
)

// Cell is text, a number or a date. The zero Cell is empty.
type Cell struct {
	kind   kind
	text   string
	number float64 // for a date, its Unix time
}

// kind says what a cell holds and how it looks.
type kind uint8

const (
	textCell kind = iota
	alarmCell
	headingCell
	figuresHeadingCell
	noteCell
	numberCell
	fractionCell
	dateCell
	dayEndCell
	kinds
)

func (k kind) figures() bool { return k >= numberCell }

// Text returns a cell that a spreadsheet shows as typed, and never runs or converts.
func Text(text string) Cell { return Cell{text: text} }

// Alarm is [Text] that stands out as bad news.
func Alarm(text string) Cell { return Cell{kind: alarmCell, text: text} }

// Number returns a cell to calculate with.
func Number(value float64) Cell {
	if value != math.Trunc(value) {
		return Cell{kind: fractionCell, number: value}
	}
	return Cell{kind: numberCell, number: value}
}

// Date returns a cell that sorts and calculates as a date, to the second.
func Date(date time.Time) Cell { return Cell{kind: dateCell, number: float64(date.Unix())} }

// Limit is [Date] for a time by which something is due. Midnight becomes the
// last second of the day before, which is the date that people give for it.
func Limit(date time.Time) Cell {
	if !date.Equal(date.Truncate(24 * time.Hour)) {
		return Date(date)
	}
	return Cell{kind: dayEndCell, number: float64(date.Unix() - 1)}
}

// Empty reports whether the cell shows nothing.
func (c Cell) Empty() bool { return !c.kind.figures() && c.text == "" }

func (c Cell) styled(styles styles) excelize.Cell {
	cell := excelize.Cell{StyleID: styles[c.kind]}
	switch {
	case c.kind >= dateCell:
		cell.Value = time.Unix(int64(c.number), 0).UTC()
	case c.kind.figures():
		cell.Value = c.number
	case c.text != "":
		cell.Value = c.text
	}
	return cell
}

// width estimates how many digits wide the cell's content is.
func (c Cell) width() int {
	switch c.kind {
	case dateCell, dayEndCell:
		return len(dateSample)
	case numberCell:
		return len(strconv.FormatFloat(c.number, 'f', 0, 64))
	case fractionCell:
		return len(strconv.FormatFloat(c.number, 'f', shownDecimals, 64))
	}
	total := 0.0
	for _, r := range c.text {
		total += runeWidth(r)
	}
	return int(math.Ceil(total))
}

// lines estimates how many lines the cell's content wraps into, where so many digits fit on one.
func (c Cell) lines(digits int) int {
	if c.kind.figures() || c.kind == noteCell {
		return 1
	}
	lines := 0
	for paragraph := range strings.SplitSeq(c.text, "\n") {
		lines++
		if Text(paragraph).width() <= digits {
			continue
		}
		used := 0
		for word := range strings.FieldsSeq(paragraph) {
			width := max(1, Text(word).width())
			if used > 0 && used+width > digits {
				lines++
				used = 0
			}
			lines += (width - 1) / digits
			used += (width-1)%digits + 2 // with the space after it
		}
	}
	return lines
}

func runeWidth(r rune) float64 {
	switch kind := width.LookupRune(r).Kind(); {
	case kind == width.EastAsianWide, kind == width.EastAsianFullwidth:
		return 2
	case r >= 'A' && r <= 'Z', r == 'm', r == 'w':
		return 1.4
	}
	return 1
}
