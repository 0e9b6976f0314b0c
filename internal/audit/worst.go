package audit

// worstOf is a cost that is the greatest of its terms, not their sum. Each term has a column of its own.
type worstOf struct{ terms []*term }

// noColumn leaves no term out.
const noColumn = -1

// in returns the greatest term in one row of a sample, and its cost, leaving
// out the term of one column. There is none if all cost nothing.
func (w *worstOf) in(s *sample, r, leftOut int) (greatest *term, cost float64) {
	for _, t := range w.terms {
		if own := t.weight * t.value(s.columns[t.column][r]); own > cost && t.column != leftOut {
			greatest = t
			cost = own
		}
	}
	return greatest, cost
}

func (w *worstOf) cost(r row) (cost float64) {
	for _, t := range w.terms {
		cost = max(cost, t.weight*t.value(r[t.column]))
	}
	return cost
}

// addTo is [sample.plus], in place.
func (w *worstOf) addTo(costs []float64, s *sample, sign float64) {
	for _, c := range s.choices {
		gain := sign * w.terms[0].gain(c.phase)
		_, chosen := w.in(s, c.first, noColumn)
		for r := c.first + 1; r < c.end; r++ {
			_, cost := w.in(s, r, noColumn)
			costs[r] += gain * (cost - chosen)
		}
	}
}

// leaders returns the term that counts in each row of a sample.
func (w *worstOf) leaders(s *sample) []*term {
	leaders := make([]*term, len(s.offset))
	for r := range leaders {
		leaders[r], _ = w.in(s, r, noColumn)
	}
	return leaders
}
