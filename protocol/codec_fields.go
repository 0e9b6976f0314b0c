package protocol

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"

	"github.com/parley/parley/schedule"
)

// coder writes fields to data, or reads them from it. Reading and writing share
// one list of fields, so the two cannot drift apart. After a failure, data is
// empty and every read gives zero.
type coder struct {
	shop    *schedule.Shop
	data    []byte
	reading bool
	err     error

	memory     *Decoder
	candidates int // of the families so far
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

// uint64 codes a varint: seven bits to a byte, the lowest first, with the top bit set if more follow. 300 is ac 02.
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
	*v = value
	c.data = c.data[size:]
}

func (c *coder) number(v *int, limit int) {
	value := uint64(*v)
	c.uint64(&value)
	if !c.reading {
		return
	}
	if value > uint64(limit) {
		c.fail(fmt.Errorf("the number %d is past its limit of %d", value, limit))
		return
	}
	*v = int(value)
}

func (c *coder) share(v *Millionths) { c.number((*int)(v), million) }

func (c *coder) flag(v *bool) {
	value := 0
	if *v {
		value = 1
	}
	c.number(&value, 1)
	if c.reading {
		*v = value == 1
	}
}

// count codes the length of a list. Each item takes a byte at least, so a short
// message cannot make its reader allocate much.
func (c *coder) count(n, limit int) int {
	c.number(&n, limit)
	if c.reading && n > len(c.data) {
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
	c.bytes(&value)
	if c.reading {
		*v = string(value)
	}
}

func (c *coder) time(v *schedule.Time) {
	value := uint64(*v)
	c.uint64(&value)
	if !c.reading {
		return
	}
	if value > uint64(schedule.MaxTime) {
		c.fail(errors.New("a time is out of range"))
		return
	}
	*v = schedule.Time(value)
}

func list[T any](c *coder, v *[]T, limit int, item func(*T)) {
	n := c.count(len(*v), limit)
	if c.reading && n > 0 {
		*v = make([]T, n)
	}
	for i := 0; i < len(*v) && c.err == nil; i++ {
		item(&(*v)[i])
	}
}

// column codes numbers at one width, which follows from the largest that the
// writer could have had, so that a sealed ballot's length tells nothing.
//
// The ranks 2, 1 are 02 (two numbers), 00 (not wide), 02 00, 01 00.
func (c *coder) column(v *[]int, largest int) {
	n := c.count(len(*v), MaxCandidates)
	isWide := largest > math.MaxUint16
	c.flag(&isWide)
	if c.reading {
		c.readColumn(v, n, isWide)
		return
	}
	for _, value := range *v {
		if isWide {
			c.data = binary.LittleEndian.AppendUint32(c.data, uint32(value))
		} else {
			c.data = binary.LittleEndian.AppendUint16(c.data, uint16(value))
		}
	}
}

func (c *coder) readColumn(v *[]int, n int, isWide bool) {
	width := 2
	if isWide {
		width = 4
	}
	data := c.take(n * width)
	if len(data) == 0 {
		return
	}
	*v = make([]int, n)
	for i := range *v {
		entry := data[i*width:]
		if isWide {
			(*v)[i] = int(min(binary.LittleEndian.Uint32(entry), math.MaxInt32)) // an int may have 32 bits
		} else {
			(*v)[i] = int(binary.LittleEndian.Uint16(entry))
		}
	}
}

// ballot codes a party's answer inside a request to the tally.
func (c *coder) ballot(v *Message) {
	var kind int
	if *v != nil {
		kind = int((*v).Kind())
	}
	c.number(&kind, maxCode)
	switch Kind(kind) {
	case 0: // the party is absent
	case KindRanking, KindNomination, KindSealed:
		if c.reading {
			*v = kinds[Kind(kind)].new()
		}
		(*v).code(c)
	default:
		c.fail(fmt.Errorf("a %s message is no ballot", Kind(kind)))
	}
}
