package scale

import "math"

// Tick is a marked value on an axis.
type Tick struct {
	At    float64
	Label string
	Day   bool // the label is a date
}

// Ticks marks round numbers in an interval, cutting it into at most about n parts.
func Ticks(from, to float64, n int) []Tick {
	step := Step(to-from, n)
	decimals := max(0, -int(math.Floor(math.Log10(step))))
	var ticks []Tick
	for _, at := range multiples(from, to, step) {
		ticks = append(ticks, Tick{At: at, Label: rounded(at, decimals)})
	}
	return ticks
}

// Step returns the least of 1, 2 or 5 times a power of ten that cuts a
// positive length into at most n parts.
func Step(length float64, n int) float64 {
	least := length / float64(n)
	power := math.Pow10(int(math.Floor(math.Log10(least))))
	for _, factor := range []float64{1, 2, 5} {
		if factor*power >= least*(1-slack) {
			return factor * power
		}
	}
	return 10 * power
}

const (
	// slack keeps rounding error from dropping a tick at the end of an interval.
	slack = 1e-9
	// mostTicks is passed only when a step is too small for a float64.
	mostTicks = 1e6
)

func multiples(from, to, step float64) []float64 {
	first, last := math.Ceil(from/step-slack), math.Floor(to/step+slack)
	if !(last-first < mostTicks) {
		return nil
	}
	var values []float64
	for i := 0.0; i <= last-first; i++ {
		values = append(values, (first+i)*step)
	}
	return values
}
