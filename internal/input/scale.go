package input

import (
	"math"
	"math/big"
	"strconv"
	"strings"
)

const (
	// maxTicks keeps every time exact in a float64, with room to add times up.
	maxTicks = 1 << 48
	// A number with more significant digits than exactDigits was computed, not
	// typed. It moves to the nearest multiple of 1/noiseGrid, among which are
	// the millionths, and the seconds of a minute, an hour and a day.
	exactDigits = 12
	noiseGrid   = 54_000_000
)

// Fraction is an exact number in lowest terms. Its zero value is 0.
type Fraction struct{ num, den int64 }

// NewFraction returns num/den, for a den above 0.
func NewFraction(num, den int64) Fraction {
	if num == 0 {
		return Fraction{}
	}
	common := gcd(max(num, -num), den)
	return Fraction{num / common, den / common}
}

// Float returns the nearest float64.
func (f Fraction) Float() float64 { return float64(f.num) / float64(f.Denominator()) }

// PlusProduct returns f + a × b, and whether a Fraction can hold that.
func (f Fraction) PlusProduct(a, b Fraction) (Fraction, bool) {
	if a.num == 0 || b.num == 0 {
		return f, true
	}
	if f.num == 0 && b == (Fraction{1, 1}) { // the usual case, and much quicker
		return a, true
	}
	sum := new(big.Rat).Mul(a.rat(), b.rat())
	sum.Add(sum, f.rat())
	if !sum.Num().IsInt64() || !sum.Denom().IsInt64() {
		return Fraction{}, false
	}
	return NewFraction(sum.Num().Int64(), sum.Denom().Int64()), true
}

// Denominator returns the least whole number by which f must be multiplied to be whole.
func (f Fraction) Denominator() int64 { return max(f.den, 1) }

// Inverse returns 1/f, for an f above 0.
func (f Fraction) Inverse() Fraction { return Fraction{f.den, f.num} }

// Tamed returns f, or the nearest 3600th if f is a fraction such as a 37th. A few of
// those, as come of rates, would make the tick too short to count in.
func (f Fraction) Tamed() Fraction {
	const steps = 3600
	if f.num == 0 || noiseGrid%f.den == 0 || f.Float() > maxTicks/steps {
		return f
	}
	return NewFraction(max(1, int64(math.Round(f.Float()*steps))), steps)
}

func (f Fraction) rat() *big.Rat { return big.NewRat(f.num, f.Denominator()) }

// Fraction returns a number exactly: 0.1 is a tenth. Rounding noise is removed,
// so 0.30000000000000004 is three tenths and 0.333333333333333 a third.
func (v Value) Fraction() Fraction { return v.fractionIn(v.Text()) }

func (v Value) fractionIn(text string) Fraction {
	f, ok := fractionOf(v.numberIn(text))
	if !ok {
		v.Errorf("%s has too many digits to be held exactly; round it or use another unit", v.label)
	}
	return f
}

// NonNegativeFraction is [Value.Fraction] for a number that is 0 or more.
func (v Value) NonNegativeFraction() Fraction { return v.nonNegativeFractionIn(v.Text()) }

func (v Value) nonNegativeFractionIn(text string) Fraction {
	f := v.fractionIn(text)
	if f.num < 0 {
		v.Errorf("%s must not be negative, but is %v", v.label, f.Float())
		return Fraction{}
	}
	return f
}

func fractionOf(number float64) (Fraction, bool) {
	if number == math.Trunc(number) {
		return NewFraction(int64(number), 1), true
	}
	whole, decimals, _ := strings.Cut(strconv.FormatFloat(number, 'f', -1, 64), ".")
	if len(strings.TrimLeft(whole+decimals, "-0")) > exactDigits {
		if math.Abs(number) > maxTicks/noiseGrid {
			return Fraction{}, false
		}
		return NewFraction(int64(math.Round(number*noiseGrid)), noiseGrid), true
	}
	num, err := strconv.ParseInt(whole+decimals, 10, 64)
	if den := math.Pow10(len(decimals)); err == nil && den <= maxTicks {
		return NewFraction(num, int64(den)), true
	}
	return Fraction{}, false
}

// Scale finds the longest tick of which all of a file's times are whole
// multiples. Read every time through it first, then ask for their Ticks.
// The zero Scale is ready to use.
type Scale struct {
	perUnit int64
	largest float64
}

// Read returns v as an exact time that is 0 or more, and makes room for it.
func (s *Scale) Read(v Value) Fraction { return s.Add(v, v.NonNegativeFraction()) }

// Add makes room for a time f that was worked out from v, and returns it.
func (s *Scale) Add(v Value, f Fraction) Fraction {
	if f.num == 0 {
		return f
	}
	factor := f.den / gcd(f.den, s.PerUnit())
	largest := max(s.largest, math.Abs(f.Float()), 1)
	if largest*float64(factor)*float64(s.PerUnit()) > maxTicks {
		v.Errorf("%s is too large or has too many decimals to be held exactly beside the other times; round them or use another unit", v.label)
		return Fraction{}
	}
	s.perUnit = s.PerUnit() * factor
	s.largest = largest
	return f
}

// PerUnit returns the number of ticks in one unit.
func (s *Scale) PerUnit() int64 { return max(s.perUnit, 1) }

// Ticks converts a time that Read or Add returned.
func (s *Scale) Ticks(f Fraction) int64 { return f.num * (s.PerUnit() / f.Denominator()) }

func gcd(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}
