package input

import (
	"slices"
	"strings"
	"unicode"

	"github.com/agnivade/levenshtein"
)

// headerRows is how far down a table its header is looked for.
const headerRows = 50

// heading is the cell at the top of a column.
type heading struct {
	cell  Value
	note  string  // what it has in brackets, such as a unit
	least float64 // roughly, the smallest number above 0 in the column
}

func (h *heading) below(r row) cell { return r.at(h.cell.node.Column) }

func (h *heading) see(text string) {
	number, ok := parseNumber(strings.ReplaceAll(strings.TrimSpace(text), ",", "."))
	if ok && number > 0 && (h.least == 0 || number < h.least) {
		h.least = number
	}
}

// splitHeading reduces " Due_Date (h)" to "duedate" and "h".
func splitHeading(text string) (name, note string) {
	name = strings.ToLower(untypeset(text))
	if i := strings.IndexAny(name, "(["); i >= 0 {
		name, note = name[:i], name[i:]
	}
	return lettersAndDigits(name), lettersAndDigits(note)
}

func lettersAndDigits(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return r
		}
		return -1
	}, text)
}

// find returns the cells that head the column: by its name, or failing that by an alias.
func (c Column) find(r row) []cell {
	var named, aliased []cell
	for _, candidate := range r.cells {
		switch name, _ := splitHeading(candidate.text); {
		case name == lettersAndDigits(c.Name):
			named = append(named, candidate)
		case slices.ContainsFunc(c.Aliases, func(alias string) bool { return lettersAndDigits(alias) == name }):
			aliased = append(aliased, candidate)
		}
	}
	if len(named) > 0 {
		return named
	}
	return aliased
}

// findHeader returns the first of the rows that head the most columns, and how many they are.
func (g grid) findHeader(columns []Column) (index, most int) {
	for i, r := range g.rows[:min(len(g.rows), headerRows)] {
		found := 0
		for _, column := range columns {
			found += min(len(column.find(r)), 1)
		}
		if found > most {
			index, most = i, found
		}
	}
	return index, most
}

// readHeader fills in the table's headings, and reports whether the rows can be read.
func (v Value) readHeader(header row, columns []Column) bool {
	headings := map[string]*heading{}
	var missing []string
	for _, column := range columns {
		switch cells := column.find(header); {
		case column.Unread != "":
			for _, c := range cells {
				v.cell(header, c, column.Name).Warnf("column %s is not read, since %s", Quote(c.text), column.Unread)
			}
		case len(cells) > 0:
			_, note := splitHeading(cells[0].text)
			headings[column.Name] = &heading{cell: v.cell(header, cells[0], column.Name), note: note}
			if len(cells) > 1 {
				v.cell(header, cells[1], column.Name).Errorf("column %s is given twice, first as column %s", column.Name, columnName(cells[0].column))
			}
		case column.Optional:
			v.checkNotMisspelt(header, column.Name, columns)
		default:
			missing = append(missing, column.Name)
		}
	}
	if len(missing) > 0 {
		v.row(header).Errorf("the table has no column headed %s", strings.Join(missing, ", "))
	}
	v.file.table.headings = headings
	return len(missing) == 0
}

// checkNotMisspelt keeps an optional column from being passed over as an extra one.
func (v Value) checkNotMisspelt(header row, column string, all []Column) {
	for _, c := range header.cells {
		switch name, _ := splitHeading(c.text); {
		case slices.ContainsFunc(all, func(other Column) bool { return lettersAndDigits(other.Name) == name }):
		case len(name) <= len(column)+2 && levenshtein.ComputeDistance(name, column) <= len(column)/3 && name[0] == column[0]:
			v.cell(header, c, column).Errorf("unknown column %s (did you mean %q?)", Quote(c.text), column)
		case strings.Contains(name, column):
			v.cell(header, c, column).Warnf("column %s is not read; head it %q if it should be", Quote(c.text), column)
		}
	}
}
