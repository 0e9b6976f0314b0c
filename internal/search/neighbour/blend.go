package neighbour

import (
	"math/rand/v2"
	"slices"

	"github.com/parley/parley/internal/timing"
	"github.com/parley/parley/schedule"
)

// Blend returns a schedule between two others: it orders the operations by their
// start times, a random share of the way from a's to b's. Choices come from the
// nearer of the two, and so does which operations are held. It may miss deadlines.
func Blend(shop *schedule.Shop, a, b schedule.Chromosome, rng *rand.Rand) schedule.Chromosome {
	// Shares are whole numbers, since floating point differs between processors. With a share
	// of 64, starts of 100 in a and 200 in b give 192×100 + 64×200, which stands for 125.
	const whole = 256
	share := timing.Time(1 + rng.IntN(whole-1))
	times := make([]timing.Time, shop.NumOperations())
	t := timing.Of(shop).NewTimeline()
	addStarts := func(c schedule.Chromosome, weight timing.Time) {
		timing.Decode(t, c.Sequence, c.Choices, c.Holds)
		for op := range times {
			times[op] += weight * t.Tasks[op].Start
		}
	}
	addStarts(a, whole-share)
	addStarts(b, share)

	nearer := a
	if share > whole/2 {
		nearer = b
	}
	blend := inOrderOf(shop, times, slices.Clone(nearer.Choices))
	blend.Holds = slices.Clone(nearer.Holds)
	for op, hold := range blend.Holds {
		if hold > 0 {
			blend.Holds[op] = schedule.Time(t.Rounded(min(times[op]/whole, t.LatestHold)))
		}
	}
	return blend
}
