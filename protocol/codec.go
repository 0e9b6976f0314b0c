package protocol

import (
	"errors"
	"fmt"
	"slices"

	"github.com/parley/parley/schedule"
)

// ErrNoProblem means that a message holds chromosomes, and the reader has no
// public problem to check them against.
var ErrNoProblem = errors.New("the message holds chromosomes of an unknown problem")

// usualMessageBytes holds most messages without growing.
const usualMessageBytes = 4096

// Encode returns a message's bytes. The shop may be nil if it holds no chromosome.
func Encode(shop *schedule.Shop, m Message) []byte {
	c := &coder{shop: restOf(shop), data: make([]byte, 0, usualMessageBytes)}
	c.data = append(c.data, byte(m.Kind()))
	m.code(c)
	return c.data
}

// Decode reads a message, and checks each of its chromosomes against the shop.
// The message may share memory with data.
func Decode(shop *schedule.Shop, data []byte) (Message, error) {
	return (&Decoder{apart: true}).Decode(shop, data)
}

// Decoder reuses the memory of chromosomes, so that a round's candidates cost no
// allocation. The zero Decoder is ready to use.
type Decoder struct {
	genes   slab[uint16]
	holds   slab[schedule.Time]
	moves   slab[Move]
	changes slab[Change]
	lineage lineage
	// apart gives each chromosome its own memory, so that keeping one does not keep all.
	apart bool
}

// slab hands out slices of one array.
type slab[T any] []T

func (s *slab[T]) take(n int) []T {
	if cap(*s)-len(*s) < n {
		*s = make([]T, 0, 2*cap(*s)+n) // what has been handed out keeps the old array
	}
	from := len(*s)
	*s = (*s)[:from+n]
	return slices.Clip((*s)[from:])
}

// Decode is the function [Decode], but the message's chromosomes and changes are
// valid only until the next call.
func (d *Decoder) Decode(shop *schedule.Shop, data []byte) (Message, error) {
	d.genes = d.genes[:0]
	d.holds = d.holds[:0]
	d.moves = d.moves[:0]
	d.changes = d.changes[:0]
	if len(data) == 0 {
		return nil, errors.New("the message is empty")
	}
	kind, known := kinds[Kind(data[0])]
	if !known {
		return nil, fmt.Errorf("the message is of the unknown kind %d", data[0])
	}
	m := kind.new()
	c := &coder{shop: restOf(shop), data: data[1:], reading: true, memory: d}
	m.code(c)
	if len(c.data) > 0 {
		c.fail(fmt.Errorf("%d bytes follow its end", len(c.data)))
	}
	if c.err != nil {
		return nil, fmt.Errorf("%s message: %w", kind.name, c.err)
	}
	return m, nil
}
