// Package pareto judges schedules by every party's cost at once, as only an
// experiment can. The equations are those of the GDOA paper.
package pareto

import (
	"slices"

	"github.com/parley/parley/internal/search/gra"
	"github.com/parley/parley/internal/search/rank"
)

// Point holds each party's cost of one schedule.
type Point = []float64

// Ranks returns each party's ranks of the points, of which there is at least one.
func Ranks(points []Point) [][]int {
	ranks := make([][]int, len(points[0]))
	costs := make([]float64, len(points))
	for p := range ranks {
		for i, point := range points {
			costs[i] = point[p]
		}
		ranks[p] = rank.Of(costs)
	}
	return ranks
}

// Front returns the distinct non-dominated points, in lexical order.
func Front(points []Point) []Point {
	points = slices.CompactFunc(slices.SortedFunc(slices.Values(points), slices.Compare), slices.Equal)
	return rank.Pick(points, Layers(Ranks(points), len(points), 1)[0])
}

// Layers is non-dominated sorting of so many candidates, given their ranks as
// package gra takes them. It stops once the layers hold enough candidates.
func Layers(ranks [][]int, candidates, enough int) (layers [][]int) {
	left := make([]int, candidates)
	for c := range left {
		left[c] = c
	}
	for len(left) > max(0, candidates-enough) {
		layer := gra.Front(ranks, left)
		layers = append(layers, layer)
		left = slices.DeleteFunc(left, func(c int) bool {
			_, taken := slices.BinarySearch(layer, c)
			return taken
		})
	}
	return layers
}

// Thin keeps a front's bounds, by keeping each party's best and worst point,
// and about most of the others, taken at even steps.
func Thin(front []Point, most int) []Point {
	if len(front) <= most {
		return front
	}
	var kept []int
	for _, ranks := range Ranks(front) {
		kept = append(kept, slices.Index(ranks, 1), slices.Index(ranks, slices.Max(ranks)))
	}
	for i := range most {
		kept = append(kept, i*len(front)/most)
	}
	slices.Sort(kept)
	return rank.Pick(front, slices.Compact(kept))
}
