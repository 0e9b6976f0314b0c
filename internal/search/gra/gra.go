// Package gra is GDOA's negotiated decision (section 3.3): non-dominated
// sorting of a matrix of ranks, then grey relational analysis.
//
// Throughout, ranks[p][c] is party p's rank of candidate c, 1 being best.
// A party that is absent has a nil row.
package gra

import (
	"cmp"
	"slices"

	"github.com/parley/parley/internal/search/rank"
)

// discrimination is the ρ of equation 14.
const discrimination = 0.5

// Decision explains a choice.
type Decision struct {
	Finalists []int     // the non-dominated candidates, from the highest grade down
	Ranks     [][]int   // party × finalist
	Grades    []float64 // by finalist
}

// Winner returns the candidate with the highest grade.
func (d Decision) Winner() int { return d.Finalists[0] }

// Decide chooses among the given candidates (algorithm 7). Ties go to the one
// listed first, so every party can repeat the choice.
func Decide(ranks [][]int, weights []float64, candidates []int) Decision {
	front := Front(ranks, candidates)
	grades := Grades(columns(ranks, front), weights)
	losses := make([]float64, len(grades))
	for i, grade := range grades {
		losses[i] = -grade
	}
	order := rank.Order(losses)
	finalists := rank.Pick(front, order)
	return Decision{Finalists: finalists, Ranks: columns(ranks, finalists), Grades: rank.Pick(grades, order)}
}

// Front returns those of the candidates that no other beats for one party
// without losing for any (equation 13), in the order given.
func Front(ranks [][]int, candidates []int) []int {
	// Only a candidate with a smaller sum of ranks can dominate another.
	type entry struct {
		ranks      []int
		sum, index int
	}
	entries := make([]entry, len(candidates))
	for i, c := range candidates {
		e := entry{ranks: make([]int, 0, len(ranks)), index: i}
		for _, row := range ranks {
			if row != nil {
				e.ranks, e.sum = append(e.ranks, row[c]), e.sum+row[c]
			}
		}
		entries[i] = e
	}
	slices.SortFunc(entries, func(a, b entry) int { return cmp.Compare(a.sum, b.sum) })
	var front []entry
	var kept []int
	for _, e := range entries {
		if !slices.ContainsFunc(front, func(f entry) bool { return f.sum < e.sum && noWorse(f.ranks, e.ranks) }) {
			front, kept = append(front, e), append(kept, e.index)
		}
	}
	slices.Sort(kept)
	return rank.Pick(candidates, kept)
}

// Grades returns each candidate's grey relational grade (equations 14 to 16). The parties'
// weights are those of equation 15, on any scale. An absent party's is left out.
func Grades(ranks [][]int, weights []float64) (grades []float64) {
	whole := 0.0
	for p, row := range ranks {
		if row != nil {
			whole += weights[p]
			grades = make([]float64, len(row))
		}
	}
	for p, row := range ranks {
		if row == nil {
			continue
		}
		best := float64(slices.Min(row))
		offset := discrimination * float64(slices.Max(row))
		for c, r := range row {
			grades[c] += (best + offset) / (float64(r) + offset) * weights[p] / whole
		}
	}
	return grades
}

// Respects reports whether no party ranks candidate below floor.
func Respects(ranks [][]int, candidate, floor int) bool {
	return !slices.ContainsFunc(ranks, func(row []int) bool { return row != nil && row[candidate] > row[floor] })
}

func noWorse(a, b []int) bool {
	for p := range a {
		if a[p] > b[p] {
			return false
		}
	}
	return true
}

func columns(ranks [][]int, candidates []int) [][]int {
	picked := make([][]int, len(ranks))
	for p, row := range ranks {
		if row != nil {
			picked[p] = rank.Pick(row, candidates)
		}
	}
	return picked
}
