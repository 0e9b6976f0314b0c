package input

import (
	"maps"
	"slices"
	"strings"
)

// heading is the cell at the top of a column.
type heading struct {
	at      int // its column in the grid
	text    string
	title   title
	plain   title // without its number
	number  int
	ignored bool // by the YAML file's wish

	// These are known once a column has taken it.
	column *Column
	taken  claim
	twin   *heading // another with as good a claim
	value  string   // of each of its rows, if it heads part of a matrix

	// These are known once the table is read.
	cell      Value
	unit      unit
	unitsIn   *heading // the column that gives each row's unit
	timeIn    *heading // the column that gives each date its time of day
	unitsVary bool     // its cells or their rows give units
	least     float64  // roughly, the smallest number above 0 in the column
}

func newHeading(c cell) *heading {
	h := &heading{at: c.column, text: tidy(c.text)}
	h.title = parseTitle(h.text)
	h.plain, h.number = h.title.withoutNumber()
	return h
}

// record holds the headings of one record of a row, by column name.
type record map[string]*heading

// layout says which columns of a grid hold what.
type layout struct {
	header   row
	body     []row // nil while the header is being looked for
	headings []*heading
	shared   record
	records  map[int]record // of a wide row or a matrix, by their numbers
	isMatrix bool
	card     []cardEntry
}

// placeholders stand for nothing where a value may be left out.
var placeholders = []string{"-", "--", "–", "—", "n/a", "N/A", "none", "None"}

func isPlaceholder(text string) bool { return slices.Contains(placeholders, strings.TrimSpace(text)) }

// below returns the heading's cell in a row.
func (h *heading) below(r row) cell {
	c := r.at(h.at)
	mayBeLeftOut := h.column != nil && h.column.Optional && h.column.Kind != OfNames
	if (mayBeLeftOut || h.taken.number != unnumbered) && isPlaceholder(c.text) {
		return cell{column: h.at}
	}
	if h.timeIn != nil {
		return c.withTimeOfDay(r.at(h.timeIn.at))
	}
	return c
}

func (h *heading) isFree() bool { return h.column == nil && !h.ignored }

func (h *heading) isRead() bool { return h.column != nil && h.column.Unread == "" }

func (l *layout) has(name string) bool {
	return slices.ContainsFunc(l.headings, func(h *heading) bool { return h.isRead() && h.column.Name == name }) ||
		len(l.records) > 0 && l.records[l.numbers()[0]][name] != nil ||
		slices.ContainsFunc(l.card, func(e cardEntry) bool { return e.column == name })
}

func (l *layout) numbers() []int { return slices.Sorted(maps.Keys(l.records)) }

// read returns the headings whose columns are read, from left to right.
func (l *layout) read() []*heading {
	return slices.DeleteFunc(slices.Clone(l.headings), func(h *heading) bool { return !h.isRead() })
}

// textsAt returns the cells of a column that are not empty.
func (l *layout) textsAt(column int) (texts []string) {
	for _, r := range l.body {
		if text := r.at(column).text; text != "" && !isPlaceholder(text) {
			if texts == nil {
				texts = make([]string, 0, len(l.body))
			}
			texts = append(texts, tidy(text))
		}
	}
	return texts
}

// headingAt returns a column's heading, which it adds if the header is empty there.
func (l *layout) headingAt(column int) *heading {
	i, found := slices.BinarySearchFunc(l.headings, column, func(h *heading, column int) int { return h.at - column })
	if !found {
		l.headings = slices.Insert(l.headings, i, &heading{at: column})
	}
	return l.headings[i]
}

// takeBest gives a column that every record of a row shares the first of its claims.
func (l *layout) takeBest(column *Column, claims []claim) {
	if len(claims) == 0 {
		return
	}
	l.shared.take(column, claims[0])
	if len(claims) > 1 && claims[1].rank == claims[0].rank && column.Kind.makesARecord() {
		claims[0].twin = claims[1].heading
	}
}

func (r record) take(column *Column, c claim) {
	c.column = column
	c.taken = c
	c.heading.unit = c.unit
	if column.Unread == "" {
		r[column.Name] = c.heading
	}
}
