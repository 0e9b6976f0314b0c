package neighbour

import "github.com/parley/parley/internal/timing"

// Fill says which operations may drop into holes earlier on their machines.
// Those that may also take another unit of a group, if they are wished or delayed.
type Fill uint8

// The ways to fill holes.
const (
	FillNone Fill = iota
	FillNew       // all but those that passed up a hole in the parent
	FillAll
)

// Wish asks for an operation to be taken up at another time. The rest of its
// job gives way as far as it must, and so do its parts and assemblies.
type Wish struct {
	Op     uint16
	Choice uint16
	Time   timing.Time
	Hold   timing.Time
}

// Recipe describes a neighbour in terms that still make sense for a slightly
// different parent, so that a good one can be tried again.
type Recipe struct {
	Wishes []Wish
	Fill   Fill
}
