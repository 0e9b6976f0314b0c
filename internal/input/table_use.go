package input

import (
	"fmt"
	"maps"
	"slices"
)

// Use says which columns of a table were taken for what.
type Use struct {
	Table   string   // its file, and its sheet in a workbook of several
	Columns []string // such as `"Run time" as duration in minutes`
}

// Uses returns one for each table that has been read.
func (d *Document) Uses() []Use { return d.uses }

// passedRows are rows that are not read, for one reason.
type passedRows struct {
	reason string
	lines  []int
	first  row
}

func (t *Table) passOver(r row, reason string) {
	i := slices.IndexFunc(t.passed, func(p passedRows) bool { return p.reason == reason })
	if i < 0 {
		i = len(t.passed)
		t.passed = append(t.passed, passedRows{reason: reason, first: r})
	}
	t.passed[i].lines = append(t.passed[i].lines, r.line)
}

// reportUse notes what was taken for what, and warns of every column and row that was not.
func (t *Table) reportUse() {
	doc := t.whole.doc
	use := Use{Table: t.whole.file.name}
	for _, h := range t.headings {
		switch {
		case h.ignored:
			use.Columns = append(use.Columns, Quote(h.text)+" ignored")
		case h.isRead():
			use.Columns = append(use.Columns, h.describe())
			h.warnOfNote()
		}
	}
	if len(t.body) == 0 {
		use.Columns = append(use.Columns, "no rows")
	}
	doc.uses = append(doc.uses, use)
	if unused := slices.Concat(t.unusedHeadings(), t.unheadedColumns()); len(unused) > 0 {
		doc.leaveOut(remark{t.whole.file.name, t.header.line, "not used: " + plural("column", len(unused)) + " " + spellOut(unused)})
	}
	t.reportPassedRows()
}

func (t *Table) reportPassedRows() {
	for _, p := range t.passed {
		text := fmt.Sprintf("not used: %s %s, %s (%s)", plural("row", len(p.lines)), spellOut(runsOf(p.lines)), p.reason, Quote(tidy(p.first.cells[0].text)))
		t.whole.doc.leaveOut(remark{t.whole.file.name, p.lines[0], text})
	}
}

func (h *heading) describe() string {
	text := h.column.Name
	switch {
	case h.text == "":
		text = "column " + columnName(h.at) + " as " + text
	case Fold(h.text) != h.column.Name:
		text = Quote(h.text) + " as " + text
	}
	switch {
	case !h.column.Kind.isTime():
	case h.unitsIn != nil:
		text += " in the units of column " + columnName(h.unitsIn.at)
	case h.unit.rate:
		text += " as a rate"
	case h.unit.length > 0:
		text += " in " + unitName(h.unit.length)
	}
	return text
}

// warnOfNote points out brackets that may hold a unit which is not known, such as "(shifts)".
func (h *heading) warnOfNote() {
	if h.column.Kind != OfLengths || h.title.note == "" || h.taken.rank == mapped {
		return
	}
	_, isUnit := parseUnit(wordsOf(h.title.note))
	switch {
	case isUnit:
	case h.unit.length > 0:
		h.cell.Warnf("column %s is read in %s, and the rest of its brackets is not understood", Quote(h.text), unitName(h.unit.length))
	default:
		h.cell.Warnf("the brackets of column %s hold no known unit of time, so its numbers are read in the scenario's", Quote(h.text))
	}
}

func (t *Table) unusedHeadings() (names []string) {
	for _, h := range t.headings {
		if !h.isFree() || h.text == "" {
			continue
		}
		name := Quote(h.text)
		if meant := t.likelyMeant(h); meant != "" {
			name += fmt.Sprintf(" (head it %q if it should be)", meant)
		}
		names = append(names, name)
	}
	return names
}

// unheadedColumns returns the letters of those that have cells but no heading.
func (t *Table) unheadedColumns() (names []string) {
	filled := map[int]bool{}
	for _, r := range t.body {
		for _, c := range r.cells {
			filled[c.column] = true
		}
	}
	for _, h := range t.headings {
		if h.text != "" || h.isRead() {
			delete(filled, h.at)
		}
	}
	for _, column := range slices.Sorted(maps.Keys(filled)) {
		names = append(names, columnName(column)+" (no heading)")
	}
	return names
}
