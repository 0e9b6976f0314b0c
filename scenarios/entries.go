package scenarios

import (
	"iter"
	"slices"

	"github.com/parley/parley/internal/input"
)

// entry is what a file says about one job or machine.
type entry struct {
	name input.Value
	input.Fields
}

// readEntries reads a mapping from names to fields, or the table that v names
// instead. The first column holds the names, and the others are the fields.
func readEntries(doc *input.Document, v input.Value, form input.Form) []entry {
	doc.Expect(form)
	defer doc.FinishTables()
	columns := form.Columns
	if v.IsScalar() {
		return tableEntries(v.Table(form).Rows(), columns[0].Name)
	}
	var keys []string
	for _, column := range columns[1:] {
		keys = append(keys, column.Name)
	}
	var entries []entry
	for _, pair := range v.Pairs() {
		entries = append(entries, entry{pair.Key, pair.Value.Fields(keys...)})
	}
	for _, column := range columns {
		warnIfUnread(entries, column)
	}
	return entries
}

// warnIfUnread does for a mapping what a table does for its heading: it warns once.
func warnIfUnread(entries []entry, column input.Column) {
	first := slices.IndexFunc(entries, func(e entry) bool { return e.Get(column.Name).Present() })
	if column.Unread != "" && first >= 0 {
		entries[first].Get(column.Name).Warnf("%s is not read, since %s", column.Name, column.Unread)
	}
}

func tableEntries(rows iter.Seq[input.Fields], nameColumn string) []entry {
	var entries []entry
	lines := map[string]int{}
	for row := range rows {
		name := row.Need(nameColumn)
		if line, repeated := lines[name.Spelling()]; repeated {
			name.Errorf("%s %s is given twice, first in row %d", nameColumn, input.Quote(name.Spelling()), line)
		} else {
			lines[name.Spelling()] = name.Line()
		}
		entries = append(entries, entry{name, row})
	}
	return entries
}
