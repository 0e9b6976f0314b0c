package input

import (
	"slices"
	"strings"
)

// cardEntry is a value for all rows that stands above the header, as on the routing card of one order.
type cardEntry struct {
	column string
	row    row
	value  cell
	cells  int // how many it takes, with its label
}

// readCard looks above the header for the columns that may stand there. It does so only if the rows do not
// say whose they are, since above a list of orders "Customer: All" is a report's filter.
func (m *matcher) readCard(l *layout, above []row) {
	if first := &m.Columns[0]; l.shared[first.Name] != nil && !l.shared[first.Name].taken.isGuess(first) {
		return
	}
	for i, column := range m.Columns {
		if !column.OnCard || l.has(column.Name) {
			continue
		}
		var best *claim
		var entry cardEntry
		for _, r := range above {
			for at := range r.cells[:min(len(r.cells), headerCells)] {
				label, e := entryAt(r, at)
				if e.cells == 0 {
					continue
				}
				if c, ok := m.claimByTitle(i, parseTitle(label)); ok && (best == nil || c.rank < best.rank) {
					best = &c
					entry = e
				}
			}
		}
		if best != nil {
			entry.column = column.Name
			l.card = append(l.card, entry)
		}
	}
}

// entryAt reads "Order: WO-7" from one cell or from two. A row of just two needs no colon.
func entryAt(r row, at int) (label string, e cardEntry) {
	c := r.cells[at]
	label, value, hasColon := strings.Cut(c.text, ":")
	switch {
	case strings.TrimSpace(value) != "":
		return label, cardEntry{row: r, value: cell{text: value, column: c.column}, cells: 1}
	case at+1 < len(r.cells) && (hasColon || len(r.cells) == 2) && !strings.Contains(r.cells[at+1].text, ":"):
		return label, cardEntry{row: r, value: r.cells[at+1], cells: 2}
	}
	return "", cardEntry{}
}

// takeRowsAbove says what was taken from the rows above the header, and names those that hold more.
func (t *Table) takeRowsAbove(above []row) {
	t.fromCard = map[string]Value{}
	for _, r := range above {
		var used []int
		for _, e := range t.card {
			if e.row.line != r.line {
				continue
			}
			v := t.whole.cell(r, e.value, e.column)
			v.Warnf("%s is taken for the %s of all rows", Quote(v.Spelling()), e.column)
			t.fromCard[e.column] = v
			used = append(used, e.value.column, e.value.column+1-e.cells)
		}
		if slices.ContainsFunc(r.cells, func(c cell) bool { return !slices.Contains(used, c.column) }) {
			t.passOverRemark(r, "above the header")
		}
	}
}
