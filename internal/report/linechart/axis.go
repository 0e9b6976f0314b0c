package linechart

import (
	"math"
	"slices"

	"github.com/parley/parley/internal/report/scale"
)

// axis maps values from low to high onto positions from Start to End.
type axis struct {
	low, high  float64
	Start, End float64
	Ticks      []scale.Tick // at positions
}

// tightAxis spans just the values. Whole numbers, such as rounds, get whole ticks.
func tightAxis(values []float64, parts int, start, end float64) axis {
	low, high := extent(values)
	if len(values) > 0 && slices.Max(values) == low {
		// A lone value stands in the middle, over its own label.
		a := axis{low: low - 1, high: low + 1, Start: start, End: end}
		a.Ticks = []scale.Tick{{At: a.place(low), Label: scale.Number(low)}}
		return a
	}
	if !slices.ContainsFunc(values, func(v float64) bool { return v != math.Trunc(v) }) {
		parts = int(min(float64(parts), high-low))
	}
	return newAxis(low, high, parts, start, end)
}

// roundAxis spans the values, widened to the next tick each way.
func roundAxis(values []float64, parts int, start, end float64) axis {
	low, high := extent(values)
	step := scale.Step(high-low, parts)
	first, last := math.Floor(low/step), math.Ceil(high/step)
	return newAxis(first*step, last*step, int(last-first), start, end)
}

func newAxis(low, high float64, parts int, start, end float64) axis {
	a := axis{low: low, high: high, Start: start, End: end, Ticks: scale.Ticks(low, high, parts)}
	for i, tick := range a.Ticks {
		a.Ticks[i].At = a.place(tick.At)
	}
	return a
}

// extent returns the least and greatest finite values, moved apart if they are equal.
func extent(values []float64) (low, high float64) {
	values = slices.DeleteFunc(slices.Clone(values), func(v float64) bool { return !finite(v) })
	if len(values) > 0 {
		low, high = slices.Min(values), slices.Max(values)
	}
	if size := max(math.Abs(low), 1); high-low < 1e-9*size {
		high = low + max(1, size/10)
	}
	return low, high
}

func (a axis) place(v float64) float64 {
	return math.Round(10*(a.Start+(v-a.low)/(a.high-a.low)*(a.End-a.Start))) / 10
}

func (a axis) labelWidth() float64 {
	const digitWidth = 6.5
	longest := 0
	for _, tick := range a.Ticks {
		longest = max(longest, len(tick.Label))
	}
	return digitWidth * float64(longest)
}
