package workbook

import (
	"errors"
	"strings"

	"github.com/xuri/excelize/v2"
)

const (
	// widestColumn is in digits. Longer text wraps.
	widestColumn = 32
	// padding keeps text off a cell's border, and filterButton keeps a heading out from under its menu.
	padding      = 1
	filterButton = 2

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

// columnWidths lets a heading wrap between its words, rather than widen its column.
func (s Sheet) columnWidths() []int {
	widths := make([]int, len(s.Headings))
	for c, heading := range s.Headings {
		for word := range strings.FieldsSeq(heading) {
			widths[c] = max(widths[c], Text(word).width()+padding)
		}
		if s.Filtered {
			widths[c] += filterButton
		}
		for _, row := range s.Rows {
			widths[c] = max(widths[c], min(row[c].width(), widestColumn)+padding)
		}
	}
	return widths
}

// size estimates the sheet's width in digits, and its height in lines.
func (s Sheet) size(widths []int) (digits, lines float64) {
	for _, width := range widths {
		digits += float64(width)
	}
	for _, row := range s.allRows() {
		tallest := 1
		for c, cell := range row {
			if cell.kind != noteCell {
				tallest = max(tallest, (cell.width()+widths[c]-1)/widths[c])
			}
		}
		lines += float64(tallest)
	}
	return digits, lines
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
