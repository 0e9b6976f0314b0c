package rank

import (
	"cmp"
	"math"
	"slices"
)

// Every party sorts every round's costs. A radix sort does that several times as fast as comparing them.

// entry is a cost, as a key that sorts like it, and its place in a list.
type entry struct {
	key   uint64
	index int
}

// keyOf sets the sign bit of a positive cost, and inverts a negative one, whose bits grow as it falls.
// So -1 has the key 0x400f…, 0 has 0x8000… and 1 has 0xbff0….
func keyOf(cost float64) uint64 {
	const sign = 1 << 63
	if cost < 0 {
		return ^math.Float64bits(cost)
	}
	return math.Float64bits(cost) | sign
}

// fewestForRadix is the length from which a radix sort repays its tables.
const fewestForRadix = 96

// sorted returns the costs from least to greatest, ties by index.
func sorted[T int | float64](costs []T) []entry {
	room := make([]entry, 2*len(costs))
	entries, spare := room[:len(costs)], room[len(costs):]
	var varying uint64 // the bits in which some keys differ
	for i, cost := range costs {
		entries[i] = entry{key: keyOf(float64(cost)), index: i}
		varying |= entries[i].key ^ entries[0].key
	}
	if len(costs) < fewestForRadix {
		slices.SortStableFunc(entries, func(a, b entry) int { return cmp.Compare(a.key, b.key) })
		return entries
	}
	for shift := 0; shift < 64; shift += 8 {
		if byte(varying>>shift) != 0 { // whole numbers leave most bytes 0
			sortByByte(spare, entries, shift)
			entries, spare = spare, entries
		}
	}
	return entries
}

// sortByByte is a counting sort, which keeps the order of equals.
func sortByByte(to, from []entry, shift int) {
	var next [1 << 8]int32
	for _, e := range from {
		next[byte(e.key>>shift)]++
	}
	var taken int32
	for value, count := range next {
		next[value] = taken
		taken += count
	}
	for _, e := range from {
		place := &next[byte(e.key>>shift)]
		to[*place] = e
		*place++
	}
}
