package neighbour

import (
	"github.com/parley/parley/internal/timing"
	"github.com/parley/parley/schedule"
)

// A key packs a value above an operation's number, so that sorting plain integers
// sorts the operations by that value, and equals by number:
//
//	bits 63 to 16   the value: a slot, or a time below schedule.MaxTime
//	bits 15 to 0    the operation
//
// A slot is a place in the parent's sequence. The genes have the odd slots, and an
// operation that moves takes the even slot before one of them:
//
//	position      0     1     2
//	slot       0  1  2  3  4  5  6
//
// Operation 5, on its way to before position 2, has slot 4 and the key 4<<16 | 5.

// opBits is the width of an operation's number, which is a uint16.
const opBits = 16

func keyOf(value uint64, op int32) uint64 { return value<<opBits | uint64(op) }
func valueOf(key uint64) uint64           { return key >> opBits }
func opOf(key uint64) uint16              { return uint16(key) }

func timeKey(t timing.Time, op int) uint64 {
	return keyOf(uint64(min(t, timing.Time(schedule.MaxTime-1))), int32(op))
}

func slotBefore(position int32) int32 { return 2 * position }
func slotAt(position int32) int32     { return 2*position + 1 }

// positionOf returns the position that a key's slot is at, or before.
func positionOf(key uint64) int32 { return int32(valueOf(key)) / 2 }

// key sorts an operation by its slot in the neighbour.
func (m *Maker) key(op int32) uint64 { return keyOf(uint64(m.slot[op]), op) }
