package input

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"strings"
)

// maxPacking is several times what the most repetitive of real sheets packs by.
const maxPacking = 200

var errZipBomb = fmt.Errorf("the workbook unpacks to more than %d MiB, or to %d times its size", MaxFileSize>>20, maxPacking)

// workbook reads an .xlsx file's XML as a stream. Excelize cannot serve here:
// it tells a date from a number only after it has laid the whole sheet out in
// memory, where a few far-flung cells take gigabytes.
type workbook struct {
	parts    map[string]*zip.File
	allowed  uint64 // bytes that may still be unpacked
	cells    int    // seen so far
	strings  []string
	formats  []numberFormat // by style
	from1904 bool
	hidden   []string // the names of sheets
}

type workbookPart struct {
	Properties struct {
		From1904 bool `xml:"date1904,attr"`
	} `xml:"workbookPr"`
	Sheets []struct {
		Name  string `xml:"name,attr"`
		State string `xml:"state,attr"`
		ID    string `xml:"id,attr"`
	} `xml:"sheets>sheet"`
}

type relationsPart struct {
	Relations []struct {
		ID     string `xml:"Id,attr"`
		Type   string `xml:"Type,attr"`
		Target string `xml:"Target,attr"`
	} `xml:"Relationship"`
}

// parseWorkbook returns the visible sheets that are not empty, of which there is at least one, and the names of the hidden.
func parseWorkbook(data []byte) (sheets []grid, hidden []string, err error) {
	w := &workbook{parts: map[string]*zip.File{}, allowed: MaxFileSize}
	sheets, err = w.readSheets(data)
	switch {
	case w.parts["content.xml"] != nil && err != nil:
		err = errors.New("this is an OpenDocument file, which is not supported; save it as .xlsx or .csv")
	case err != nil && !errors.Is(err, errZipBomb) && !errors.Is(err, errTooManyCells):
		err = fmt.Errorf("not a readable .xlsx workbook: %w", err)
	case err == nil && len(sheets) == 0:
		err = errors.New("the workbook is empty")
	}
	return sheets, w.hidden, err
}

func (w *workbook) readSheets(data []byte) ([]grid, error) {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, err
	}
	for _, file := range archive.File {
		w.parts[strings.ToLower(file.Name)] = file
		if file.UncompressedSize64 > 1<<20 && file.UncompressedSize64/maxPacking > min(file.CompressedSize64, uint64(len(data))) {
			return nil, errZipBomb
		}
	}
	var book workbookPart
	if err := w.unmarshal("xl/workbook.xml", &book); err != nil {
		return nil, err
	}
	w.from1904 = book.Properties.From1904
	targets, err := w.readRelations()
	if err != nil {
		return nil, err
	}
	var sheets []grid
	for _, sheet := range book.Sheets {
		if sheet.State != "" && sheet.State != "visible" {
			w.hidden = append(w.hidden, sheet.Name)
			continue
		}
		rows, err := w.readSheet(targets[sheet.ID])
		if err != nil {
			return nil, err
		}
		if len(rows) > 0 {
			sheets = append(sheets, grid{sheet: sheet.Name, rows: rows})
		}
	}
	return sheets, nil
}

// readRelations loads the parts that sheets share, and returns each part's name by its ID.
func (w *workbook) readRelations() (map[string]string, error) {
	var part relationsPart
	if err := w.unmarshal("xl/_rels/workbook.xml.rels", &part); err != nil {
		return nil, err
	}
	targets := map[string]string{}
	for _, relation := range part.Relations {
		target, absolute := strings.CutPrefix(relation.Target, "/")
		if !absolute {
			target = path.Join("xl", target)
		}
		targets[relation.ID] = target
		var err error
		switch path.Base(relation.Type) {
		case "sharedStrings":
			err = w.readStrings(target)
		case "styles":
			err = w.readStyles(target)
		}
		if err != nil {
			return nil, err
		}
	}
	return targets, nil
}

// richText is a text, whole or in differently formatted runs.
type richText struct {
	Whole string   `xml:"t"`
	Runs  []string `xml:"r>t"`
}

func (t richText) String() string { return t.Whole + strings.Join(t.Runs, "") }

func (w *workbook) readStrings(name string) error {
	return w.eachElement(name, func(decoder *xml.Decoder, start *xml.StartElement) error {
		if start.Name.Local != "si" {
			return nil
		}
		if len(w.strings) >= maxValues {
			return errTooManyCells
		}
		var text richText
		err := decoder.DecodeElement(&text, start)
		w.strings = append(w.strings, text.String())
		return err
	})
}

func (w *workbook) unmarshal(name string, into any) error {
	return w.eachElement(name, func(decoder *xml.Decoder, start *xml.StartElement) error {
		return decoder.DecodeElement(into, start)
	})
}

// shallow refuses XML that nests far deeper than any workbook, since each level takes memory.
type shallow struct {
	*xml.Decoder
	depth int
}

func (s *shallow) Token() (xml.Token, error) {
	const deepest = 100
	token, err := s.RawToken()
	switch token.(type) {
	case xml.StartElement:
		s.depth++
	case xml.EndElement:
		s.depth--
	}
	if s.depth > deepest {
		return nil, errors.New("its XML is nested too deeply")
	}
	return token, err
}

// eachElement calls visit at the start of each element that an earlier call has not consumed.
func (w *workbook) eachElement(name string, visit func(*xml.Decoder, *xml.StartElement) error) error {
	file := w.parts[strings.ToLower(name)]
	if file == nil {
		return fmt.Errorf("part %s is missing", Quote(name))
	}
	// The zip reader fails on a part that is longer than it claims.
	if file.UncompressedSize64 > w.allowed {
		return errZipBomb
	}
	w.allowed -= file.UncompressedSize64
	content, err := file.Open()
	if err != nil {
		return err
	}
	defer content.Close()
	for decoder := xml.NewTokenDecoder(&shallow{Decoder: xml.NewDecoder(content)}); ; {
		token, err := decoder.Token()
		if start, ok := token.(xml.StartElement); ok {
			err = visit(decoder, &start)
		}
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
	}
}
