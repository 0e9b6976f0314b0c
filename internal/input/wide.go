package input

import (
	"regexp"
	"slices"
	"strings"
)

// isWide reports whether a header has several records side by side. Beside a
// plain lead column and a record's own number, "Machine 2" is just a further column.
func (m *matcher) isWide(l *layout) bool {
	if m.Wide == nil {
		return false
	}
	claimsOf := func(name string) []claim {
		if name == "" {
			return nil
		}
		return m.claims(m.indexOf(name), l, true)
	}
	leads := claimsOf(m.Wide.Lead)
	plain := plainAmong(leads)
	switch {
	case len(leads) == 0:
		return false
	case len(plain) == 0 || plain[0].rank > leads[0].rank:
		return true
	}
	return len(leads) > 1 && leads[1].rank == leads[0].rank && len(plainAmong(claimsOf(m.Wide.Number))) != 1
}

func plainAmong(claims []claim) []claim {
	return slices.DeleteFunc(slices.Clone(claims), func(c claim) bool { return c.number != unnumbered })
}

// takeRepeated shares a column's claims out among a wide row's records. Headings without a
// number count from 1, or come just before those with one, as in "time, time 2".
func (l *layout) takeRepeated(column *Column, claims []claim) {
	if len(claims) == 0 {
		return
	}
	numbered := slices.DeleteFunc(slices.Clone(claims), func(c claim) bool { return c.number == unnumbered })
	plain := slices.DeleteFunc(plainAmong(claims), func(c claim) bool {
		return c.rank != claims[0].rank || len(numbered) > 0 && c.rank != numbered[0].rank
	})
	if len(numbered) == 0 && len(plain) == 1 {
		l.shared.take(column, plain[0])
		return
	}
	next := 1
	if len(numbered) > 0 {
		next = slices.MinFunc(numbered, func(a, b claim) int { return a.number - b.number }).number - len(plain)
	}
	for i := range plain {
		plain[i].number = max(0, next+i)
	}
	for _, c := range slices.Concat(plain, numbered) {
		if l.records[c.number] == nil {
			l.records[c.number] = record{}
		}
		if l.records[c.number][column.Name] == nil {
			l.records[c.number].take(column, c)
		}
	}
}

// layOutMatrix makes a record of each heading that the matrix accepts.
func (m *matcher) layOutMatrix(header row, body []row) *layout {
	l := m.newLayout(header, body)
	l.isMatrix = true
	for i, column := range m.Columns {
		if column.Name != m.Matrix.Across && column.Name != m.Matrix.Values {
			l.takeBest(&m.Columns[i], m.claims(i, l, false))
		}
	}
	for _, h := range l.headings {
		if !h.isFree() || !m.Matrix.accepts(h, l.textsAt(h.at)) {
			continue
		}
		across := *h
		name, u := m.Matrix.nameIn(h)
		across.value = name
		across.column = m.Column(m.Matrix.Across)
		l.records[h.at] = record{m.Matrix.Across: &across}
		l.records[h.at].take(m.Column(m.Matrix.Values), claim{heading: h, rank: exact, number: h.at, unit: u})
	}
	m.takeCorner(l)
	// One column of numbers could be anything, and so could as many as there are unknown ones.
	unknown := slices.DeleteFunc(slices.Clone(l.headings), func(h *heading) bool { return !h.isFree() || m.Matrix.isUnlike(h) })
	if m.Matrix.Known == nil && len(l.records) <= max(1, len(unknown)) {
		return m.newLayout(header, body)
	}
	return l
}

// takeCorner finds the column down a matrix's side, if that has no heading.
func (m *matcher) takeCorner(l *layout) {
	if m.Matrix.Down == "" || l.has(m.Matrix.Down) || len(l.records) == 0 || l.numbers()[0] == 1 {
		return
	}
	if h := l.headingAt(l.numbers()[0] - 1); h.isFree() && h.text == "" {
		l.shared.take(m.Column(m.Matrix.Down), claim{heading: h, rank: exact, number: unnumbered})
	}
}

// isHeadedBy reports whether a row has several known names, and no numbers as a record would.
func (m *Matrix) isHeadedBy(headings []*heading) bool {
	known := 0
	for _, h := range headings {
		switch name, _ := m.nameIn(h); {
		case m.Known == nil || IsLength(h.text):
			return false
		case h.isFree() && m.Known.Has(name):
			known++
		}
	}
	return known > 1
}

func (m *Matrix) isUnlike(h *heading) bool {
	return slices.ContainsFunc(h.title.words, func(word string) bool { return slices.Contains(m.Unlike, word) })
}

func (m *Matrix) accepts(h *heading, cells []string) bool {
	name, _ := m.nameIn(h)
	if m.Known != nil {
		return m.Known.Has(name)
	}
	return !isTotalsLabel(name) && !m.isUnlike(h) && len(cells) > 0 && !slices.ContainsFunc(cells, func(text string) bool { return !IsLength(text) })
}

// timeSuffix ends a heading such as "Cutting time" or "saw_hrs".
var timeSuffix = regexp.MustCompile(`(?i)[ _]+(?:time|hours|hrs|minutes|mins?)$`)

// nameIn splits a heading of the matrix into a name and the unit of the times below it. A known name stays whole.
func (m *Matrix) nameIn(h *heading) (name string, u unit) {
	name = h.text
	if m.Known.Has(name) {
		return name, unit{}
	}
	u = findUnit(wordsOf(h.title.note))
	if at := strings.IndexAny(name, "(["); at > 0 && u != (unit{}) {
		name = strings.TrimSpace(name[:at])
	}
	if suffix := timeSuffix.FindString(name); suffix != "" && suffix != name {
		return strings.TrimSuffix(name, suffix), u.or(findUnit(wordsOf(suffix)))
	}
	return name, u
}

// recordsIn returns the records that a row fills, each with the headings that all share.
// A row that fills none still has those.
func (t *Table) recordsIn(r row) [][]record {
	var filled [][]record
	for _, own := range t.inOrder {
		for _, h := range own {
			if h.value == "" && h.column.Kind.makesARecord() && h.below(r).text != "" {
				filled = append(filled, []record{t.shared, own})
				break
			}
		}
	}
	if len(filled) == 0 {
		return [][]record{{t.shared}}
	}
	return filled
}
