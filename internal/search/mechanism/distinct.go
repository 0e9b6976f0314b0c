package mechanism

import (
	"slices"

	"github.com/parley/parley/schedule"
)

// Distinct returns the first of each set of equal chromosomes, in order.
func Distinct(chromosomes []schedule.Chromosome) []schedule.Chromosome {
	distinct, _ := Intern(chromosomes)
	return distinct
}

// Intern is [Distinct], and also gives each chromosome's index among the distinct.
// An evolving population is full of copies, and this is cheaper than decoding one.
func Intern(chromosomes []schedule.Chromosome) (distinct []schedule.Chromosome, indexes []int) {
	indexes = make([]int, len(chromosomes))
	byHash := make(map[uint64][]int, len(chromosomes))
	for i, c := range chromosomes {
		key := hash(c.Sequence) ^ hash(c.Choices)>>1
		for _, hold := range c.Holds {
			key += uint64(hold)
		}
		known := byHash[key]
		if at := slices.IndexFunc(known, func(k int) bool { return c.Equal(distinct[k]) }); at >= 0 {
			indexes[i] = known[at]
			continue
		}
		indexes[i], byHash[key], distinct = len(distinct), append(known, len(distinct)), append(distinct, c)
	}
	return distinct, indexes
}

// hash takes four genes at a time, and may leave the last few out.
func hash(genes []uint16) (sum uint64) {
	for ; len(genes) >= 4; genes = genes[4:] {
		four := uint64(genes[0]) | uint64(genes[1])<<16 | uint64(genes[2])<<32 | uint64(genes[3])<<48
		sum = (sum<<29 | sum>>35) + four*0x9e3779b97f4a7c15
	}
	return sum
}
