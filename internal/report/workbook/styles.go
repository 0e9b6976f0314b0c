package workbook

import (
	"strings"

	"github.com/xuri/excelize/v2"
)

const (
	// dateFormat names the day and the month, so that no country misreads it.
	dateFormat   = "ddd d mmm yyyy hh:mm"
	dayEndFormat = `"end of "ddd d mmm yyyy`
	dateSample   = "Wed 28 Mar 2027 00:00"
	// shownDecimals tells the minutes of an hour apart. A cell holds the number in full.
	shownDecimals = 3
	// textFormat is Excel's "@", under which 00123 stays text even after it is edited.
	textFormat = 49
)

// styles holds the number by which the file knows each kind's style.
type styles [kinds]int

func addStyles(file *excelize.File) (ids styles, err error) {
	for k := range kinds {
		if ids[k], err = file.NewStyle(k.style()); err != nil {
			return ids, err
		}
	}
	return ids, nil
}

func (k kind) style() *excelize.Style {
	var border []excelize.Border
	for _, side := range []string{"left", "right", "top", "bottom"} {
		border = append(border, excelize.Border{Type: side, Color: "BBBBBB", Style: 1})
	}
	style := &excelize.Style{
		Border: border,
		Font:   &excelize.Font{Family: "Calibri", Size: 11},
		// Without the indent, a quantity of 20 beside an operation 5 reads as 205.
		Alignment: &excelize.Alignment{Horizontal: "left", Indent: 1, Vertical: "top"},
	}
	if k.figures() || k == figuresHeadingCell {
		style.Alignment = &excelize.Alignment{Horizontal: "right", Vertical: "top"}
	}
	if !k.figures() {
		style.NumFmt = textFormat
		style.Alignment.WrapText = true
	}
	switch k {
	case alarmCell:
		style.Font.Bold = true
		style.Font.Color = "B3261E"
	case headingCell, figuresHeadingCell:
		style.Font.Bold = true
		style.Fill = excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{"E7EAEE"}}
	case noteCell: // it runs on over the empty cells beside it
		style.Border = nil
		style.Alignment.WrapText = false
	case fractionCell:
		style.CustomNumFmt = new("0.0" + strings.Repeat("#", shownDecimals-1))
	case dateCell:
		style.CustomNumFmt = new(dateFormat)
	case dayEndCell:
		style.CustomNumFmt = new(dayEndFormat)
	}
	return style
}
