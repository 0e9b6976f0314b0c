package protocol

import (
	"encoding/binary"
	"errors"
	"math"
	"slices"

	"github.com/parley/parley/internal/timing"
	"github.com/parley/parley/schedule"
)

// ChromosomeSize returns the number of bytes in each of a shop's encoded
// chromosomes. In protocol 2 they differ, and it returns the most.
func ChromosomeSize(shop *schedule.Shop) int {
	shop = shop.Rest()
	size := geneWidth(len(shop.Jobs))
	if shop.Flexible() {
		size += geneWidth(choiceBound(shop))
	}
	if shop.Version == 0 {
		return size * shop.NumOperations()
	}
	const (
		flagAndCount = 1 + 3 // StartLate, and a varint up to schedule.MaxOperations
		longestHold  = 1 + 7 // a gap of 0, and a varint up to schedule.MaxTime
	)
	return flagAndCount + (size+longestHold)*shop.NumOperations()
}

// choiceBound returns a number that all of a shop's choices are below.
func choiceBound(shop *schedule.Shop) int {
	if shop.Version == 0 {
		return len(shop.Machines)
	}
	return timing.Of(shop).MostChoices
}

// geneWidth returns the bytes that a number below bound takes.
func geneWidth(bound int) int {
	if bound > math.MaxUint8+1 {
		return 2
	}
	return 1
}

func (c *coder) chromosomes(v *[]schedule.Chromosome) {
	if !c.reading && len(*v) > 0 && c.shop.Version == 0 {
		c.data = slices.Grow(c.data, len(*v)*ChromosomeSize(c.shop)+binary.MaxVarintLen64)
	}
	list(c, v, MaxCandidates, c.chromosome)
}

// hasHolds goes by the shop, not the protocol: a version 1 shop has none in a renegotiation either.
func (c *coder) hasHolds() bool { return c.shop.Version >= 2 }

// chromosome codes no lengths, since the shop gives them. One of a flexible version 2 shop with four operations is:
//
//	00 00 01 01   the sequence
//	01 00 00 00   the choices
//	01            StartLate
//	02            two operations are held:
//	01 07         past one operation, the second until 7
//	01 ac 02      past one more, the fourth until 300
func (c *coder) chromosome(v *schedule.Chromosome) {
	if c.shop == nil {
		c.fail(ErrNoProblem)
		return
	}
	c.genes(&v.Sequence, len(c.shop.Jobs))
	if c.shop.Flexible() {
		c.genes(&v.Choices, choiceBound(c.shop))
	}
	if c.hasHolds() {
		c.flag(&v.StartLate)
		c.holds(&v.Holds)
	}
	if c.reading && c.err == nil {
		if err := c.shop.CheckChromosome(*v); err != nil {
			c.fail(err)
		}
	}
}

// genes codes one number below bound for each operation, in one byte if that is enough.
func (c *coder) genes(v *[]uint16, bound int) {
	if c.reading {
		*v = c.readGenes(geneWidth(bound))
	} else {
		c.writeGenes(*v, geneWidth(bound))
	}
}

func (c *coder) writeGenes(genes []uint16, width int) {
	at := len(c.data)
	size := width * len(genes)
	c.data = slices.Grow(c.data, size)[:at+size]
	data := c.data[at:]
	if width == 1 {
		for i, gene := range genes {
			data[i] = byte(gene)
		}
		return
	}
	for i, gene := range genes {
		binary.LittleEndian.PutUint16(data[2*i:], gene)
	}
}

func (c *coder) readGenes(width int) []uint16 {
	data := c.take(width * c.shop.NumOperations())
	if c.memory.apart {
		c.memory.genes = nil
	}
	genes := c.memory.genes.take(len(data) / width)
	if width == 1 {
		for i, gene := range data {
			genes[i] = uint16(gene)
		}
		return genes
	}
	for i := range genes {
		genes[i] = binary.LittleEndian.Uint16(data[2*i:])
	}
	return genes
}

// holds codes only those that are not 0, each as the number of operations
// passed over since the last, and the time.
func (c *coder) holds(v *[]schedule.Time) {
	if c.reading {
		c.readHolds(v)
		return
	}
	held := 0
	for _, hold := range *v {
		if hold != 0 {
			held++
		}
	}
	c.count(held, held)
	next := 0
	for op, hold := range *v {
		if hold != 0 {
			gap := op - next
			c.number(&gap, gap)
			c.time(&hold)
			next = op + 1
		}
	}
}

func (c *coder) readHolds(v *[]schedule.Time) {
	operations := c.shop.NumOperations()
	held := c.count(0, operations)
	if held == 0 {
		return
	}
	if c.memory.apart {
		c.memory.holds = nil
	}
	*v = c.memory.holds.take(operations)
	clear(*v)
	for op := 0; held > 0 && c.err == nil; held-- {
		var gap int
		c.number(&gap, operations)
		op += gap
		if op >= operations {
			c.fail(errors.New("a hold is of no operation"))
			return
		}
		c.time(&(*v)[op])
		op++
	}
}
