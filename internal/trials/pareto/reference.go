package pareto

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
)

// Reference is the merged front of several mechanisms, which stands in for the true one.
type Reference struct {
	// Bounds are those of the merged front.
	Bounds
	welfare float64 // the greatest on the front
	// extent covers the dominated points too. Distances are scaled by it,
	// since a party's range on the front alone may be next to nothing.
	extent Bounds
	front  []Point // scaled
}

// NewReference merges sets of points, which hold at least one between them.
func NewReference(sets ...[]Point) *Reference {
	all := slices.Concat(sets...)
	front := Front(all)
	r := &Reference{Bounds: BoundsOf(front), extent: BoundsOf(all)}
	r.welfare = r.Welfare(front[r.Fittest(front)])
	r.front = r.scaled(front)
	return r
}

// RSW is equation 19: a point's welfare as a share of the front's greatest.
func (r *Reference) RSW(point Point) float64 { return r.Welfare(point) / r.welfare }

// GD is equation 17: the mean distance from a set's points to the front.
func (r *Reference) GD(set []Point) float64 {
	distances := make([]float64, len(set))
	for i, point := range r.scaled(set) {
		distances[i] = nearest(point, r.front)
	}
	return stat.Mean(distances, nil)
}

// Spacing is equation 18: the standard deviation of the distances from each
// of a set's points to the nearest other. That of a lone point is 0.
func (r *Reference) Spacing(set []Point) float64 {
	if len(set) < 2 {
		return 0
	}
	points := r.scaled(set)
	distances := make([]float64, len(set))
	for i, point := range points {
		distances[i] = min(nearest(point, points[:i]), nearest(point, points[i+1:]))
	}
	return stat.PopStdDev(distances, nil)
}

func (r *Reference) scaled(points []Point) []Point {
	scaled := make([]Point, len(points))
	for i, point := range points {
		scaled[i] = make(Point, len(point))
		for p, cost := range point {
			if span := r.extent.Worst[p] - r.extent.Best[p]; span > 0 {
				scaled[i][p] = (cost - r.extent.Best[p]) / span
			}
		}
	}
	return scaled
}

func nearest(point Point, others []Point) float64 {
	least := math.Inf(1)
	for _, other := range others {
		square := 0.0
		for p := 0; p < len(point) && square < least; p++ {
			gap := point[p] - other[p]
			square += gap * gap
		}
		least = min(least, square)
	}
	return math.Sqrt(least)
}
