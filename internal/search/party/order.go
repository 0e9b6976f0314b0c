package party

import (
	"math"
	"slices"

	"github.com/parley/parley/internal/objective"
	"github.com/parley/parley/internal/search/ladder"
	"github.com/parley/parley/internal/search/rank"
)

// costsOf gives an unpriced schedule the worst cost of the others.
func costsOf(appraisals []objective.Appraisal) []float64 {
	worst := math.Inf(-1)
	for _, a := range appraisals {
		if !a.Unpriced {
			worst = max(worst, a.Cost)
		}
	}
	if math.IsInf(worst, -1) {
		worst = 0
	}
	costs := make([]float64, len(appraisals))
	for i, a := range appraisals {
		costs[i] = a.Cost
		if a.Unpriced {
			costs[i] = worst
		}
	}
	return costs
}

func excessesOf(appraisals []objective.Appraisal) []float64 {
	excesses := make([]float64, len(appraisals))
	for i, a := range appraisals {
		excesses[i] = a.Excess
	}
	return excesses
}

// ranksOf ranks in the order of [objective.Appraisal.Compare].
func ranksOf(appraisals []objective.Appraisal, costs []float64) []int {
	ranks := rank.Of(costs)
	if !slices.ContainsFunc(appraisals, func(a objective.Appraisal) bool { return !a.Acceptable() }) {
		return ranks
	}
	for i, byExcess := range rank.Of(excessesOf(appraisals)) {
		ranks[i] += byExcess * len(ranks)
	}
	return rank.Of(ranks)
}

// stepsOf is [ladder.Rungs.Steps], but looks up each rank only once, and in order, which is far quicker.
func stepsOf(rungs ladder.Rungs, ranks []int, costs []float64) []int {
	byRank := make([]float64, len(ranks))
	last := 0
	for c, r := range ranks {
		byRank[r-1] = costs[c]
		last = max(last, r)
	}
	stepsByRank := rungs.Steps(byRank[:last])
	steps := make([]int, len(ranks))
	for c, r := range ranks {
		steps[c] = stepsByRank[r-1]
	}
	return steps
}
