// Package rank turns costs into the only thing that parties say about them: order.
package rank

import (
	"cmp"
	"slices"
	"sort"
)

// Order returns the indexes of costs from least to greatest, ties by index.
func Order(costs []float64) []int {
	type entry struct {
		cost  float64
		index int
	}
	entries := make([]entry, len(costs))
	for i, cost := range costs {
		entries[i] = entry{cost, i}
	}
	slices.SortFunc(entries, func(a, b entry) int {
		if a.cost != b.cost {
			return cmp.Compare(a.cost, b.cost)
		}
		return a.index - b.index
	})
	order := make([]int, len(costs))
	for i, e := range entries {
		order[i] = e.index
	}
	return order
}

// Least returns the first n of [Order], without sorting the rest.
func Least(costs []float64, n int) []int {
	if n >= len(costs) {
		return Order(costs)
	}
	least := make([]int, 0, n+1)
	for i, cost := range costs {
		if len(least) == n && (n == 0 || cost >= costs[least[n-1]]) {
			continue
		}
		at := sort.Search(len(least), func(k int) bool { return costs[least[k]] > cost })
		least = slices.Insert(least, at, i)[:min(n, len(least)+1)]
	}
	return least
}

// Of ranks costs from 1, the least. Equal costs share a rank, and no rank is skipped.
func Of[T cmp.Ordered](costs []T) []int {
	distinct := slices.Clone(costs)
	slices.Sort(distinct)
	distinct = slices.Compact(distinct)
	ranks := make([]int, len(costs))
	for i, cost := range costs {
		below, _ := slices.BinarySearch(distinct, cost)
		ranks[i] = below + 1
	}
	return ranks
}

// Pick returns the items at the given indexes.
func Pick[T any](items []T, indexes []int) []T {
	picked := make([]T, len(indexes))
	for i, index := range indexes {
		picked[i] = items[index]
	}
	return picked
}
