package timing

import "math/bits"

// Table converts between the clock and working time as [Hours] does, with one look-up and no search.
//
// It cuts time into cells so short that each is wholly open or wholly closed: half an hour, in most shops.
// It reaches only so far ahead, and its methods report false for a time beyond.
type Table struct {
	byClock []clockCell
	// byWork has, for each cell of working time, the closed time before it.
	byWork []Time
	// reciprocal is 2⁶³ over a cell's length, rounded up. Multiplying by it is several times as quick as dividing.
	reciprocal uint64
}

type clockCell struct{ closedBefore, workedByEnd Time }

const (
	// mostCells keeps a table within about a megabyte. With cells of a minute that is still six weeks.
	mostCells = 1 << 16
	// longestCell keeps the reciprocal exact throughout a table.
	longestCell = 1 << 23
)

func newTable(open []Interval) (t Table) {
	var cell Time
	for _, stretch := range open {
		cell = gcd(gcd(cell, stretch.From), stretch.To)
	}
	if cell == 0 || cell > longestCell {
		return t
	}
	t.reciprocal = (1<<63-1)/uint64(cell) + 1
	var closed Time
	for from := Time(0); len(open) > 0 && len(t.byClock) < mostCells; from += cell {
		if from < open[0].From {
			t.byClock = append(t.byClock, clockCell{closedBefore: closed, workedByEnd: from - closed})
			closed += cell
			continue
		}
		t.byClock = append(t.byClock, clockCell{closedBefore: closed, workedByEnd: from + cell - closed})
		t.byWork = append(t.byWork, closed)
		if from+cell == open[0].To {
			open = open[1:]
		}
	}
	return t
}

func gcd(a, b Time) Time {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

// cellOf is past every table for a time below 0.
func (t *Table) cellOf(time Time) uint64 {
	cell, _ := bits.Mul64(uint64(time)<<1, t.reciprocal)
	return cell
}

// Worked returns the working time before a moment.
func (t *Table) Worked(moment Time) (Time, bool) {
	if cell := t.cellOf(moment); cell < uint64(len(t.byClock)) {
		return min(moment-t.byClock[cell].closedBefore, t.byClock[cell].workedByEnd), true
	}
	return 0, false
}

// Moment returns when the tick of work begins that has so much working time before it.
func (t *Table) Moment(worked Time) (Time, bool) {
	if cell := t.cellOf(worked); cell < uint64(len(t.byWork)) {
		return worked + t.byWork[cell], true
	}
	return 0, false
}

// Pausing returns the start and the end of work, above 0, that is ready at some moment and pauses for closed hours.
func (t *Table) Pausing(ready, work Time) (start, end Time, ok bool) {
	worked, isKnown := t.Worked(ready)
	start, _ = t.Moment(worked)
	lastTick, ok := t.Moment(worked + work - 1)
	return start, lastTick + 1, ok && isKnown
}
