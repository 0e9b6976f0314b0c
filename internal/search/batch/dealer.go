package batch

import (
	"slices"

	"github.com/parley/parley/protocol"
)

// dealer deals a block of candidates out to groups of lanes, in the order of their first changed genes.
// Up to there a group is its parent, which is decoded only once. That spares it nearly half of the steps.
type dealer struct {
	sections []uint8 // by candidate: the section of the parent in which its change begins
	sorted   []protocol.Change
	// places has each candidate's among the sorted: place 35 is lane 3 of group 1.
	places []int
}

const (
	// sections is how finely the candidates are sorted.
	sections = 64
	// A block's groups keep their rows until all are through, so that the candidates can be visited in order.
	// It has at most mostGroups, and in a large shop only as many as have mostKeptRows together.
	mostGroups, mostKeptRows = 16, 1 << 15
)

// blockFor returns the candidates in a block, if each group keeps so many rows.
func blockFor(rows int) int { return width * max(1, min(mostGroups, mostKeptRows/rows)) }

// deal sorts a block. Each group is then a run of d.sorted.
func (d *dealer) deal(block []protocol.Change, genes int) {
	stride := strideOf(genes)
	var next [sections + 1]int // a counting sort
	d.sections = d.sections[:0]
	for _, change := range block {
		section := firstChanged(change, genes) / stride
		d.sections = append(d.sections, uint8(section))
		next[section+1]++
	}
	for section := range sections {
		next[section+1] += next[section]
	}
	d.sorted = slices.Grow(d.sorted[:0], len(block))[:len(block)]
	d.places = d.places[:0]
	for i, section := range d.sections {
		d.places = append(d.places, next[section])
		d.sorted[next[section]] = block[i]
		next[section]++
	}
}

func strideOf(genes int) int { return genes/sections + 1 }

// startOf returns a position before which none of a group differs from the parent. It never falls from one group to the next.
func startOf(group []protocol.Change, genes int) int {
	first := firstChanged(group[0], genes)
	return first - first%strideOf(genes)
}

// firstChanged returns the position of the first gene that a change moves or moves to, or the end if there is none.
func firstChanged(change protocol.Change, genes int) int {
	if len(change) == 0 {
		return genes
	}
	first := change[0].To
	for i := range change {
		first = min(first, change[i].From)
	}
	return int(first)
}
