package input

import "slices"

// Form describes one kind of table, such as a shop's orders.
type Form struct {
	Key     string   // the key that names the table in a YAML file
	Sheets  []string // what else a workbook may call its sheet
	Columns []Column // an earlier one has the first claim on a heading
	// AnyOf names optional columns of which the table needs at least one.
	AnyOf []string
	// Telling names optional columns. Of several sheets that would do, one with all of them is meant.
	Telling    []string
	MayBeEmpty bool
	Wide       *Wide
	Matrix     *Matrix
}

// Wide lets a row hold several records side by side, as in "machine 1, time 1, machine 2, time 2".
type Wide struct {
	Lead   string // the column that every record has
	Number string // the column that numbers the records, if they stand one to a row; it may be empty
}

// Matrix lets the values of one column stand in the header, each above its values of another.
type Matrix struct {
	Across, Values string
	// Known holds the values of Across. If it is nil, any heading above lengths of time is one.
	Known  *Names
	Unlike []string // words that such a heading does not have
	// Down, if not empty, is the column that may stand just left of the matrix without a heading.
	Down string
}

// Column describes one column of a table.
type Column struct {
	Name    string
	Aliases []string // other headings for it, the best first
	Guesses []string // headings that are taken only for want of a better one, with a warning
	Kind    Kind

	Optional bool
	Guarded  bool // it is optional, but a heading that looks like a slip for it is a mistake
	Carried  bool // an empty cell repeats the one above it
	OnCard   bool // one value for all rows may stand above the header, as in "Order: WO-7"
	Repeats  bool // each record of a wide row, or of a matrix, has its own
	ForLot   bool // its times are not for each piece, even if the row's unit is

	Unread string // if not empty, why the column is only pointed out, not read
	Known  *Names // the names that it should hold, which can settle the code page
	// Fits, if not nil, tells by the cells whether a heading means this column.
	Fits func(Sample) bool
}

// Kind is what a column holds.
type Kind int

// The kinds of column.
const (
	OfNumbers Kind = iota
	OfLengths
	OfMoments
	OfNames
	OfLists  // several names to a cell
	OfLabels // for people to read: a row with nothing else is no record
	OfQuantities
)

func (k Kind) isTime() bool { return k == OfLengths || k == OfMoments }

func (k Kind) isText() bool { return k == OfNames || k == OfLists || k == OfLabels }

func (k Kind) makesARecord() bool { return k != OfLabels && k != OfQuantities }

// Sample is a column that may or may not be the one that its heading suggests.
type Sample struct {
	Exact, Guessed bool     // its heading is the column's name, or one of its guesses
	Note           string   // what its heading has in brackets
	Cells          []string // those that are not empty
	// Beside returns the cells of a column that has its heading already.
	Beside func(column string) []string
	// Offered counts the headings that may be those of a column, whatever their cells.
	Offered func(column string) int
}

func (f Form) indexOf(name string) int {
	return slices.IndexFunc(f.Columns, func(c Column) bool { return c.Name == name })
}

// Column returns the form's column of a name, or nil.
func (f Form) Column(name string) *Column {
	if i := f.indexOf(name); i >= 0 {
		return &f.Columns[i]
	}
	return nil
}
