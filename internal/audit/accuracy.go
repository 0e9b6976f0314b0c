package audit

import (
	"encoding/json"
	"math"
	"slices"
)

// Errors has the error of each of some estimates, as a share of the true value.
// That of a missing estimate is infinite.
type Errors []float64

// Accuracy sums up [Errors].
type Accuracy struct {
	Within1  int `json:"within_1"` // per cent
	Within5  int `json:"within_5"`
	Within10 int `json:"within_10"`
	// MedianError is a share, and nil if half of the estimates or more are missing.
	MedianError *float64 `json:"median_error,omitempty"`
}

// Accuracy counts the hits, and finds the median.
func (e Errors) Accuracy() Accuracy {
	a := Accuracy{Within1: e.within(0.01), Within5: e.within(0.05), Within10: e.within(0.1)}
	if len(e) == 0 {
		return a
	}
	sorted := slices.Sorted(slices.Values(e))
	if median := (sorted[(len(e)-1)/2] + sorted[len(e)/2]) / 2; !math.IsInf(median, 1) {
		a.MedianError = &median
	}
	return a
}

// MarshalJSON writes the [Accuracy].
func (e Errors) MarshalJSON() ([]byte, error) { return json.Marshal(e.Accuracy()) }

func (e Errors) within(share float64) (hits int) {
	for _, err := range e {
		if err <= share {
			hits++
		}
	}
	return hits
}

func errorOf(estimate *float64, truth float64) float64 {
	switch {
	case estimate == nil:
		return math.Inf(1)
	case *estimate == truth:
		return 0
	}
	return math.Abs((*estimate - truth) / truth)
}
