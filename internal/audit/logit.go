package audit

import (
	"math"
	"slices"

	"github.com/parley/parley/internal/objective/catalogue"
)

// sample is data for a conditional logit (McFadden, "Conditional Logit Analysis
// of Qualitative Choice Behavior"): choices, in each of which a row is chosen
// with probability proportional to exp(−cost).
type sample struct {
	columns [][]float64 // by measure, then row; nil for a measure left out
	offset  []float64   // a known part of each row's cost
	choices []choice
}

// choice is a run of rows, of which the first was chosen.
type choice struct{ first, end, phase int }

// add appends a choice, keeping the given columns.
func (s *sample) add(rows []row, offsets []float64, phase int, columns []int) {
	if s.columns == nil {
		s.columns = make([][]float64, len(rows[0]))
	}
	s.choices = append(s.choices, choice{len(s.offset), len(s.offset) + len(rows), phase})
	s.offset = append(s.offset, offsets...)
	for _, column := range columns {
		for _, r := range rows {
			s.columns[column] = append(s.columns[column], r[column])
		}
	}
}

// shape says how a term depends on its measure.
type shape int

const (
	linear shape = iota
	signed       // linear, with a weight that may be negative
	late         // 0 up to the due date, then rising
	early        // falling to 0 at the due date
	missed       // 0 up to the due date, then level
)

// term is one part of a party's cost.
type term struct {
	column      int
	shape       shape
	weight, due float64
	// The weight's prior is normal.
	centre, spread float64
	// gains multiply the term in each phase. A party's terms share them; nil means 1.
	gains []float64
	// level is the value of a missed due date. It is a time, so that the weight compares with those of other shapes.
	level float64
	// worst, if set, has the terms of which only the greatest counts, this one among them.
	worst *worstOf
}

func (t *term) dated() bool { return t.hinged() || t.shape == missed }

func (t *term) hinged() bool { return t.shape == late || t.shape == early }

// value is the term at a weight of 1.
func (t *term) value(x float64) float64 {
	switch {
	case t.shape == late && x > t.due:
		return x - t.due
	case t.shape == early && x < t.due:
		return t.due - x
	case t.shape == missed && catalogue.IsLate(t.due, x):
		return t.level
	case t.dated():
		return 0
	}
	return x
}

func (t *term) gain(phase int) float64 {
	if t.gains == nil {
		return 1
	}
	return t.gains[phase]
}

// surprise is minus the log of the prior density, less a constant.
func (t *term) surprise() float64 {
	z := (t.weight - t.centre) / t.spread
	return z * z / 2
}

// plus returns each row's cost: base, and sign times the terms. Any terms of a [worstOf] stand for all of it.
func (s *sample) plus(base []float64, sign float64, terms ...*term) []float64 {
	costs := slices.Clone(base)
	for i, t := range terms {
		if t.worst != nil && (i == 0 || terms[i-1].worst != t.worst) {
			t.worst.addTo(costs, s, sign)
		}
		if t.worst != nil || t.weight == 0 {
			continue
		}
		column := s.columns[t.column]
		for _, c := range s.choices {
			// Counting from the chosen row keeps large times from swamping small differences.
			weight := sign * t.weight * t.gain(c.phase)
			chosen := t.value(column[c.first])
			for r := c.first + 1; r < c.end; r++ {
				costs[r] += weight * (t.value(column[r]) - chosen)
			}
		}
	}
	return costs
}

// without returns the costs as they would be if a term's weight were 0.
func (s *sample) without(costs []float64, t *term) []float64 {
	return s.replace(costs, t, term{worst: t.worst, gains: t.gains, column: t.column})
}

// replace returns the costs as they would be with another term in the place of t.
func (s *sample) replace(costs []float64, t *term, other term) []float64 {
	rest := s.plus(costs, -1, t)
	own := *t
	*t = other
	costs = s.plus(rest, 1, t)
	*t = own
	return costs
}

// loss returns minus the log likelihood, and turns the costs into probabilities.
func (s *sample) loss(costs []float64) (loss float64) {
	for _, c := range s.choices {
		loss += softmin(costs[c.first:c.end])
	}
	return loss
}

// softmin is [sample.loss] for one choice.
func softmin(costs []float64) float64 {
	chosen := costs[0]
	least := slices.Min(costs)
	sum := 0.0
	for r, cost := range costs {
		costs[r] = math.Exp(least - cost)
		sum += costs[r]
	}
	for r := range costs {
		costs[r] /= sum
	}
	return chosen - least + math.Log(sum)
}
