package nsga3

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/parley/parley/internal/search/rank"
	"github.com/parley/parley/internal/trials/pareto"
)

func TestReferencePointsAreThoseOfDebAndJain(t *testing.T) {
	for _, c := range []struct{ objectives, population, want int }{{3, 92, 91}, {5, 212, 210}, {8, 156, 156}, {10, 276, 275}, {15, 136, 135}, {17, 10, 17}} {
		points := referencePoints(c.objectives, c.population)
		if len(points) != c.want {
			t.Errorf("%d objectives: %d points, want %d", c.objectives, len(points), c.want)
		}
		for _, point := range points {
			if math.Abs(floats.Sum(point)-1) > 1e-12 || floats.Min(point) < 0 {
				t.Fatalf("%v is off the simplex", point)
			}
		}
	}
}

// The measure is the mean distance from where each reference line meets the
// true front to the nearest survivor, so it needs both convergence and spread.
func TestFindsTheKnownFronts(t *testing.T) {
	for _, c := range []struct {
		name                               string
		objectives, variables, generations int
		problem                            func(x []float64, objectives int) pareto.Point
		norm, radius                       float64 // of the true front
		stretch                            float64 // of each objective over the one before
		within                             float64
	}{
		{"DTLZ1", 3, 7, 500, dtlz1, 1, 0.5, 1, 0.005},
		{"DTLZ2", 3, 12, 250, dtlz2, 2, 1, 1, 0.005},
		{"DTLZ2 with unequal units", 3, 12, 250, dtlz2, 2, 1, 100, 0.005},
		{"DTLZ2 with five objectives", 5, 14, 350, dtlz2, 2, 1, 1, 0.02},
	} {
		t.Run(c.name, func(t *testing.T) {
			const population = 92
			survivors := evolve(c.objectives, c.variables, population, c.generations, func(x []float64) pareto.Point {
				point := c.problem(x, c.objectives)
				for i := range point {
					point[i] *= math.Pow(c.stretch, float64(i))
				}
				return point
			})
			targets, sum := referencePoints(c.objectives, population), 0.0
			for _, target := range targets {
				floats.Scale(c.radius/floats.Norm(target, c.norm), target)
				least := math.Inf(1)
				for _, x := range survivors {
					least = min(least, floats.Distance(target, c.problem(x, c.objectives), 2))
				}
				sum += least
			}
			distance := sum / float64(len(targets))
			if t.Logf("mean distance %.4f", distance); distance > c.within {
				t.Errorf("want at most %v", c.within)
			}
		})
	}
}

func TestSelectsAmongEqualPoints(t *testing.T) {
	survivors := NewSelector(3, 4).Select(slices.Repeat([]pareto.Point{{1, 2, 3}}, 9), rand.New(rand.NewPCG(1, 1)))
	if slices.Sort(survivors); len(slices.Compact(survivors)) != 4 {
		t.Errorf("survivors %v, want 4 different ones", survivors)
	}
}

func evolve(objectives, variables, size, generations int, cost func([]float64) pareto.Point) [][]float64 {
	rng, selector := rand.New(rand.NewPCG(1, 2)), NewSelector(objectives, size)
	population := make([][]float64, size)
	for i := range population {
		for range variables {
			population[i] = append(population[i], rng.Float64())
		}
	}
	for range generations {
		for range size {
			population = append(population, child(population[rng.IntN(size)], population[rng.IntN(size)], rng))
		}
		points := make([]pareto.Point, len(population))
		for i, x := range population {
			points[i] = cost(x)
		}
		population = rank.Pick(population, selector.Select(points, rng))
	}
	return population
}

// child is simulated binary crossover of index 30, then polynomial mutation of index 20.
func child(a, b []float64, rng *rand.Rand) []float64 {
	x, sign := slices.Clone(a), func() float64 { return float64(2*rng.IntN(2) - 1) }
	for i := range x {
		if rng.IntN(2) == 0 {
			x[i] = (a[i]+b[i])/2 + sign()*math.Pow(rng.Float64(), sign()/31)*(a[i]-b[i])/2
		}
		if rng.IntN(len(x)) == 0 {
			x[i] += sign() * (1 - math.Pow(rng.Float64(), 1.0/21))
		}
		x[i] = min(1, max(0, x[i]))
	}
	return x
}

func dtlz1(x []float64, objectives int) pareto.Point {
	g := 0.0
	for _, v := range x[objectives-1:] {
		g += 100 * (1 + (v-0.5)*(v-0.5) - math.Cos(20*math.Pi*(v-0.5)))
	}
	return shape(x[:objectives-1], (1+g)/2, func(v float64) (float64, float64) { return 1 - v, v })
}

func dtlz2(x []float64, objectives int) pareto.Point {
	g := 0.0
	for _, v := range x[objectives-1:] {
		g += (v - 0.5) * (v - 0.5)
	}
	return shape(x[:objectives-1], 1+g, func(v float64) (float64, float64) { return math.Sincos(v * math.Pi / 2) })
}

// shape splits a size among the objectives, one position variable at a time.
func shape(position []float64, size float64, split func(float64) (taken, left float64)) (point pareto.Point) {
	for _, v := range position {
		taken, left := split(v)
		point, size = append(point, size*taken), size*left
	}
	return append(point, size)
}
