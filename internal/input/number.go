package input

import (
	"math"
	"strconv"
	"strings"
)

// maxMagnitude keeps sums of products of users' numbers finite.
const maxMagnitude = 1e15

// Number returns a finite number. It is always decimal: 010 is ten.
func (v Value) Number() float64 { return v.numberIn(v.Text()) }

// numberIn reads a number that is all or part of the value's text.
func (v Value) numberIn(text string) float64 {
	if !v.Present() {
		return 0
	}
	plain := text
	if v.InTable() {
		plain = v.plainNumber(text)
	}
	number, ok := parseNumber(plain)
	switch {
	case !ok:
		v.Errorf("%s must be a finite number, not %s", v.label, Quote(text))
	case math.Abs(number) > maxMagnitude:
		v.Errorf("%s is %s, past the limit of %g", v.label, Quote(text), maxMagnitude)
	case number != 0: // not -0
		return number
	}
	return 0
}

// NonNegative returns a finite number that is 0 or more.
func (v Value) NonNegative() float64 {
	number := v.Number()
	if number < 0 {
		v.Errorf("%s must not be negative, but is %v", v.label, number)
		return 0
	}
	return number
}

// Int returns a whole number.
func (v Value) Int() int {
	number := v.Number()
	if number != math.Trunc(number) || math.Abs(number) > math.MaxInt32 {
		v.Errorf("%s must be a whole number of up to 9 digits, not %v", v.label, number)
		return 0
	}
	return int(number)
}

func parseNumber(text string) (float64, bool) {
	if strings.Trim(text, "0123456789.eE+-") != "" { // ParseFloat also takes inf, nan and hexadecimal
		return 0, false
	}
	number, err := strconv.ParseFloat(text, 64)
	return number, err == nil
}
