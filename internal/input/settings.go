package input

import (
	"fmt"
	"slices"
)

// Settings reads the sheet of a workbook that has a key in each row, with its value to its right.
// The form's columns are the keys. There are none if the workbook has no such sheet.
func (v Value) Settings(form Form) Fields {
	settings := Fields{values: map[string]Value{}}
	if !v.HasSheetFor(form) {
		return settings
	}
	file := v.openTables()
	m := v.doc.newMatcher(form)
	g, isChosen, err := v.doc.chosenSheet(file.sheets, m)
	if err != nil {
		v.doc.recordFault(file.path, err)
		return settings
	}
	if named := slices.IndexFunc(file.sheets, form.isNameOf); named >= 0 && (!isChosen || !v.doc.hints.sheets[form.Key].Present()) {
		g = file.sheets[named]
	}
	file.used[g.sheet] = true
	t := v.doc.newTable(file, g)
	use := Use{Table: t.whole.file.name}
	for i, r := range g.rows {
		key := parseTitle(r.cells[0].text).whole
		column := slices.IndexFunc(m.ranks, func(ranks map[string]int) bool { return ranks[key] > 0 })
		switch {
		case i == 0 && slices.Contains(settingsHeadings, key):
		case column < 0 || len(r.cells) < 2:
			t.passOver(r, "with no setting")
		default:
			name := form.Columns[column].Name
			value := t.whole.cell(r, r.cells[1], name)
			if first := settings.values[name]; first.Present() {
				value.Errorf("%s is given twice, first in row %d", name, first.Line())
			}
			if len(r.cells) > 2 {
				t.whole.cell(r, r.cells[2], name).LeaveOutf("%s, beside the value of %s", Quote(r.cells[2].text), name)
			}
			settings.values[name] = value
			use.Columns = append(use.Columns, fmt.Sprintf("%s in row %d", name, r.line))
		}
	}
	v.doc.uses = append(v.doc.uses, use)
	t.reportPassedRows()
	return settings
}

// settingsHeadings may stand above the keys.
var settingsHeadings = []string{"setting", "settings", "key", "name", "parameter", "option"}
