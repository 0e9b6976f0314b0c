package input

import (
	"regexp"
	"slices"
	"strings"
)

// unitColumn is what "columns:" calls a column that gives each row's unit of time.
var unitColumn = Column{Name: "unit", Kind: OfLabels}

// unitWords mark the heading of such a column, as in "Setup time UoM".
var unitWords = []string{"unit", "units", "uom", "um", "einheit", "zeiteinheit", "unité", "unidad", "timeunit"}

// basisWords end the heading of such a column too, as in "Run method".
var basisWords = []string{"basis", "method", "format", "per"}

// findUnitColumns links each column of times with the one that gives its units. That is one named for
// it, such as "Setup unit"; or the only one that is named for none; or else the one just to its right.
func (t *Table) findUnitColumns() {
	times := slices.DeleteFunc(t.read(), func(h *heading) bool { return h.column.Kind != OfLengths })
	var general []*heading
	for _, h := range t.headings {
		subject, isUnits := t.subjectOfUnits(h)
		switch owner := t.timeNamed(subject); {
		case !isUnits:
		case subject == "" || subject == "time":
			general = append(general, h)
		case owner != nil:
			owner.takeUnitsFrom(h)
		}
	}
	for _, h := range times {
		next := t.headingAt(h.at + 1)
		_, isUnits := t.subjectOfUnits(next)
		switch {
		case h.unitsIn != nil:
		case len(general) == 1:
			// A heading's own unit stands, unless the column of units could then mean no other.
			if h.unit.length == 0 || !slices.ContainsFunc(times, func(other *heading) bool { return other.unit.length == 0 }) {
				h.takeUnitsFrom(general[0])
			}
		case isUnits || next.isFree() && holdsOnlyUnits(t.textsAt(next.at)):
			h.takeUnitsFrom(next)
		}
		t.warnOfMetres(h.unitsIn)
	}
}

// warnOfMetres doubts a column with a plain heading such as "Unit" and nothing but "m" in it.
func (t *Table) warnOfMetres(units *heading) {
	if units == nil || len(units.title.words) != 1 {
		return
	}
	if !slices.ContainsFunc(t.textsAt(units.at), func(text string) bool { return !strings.EqualFold(text, "m") }) {
		units.cell.Warnf(`"m" is read as minutes; if it is metres, add "ignore: [%s]" to %s`, units.text, t.whole.doc.file.name)
	}
}

func (h *heading) takeUnitsFrom(units *heading) {
	units.column = &unitColumn
	h.unitsIn = units
	h.unitsVary = true
}

// subjectOfUnits returns "setup" for a column of units of time that is headed "Setup unit".
// A plain "Unit" may as well count pieces or metres, so its cells decide.
func (t *Table) subjectOfUnits(h *heading) (subject string, isUnits bool) {
	if !h.isFree() {
		return "", false
	}
	for _, choice := range t.whole.doc.hints.columns {
		if choice.column == unitColumn.Name && choice.names(h.title) {
			choice.met = true
			return "", true
		}
	}
	at := slices.IndexFunc(h.title.words, func(word string) bool { return slices.Contains(unitWords, word) })
	last := len(h.title.words) - 1
	isBasis := at < 0 && last >= 0 && slices.Contains(basisWords, h.title.words[last])
	if isBasis {
		at = last
	}
	if at < 0 {
		return "", false
	}
	subject = strings.Join(h.title.words[:at], "")
	cells := t.textsAt(h.at)
	if isBasis {
		return subject, len(cells) > 0 && !slices.ContainsFunc(cells, func(text string) bool {
			_, ok := parseUnitCell(text)
			return !ok || len(text) == 1 // S and M may be sizes
		})
	}
	followsTimes := slices.ContainsFunc(t.read(), func(left *heading) bool { return left.at == h.at-1 && left.column.Kind == OfLengths })
	return subject, len(cells) > 0 && strings.HasSuffix(subject, "time") || slices.ContainsFunc(cells, func(text string) bool {
		_, ok := parseUnit(wordsOf(text))
		return ok && (followsTimes || !strings.EqualFold(text, "m")) && !slices.Contains(pieceWords, strings.ToLower(text))
	})
}

