package replan

import (
	"fmt"
	"math"

	"github.com/parley/parley/agreement"
	"github.com/parley/parley/internal/input"
	"github.com/parley/parley/scenarios"
	"github.com/parley/parley/schedule"
)

// finestTicks to a unit hold whole seconds of a day, and six decimals. Anything finer is rounded.
const finestTicks = 54_000_000

func timesOf(previous *agreement.Result, now float64, progress []scenarios.Progress) []float64 {
	times := []float64{now}
	for _, row := range previous.Schedule {
		times = append(times, row.Start, row.End)
	}
	if previous.Renegotiation != nil {
		times = append(times, previous.Now)
		for _, running := range previous.Running {
			times = append(times, running.Remaining)
		}
	}
	for _, row := range progress {
		for _, time := range []*float64{row.Start, row.End, row.Remaining} {
			if time != nil {
				times = append(times, *time)
			}
		}
	}
	return times
}

// finestClock returns the fewest ticks to a unit on which the clock's own and all the times fall.
func finestClock(clock schedule.Clock, times []float64) (perUnit int64, err error) {
	for _, time := range times {
		if _, exact := clock.Ticks(time); exact {
			continue
		}
		_, fraction := math.Modf(math.Abs(time))
		needed := input.NewFraction(int64(math.Round(fraction*finestTicks)), finestTicks).Denominator()
		factor := input.NewFraction(clock.PerUnit, needed).Denominator()
		if !(math.Abs(time)*float64(clock.PerUnit)*float64(factor) <= float64(schedule.MaxTime)) {
			return 0, fmt.Errorf("the time %v is too late or has too many decimals to count exactly", time)
		}
		clock.PerUnit *= factor
	}
	return clock.PerUnit, nil
}

// ticks rounds to the nearest, which [finestClock] has made exact for any sensible time.
func ticks(shop *schedule.Shop, units float64) schedule.Time {
	nearest, _ := shop.Clock.Ticks(units)
	return nearest
}
