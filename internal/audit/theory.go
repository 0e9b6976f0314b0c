package audit

import (
	"cmp"
	"slices"

	"github.com/parley/parley/internal/objective/catalogue"
	"github.com/parley/parley/scenarios"
)

// theory is one kind of objective, fitted to one party.
type theory struct {
	kind  *catalogue.Objective // nil for one that commits to nothing
	terms []*term
	// parts has the theories that a mix is the sum of. Its terms are theirs, and its kind is that of the first.
	parts []*theory
	loss  float64 // minus the log posterior, with a charge for each parameter
}

func (th *theory) objective() scenarios.Objective {
	if th.parts != nil {
		return scenarios.Mixed
	}
	return scenarios.Objective(th.kind.Name)
}

// clone copies a theory that is no mix.
func (th *theory) clone() *theory {
	c := &theory{kind: th.kind}
	for _, value := range valuesOf(th.terms) {
		c.terms = append(c.terms, &value)
	}
	c.bind()
	return c
}

// bind makes the terms of an objective that counts only the worst job know each other.
func (th *theory) bind() {
	if !th.kind.Weighted || !th.kind.WorstJob {
		return
	}
	worst := &worstOf{th.terms}
	for _, t := range th.terms {
		t.worst = worst
	}
}

// uncross puts the start of each window before its end. Crossed, the two hinges
// still bend in the right places, so a fit readily settles on them.
func (th *theory) uncross() {
	if th.parts != nil {
		th = th.parts[0]
	}
	if !th.kind.Windowed {
		return
	}
	jobs := len(th.terms) / 2
	for i, end := range th.terms[:jobs] {
		if start := th.terms[jobs+i]; start.due > end.due && start.weight > 0 && end.weight > 0 {
			start.due, end.due = end.due, start.due
		}
	}
}

// loosen widens the weights' priors.
func (th *theory) loosen(factor float64) {
	for _, t := range th.terms {
		t.spread *= factor
	}
}

const (
	// A parameter must gain this much log likelihood to be worth having.
	weightCharge = 1.0
	dueCharge    = 2.0
	// A jump can be slipped between any two schedules, and so fits noise better than a bend does.
	jumpCharge = 3.0
	// Newton's method finishes what the scan of a hinge begins. A missed due date has no slope, so its scan must be fine.
	scanPoints, missedScanPoints = 96, 1 << 14
	// missedShare is the part of a job's range that a missed due date is at first thought to be worth.
	missedShare = 0.25
)

// fitter fits theories to a sample.
type fitter struct {
	*sample
	*evidence
	// sharpness is the prior's spread of a term's cost over its measure's whole range.
	sharpness float64
}

func (f *fitter) newTerm(column int, shape shape, gains []float64) *term {
	t := &term{column: column, shape: shape}
	f.prepare(t, gains)
	return t
}

func (f *fitter) prepare(t *term, gains []float64) {
	seen := f.ranges[t.column]
	t.gains = gains
	t.spread = f.sharpness
	if seen.varies() {
		t.spread /= seen.length()
	}
	// At first the hinge is out of the way, and the term linear.
	t.due = seen.low
	if t.shape == early {
		t.due = seen.high
	}
	if t.shape == missed {
		t.level = missedShare * f.usualRange()
	}
}

// usualRange returns the mean length of the jobs' ranges, and at least a tick.
func (f *fitter) usualRange() (length float64) {
	for _, seen := range f.ranges[:len(f.shop.Jobs)] {
		length += seen.length()
	}
	return max(1, length/float64(len(f.shop.Jobs)))
}

// theories returns a theory for each of the objectives, the simplest first, with its priors and a start for its fit.
func (f *fitter) theories(party int, objectives []*catalogue.Objective, gains []float64) (theories []*theory) {
	for _, o := range objectives {
		th := f.form(party, o)
		for _, t := range th.terms {
			f.prepare(t, gains)
		}
		// A total that never changes, such as the changeovers of a shop that has none, would stand for wanting nothing.
		if o.InPaper || o.JobCost != nil || f.ranges[th.terms[0].column].varies() {
			theories = append(theories, th)
		}
	}
	slices.SortStableFunc(theories, func(a, b *theory) int { return cmp.Compare(len(a.terms), len(b.terms)) })
	return theories
}

// improve scans for each of a theory's due dates, trying the given weight beside
// its own, and then takes Newton's steps in everything.
func (f *fitter) improve(th *theory, rest []float64, usualWeight float64, steps int) {
	costs := f.plus(rest, 1, th.terms...)
	for _, t := range th.terms {
		if seen := f.ranges[t.column]; t.dated() && seen.varies() {
			costs = f.relocate(costs, t, scanOf(t, seen), weightsToTry(t.weight, usualWeight))
		}
	}
	th.loss = descent{f.sample, rest, th.terms, true}.run(steps)
	for _, t := range th.terms {
		charge := weightCharge
		if t.centre > 0 {
			charge /= 4 // its prior leaves it little freedom
		}
		th.loss += charge
		if f.showsDue(t) {
			th.loss += dueCharge
		}
		if f.showsDue(t) && t.shape == missed {
			th.loss += jumpCharge
		}
	}
}

func scanOf(t *term, seen interval) grid {
	if t.shape == missed {
		return grid{seen, missedScanPoints}
	}
	return grid{seen, scanPoints}
}

func weightsToTry(own, usual float64) []float64 {
	if own < usual/2 || own > 4*usual {
		return []float64{usual / 2, 2 * usual}
	}
	return []float64{own, 2 * own}
}

func (f *fitter) showsDue(t *term) bool {
	return t.dated() && t.weight > 0 && f.ranges[t.column].surrounds(t.due)
}

// shortlist sorts theories, best first, and drops those that trail by more than a margin.
func shortlist(theories []*theory, margin float64) []*theory {
	slices.SortStableFunc(theories, func(a, b *theory) int { return cmp.Compare(a.loss, b.loss) })
	limit := theories[0].loss + margin
	return slices.DeleteFunc(theories, func(th *theory) bool { return th.loss > limit })
}

// medianWeight returns the median size of the weights that are not 0, or otherwise if all are.
func medianWeight(terms []*term, otherwise float64) float64 {
	var sizes []float64
	for _, t := range terms {
		if t.weight != 0 {
			sizes = append(sizes, max(t.weight, -t.weight))
		}
	}
	if len(sizes) == 0 {
		return otherwise
	}
	slices.Sort(sizes)
	return sizes[len(sizes)/2]
}

func upTo(n int) []int {
	indexes := make([]int, n)
	for i := range indexes {
		indexes[i] = i
	}
	return indexes
}
