// Package rank turns costs into the only thing that parties say about them: order.
package rank

import (
	"slices"
	"sort"
)

// Order returns the indexes of costs from least to greatest, ties by index.
func Order(costs []float64) []int {
	order := make([]int, len(costs))
	for i, e := range sorted(costs) {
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
func Of[T int | float64](costs []T) []int {
	entries := sorted(costs)
	ranks := make([]int, len(costs))
	rank := 1
	for i, e := range entries {
		if i > 0 && e.key != entries[i-1].key {
			rank++
		}
		ranks[e.index] = rank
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
