package protocol

import (
	"encoding/binary"
	"errors"
	"fmt"
	"slices"
)

// A move is its From and To in two bytes each, and in a flexible shop two more for its Choice.
const (
	positionBytes = 2 + 2
	choiceBytes   = 2
)

// family codes the parent, the number of candidates, the number of all their moves, and each change.
// The second number lets the reader cut all the moves from one slice.
//
// In a flexible shop, the parent itself and a candidate that puts gene 0 before position 2 with choice 1 are:
//
//	…                      the parent
//	02 01                  two candidates, with one move in all
//	00                     the first has no move
//	01 00 00 02 00 01 00   the second has one: from 0, to 2, choice 1
//
// In version 2, a change's moves are followed by a hold for each, as a varint.
func (c *coder) family(f *Family) {
	c.chromosome(&f.Parent)
	moves := 0
	for _, change := range f.Changes {
		moves += len(change)
	}
	candidates := c.count(len(f.Changes), MaxCandidates-c.candidates)
	c.candidates += candidates
	moves = c.count(moves, MaxMessageBytes)
	if c.err != nil {
		return
	}
	if c.reading {
		f.Changes = c.memory.changes.take(candidates)
		c.readChanges(f, c.memory.moves.take(moves))
		return
	}
	const usualCountBytes = 2 // a varint of two bytes counts 16,383 moves
	c.data = slices.Grow(c.data, usualCountBytes*candidates+(positionBytes+choiceBytes)*moves)
	for _, change := range f.Changes {
		c.writeChange(change)
	}
}

func (c *coder) writeChange(change Change) {
	hasChoices := c.shop.Flexible()
	data := binary.AppendUvarint(c.data, uint64(len(change)))
	for _, m := range change {
		data = binary.LittleEndian.AppendUint32(data, uint32(m.From)|uint32(m.To)<<16)
		if hasChoices {
			data = binary.LittleEndian.AppendUint16(data, m.Choice)
		}
	}
	if c.hasHolds() {
		for _, m := range change {
			data = binary.AppendUvarint(data, uint64(m.Hold))
		}
	}
	c.data = data
}

// readChanges cuts all of a family's changes from one slice of moves.
func (c *coder) readChanges(f *Family, moves []Move) {
	if len(moves) > 0 {
		c.memory.lineage.trace(c.shop, f.Parent)
	}
	for i := range f.Changes {
		var n int
		c.number(&n, len(moves))
		if n == 0 {
			f.Changes[i] = nil
			continue
		}
		f.Changes[i] = moves[:n:n]
		moves = moves[n:]
		c.readMoves(f.Changes[i])
		if c.err != nil {
			return
		}
		if err := c.memory.lineage.check(f.Changes[i]); err != nil {
			c.fail(fmt.Errorf("candidate %d of a family: %w", i+1, err))
			return
		}
	}
	if len(moves) > 0 {
		c.fail(errors.New("a family has fewer moves than it announces"))
	}
}

// readMoves is the hottest loop of a consumer but for decoding, hence the fixed width.
func (c *coder) readMoves(change Change) {
	hasChoices := c.shop.Flexible()
	width := positionBytes
	if hasChoices {
		width += choiceBytes
	}
	data := c.take(width * len(change))
	if data == nil {
		return
	}
	for k := range change {
		positions := binary.LittleEndian.Uint32(data[k*width:])
		change[k] = Move{From: uint16(positions), To: uint16(positions >> 16)}
	}
	if hasChoices {
		for k := range change {
			change[k].Choice = binary.LittleEndian.Uint16(data[k*width+positionBytes:])
		}
	}
	for k := 0; c.hasHolds() && k < len(change); k++ {
		if len(c.data) > 0 && c.data[0] == 0 { // as most are
			c.data = c.data[1:]
		} else {
			c.time(&change[k].Hold)
		}
	}
}
