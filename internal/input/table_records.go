package input

import (
	"iter"
	"maps"
)

// Rows yields the records, with the columns' names for keys. It makes values
// only on demand, so that a reader that meets a limit can stop early.
func (t *Table) Rows() iter.Seq[Fields] {
	return func(yield func(Fields) bool) {
		above := map[*heading]Value{}
		for _, r := range t.body {
			for _, records := range t.recordsIn(r) {
				if !yield(t.fieldsOf(r, records, above)) {
					return
				}
			}
		}
	}
}

func (t *Table) fieldsOf(r row, records []record, above map[*heading]Value) Fields {
	fields := Fields{Value: t.whole.row(r), values: make(map[string]Value, len(t.shared))}
	maps.Copy(fields.values, t.fromCard)
	for _, own := range records {
		for name, h := range own {
			v := t.valueAt(fields.Value, h, name)
			if above[h].Present() && (h.column.Carried && v.IsNull() || isDitto(v)) {
				v = above[h]
			}
			above[h] = v
			fields.values[name] = v
		}
	}
	return fields
}

func (t *Table) valueAt(inRow Value, h *heading, label string) Value {
	if h.value != "" {
		return t.whole.cell(t.header, cell{text: h.value, column: h.at}, label)
	}
	return inRow.cell(*inRow.cells, h.below(*inRow.cells), label)
}

// Cells yields the values of one column that are not empty.
func (t *Table) Cells(column string) iter.Seq[Value] {
	return func(yield func(Value) bool) {
		for _, r := range t.body {
			inRow := t.whole.row(r)
			for _, records := range t.recordsIn(r) {
				for _, own := range records {
					if own[column] == nil {
						continue
					}
					if v := t.valueAt(inRow, own[column], column); !v.IsNull() && !isDitto(v) && !yield(v) {
						return
					}
				}
			}
		}
	}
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