// parseUnitCell also reads "piece" and "lot", as under the heading "Per".
func parseUnitCell(text string) (unit, bool) {
	words := wordsOf(text)
	if u, ok := parseUnit(words); ok {
		return u, true
	}
	b, ok := parseBasis(append([]string{"per"}, words...))
	return unit{basis: b}, ok && len(words) > 0 && !isNumber(text)
}

// timeNamed returns the heading of the times that go by a name, in a table with one record to a row.
func (t *Table) timeNamed(name string) *heading {
	for i, column := range t.matcher.Columns {
		h := t.shared[column.Name]
		if h == nil || column.Kind != OfLengths {
			continue
		}
		if _, ok := t.matcher.ranks[i][name]; ok || name == h.title.stem || name+"time" == h.title.stem {
			return h
		}
	}
	return nil
}

// holdsOnlyUnits wants minutes or hours spelled out once, since S, M and H may be sizes or priorities.
func holdsOnlyUnits(texts []string) (spelledOut bool) {
	for _, text := range texts {
		u, ok := parseUnit(wordsOf(text))
		if !ok {
			return false
		}
		spelledOut = spelledOut || len(text) > 1 && u.length > 0 && u.length < Day
	}
	return spelledOut
}

// takeUnitsRow reads the row below the header if it gives the columns' units, and reports whether it does.
func (t *Table) takeUnitsRow(r row) bool {
	units := map[*heading]unit{}
	counts := false
	for _, h := range t.read() {
		text := h.below(r).text
		words := wordsOf(text)
		u, isUnit := parseUnit(words)
		switch {
		case isUnit && h.column.Kind.isTime():
			units[h] = u
		case !h.column.Kind.isText() && strings.ContainsAny(text, "0123456789"):
			return false
		case h.column.Kind == OfQuantities && len(words) == 1:
			counts = slices.Contains(pieceWords, words[0])
		}
	}
	for h, u := range units {
		if u.contradicts(h.unit) {
			t.whole.cell(r, h.below(r), h.column.Name).Errorf("unit %s differs from that of the heading %s", Quote(h.below(r).text), Quote(h.text))
		}
		h.unit = h.unit.or(u)
	}
	return len(units) > 0 || counts
}

// unitNote matches a remark such as "All times are in minutes" or "Time unit: min", in lower case.
var unitNote = regexp.MustCompile(`\b(?:(?:times|durations|zeiten)(?: are)?(?: given| shown)? in|time units?:?) (\pL+)`)

// passOverRemark notes the unit that a title or a footnote gives the table's times, or else that it is not used.
func (t *Table) passOverRemark(r row, reason string) {
	var words []string
	for _, c := range r.cells {
		words = append(words, c.text)
	}
	m := unitNote.FindStringSubmatch(plainWords(strings.Join(words, " ")))
	if m == nil || lengthOfWord[m[1]] == 0 || t.noted.length > 0 {
		t.passOver(r, reason)
		return
	}
	t.noted.length = lengthOfWord[m[1]]
	t.whole.row(r).Warnf("times without a unit are read in %s, as this row says", unitName(t.noted.length))
}

// takeNotedUnit gives the unit of a title or a footnote to the times that have no other.
func (t *Table) takeNotedUnit() {
	for _, h := range t.read() {
		if h.column.Kind == OfLengths && h.unitsIn == nil {
			h.unit = h.unit.or(t.noted)
		}
	}
}

// unitAround returns the unit that a cell's format, row or column gives it.
func (v Value) unitAround() unit {
	if !v.InTable() {
		return unit{}
	}
	h := v.heading()
	shown := unit{length: v.cells.at(h.at).shown}
	if h.unitsIn == nil || h.unitsIn.below(*v.cells).text == "" {
		return shown.or(h.unit)
	}
	given := v.cell(*v.cells, h.unitsIn.below(*v.cells), "the unit")
	u, ok := parseUnitCell(given.Text())
	if h.column.ForLot {
		u.basis = basis{}
	}
	switch {
	case !ok:
		given.Errorf("%s is no unit of time, such as min, h or min/pc", Quote(given.Text()))
	case u.contradicts(h.unit):
		given.Errorf("unit %s differs from that of the column %s", Quote(given.Text()), Quote(h.text))
	}
	return shown.or(u).or(h.unit)
}
