package input

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/xuri/excelize/v2"
	"go.yaml.in/yaml/v3"
)

// storedNumber tags a cell that a workbook holds as a number, not as text.
const storedNumber = "!!float"

// Table is a CSV file or a worksheet whose columns are known. One that
// could not be read has no columns and no rows, and a mistake says why.
type Table struct {
	layout
	whole     Value // stands for the file, and has no line
	matcher   *matcher
	separator rune
	inOrder   []record           // the layout's records
	byColumn  map[int]*heading   // those that are read
	decimal   func() decimalMark // the mark that its own numbers show
	passed    []passedRows
	fromCard  map[string]Value // by column
	noted     unit             // that a title or a footnote gives
}

// IsTableName reports whether a file has a table's extension. Excel gives tab-separated files .txt.
func IsTableName(name string) bool {
	return slices.Contains([]string{".csv", ".tsv", ".txt", ".xlsx"}, strings.ToLower(filepath.Ext(name)))
}

// NamesTable reports whether a single value stands where a list or a mapping could, so that it must name a table.
func (v Value) NamesTable() bool { return v.IsScalar() && !v.IsNull() }

// TableName returns the file name that a single value gives in place of a list
// or mapping. The file must lie beside the document's.
func (v Value) TableName() string {
	name := v.Text()
	switch extension := strings.ToLower(filepath.Ext(name)); {
	case slices.Contains([]string{".xls", ".xlsb", ".xlsm", ".ods", ".numbers"}, extension):
		v.Errorf("the format %s is not supported; save %s as .xlsx or .csv", extension, Quote(name))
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

// Table reads the table that the value names. It has at least one row, unless
// the form allows it none or a mistake is recorded.
func (v Value) Table(form Form) *Table {
	file := v.openTables()
	if file == nil {
		return &Table{}
	}
	return v.doc.readTable(file, form)
}

func (d *Document) readTable(file *tableFile, form Form) *Table {
	m := d.newMatcher(form)
	g, err := d.gridFor(file, m)
	if err != nil {
		d.recordFault(file.path, err)
		return &Table{}
	}
	t := d.newTable(file, g)
	t.matcher = m
	l, above := m.layOutGrid(g)
	t.layout = *l
	if !t.readHeader() {
		return &Table{}
	}
	t.takeRowsAbove(above)
	t.sortOutRows()
	t.findUnitColumns()
	t.takeNotedUnit()
	t.findTimesOfDay()
	if len(t.body) == 0 && !form.MayBeEmpty {
		t.whole.row(t.header).Errorf("the table has no rows below its header")
	}
	t.checkWidths()
	t.survey()
	t.reportUse()
	return t
}

func (d *Document) newTable(file *tableFile, g grid) *Table {
	t := &Table{separator: g.separator, byColumn: map[int]*heading{}}
	t.whole = Value{doc: d, file: &source{name: file.nameOf(g), guessed: g.guessed, table: t}}
	t.takeEvidence(nil)
	return t
}

// survey gathers what the cells show of the file's code page, numbers, dates and units.
func (t *Table) survey() {
	var measures []string
	for _, h := range t.read() {
		for _, r := range t.body {
			c := h.below(r)
			if h.column.Known != nil && t.whole.file.guessed {
				t.whole.cell(r, c, h.column.Name).settleCodePage(h.column.Known.index)
			}
			if h.column.Kind.isText() || c.text == "" {
				continue
			}
			if number := roughNumber(c.text); number > 0 && (h.least == 0 || number < h.least) {
				h.least = number
			}
			if !c.number && !isDigits(c.text) { // which show nothing
				measures = append(measures, h.measureIn(strings.TrimSpace(c.text)))
			}
		}
	}
	t.takeEvidence(measures)
}

// measureIn returns a cell's text without its unit, and notes that it had one.
func (h *heading) measureIn(text string) string {
	if h.column.Kind != OfLengths {
		return text
	}
	written, ok := splitLength(text)
	if !ok {
		return text
	}
	h.unitsVary = h.unitsVary || written.terms[0].length > 0 && !strings.Contains(text, ":")
	return written.terms[0].number
}

func (t *Table) takeEvidence(measures []string) {
	t.whole.file.dates = sync.OnceValue(func() dateOrder { return orderShownBy(measures) })
	t.decimal = sync.OnceValue(func() decimalMark { return markShownBy(measures) })
}

// Has reports whether the table has a column.
func (t *Table) Has(column string) bool { return t.has(column) }

// Heading returns the cell at the top of a column, or of the first of its kind. It is absent if the table has none.
func (t *Table) Heading(column string) Value {
	for _, h := range t.read() {
		if h.column.Name == column {
			return h.cell
		}
	}
	return Value{}
}

// IsLeftOf reports whether the table has two columns, and in this order.
func (t *Table) IsLeftOf(column, other string) bool {
	return t.shared[column] != nil && t.shared[other] != nil && t.shared[column].at < t.shared[other].at
}

// IsEmpty reports whether the table has no rows.
func (t *Table) IsEmpty() bool { return len(t.body) == 0 }

// IsWide reports whether a row may hold several records.
func (t *Table) IsWide() bool { return len(t.records) > 0 }

// IsMatrix reports whether the values of one column stand in the header.
func (t *Table) IsMatrix() bool { return t.isMatrix }

// heading returns that of a cell's column.
func (v Value) heading() *heading {
	if h := v.file.table.byColumn[v.node.Column]; h != nil {
		return h
	}
	return &heading{cell: v}
}

func (v Value) row(r row) Value {
	v.cells = &r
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
	if v.cells == nil || v.cells.line != r.line {
		v.cells = new(r)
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
