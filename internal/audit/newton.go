package audit

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

const (
	// largestBlock is the most terms that are fitted at once.
	largestBlock = 128
	// A step that gains less log likelihood than this is the last.
	convergence = 0.02
	// A row less likely than this adds nothing to the curvature.
	negligible = 1e-6
)

// descent improves terms by Gauss–Newton steps, beside a rest of the cost that stays as it is.
type descent struct {
	*sample
	rest     []float64
	terms    []*term
	moveDues bool
}

// parameter is a term's weight or due date.
type parameter struct {
	*term
	isDue bool
	// leaders is set for a term of a [worstOf], which has a slope only in the rows that it leads.
	leaders []*term
}

// run takes at most so many steps, and returns minus the log posterior.
func (d descent) run(steps int) float64 {
	if len(d.terms) > largestBlock {
		for block := range slices.Chunk(d.terms, largestBlock) {
			descent{d.sample, d.plus(d.plus(d.rest, 1, d.terms...), -1, block...), block, d.moveDues}.run(steps)
		}
		steps = 0
	}
	loss, odds := d.evaluate()
	for range steps {
		before := loss
		loss, odds = d.step(loss, odds)
		if before-loss < convergence {
			if !d.moveDues {
				break
			}
			d.moveDues = false // a kink may be what blocks the weights
		}
	}
	return loss
}

func (d descent) evaluate() (loss float64, odds []float64) {
	odds = d.plus(d.rest, 1, d.terms...)
	loss = d.loss(odds)
	for _, t := range d.terms {
		loss += t.surprise()
	}
	return loss, odds
}

func (d descent) step(loss float64, odds []float64) (float64, []float64) {
	parameters := d.parameters()
	direction := d.direction(parameters, odds)
	start := make([]term, len(parameters))
	for i, p := range parameters {
		start[i] = *p.term
	}
	for length := 1.0; direction != nil && length > 1e-3; length /= 4 {
		for i, p := range parameters {
			if p.isDue {
				p.due = start[i].due + length*direction[i]
				continue
			}
			p.weight = start[i].weight + length*direction[i]
			if p.shape != signed {
				p.weight = max(0, p.weight)
			}
		}
		if next, nextOdds := d.evaluate(); next < loss {
			return next, nextOdds
		}
	}
	for i, p := range parameters {
		*p.term = start[i]
	}
	return loss, odds
}

func (d descent) parameters() (parameters []parameter) {
	leaders := map[*worstOf][]*term{}
	for _, t := range d.terms {
		if t.worst != nil && leaders[t.worst] == nil {
			leaders[t.worst] = t.worst.leaders(d.sample)
		}
		parameters = append(parameters, parameter{t, false, leaders[t.worst]})
		if d.moveDues && t.hinged() && t.weight > 0 {
			parameters = append(parameters, parameter{t, true, leaders[t.worst]})
		}
	}
	return parameters
}

// direction solves for Newton's step, or returns nil if there is none.
func (d descent) direction(parameters []parameter, odds []float64) []float64 {
	n := len(parameters)
	if n == 0 {
		return nil
	}
	downhill, curvature := d.derivatives(parameters, odds)
	for i, p := range parameters {
		precision := 1 / (p.spread * p.spread)
		if p.isDue {
			precision = negligible * p.weight * p.weight
		} else {
			downhill[i] -= (p.weight - p.centre) * precision
		}
		curvature[i*n+i] = curvature[i*n+i]*(1+negligible) + precision
		if pinned := p.shape != signed && p.weight == 0 && downhill[i] <= 0; pinned {
			downhill[i] = 0
			curvature[i*n+i] /= negligible
		}
	}
	var factors mat.Cholesky
	if !factors.Factorize(mat.NewSymDense(n, curvature)) {
		return nil
	}
	var direction mat.VecDense
	_ = factors.SolveVecTo(&direction, mat.NewVecDense(n, downhill)) // it only warns of mixed scales; the step is tried first
	return direction.RawVector().Data
}

// derivatives returns the log likelihood's gradient, and the upper triangle of its information matrix.
func (d descent) derivatives(parameters []parameter, odds []float64) (gradient, information []float64) {
	n := len(parameters)
	gradient = make([]float64, n)
	information = make([]float64, n*n)
	chosen := make([]float64, n)
	mean := make([]float64, n)
	slopes := make([]float64, n)
	for _, c := range d.choices {
		if odds[c.first] > 1-negligible {
			continue
		}
		clear(mean)
		for i := range parameters {
			chosen[i] = parameters[i].slope(d.sample, c.first)
		}
		for r := c.first + 1; r < c.end; r++ {
			if odds[r] < negligible {
				continue
			}
			for i := range parameters {
				p := &parameters[i]
				slopes[i] = p.gain(c.phase) * (p.slope(d.sample, r) - chosen[i])
				mean[i] += odds[r] * slopes[i]
			}
			addOuter(information, odds[r], slopes)
		}
		addOuter(information, -1, mean)
		for i, m := range mean {
			gradient[i] += m
		}
	}
	return gradient, information
}

// slope is the derivative of the term, in one row, by the parameter.
func (p *parameter) slope(s *sample, r int) float64 {
	if p.leaders != nil && p.leaders[r] != p.term {
		return 0
	}
	x := s.columns[p.column][r]
	value := p.value(x)
	if !p.isDue || value == 0 {
		return value
	}
	return math.Copysign(p.weight, p.due-x)
}

// addOuter adds factor × v × vᵀ to an upper triangle.
func addOuter(triangle []float64, factor float64, v []float64) {
	for i, x := range v {
		if x != 0 {
			floats.AddScaled(triangle[i*len(v)+i:(i+1)*len(v)], factor*x, v[i:])
		}
	}
}
