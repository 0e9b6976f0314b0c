package batch

import (
	"math"
	"math/bits"
	"slices"

	"github.com/parley/parley/internal/timing"
)

// gap is a time in which no work is done: closed hours, or downtime.
type gap[T tick] struct{ from, to T }

// gaps lists them in order. The assembly knows this layout.
type gaps[T tick] struct {
	list []gap[T] // and then the sentinels
	index
}

// index finds a gap at or shortly before the first that ends after some time.
type index struct {
	first []int32 // by bucket: the first gap that ends in it or later
	base  int64   // where the first bucket begins
	shift uint64  // a bucket is 1<<shift long
}

const (
	// bucketsPerGap makes it rare for a look-up to land before the gap that it seeks.
	bucketsPerGap = 4
	// The sentinels are empty gaps past every time, which end each walk. The assembly reads so many ahead.
	sentinels = 4
)

// newGaps takes merged intervals whose times fit T.
func newGaps[T tick](intervals []timing.Interval) *gaps[T] {
	g := &gaps[T]{index: index{first: []int32{0}}}
	for _, interval := range intervals {
		g.list = append(g.list, gap[T]{from: T(interval.From), to: T(interval.To)})
	}
	for range sentinels {
		g.list = append(g.list, gap[T]{from: greatest[T](), to: greatest[T]()})
	}
	if len(intervals) == 0 {
		return g
	}

	g.base = int64(intervals[0].From)
	length := int64(intervals[len(intervals)-1].To) - g.base
	g.shift = uint64(bits.Len64(uint64(length / int64(bucketsPerGap*len(intervals)))))
	at := int32(0)
	for bucket := int64(1); bucket <= length>>g.shift+1; bucket++ {
		for int(at) < len(intervals) && int64(intervals[at].To) <= g.base+bucket<<g.shift {
			at++
		}
		g.first = append(g.first, at)
	}
	return g
}

func greatest[T tick]() T {
	most := int64(math.MaxInt64)
	if int64(T(most)) != most {
		most = math.MaxInt32
	}
	return T(most)
}

// near returns the gaps that end after t, and perhaps a few before them.
func (g *gaps[T]) near(t T) []gap[T] {
	bucket := max(0, int64(t)-g.base) >> (g.shift % 64)
	return g.list[g.first[min(bucket, int64(len(g.first)-1))]:]
}

// pause returns the end of work that is ready at some time, and pauses in the gaps.
func (g *gaps[T]) pause(ready, work T) T {
	end := ready + work
	for _, next := range g.near(ready) {
		if end <= next.from {
			break
		}
		end += max(0, next.to-max(ready, next.from))
	}
	return end
}

// avoid returns the first start from ready on at which some part of the work meets no gap.
func (g *gaps[T]) avoid(ready T, part gap[T]) T {
	from := ready + part.from
	length := part.to - part.from
	for _, next := range g.near(from) {
		if from+length <= next.from {
			break
		}
		from = max(from, next.to)
	}
	return from - part.from
}

// upAgain returns the end of the first gap between start and end, or start if there is none.
func (g *gaps[T]) upAgain(start, end T) T {
	for _, next := range g.near(start) {
		if end <= next.from {
			break
		}
		if start < next.to {
			return next.to
		}
	}
	return start
}

// mostGaps is for one calendar. With a night and a break on each working day, it covers eight years.
const mostGaps = 4096

// reachOf returns the time up to which the closed hours of a shop are listed, which is at most limit.
func reachOf(rules *timing.Rules, limit timing.Time) timing.Time {
	seen := map[*timing.Hours]bool{}
	shorten := func(hours *timing.Hours) {
		if seen[hours] {
			return
		}
		seen[hours] = true
		stretches := 0
		for open := range hours.Stretches(0, limit) {
			stretches++
			if stretches == mostGaps {
				limit = open.To
				return
			}
		}
	}
	for _, machine := range rules.Machines {
		shorten(machine.Hours)
	}
	for _, mode := range rules.Modes {
		shorten(mode.Hours)
	}
	return limit
}

// obstacles has the same gaps for both directions. On the way back every time is negated, so
// that the latest start is found as an earliest end. The night from 16 to 31 is then the gap from -31 to -16.
type obstacles[T tick] [directions]*gaps[T]

type direction int

const (
	forward direction = iota
	backward
	directions
)

// newObstacles lists the times before reach that are closed, or down. The hours may be nil.
func newObstacles[T tick](hours *timing.Hours, downtime []timing.Interval, reach timing.Time) obstacles[T] {
	idle := timing.Common(downtime, []timing.Interval{{From: 0, To: reach}})
	closes := timing.Time(0)
	for open := range hours.Stretches(0, reach) {
		if closes < open.From {
			idle = append(idle, timing.Interval{From: closes, To: open.From})
		}
		closes = open.To
	}
	if closes < reach {
		idle = append(idle, timing.Interval{From: closes, To: reach})
	}
	idle = timing.Merge(idle)

	mirrored := make([]timing.Interval, 0, len(idle))
	for _, interval := range slices.Backward(idle) {
		mirrored = append(mirrored, timing.Interval{From: -interval.To, To: -interval.From})
	}
	return obstacles[T]{forward: newGaps[T](idle), backward: newGaps[T](mirrored)}
}
