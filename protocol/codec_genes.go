package protocol

import (
	"encoding/binary"
	"errors"
	"fmt"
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
	const flagAndCount, longestHold = 1 + 3, 1 + 7 // a gap of 0, and a varint up to schedule.MaxTime
	return flagAndCount + (size+longestHold)*shop.NumOperations()
}

// choiceBound returns a number that all of a shop's choices are below.
func choiceBound(shop *schedule.Shop) int {
	if shop.Version == 0 {
		return len(shop.Machines)
	}
	return timing.Of(shop).MostChoices
}

func geneWidth(bound int) int {
	if bound > 256 {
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

func (c *coder) chromosome(v *schedule.Chromosome) {
	if c.shop == nil {
		c.fail(ErrNoProblem)
		return
	}
	c.genes(&v.Sequence, len(c.shop.Jobs))
	if c.shop.Flexible() {
		c.genes(&v.Choices, choiceBound(c.shop))
	}
	if c.shop.Version >= 2 {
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
	width := geneWidth(bound)
	if !c.reading {
		at := len(c.data)
		c.data = slices.Grow(c.data, width*len(*v))[:at+width*len(*v)]
		for i, gene := range *v {
			c.data[at+i*width+width-1] = byte(gene >> 8)
			c.data[at+i*width] = byte(gene)
		}
		return
	}
	data := c.take(width * c.shop.NumOperations())
	if c.memory.apart {
		c.memory.genes = nil
	}
	genes := c.memory.genes.take(len(data) / width)
	if *v = genes; width == 1 {
		for i, gene := range data {
			genes[i] = uint16(gene)
		}
		return
	}
	for i := range genes {
		genes[i] = binary.LittleEndian.Uint16(data[2*i:])
	}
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
		if op += gap; op >= operations {
			c.fail(errors.New("a hold is of no operation"))
			return
		}
		c.time(&(*v)[op])
		op++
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

func (c *coder) family(f *Family) {
	c.chromosome(&f.Parent)
	moves := 0
	for _, change := range f.Changes {
		moves += len(change)
	}
	candidates := c.count(len(f.Changes), MaxCandidates-c.candidates)
	c.candidates += candidates
	moves = c.count(moves, MaxMessageBytes)
	switch {
	case c.err != nil:
	case c.reading:
		f.Changes = c.memory.changes.take(candidates)
		c.readChanges(f, c.memory.moves.take(moves))
	default:
		c.data = slices.Grow(c.data, 2*candidates+6*moves)
		for _, change := range f.Changes {
			c.writeChange(change)
		}
	}
}

func (c *coder) writeChange(change Change) {
	data := binary.AppendUvarint(c.data, uint64(len(change)))
	for _, m := range change {
		if data = binary.LittleEndian.AppendUint32(data, uint32(m.From)|uint32(m.To)<<16); c.shop.Flexible() {
			data = binary.LittleEndian.AppendUint16(data, m.Choice)
		}
	}
	for k := 0; c.shop.Version >= 2 && k < len(change); k++ {
		data = binary.AppendUvarint(data, uint64(change[k].Hold))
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
		if c.number(&n, len(moves)); n == 0 {
			f.Changes[i] = nil
			continue
		}
		f.Changes[i], moves = moves[:n:n], moves[n:]
		if c.readMoves(f.Changes[i]); c.err != nil {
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
	width := 4
	if c.shop.Flexible() {
		width = 6
	}
	data := c.take(width * len(change))
	if data == nil {
		return
	}
	for k := range change {
		both := binary.LittleEndian.Uint32(data[k*width:])
		change[k] = Move{From: uint16(both), To: uint16(both >> 16)}
	}
	for k := 0; width == 6 && k < len(change); k++ {
		change[k].Choice = binary.LittleEndian.Uint16(data[6*k+4:])
	}
	for k := 0; c.shop.Version >= 2 && k < len(change); k++ {
		c.time(&change[k].Hold)
	}
}
