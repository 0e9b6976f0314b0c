package scenarios

import "github.com/parley/parley/internal/input"

// maxCostKey is a key of every private file.
const maxCostKey = "max_cost"

// readMaxCost returns nil if the file sets none.
func readMaxCost(top input.Fields) *number {
	v := top.Get(maxCostKey)
	if !v.Present() {
		return nil
	}
	return new(number(v.NonNegative()))
}

// limit returns an optional number as the terms hold it.
func (n *number) limit() (value float64, isSet bool) {
	if n == nil {
		return 0, false
	}
	return float64(*n), true
}

func formOfLimit(value float64, isSet bool) *number {
	if !isSet {
		return nil
	}
	return new(number(value))
}

func describeMaxCost(maxCost *number) string {
	if maxCost == nil {
		return ""
	}
	return "signs no cost above " + maxCost.String()
}

func describeLatest(form *consumerForm) string {
	limited := 0
	for _, terms := range form.Jobs {
		if terms.Latest != nil || terms.LatestDate != "" {
			limited++
		}
	}
	if limited == 0 {
		return ""
	}
	return "a latest date for " + count(limited, "job")
}
