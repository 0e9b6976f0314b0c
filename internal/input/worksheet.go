package input

import (
	"encoding/xml"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
)

// storedCell is a worksheet's c element.
type storedCell struct {
	Name    string   `xml:"r,attr"`
	Type    string   `xml:"t,attr"`
	Style   uint     `xml:"s,attr"`
	Value   string   `xml:"v"`
	Formula *string  `xml:"f"`
	Inline  richText `xml:"is"`
}

// sheetReader collects the rows of one worksheet.
type sheetReader struct {
	*workbook
	rows         []row
	line, column int
}

func (w *workbook) readSheet(name string) ([]row, error) {
	s := &sheetReader{workbook: w}
	err := w.eachElement(name, func(decoder *xml.Decoder, start *xml.StartElement) error {
		switch start.Name.Local {
		case "row":
			s.line = max(s.line+1, digits(attribute(start, "r")))
			s.column = 0
		case "c":
			var stored storedCell
			if err := decoder.DecodeElement(&stored, start); err != nil {
				return err
			}
			return s.add(stored)
		case "mergeCell":
			return s.fillDown(attribute(start, "ref"))
		}
		return nil
	})
	return s.rows, err
}

func attribute(element *xml.StartElement, name string) string {
	for _, a := range element.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

func (s *sheetReader) add(stored storedCell) error {
	s.column++
	if stored.Name != "" {
		column, _, err := excelize.CellNameToCoordinates(stored.Name)
		if err != nil || column < s.column {
			return fmt.Errorf("cell %s is out of place", Quote(stored.Name))
		}
		s.column = column
	}
	c, err := s.cellOf(stored)
	if err != nil || strings.TrimSpace(c.text) == "" {
		return err
	}
	if len(s.rows) == 0 || s.rows[len(s.rows)-1].line != s.line {
		s.rows = append(s.rows, row{line: s.line})
	}
	last := &s.rows[len(s.rows)-1]
	c.column = s.column
	last.cells = append(last.cells, c)
	return s.count(1)
}

func (s *sheetReader) count(cells int) error {
	s.cells += cells
	if s.cells > maxValues || len(s.rows) > maxRows {
		return errTooManyCells
	}
	return nil
}

func (s *sheetReader) cellOf(stored storedCell) (cell, error) {
	switch stored.Type {
	case "s":
		index, err := strconv.Atoi(stored.Value)
		if err != nil || index < 0 || index >= len(s.strings) {
			return cell{}, fmt.Errorf("the text of cell %s is missing", Quote(stored.Name))
		}
		// One long text that many cells share would be read over and over.
		return cell{text: s.strings[index]}, s.count(len(s.strings[index]) / 64)
	case "inlineStr":
		return cell{text: stored.Inline.String()}, nil
	case "b":
		return cell{text: strings.ToUpper(strconv.FormatBool(stored.Value == "1"))}, nil
	case "", "n":
		if stored.Value == "" && stored.Formula != nil { // never calculated, which is not the same as empty
			return cell{text: "=" + *stored.Formula}, nil
		}
		var format numberFormat
		if stored.Style < uint(len(s.formats)) {
			format = s.formats[stored.Style]
		}
		return format.apply(stored.Value, s.from1904), nil
	}
	return cell{text: stored.Value}, nil
}

// fillDown repeats a merged cell in each row that it spans, as a job's name beside its operations.
func (s *sheetReader) fillDown(span string) error {
	from, to, _ := strings.Cut(span, ":")
	column, top, _ := excelize.CellNameToCoordinates(from) // a span that makes no sense finds no row
	_, bottom, _ := excelize.CellNameToCoordinates(to)
	first, found := slices.BinarySearchFunc(s.rows, top, func(r row, line int) int { return r.line - line })
	if !found {
		return nil
	}
	merged := s.rows[first].at(column)
	for i := first + 1; merged.text != "" && i < len(s.rows) && s.rows[i].line <= bottom; i++ {
		if at, filled := s.rows[i].search(column); !filled {
			s.rows[i].cells = slices.Insert(s.rows[i].cells, at, merged)
		}
		if err := s.count(1 + (len(s.rows[i].cells)+len(merged.text))/64); err != nil {
			return err
		}
	}
	return nil
}
