package batch

import (
	"slices"

	"github.com/parley/parley/protocol"
)

// slots lays out the program of a group of candidates: their parent's steps, and before each the steps that moved there.
// A candidate has a lane, which sits out the steps that it moved and takes them alone where they went.
//
// In the parent A B C, let lane 0 move C before A, and lane 1 move A to the end:
//
//	step     C  A  B  C  A
//	lane 0   x  x  x
//	lane 1         x  x  x
//
// The entry for a position is where the next step that moved before it goes: at first 0, 2 and 3, and 4 for the end.
type slots []int32

// reserve makes room for a group's moves by a counting sort, and returns the length of the program.
// That leaves out the positions before from.
func (s *slots) reserve(from, genes int, group []protocol.Change) int {
	next := slices.Grow((*s)[:0], genes+1)[:genes+1]
	clear(next[from:])
	for _, change := range group {
		for i := range change {
			next[change[i].To]++
		}
	}
	taken := int32(0)
	for i, arriving := range next[from:] {
		next[from+i] = taken
		taken += arriving + 1
	}
	*s = next
	return int(taken) - 1 // the end has no step of the parent
}

// take returns the place for the next step that moved before a position.
func (s slots) take(position uint16) int32 {
	s[position]++
	return s[position] - 1
}

// ofParent returns the place of the parent's own step, once all that moved have taken theirs.
func (s slots) ofParent(position int) int32 { return s[position] }
