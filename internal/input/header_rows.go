package input

import (
	"slices"
	"strings"
)

// layOutGrid returns the layout under a grid's header, and the rows above that.
// A row next to the header is part of it if the two together say more.
func (m *matcher) layOutGrid(g grid) (l *layout, above []row) {
	header, _ := m.findHeader(g)
	l = m.layOut(g.rows[header], slices.Clip(g.rows[header+1:]))
	above = g.rows[:header]
	for _, top := range []int{header, header - 1} {
		if top < 0 || top+1 >= len(g.rows) {
			continue
		}
		joined, ok := m.joinRows(g.rows[top], g.rows[top+1])
		if !ok {
			continue
		}
		if both := m.layOut(joined, slices.Clip(g.rows[top+2:])); m.saysMore(both, l) {
			return both, g.rows[:top]
		}
	}
	m.readCard(l, above)
	return l, above
}

func (m *matcher) saysMore(l, other *layout) bool {
	return len(m.missing(l)) == 0 && (len(m.missing(other)) > 0 || l.facts() > other.facts())
}

// facts counts the columns that are read, and the units that their headings give.
func (l *layout) facts() (n int) {
	for _, h := range l.read() {
		n++
		if h.column.Kind.isTime() && h.unit != (unit{}) {
			n++
		}
	}
	return n
}

// joinRows makes one header of two rows. It reports false if the lower one is more likely a record, or only gives units.
func (m *matcher) joinRows(upper, lower row) (joined row, ok bool) {
	if len(upper.cells) > headerCells || len(lower.cells) > headerCells || lower.line != upper.line+1 {
		return row{}, false
	}
	if slices.ContainsFunc(slices.Concat(upper.cells, lower.cells), func(c cell) bool { return IsLength(c.text) }) {
		return row{}, false
	}
	joined = row{line: upper.line, width: max(upper.width, lower.width)}
	understood := 0
	for _, c := range lower.cells {
		text, isHeading := m.joinCells(m.textOver(upper, lower, c.column), tidy(c.text))
		if isHeading {
			understood++
		}
		joined.cells = append(joined.cells, cell{text: text, column: c.column})
	}
	for _, c := range upper.cells {
		if at, taken := joined.search(c.column); !taken {
			joined.cells = slices.Insert(joined.cells, at, c)
		}
	}
	return joined, 2*understood > len(lower.cells)
}

// textOver returns what the upper row has above a column. A heading of times, or the number of a step, also covers the empty cells on its right.
func (m *matcher) textOver(upper, lower row, column int) string {
	at, found := upper.search(column)
	if found {
		return tidy(upper.cells[at].text)
	}
	if at == 0 {
		return ""
	}
	left := upper.cells[at-1]
	if isNumbered(left.text) || m.headsTimes(left.text) && m.headsTimes(lower.at(left.column).text) {
		return tidy(left.text)
	}
	return ""
}

func isNumbered(text string) bool { return newHeading(cell{text: text}).number != unnumbered }

// joinCells returns the heading that two cells make, and whether the lower one has a part in it that is understood.
func (m *matcher) joinCells(upper, lower string) (text string, isHeading bool) {
	both := strings.TrimSpace(upper + " " + lower)
	over := parseTitle(upper)
	_, onlyUnit := parseUnit(wordsOf(lower))
	switch {
	case upper == lower: // one cell, merged downwards
		return upper, true
	case onlyUnit && upper != "" && m.headsTimes(upper):
		return both, false // see takeUnitsRow
	case upper != "" && over.note == "" && m.columnHeaded(both) != nil:
		return both, true
	case m.headsTimes(lower) && over.unit != unit{} && parseTitle(lower).unit == unit{}:
		return lower + " (" + over.unitText() + ")", true
	case m.columnHeaded(lower) != nil && (m.columnHeaded(upper) == nil || m.headsTimes(lower) || isNumbered(upper)):
		return lower, true
	case over.note != "" || m.columnHeaded(upper) != nil:
		return upper, false
	}
	return both, false
}

// columnHeaded returns the first column that a text may head, or nil.
func (m *matcher) columnHeaded(text string) *Column {
	h := newHeading(cell{text: text})
	for i := range m.Columns {
		if _, ok := m.claimOf(i, h, m.Wide != nil && m.Columns[i].Repeats); ok {
			return &m.Columns[i]
		}
	}
	return nil
}

func (m *matcher) headsTimes(text string) bool {
	column := m.columnHeaded(text)
	return column != nil && column.Kind == OfLengths
}
