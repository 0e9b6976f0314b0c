package timing

import (
	"cmp"
	"slices"
	"sort"
)

// Interval is the time from From up to, but not including, To.
type Interval struct{ From, To Time }

// Merge sorts intervals in place, and joins those that overlap or touch.
func Merge(intervals []Interval) []Interval {
	slices.SortFunc(intervals, func(a, b Interval) int { return cmp.Compare(a.From, b.From) })
	merged := intervals[:0]
	for _, next := range intervals {
		if last := len(merged) - 1; last >= 0 && next.From <= merged[last].To {
			merged[last].To = max(merged[last].To, next.To)
		} else {
			merged = append(merged, next)
		}
	}
	return merged
}

// Common returns the time that lies in both of two merged lists.
func Common(a, b []Interval) (common []Interval) {
	for len(a) > 0 && len(b) > 0 {
		if both := (Interval{max(a[0].From, b[0].From), min(a[0].To, b[0].To)}); both.From < both.To {
			common = append(common, both)
		}
		if a[0].To < b[0].To {
			a = a[1:]
		} else {
			b = b[1:]
		}
	}
	return common
}

// endingAfter drops from a merged list the intervals that are over at t.
func endingAfter(intervals []Interval, t Time) []Interval {
	return intervals[sort.Search(len(intervals), func(i int) bool { return intervals[i].To > t }):]
}
