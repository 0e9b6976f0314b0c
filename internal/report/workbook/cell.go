package workbook

import (
	"math"
	"strconv"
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
	noteCell
	numberCell
	fractionCell
	dateCell
	kinds
)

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

// Empty reports whether the cell shows nothing.
func (c Cell) Empty() bool { return c.kind < numberCell && c.text == "" }

func (c Cell) styled(styles styles) excelize.Cell {
	cell := excelize.Cell{StyleID: styles[c.kind]}
	switch {
	case c.kind == dateCell:
		cell.Value = time.Unix(int64(c.number), 0).UTC()
	case c.kind >= numberCell:
		cell.Value = c.number
	case c.text != "":
		cell.Value = c.text
	}
	return cell
}

// width estimates how many digits wide the cell's content is.
func (c Cell) width() int {
	switch c.kind {
	case dateCell:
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

func runeWidth(r rune) float64 {
	switch kind := width.LookupRune(r).Kind(); {
	case kind == width.EastAsianWide, kind == width.EastAsianFullwidth:
		return 2
	case r >= 'A' && r <= 'Z', r == 'm', r == 'w':
		return 1.4
	}
	return 1
}
