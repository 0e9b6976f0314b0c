package input

import (
	"cmp"
	"slices"
)

const (
	// headerRows is how far down a table its header is looked for.
	headerRows = 50
	// headerCells is how many of a row's cells may be headings: room for two for each machine of the largest shop.
	headerCells = 2048
)

// The ranks of a heading that the YAML file maps, and of a column's own name. Aliases and guesses follow.
const (
	mapped = iota
	exact
)

// matcher finds a form's columns among the cells of a header.
type matcher struct {
	Form
	hints *hints
	ranks []map[string]int // for each column, by a title's key
}

func (d *Document) newMatcher(form Form) *matcher {
	m := &matcher{Form: form, hints: &d.hints}
	for _, column := range form.Columns {
		ranks := map[string]int{}
		for i, name := range slices.Backward(slices.Concat([]string{column.Name}, column.Aliases, column.Guesses)) {
			ranks[LettersAndDigits(name)] = exact + i
		}
		m.ranks = append(m.ranks, ranks)
	}
	return m
}

// claim is a heading that may be that of some column.
type claim struct {
	*heading
	rank   int
	number int  // of its record in a wide row
	unit   unit // that the heading or the YAML file gives
	choice *columnChoice
}

// claimOf returns the claim of column i on a heading, which may be numbered if the row is wide.
func (m *matcher) claimOf(i int, h *heading, wide bool) (claim, bool) {
	c, ok := m.claimByTitle(i, h.title)
	c.number = unnumbered
	if !ok && wide && h.number != unnumbered {
		c, ok = m.claimByTitle(i, h.plain)
		c.number = h.number
	}
	c.heading = h
	return c, ok
}

func (m *matcher) claimByTitle(i int, t title) (best claim, found bool) {
	column := m.Columns[i]
	for _, choice := range m.hints.columns {
		if !choice.names(t) {
			continue
		}
		if choice.column == column.Name {
			return claim{rank: mapped, unit: choice.title.unit.or(t.unit), choice: choice}, true
		}
		found = found || m.Column(choice.column) != nil
	}
	if found { // it is mapped to another column
		return claim{}, false
	}
	for _, key := range t.keys(column.Kind) {
		if rank, ok := m.ranks[i][key]; ok && (!found || rank < best.rank) {
			best = claim{rank: rank, unit: t.unit}
			found = true
		}
	}
	return best, found
}

// claims returns those of column i on the headings that are still free, the best first.
func (m *matcher) claims(i int, l *layout, wide bool) (claims []claim) {
	column := &m.Columns[i]
	for _, h := range l.headings {
		if !h.isFree() {
			continue
		}
		if c, ok := m.claimOf(i, h, wide); ok && (c.rank == mapped || m.fits(l, column, c)) {
			claims = append(claims, c)
		}
	}
	slices.SortStableFunc(claims, func(a, b claim) int { return cmp.Compare(a.rank, b.rank) })
	return claims
}

func (m *matcher) fits(l *layout, column *Column, c claim) bool {
	if column.Fits == nil || l.body == nil {
		return true
	}
	return column.Fits(Sample{
		Exact:   c.rank == exact,
		Guessed: c.isGuess(column),
		Note:    c.title.note,
		Cells:   l.textsAt(c.at),
		Beside: func(name string) []string {
			if h := l.shared[name]; h != nil {
				return l.textsAt(h.at)
			}
			return nil
		},
		Offered: func(name string) int { return len(m.offersFor(name, l)) },
	})
}

// offersFor returns the claims of a column on the headings that are still free, whatever their cells.
func (m *matcher) offersFor(name string, l *layout) []claim {
	return m.claims(m.indexOf(name), &layout{headings: l.headings}, false)
}

func (c claim) isGuess(column *Column) bool { return c.rank > exact+len(column.Aliases) }

// findHeader returns the row that heads the most columns, by the best names, and how many they are.
func (m *matcher) findHeader(g grid) (index, most int) {
	bestRanks := 0
	for i, r := range g.rows[:min(len(g.rows), headerRows)] {
		found, ranks := m.survey(m.newLayout(r, nil))
		if found > most || found == most && ranks < bestRanks {
			index = i
			most = found
			bestRanks = ranks
		}
	}
	return index, most
}

// survey counts the columns that a row could head, and sums their ranks.
func (m *matcher) survey(l *layout) (found, ranks int) {
	for i := range m.Columns {
		column := &m.Columns[i]
		if claims := m.claims(i, l, m.Wide != nil && column.Repeats); len(claims) > 0 {
			claims[0].column = column
			found++
			ranks += claims[0].rank
		}
	}
	if m.Matrix != nil && m.Matrix.isHeadedBy(l.headings) {
		found += 2 // those across it and of its values
	}
	return found, ranks
}

// layOut returns the layout under a header: plain or wide, or as a matrix if only that has all the columns.
func (m *matcher) layOut(header row, body []row) *layout {
	l := m.newLayout(header, body)
	wide := m.isWide(l)
	for i := range m.Columns {
		if column := &m.Columns[i]; wide && column.Repeats {
			l.takeRepeated(column, m.claims(i, l, true))
		} else {
			l.takeBest(column, m.claims(i, l, false))
		}
	}
	if len(m.missing(l)) == 0 || m.Matrix == nil {
		return l
	}
	if m.Matrix.Known == nil && (l.shared[m.Matrix.Across] != nil || slices.ContainsFunc(m.AnyOf, l.has) || l.has(m.Matrix.Values)) {
		return l // more likely a plain table with a heading that is not known
	}
	if matrix := m.layOutMatrix(header, body); len(m.missing(matrix)) == 0 {
		return matrix
	}
	return l
}

func (m *matcher) newLayout(header row, body []row) *layout {
	l := &layout{header: header, body: body, shared: record{}, records: map[int]record{}}
	for _, c := range header.cells[:min(len(header.cells), headerCells)] {
		h := newHeading(c)
		h.ignored = slices.ContainsFunc(m.hints.ignored, func(choice *columnChoice) bool { return choice.names(h.title) })
		l.headings = append(l.headings, h)
	}
	return l
}

// missing returns the columns that the table needs and the layout lacks.
func (m *matcher) missing(l *layout) (names []string) {
	for _, column := range m.Columns {
		if !column.Optional && column.Unread == "" && !l.has(column.Name) {
			names = append(names, column.Name)
		}
	}
	if len(m.AnyOf) > 0 && !slices.ContainsFunc(m.AnyOf, l.has) {
		names = append(names, m.AnyOf[0])
	}
	return names
}
