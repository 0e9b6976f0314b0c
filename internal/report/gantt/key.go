package gantt

import "slices"

// markKind is something other than a bar that the key may have to explain.
type markKind struct {
	Name    string // as in gantt.html
	Meaning string
	View    string // the only view that has it, if any
}

var (
	pastMark       = markKind{"past", "Past, up to now", ""}
	closedMark     = markKind{"closed", "Closed", ""}
	pauseMark      = markKind{"pause", "Paused", ""}
	changeoverMark = markKind{"changeover", "Changeover", "machine"}
	downtimeMark   = markKind{"downtime", "Downtime", "machine"}
	instantMark    = markKind{"instant", "Takes no time", ""}
	waitMark       = markKind{"wait", "Waiting to cool or dry", "job"}
	dueMark        = markKind{"due", "Due date", "job"}
	lateMark       = markKind{"late", "Late, until the job is complete", "job"}
)

// Marks returns the kinds of mark that have been drawn so far.
func (d *drawing) Marks() []markKind {
	all := []markKind{pastMark, closedMark, pauseMark, changeoverMark, downtimeMark, instantMark, waitMark, dueMark, lateMark}
	return slices.DeleteFunc(all, func(kind markKind) bool { return !d.drawn[kind] })
}
