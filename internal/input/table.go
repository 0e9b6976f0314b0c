package input

import (
	"bytes"
	"errors"
	"fmt"
	"iter"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/xuri/excelize/v2"
	"go.yaml.in/yaml/v3"
)

// storedNumber tags a cell that a workbook holds as a number, not as text.
const storedNumber = "!!float"

// Column describes one column of a table.
type Column struct {
	Name     string
	Aliases  []string // other headings for it
	Optional bool
	Unread   string // if not empty, why the column is only pointed out, not read
	Text     bool   // it holds names, which say nothing about the file's numbers and dates
	Known    *Names // the names that it should hold, which can settle the code page
}

// table is what a cell needs to know of the table around it.
type table struct {
	separator rune
	headings  map[string]*heading // by column name
	decimal   func() decimalMark  // the mark that its own numbers show
}

// IsTableName reports whether a file has a table's extension. Excel gives tab-separated files .txt.
func IsTableName(name string) bool {
	return slices.Contains([]string{".csv", ".tsv", ".txt", ".xlsx"}, strings.ToLower(filepath.Ext(name)))
}

// TableName returns the file name that a single value gives in place of a list
// or mapping. The file must lie beside the document's.
func (v Value) TableName() string {
	name := v.Text()
	switch {
	case !IsTableName(name):
		v.Errorf("%s must be written out or name a .csv or .xlsx file, not %s", v.label, Quote(name))
	case strings.ContainsAny(name, `/\:`):
		v.Errorf("table %s must lie beside this file, so its name has no folder", Quote(name))
	}
	if !v.OK() {
		return ""
	}
	return name
}

// Table reads the table that the value names, and returns at least one row
// unless it records a mistake. A row's keys are the columns' names.
func (v Value) Table(columns ...Column) iter.Seq[Fields] {
	name := v.TableName()
	if name == "" {
		return noRows
	}
	path := filepath.Join(filepath.Dir(v.doc.file.name), name)
	data, err := ReadFile(path)
	if err != nil {
		v.Errorf("%v", err)
		return noRows
	}
	return v.doc.parseTable(path, data, columns)
}

func (d *Document) parseTable(path string, data []byte, columns []Column) iter.Seq[Fields] {
	g, err := d.parseGrid(data, columns)
	if err != nil {
		mistake := remark{path, 0, err.Error()}
		if located, ok := errors.AsType[lineError](err); ok {
			mistake.line = located.line
		}
		d.record(mistake)
		return noRows
	}
	whole := Value{doc: d, file: &source{name: path, guessed: g.guessed, table: &table{separator: g.separator}}}
	header, _ := g.findHeader(columns)
	if !whole.readHeader(g.rows[header], columns) {
		return noRows
	}
	body := slices.DeleteFunc(g.rows[header+1:], whole.file.table.isBlank)
	if len(body) == 0 {
		whole.row(g.rows[header]).Errorf("the table has no rows below its header")
	}
	whole.checkWidths(g.rows[header], body)
	whole.survey(body, columns)
	return whole.rows(body)
}

// parseGrid tells the formats apart by content, since files get renamed.
func (d *Document) parseGrid(data []byte, columns []Column) (grid, error) {
	switch {
	case bytes.HasPrefix(data, []byte("PK\x03\x04")):
		sheets, err := parseWorkbook(data)
		if err != nil {
			return grid{}, err
		}
		return d.chooseSheet(sheets, columns)
	case bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0")):
		return grid{}, errors.New("this is an old .xls workbook or has a password; save it as a plain .xlsx or .csv")
	}
	return parseCSV(data, d.hints.page, columns)
}

// chooseSheet returns the sheet that the YAML file names, or else the one with the columns.
func (d *Document) chooseSheet(sheets []grid, columns []Column) (grid, error) {
	var best []grid
	most := -1
	for _, sheet := range sheets {
		if d.hints.sheet != "" && !strings.EqualFold(tidy(sheet.sheet), d.hints.sheet) {
			continue
		}
		switch _, found := sheet.findHeader(columns); {
		case found > most:
			best, most = []grid{sheet}, found
		case found == most:
			best = append(best, sheet)
		}
	}
	switch {
	case len(sheets) == 0:
		return grid{}, errors.New("the workbook is empty")
	case len(best) == 0:
		return grid{}, fmt.Errorf("the workbook has no visible sheet %s with rows in it", Quote(d.hints.sheet))
	case len(best) > 1 && most > 0:
		return grid{}, fmt.Errorf(`sheets %s and %s both have the columns; choose one with "sheet: NAME" in %s`,
			Quote(best[0].sheet), Quote(best[1].sheet), d.file.name)
	}
	return best[0], nil
}

// checkWidths catches rows whose cells have moved right, as after 2,5 between commas.
func (v Value) checkWidths(header row, body []row) {
	narrowest := maxValues
	for _, r := range body {
		narrowest = min(narrowest, r.width)
	}
	for _, r := range body {
		if r.width > header.width && (r.width > narrowest || r.cells[len(r.cells)-1].column > header.width) {
			v.row(r).Errorf("the row has %d cells, but the header has %d; put quotes around a cell that holds %q",
				r.width, header.width, v.file.table.separator)
		}
	}
}

// survey gathers what the cells show of the file's code page, numbers and dates.
func (v Value) survey(body []row, columns []Column) {
	var measures []string
	for _, column := range columns {
		heading := v.file.table.headings[column.Name]
		for i := 0; heading != nil && i < len(body); i++ {
			c := heading.below(body[i])
			if column.Known != nil && v.file.guessed {
				v.cell(body[i], c, column.Name).settleCodePage(column.Known.index)
			}
			if !column.Text {
				heading.see(c.text)
			}
			if !column.Text && !c.number {
				measures = append(measures, strings.TrimSpace(c.text))
			}
		}
	}
	v.file.dates = sync.OnceValue(func() dateOrder { return orderShownBy(measures) })
	v.file.table.decimal = sync.OnceValue(func() decimalMark { return markShownBy(measures) })
}

// isBlank reports whether a row has nothing in the columns that are read.
func (t *table) isBlank(r row) bool {
	for _, heading := range t.headings {
		if heading.below(r).text != "" {
			return false
		}
	}
	return true
}

// rows makes values only on demand, so that a reader that meets a limit can stop early.
func (v Value) rows(body []row) iter.Seq[Fields] {
	return func(yield func(Fields) bool) {
		for _, r := range body {
			fields := Fields{Value: v.row(r), values: map[string]Value{}}
			for name, heading := range v.file.table.headings {
				fields.values[name] = v.cell(r, heading.below(r), name)
			}
			if !yield(fields) {
				return
			}
		}
	}
}

func noRows(func(Fields) bool) {}

func (v Value) row(r row) Value {
	return v.child(&yaml.Node{Kind: yaml.MappingNode, Line: r.line}, "the row")
}

func (v Value) cell(r row, c cell, label string) Value {
	node := &yaml.Node{Kind: yaml.ScalarNode, Value: c.text, Line: r.line, Column: c.column}
	switch {
	case c.number:
		node.Tag = storedNumber
	case c.text == "":
		node.Tag = "!!null"
	}
	return v.child(node, label)
}

func columnName(column int) string {
	name, err := excelize.ColumnNumberToName(column)
	if err != nil {
		return fmt.Sprintf("%d of row ", column)
	}
	return name
}
