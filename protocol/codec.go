package protocol

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"

	"github.com/parley/parley/schedule"
)

// ErrNoProblem means that a message holds chromosomes, and the reader has no
// public problem to check them against.
var ErrNoProblem = errors.New("the message holds chromosomes of an unknown problem")

// Encode returns a message's bytes. The shop may be nil if it holds no chromosome.
func Encode(shop *schedule.Shop, m Message) []byte {
	c := &coder{shop: restOf(shop), data: append(make([]byte, 0, 4096), byte(m.Kind()))}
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
		*s = make([]T, 0, 2*cap(*s)+n)
	}
	*s = (*s)[:len(*s)+n]
	return (*s)[len(*s)-n : len(*s) : len(*s)]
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
	m, c := kind.new(), &coder{shop: restOf(shop), data: data[1:], reading: true, memory: d}
	if m.code(c); len(c.data) > 0 {
		c.fail(fmt.Errorf("%d bytes follow its end", len(c.data)))
	}
	if c.err != nil {
		return nil, fmt.Errorf("%s message: %w", kind.name, c.err)
	}
	return m, nil
}

// coder writes fields to data, or reads them from it. Reading and writing share
// one list of fields, so the two cannot drift apart. After a failure, data is
// empty and every read gives zero.
type coder struct {
	shop    *schedule.Shop
	data    []byte
	reading bool
	err     error

	memory     *Decoder
	candidates int
}

var errCutShort = errors.New("it is cut short")

func (c *coder) fail(err error) {
	if c.err == nil {
		c.err = err
	}
	c.data = nil
}

// take consumes n bytes, or fails and returns nil.
func (c *coder) take(n int) []byte {
	if n > len(c.data) {
		c.fail(errCutShort)
		return nil
	}
	taken := c.data[:n:n]
	c.data = c.data[n:]
	return taken
}

func (c *coder) uint64(v *uint64) {
	if !c.reading {
		c.data = binary.AppendUvarint(c.data, *v)
		return
	}
	value, size := binary.Uvarint(c.data)
	if size <= 0 {
		c.fail(errCutShort)
		return
	}
	*v, c.data = value, c.data[size:]
}

func (c *coder) number(v *int, limit int) {
	value := uint64(*v)
	if c.uint64(&value); !c.reading {
		return
	}
	if value > uint64(limit) {
		c.fail(fmt.Errorf("the number %d is past its limit of %d", value, limit))
		return
	}
	*v = int(value)
}

func (c *coder) share(v *Millionths) { c.number((*int)(v), 1e6) }

func (c *coder) flag(v *bool) {
	value := 0
	if *v {
		value = 1
	}
	if c.number(&value, 1); c.reading {
		*v = value == 1
	}
}

// count codes the length of a list. Each item takes a byte at least, so a short
// message cannot make its reader allocate much.
func (c *coder) count(n, limit int) int {
	if c.number(&n, limit); c.reading && n > len(c.data) {
		c.fail(errCutShort)
	}
	if c.err != nil {
		return 0
	}
	return n
}

func (c *coder) bytes(v *[]byte) {
	n := c.count(len(*v), MaxMessageBytes)
	if !c.reading {
		c.data = append(c.data, *v...)
	} else if n > 0 {
		*v = c.take(n)
	}
}

func (c *coder) text(v *string) {
	value := []byte(*v)
	if c.bytes(&value); c.reading {
		*v = string(value)
	}
}

func list[T any](c *coder, v *[]T, limit int, item func(*T)) {
	if n := c.count(len(*v), limit); c.reading && n > 0 {
		*v = make([]T, n)
	}
	for i := 0; i < len(*v) && c.err == nil; i++ {
		item(&(*v)[i])
	}
}

// column codes numbers at one width, which follows from the largest that the
// writer could have had, so that a sealed ballot's length tells nothing.
func (c *coder) column(v *[]int, largest int) {
	n, wide := c.count(len(*v), MaxCandidates), largest > math.MaxUint16
	c.flag(&wide)
	if !c.reading {
		for _, value := range *v {
			if wide {
				c.data = binary.LittleEndian.AppendUint32(c.data, uint32(value))
			} else {
				c.data = binary.LittleEndian.AppendUint16(c.data, uint16(value))
			}
		}
		return
	}
	width := 2
	if wide {
		width = 4
	}
	data := c.take(n * width)
	if len(data) == 0 {
		return
	}
	*v = make([]int, n)
	for i := range *v {
		if wide {
			(*v)[i] = int(min(binary.LittleEndian.Uint32(data[4*i:]), math.MaxInt32))
		} else {
			(*v)[i] = int(binary.LittleEndian.Uint16(data[2*i:]))
		}
	}
}

// ballot codes a party's answer inside a request to the tally.
func (c *coder) ballot(v *Message) {
	var kind int
	if *v != nil {
		kind = int((*v).Kind())
	}
	switch c.number(&kind, 255); Kind(kind) {
	case 0:
	case KindRanking, KindNomination, KindSealed:
		if c.reading {
			*v = kinds[Kind(kind)].new()
		}
		(*v).code(c)
	default:
		c.fail(fmt.Errorf("a %s message is no ballot", Kind(kind)))
	}
}
