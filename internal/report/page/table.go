package page

// Table is a [Block] of rows, each headed by its first cell.
type Table struct {
	Columns []Column
	Rows    [][]Cell // each as long as Columns
	Footer  []Cell   // an optional last row that sums up
	Caption string
	// Stacked keeps the first two columns side by side on a narrow screen, and sets the others below them.
	Stacked bool
}

// Column heads a table's column.
type Column struct {
	Title  string
	Number bool // set flush right
	Chosen bool // picked out from the others
}

// Cell is a table's entry.
type Cell struct {
	Text  string
	Note  string // smaller, under the text
	Tone  Tone
	Shade float64 // strength of the background, from 0 to 1
	Meter *Meter  // a bar before the text
}

// Meter is a bar that is filled to a share, from 0 to 1.
type Meter struct{ Share float64 }

// Render implements [Block].
func (t Table) Render() (Fragment, error) {
	type entry struct {
		Cell
		Column
		Stacked bool
	}
	entries := func(cells []Cell) []entry {
		row := make([]entry, min(len(cells), len(t.Columns)))
		for c := range row {
			row[c] = entry{cells[c], t.Columns[c], t.Stacked}
		}
		return row
	}
	view := struct {
		Table
		Body [][]entry
		Foot []entry
	}{Table: t, Foot: entries(t.Footer)}
	for _, cells := range t.Rows {
		view.Body = append(view.Body, entries(cells))
	}
	html, err := Execute(templates, "table", view)
	return Fragment{HTML: html}, err
}
