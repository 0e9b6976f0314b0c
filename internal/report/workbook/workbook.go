// Package workbook writes tables as the sheets of an Excel workbook, laid out
// for the screen and for paper.
package workbook

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"
)

// Sheet is one table. Its headings are the first row, so that other programs can read it.
type Sheet struct {
	// Name is for the tab. It is changed as far as a spreadsheet demands.
	Name string
	// Title stands at the top of each printed page, and Note below the table, a line to a row.
	Title, Note string
	Headings    []string
	Rows        [][]Cell // each as long as Headings
	// Filtered gives each heading a menu to sort and filter by.
	Filtered bool
	// OnePage shrinks the sheet to one printed page, as long as it stays legible.
	OnePage bool
}

// Encode returns the content of an .xlsx file with at least one sheet.
func Encode(sheets []Sheet) (data []byte, err error) {
	file := excelize.NewFile()
	defer func() { err = errors.Join(err, file.Close()) }()
	styles, err := addStyles(file)
	if err != nil {
		return nil, err
	}
	tabs := newTabs()
	for i, sheet := range sheets {
		sheet.Name = tabs.add(sheet.Name)
		if i == 0 {
			err = file.SetSheetName(file.GetSheetName(0), sheet.Name)
		} else {
			_, err = file.NewSheet(sheet.Name)
		}
		if err == nil {
			err = sheet.write(file, styles)
		}
		if err != nil {
			return nil, fmt.Errorf("sheet %q: %w", sheet.Name, err)
		}
	}
	if err := file.SetDocProps(&excelize.DocProperties{Creator: "Parley"}); err != nil {
		return nil, err
	}
	var out bytes.Buffer
	err = file.Write(&out)
	return out.Bytes(), err
}

// write streams the rows, which excelize would otherwise hold at a kilobyte a cell.
func (s Sheet) write(file *excelize.File, styles styles) error {
	widths := s.columnWidths()
	if err := errors.Join(s.addFilter(file), s.setUpPaper(file, widths)); err != nil {
		return err
	}
	stream, err := file.NewStreamWriter(s.Name)
	if err != nil {
		return err
	}
	for c, width := range widths {
		if err := stream.SetColWidth(c+1, c+1, float64(width)); err != nil {
			return err
		}
	}
	if err := stream.SetPanes(&excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}); err != nil {
		return err
	}
	for i, row := range s.allRows() {
		values := make([]any, len(row)) // as excelize takes them
		for c, cell := range row {
			values[c] = cell.styled(styles)
		}
		if err := stream.SetRow(fmt.Sprint("A", i+1), values, heightOf(row, widths)); err != nil {
			return err
		}
	}
	return stream.Flush()
}

func (s Sheet) allRows() [][]Cell {
	var rows [][]Cell
	if len(s.Headings) > 0 {
		headings := make([]Cell, len(s.Headings))
		for c, text := range s.Headings {
			headings[c] = Cell{kind: headingCell, text: text}
			if slices.ContainsFunc(s.Rows, func(row []Cell) bool { return row[c].kind.figures() }) {
				headings[c].kind = figuresHeadingCell
			}
		}
		rows = append(append(rows, headings), s.Rows...)
	}
	if s.Note == "" {
		return rows
	}
	if len(rows) > 0 {
		rows = append(rows, nil)
	}
	for line := range strings.SplitSeq(s.Note, "\n") {
		rows = append(rows, []Cell{{kind: noteCell, text: line}})
	}
	return rows
}

func (s Sheet) addFilter(file *excelize.File) error {
	if !s.Filtered || len(s.Rows) == 0 {
		return nil
	}
	corner, err := excelize.CoordinatesToCellName(len(s.Headings), 1+len(s.Rows))
	if err != nil {
		return err
	}
	return file.AutoFilter(s.Name, "A1:"+corner, nil)
}
