package pareto

import (
	"github.com/parley/parley/internal/objective"
	"github.com/parley/parley/internal/search/batch"
	"github.com/parley/parley/internal/timing"
	"github.com/parley/parley/schedule"
)

// Judge holds every party's objective. It serves one goroutine.
type Judge struct {
	Costs   []objective.Func
	Reads   timing.Detail
	Decoder batch.Decoder
}

// NewJudge returns a judge of a shop's schedules, for cost functions that read so much of an outcome.
func NewJudge(shop *schedule.Shop, costs []objective.Func, reads timing.Detail) Judge {
	return Judge{Costs: costs, Reads: reads, Decoder: batch.NewDecoder(shop, reads)}
}

// Points returns the point of each valid chromosome.
func (j Judge) Points(schedules []schedule.Chromosome) []Point {
	points := make([]Point, 0, len(schedules))
	j.Decoder.Chromosomes(schedules, func(out *schedule.Outcome) {
		point := make(Point, len(j.Costs))
		for p, cost := range j.Costs {
			point[p] = cost(out)
		}
		points = append(points, point)
	})
	return points
}
