package input

import (
	"fmt"
	"slices"
	"time"
)

// maxRows leaves room for ten alternatives to each operation of the largest shop.
const maxRows = 500_000

var errTooManyCells = fmt.Errorf("the table is past the limit of %d rows or %d cells", maxRows, maxValues)

// grid is the rows of a CSV file or a worksheet that are not empty.
type grid struct {
	sheet     string
	separator rune // 0 for a worksheet
	guessed   bool // see source.guessed
	rows      []row
}

type row struct {
	line  int
	width int    // the number of fields in a CSV file's row, empty ones too
	cells []cell // those that are not empty, from left to right
}

type cell struct {
	text   string
	column int // from 1
	number bool
	shown  time.Duration // the unit of time that its format shows, as in 90 min
}

func (r row) at(column int) cell {
	if i, ok := r.search(column); ok {
		return r.cells[i]
	}
	return cell{column: column}
}

func (r row) search(column int) (int, bool) {
	if i := column - 1; i >= 0 && i < len(r.cells) && r.cells[i].column == column { // as in a row without gaps
		return i, true
	}
	return slices.BinarySearchFunc(r.cells, column, func(c cell, column int) int { return c.column - column })
}
