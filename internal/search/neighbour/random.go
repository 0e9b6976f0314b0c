package neighbour

import (
	"math/bits"
	"math/rand/v2"

	"github.com/parley/parley/internal/timing"
)

// oneIn is true once in so many draws. The constants whose names end in Odds are for it.
func oneIn(rng *rand.Rand, odds int) bool { return rng.IntN(odds) == 0 }

func coinToss(rng *rand.Rand) bool { return rng.IntN(2) == 0 }

// randomSign returns 1 or -1.
func randomSign(rng *rand.Rand) int { return 1 - 2*rng.IntN(2) }

// LogUniform draws from [low, high] with each octave equally likely. It uses no
// floating point, whose last bit differs between processors.
//
// From 3 to 20, the octaves are 3 to 5, 6 to 11 and 12 to 23. A draw above 20 counts as 20.
func LogUniform(rng *rand.Rand, low, high timing.Time) timing.Time {
	if high <= low {
		return low
	}
	octaves := bits.Len64(uint64((high - 1) / low))
	start := low << rng.IntN(octaves)
	return min(high, start+timing.Time(rng.Int64N(int64(start))))
}
