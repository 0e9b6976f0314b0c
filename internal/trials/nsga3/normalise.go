package nsga3

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/parley/parley/internal/trials/pareto"
)

// normaliser remembers the ideal point and the extreme points of all generations.
type normaliser struct {
	ideal    pareto.Point
	extremes []pareto.Point
}

// normalise moves the ideal point to 0, and the intercepts of the hyperplane
// through the extreme points to 1. The first leading points are non-dominated.
func (n *normaliser) normalise(points []pareto.Point, leading int) []pareto.Point {
	front := slices.Concat(n.extremes, points[:leading])
	if n.ideal == nil {
		n.ideal = front[0]
	}
	n.ideal = pareto.BoundsOf(append(slices.Clip(front), n.ideal)).Best
	spans := n.spans(points[:leading], points)
	n.extremes = n.extremes[:0]
	for axis := range n.ideal {
		n.extremes = append(n.extremes, n.extreme(front, axis, spans))
	}
	if intercepts, ok := n.intercepts(); ok {
		spans = intercepts
	}
	normalised := make([]pareto.Point, len(points))
	for i, point := range points {
		normalised[i] = n.translate(point)
		floats.Div(normalised[i], spans)
	}
	return normalised
}

func (n *normaliser) translate(point pareto.Point) pareto.Point {
	return floats.SubTo(make(pareto.Point, len(point)), point, n.ideal)
}

// spans returns how far the front reaches along each axis or, where it is flat,
// all the points. They stand in for intercepts that cannot be found.
func (n *normaliser) spans(front, all []pareto.Point) []float64 {
	spans := n.translate(pareto.BoundsOf(front).Worst)
	widest := n.translate(pareto.BoundsOf(all).Worst)
	for axis := range spans {
		if spans[axis] == 0 {
			spans[axis] = widest[axis]
		}
		if spans[axis] == 0 {
			spans[axis] = 1
		}
	}
	return spans
}

// extreme returns the point that minimises an axis's achievement scalarising
// function. Costs are taken as shares of their spans, since their units differ.
func (n *normaliser) extreme(points []pareto.Point, axis int, spans []float64) pareto.Point {
	const offAxis, negligible = 1e6, 1e-3
	scores := make([]float64, len(points))
	for i, point := range points {
		for objective, cost := range n.translate(point) {
			cost /= spans[objective]
			if objective != axis && cost > negligible {
				cost *= offAxis
			}
			scores[i] = max(scores[i], cost)
		}
	}
	return points[floats.MinIdx(scores)]
}

// intercepts reports false if the extreme points span no hyperplane that cuts every axis above 0.
func (n *normaliser) intercepts() ([]float64, bool) {
	size := len(n.ideal)
	extremes := mat.NewDense(size, size, nil)
	for row, point := range n.extremes {
		extremes.SetRow(row, n.translate(point))
	}
	var plane mat.VecDense
	if err := plane.SolveVec(extremes, mat.NewVecDense(size, slices.Repeat([]float64{1}, size))); err != nil {
		return nil, false
	}
	intercepts := make([]float64, size)
	for axis := range intercepts {
		intercepts[axis] = 1 / plane.AtVec(axis)
		if !(intercepts[axis] > 1e-6) || math.IsInf(intercepts[axis], 0) {
			return nil, false
		}
	}
	return intercepts, true
}
