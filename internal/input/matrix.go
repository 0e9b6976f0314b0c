package input

import (
	"regexp"
	"slices"
	"strings"
)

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
