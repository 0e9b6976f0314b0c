package summary

import (
	"math"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// Estimate is a mean over scenarios or seeds. With fewer than two, all but N and Mean are NaN.
type Estimate struct {
	N    int
	Mean float64
	// Margin is half the width of the 95% confidence interval, by Student's t.
	Margin float64
	// P is the two-sided p-value of the t-test that the true mean is 0.
	P float64
	// Above and Below count the values on either side of 0.
	Above, Below int
}

// tie is the largest difference that is put down to rounding.
const tie = 1e-9

// EstimateOf takes values that are independent of each other.
func EstimateOf(values []float64) Estimate {
	e := Estimate{N: len(values), Mean: math.NaN(), Margin: math.NaN(), P: math.NaN()}
	for _, v := range values {
		if v > tie {
			e.Above++
		} else if v < -tie {
			e.Below++
		}
	}
	if e.N > 0 {
		e.Mean = stat.Mean(values, nil)
	}
	if e.N < 2 {
		return e
	}
	t := distuv.StudentsT{Sigma: 1, Nu: float64(e.N - 1)}
	standardError := stat.StdErr(stat.StdDev(values, nil), float64(e.N))
	e.Margin = t.Quantile(0.975) * standardError
	e.P = 1
	if e.Above+e.Below > 0 {
		e.P = 2 * t.CDF(-math.Abs(e.Mean)/max(standardError, tie*tie))
	}
	return e
}

// Low is the lower end of the confidence interval.
func (e Estimate) Low() float64 { return e.Mean - e.Margin }

// High is the upper end of the confidence interval.
func (e Estimate) High() float64 { return e.Mean + e.Margin }
