// Package nsga3 is the selection step of Deb and Jain, "An Evolutionary
// Many-Objective Optimization Algorithm Using Reference-Point-Based Nondominated
// Sorting Approach". It knows costs alone, so any kind of genome can use it.
package nsga3

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/parley/parley/internal/search/rank"
	"github.com/parley/parley/internal/trials/pareto"
)

// Selector chooses the survivors of one generation after another.
type Selector struct {
	population int
	directions [][]float64 // of length 1
	normaliser normaliser
}

// NewSelector returns a selector for a population with at least two objectives.
func NewSelector(objectives, population int) *Selector {
	s := &Selector{population: population, directions: referencePoints(objectives, population)}
	for _, direction := range s.directions {
		floats.Scale(1/floats.Norm(direction, 2), direction)
	}
	return s
}

// Select returns the indexes of the survivors among parents and offspring:
// whole layers while they fit, and of the next those in the emptiest niches.
func (s *Selector) Select(points []pareto.Point, rng *rand.Rand) []int {
	layers := pareto.Layers(pareto.Ranks(points), len(points), s.population)
	considered := slices.Concat(layers...)
	if len(considered) <= s.population {
		return considered
	}
	certain := len(considered) - len(layers[len(layers)-1])
	survivors := slices.Clone(considered[:certain])
	niches := make([]niche, len(s.directions))
	for i, point := range s.normaliser.normalise(rank.Pick(points, considered), len(layers[0])) {
		if n, distance := s.associate(point); i < certain {
			niches[n].members++
		} else {
			niches[n].waiting = append(niches[n].waiting, considered[i])
			niches[n].distances = append(niches[n].distances, distance)
		}
	}
	for len(survivors) < s.population {
		survivors = append(survivors, emptiest(niches, rng).admit(rng))
	}
	return survivors
}

// associate returns the reference line nearest to a point, and the square of its distance.
func (s *Selector) associate(point pareto.Point) (line int, distance float64) {
	longest := math.Inf(-1)
	for i, direction := range s.directions {
		if shadow := floats.Dot(point, direction); shadow > longest {
			line = i
			longest = shadow
		}
	}
	return line, floats.Dot(point, point) - longest*longest
}

// niche gathers the points nearest to one reference line.
type niche struct {
	members   int
	waiting   []int
	distances []float64 // of those waiting
}

// emptiest draws one of the niches with the fewest members, among those where someone waits.
func emptiest(niches []niche, rng *rand.Rand) *niche {
	var tied []*niche
	for i := range niches {
		switch n := &niches[i]; {
		case len(n.waiting) == 0:
		case len(tied) == 0 || n.members < tied[0].members:
			tied = append(tied[:0], n)
		case n.members == tied[0].members:
			tied = append(tied, n)
		}
	}
	return tied[rng.IntN(len(tied))]
}

// admit takes the nearest into an empty niche, and anyone into another.
func (n *niche) admit(rng *rand.Rand) int {
	at := floats.MinIdx(n.distances)
	if n.members > 0 {
		at = rng.IntN(len(n.waiting))
	}
	admitted := n.waiting[at]
	n.waiting = slices.Delete(n.waiting, at, at+1)
	n.distances = slices.Delete(n.distances, at, at+1)
	n.members++
	return admitted
}
