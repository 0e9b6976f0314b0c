package input

import (
	"fmt"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"
)

// readHeader checks the table's headings, and reports whether the rows can be read.
func (t *Table) readHeader() bool {
	for _, h := range t.headings {
		t.readHeading(h)
	}
	for _, number := range t.numbers() {
		t.inOrder = append(t.inOrder, t.records[number])
	}
	for _, column := range t.matcher.Columns {
		if column.Guarded && column.Optional && column.Unread == "" && !t.has(column.Name) {
			t.checkNotMisspelt(column.Name)
		}
	}
	missing := t.matcher.missing(&t.layout)
	if len(missing) == 0 {
		return true
	}
	t.whole.row(t.header).Errorf("the table has no column headed %s%s", strings.Join(missing, ", "), t.remedyFor(missing[0]))
	t.whole.doc.tablesFailed = true
	return false
}

// remedyFor says why a likely heading was not taken for a missing column, or how to name the right one.
func (t *Table) remedyFor(column string) string {
	for _, c := range t.matcher.offersFor(column, &t.layout) {
		if cells := t.textsAt(c.at); len(cells) > 0 {
			return fmt.Sprintf("; column %s would be that of %s, but holds such as %s", Quote(c.text), column, Quote(cells[0]))
		}
	}
	free := t.unusedHeadings()
	if len(free) == 0 {
		return ""
	}
	return fmt.Sprintf(`; if it is one of %s, say which in %s, as in "columns: {%s: HEADING}"`,
		Enumerate(free[:min(len(free), maxListed)], "or"), t.whole.doc.file.name, column)
}

func (t *Table) readHeading(h *heading) {
	h.cell = t.whole.cell(t.header, t.header.at(h.at), "the heading")
	if h.column == nil {
		return
	}
	h.cell.label = h.column.Name
	if h.taken.choice != nil {
		h.taken.choice.met = true
	}
	switch {
	case h.column.Unread != "":
		t.whole.doc.leaveOut(h.cell.remark("column " + Quote(h.text) + " is not read, since " + h.column.Unread))
		return
	case h.twin != nil:
		t.whole.cell(t.header, t.header.at(h.twin.at), h.column.Name).Errorf("column %s is given twice, first as column %s", h.column.Name, columnName(h.at))
	case h.taken.isGuess(h.column) && t.Heading(h.column.Name).node == h.cell.node: // once, though a wide row has several
		h.cell.Warnf(`column %s is taken for %s; settle it with "columns: {%[2]s: %[3]s}" or "ignore: [%[3]s]"`, Quote(h.text), h.column.Name, h.text)
	}
	t.byColumn[h.at] = h
}

// checkNotMisspelt keeps an optional column from being passed over as an extra one.
func (t *Table) checkNotMisspelt(column string) {
	for _, h := range t.headings {
		if h.isFree() && isSlipFor(h.title.whole, column) {
			h.cell.Errorf("unknown column %s (did you mean %q?)", Quote(h.text), column)
		}
	}
}

func isSlipFor(name, column string) bool {
	const lettersToASlip = 3
	column = LettersAndDigits(column)
	return name != "" && name[0] == column[0] && len(name) <= len(column)+2 &&
		levenshtein.ComputeDistance(name, column) <= len(column)/lettersToASlip
}

// likelyMeant returns a column that the table lacks and an unused heading suggests, or "".
func (t *Table) likelyMeant(h *heading) string {
	i := slices.IndexFunc(t.matcher.Columns, func(column Column) bool {
		name := LettersAndDigits(column.Name)
		similar := isSlipFor(h.title.stem, name) || strings.Contains(h.title.whole, name)
		return similar && h.title.whole != name && column.Kind != OfLabels && column.Unread == "" && !t.has(column.Name)
	})
	if i < 0 {
		return ""
	}
	return t.matcher.Columns[i].Name
}
