package workbook

import (
	"errors"
	"strings"

	"github.com/xuri/excelize/v2"
)

const (
	// Text wraps at widestText digits, or as early as narrowestText if the sheet would not print legibly.
	widestText    = 32
	narrowestText = 12
	// padding is for a cell's indent, and filterButton keeps a heading out from under its menu.
	padding      = 2
	filterButton = 2

	// lineHeight is in points, for 11-point type.
	lineHeight = 15

	// leastScale shrinks 11-point type to 7 points, which is about the least that reads well on paper.
	leastScale = 0.64

	a4 = 9 // in the file format's list of paper sizes
	// These are in inches.
	margin       = 0.4
	headerMargin = 0.75
)

// paper is what an A4 page holds at full size within its margins.
type paper struct {
	orientation   string
	digits, lines float64
}

var (
	portrait  = paper{"portrait", 96, 49}
	landscape = paper{"landscape", 140, 32}
)

func (s Sheet) columnWidths() []int {
	least := make([]int, len(s.Headings))
	text := make([]int, len(s.Headings))
	for c := range s.Headings {
		least[c], text[c] = s.measureColumn(c)
	}
	widths := make([]int, len(s.Headings))
	for wrapAt := widestText; ; wrapAt-- {
		for c := range widths {
			widths[c] = max(least[c], min(text[c], wrapAt)) + padding
		}
		if !s.OnePage || wrapAt == narrowestText || sum(widths)*leastScale <= landscape.digits {
			return widths
		}
	}
}

// measureColumn returns the width of what cannot wrap, which is figures and a heading's words, and that of the longest text.
func (s Sheet) measureColumn(c int) (least, text int) {
	for word := range strings.FieldsSeq(s.Headings[c]) {
		least = max(least, Text(word).width())
	}
	if s.Filtered {
		least += filterButton
	}
	for _, row := range s.Rows {
		if row[c].kind.figures() {
			least = max(least, row[c].width())
		} else {
			text = max(text, row[c].width())
		}
	}
	return least, text
}

func sum(widths []int) (digits float64) {
	for _, width := range widths {
		digits += float64(width)
	}
	return digits
}

// size estimates the sheet's width in digits, and its height in lines.
func (s Sheet) size(widths []int) (digits, lines float64) {
	for _, row := range s.allRows() {
		lines += float64(linesOf(row, widths))
	}
	return sum(widths), lines
}

func linesOf(row []Cell, widths []int) int {
	tallest := 1
	for c, cell := range row[:min(len(row), len(widths))] {
		tallest = max(tallest, cell.lines(max(1, widths[c]-padding)))
	}
	return tallest
}

// heightOf makes room for wrapped text, which LibreOffice would print over the next row.
func heightOf(row []Cell, widths []int) excelize.RowOpts {
	lines := linesOf(row, widths)
	if lines == 1 {
		return excelize.RowOpts{}
	}
	return excelize.RowOpts{Height: float64(min(lines*lineHeight, excelize.MaxRowHeight))}
}

// layOut picks the paper on which the type is larger. Any sheet is shrunk to one page's width.
func (s Sheet) layOut(widths []int) (chosen paper, onePage bool) {
	digits, lines := s.size(widths)
	scale := func(p paper) float64 { return min(1, p.digits/digits, p.lines/lines) }
	chosen = portrait
	if scale(landscape) > scale(portrait) {
		chosen = landscape
	}
	switch {
	case lines <= chosen.lines, s.OnePage && scale(chosen) >= leastScale:
		return chosen, true
	case digits > portrait.digits:
		return landscape, false
	}
	return portrait, false
}

func (s Sheet) setUpPaper(file *excelize.File, widths []int) error {
	chosen, onePage := s.layOut(widths)
	pagesTall := 0 // as many as it takes
	var err error
	if onePage {
		pagesTall = 1
	} else {
		err = file.SetDefinedName(&excelize.DefinedName{Name: "_xlnm.Print_Titles", RefersTo: "'" + s.Name + "'!$1:$1", Scope: s.Name})
	}
	return errors.Join(err,
		file.SetSheetProps(s.Name, &excelize.SheetPropsOptions{FitToPage: new(true)}),
		file.SetPageLayout(s.Name, &excelize.PageLayoutOptions{Size: new(a4), Orientation: &chosen.orientation, FitToWidth: new(1), FitToHeight: &pagesTall}),
		file.SetPageMargins(s.Name, &excelize.PageLayoutMarginsOptions{
			Left: new(margin), Right: new(margin), Header: new(margin), Footer: new(margin), Top: new(headerMargin), Bottom: new(headerMargin),
		}),
		file.SetHeaderFooter(s.Name, &excelize.HeaderFooterOptions{OddHeader: header(s.Title), OddFooter: "&RPage &P of &N", ScaleWithDoc: new(false)}),
	)
}

// header writes a title in the code of page headers: on the left, 14 points, bold.
func header(title string) string {
	// longest leaves room, in the 255 characters that a header may have, to double each ampersand.
	const longest = 110
	return "&L&14&B" + strings.ReplaceAll(shorten(title, longest), "&", "&&")
}
