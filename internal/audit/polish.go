package audit

import (
	"slices"

	"gonum.org/v1/gonum/floats"
)

// A fit of all terms at once can be caught on a false peak: two hinges of a job
// cross, or one dies out. Polishing starts one job at a time afresh.
const (
	polishRounds = 4
	// Newton's steps for one job's terms, and then for all.
	jobSteps, allSteps = 4, 8
	// A round that leaves more than this share of the loss is the last.
	stalled = 0.97
	// A few schedules that hold a job far back stretch its range, so that the usual scan steps over a due date.
	finePoints = 4 * scanPoints
)

// restartWeights are the multiples of the usual weight at which a term starts afresh. Weights mostly lie within them.
var restartWeights = [...]float64{0.1, 0.3, 1, 3}

// polish improves a theory until it explains the comparisons or stalls. It returns the share that it then contradicts.
func (f *fitter) polish(th *theory, c *comparisons) float64 {
	wrong := c.contradicted(th)
	for round := 0; round < polishRounds && wrong > exact; round++ {
		before := th.loss
		kept := valuesOf(th.terms)
		for _, t := range th.terms {
			if t.worst != nil && t == t.worst.terms[0] {
				f.lift(th, t.worst)
			}
			f.restart(th, t)
		}
		f.refit(th)
		now := c.contradicted(th)
		if now > wrong {
			restore(th.terms, kept)
			break
		}
		wrong = now
		if th.loss > stalled*before {
			break
		}
	}
	return wrong
}

// restart fits the terms of t's job from other places of t, and keeps the best.
func (f *fitter) restart(th *theory, t *term) {
	if !t.dated() || !f.ranges[t.column].varies() {
		return
	}
	own := slices.DeleteFunc(slices.Clone(th.terms), func(other *term) bool { return other.column != t.column })
	th.uncross()
	job := descent{f.sample, f.plus(f.plus(f.offset, 1, th.terms...), -1, own...), own, true}
	least := job.run(jobSteps)
	best := valuesOf(own)
	usual := medianWeight(th.terms, t.spread)
	seen := f.ranges[t.column]
	g := grid{seen, max(finePoints, scanOf(t, seen).points)}
	for _, factor := range restartWeights {
		makeRoom(own, t, factor*usual)
		t.weight = factor * usual
		odds := f.without(f.plus(job.rest, 1, own...), t)
		f.loss(odds)
		t.due = g.best(f.profile(odds, *t, g), t.shape)
		for _, other := range own {
			if other != t && other.dated() {
				f.relocate(f.plus(job.rest, 1, own...), other, scanOf(other, seen), weightsToTry(other.weight, usual))
			}
		}
		th.uncross()
		if loss := job.run(jobSteps); loss < least {
			least = loss
			best = valuesOf(own)
		}
		restore(own, best)
	}
}

// makeRoom delays a job's rise by as much as its jump is about to grow. Else the rise, which has stood in for the jump, keeps it out.
func makeRoom(own []*term, jump *term, weight float64) {
	for _, rise := range own {
		if jump.shape == missed && rise.shape == late && rise.weight > 0 {
			rise.due += (weight - jump.weight) * jump.level / rise.weight
		}
	}
}

// lift moves all the due dates of a greatest cost together, so that it falls by the same
// amount in every row. Only the rows in which it reaches 0 can tell, and no one due date finds them.
func (f *fitter) lift(th *theory, w *worstOf) {
	costs := make([]float64, len(f.offset))
	for r := range costs {
		_, costs[r] = w.in(f.sample, r, noColumn)
	}
	g := grid{interval{0, slices.Max(costs)}, finePoints}
	if !g.varies() {
		return
	}
	odds := f.plus(f.plus(f.offset, 1, th.terms...), -1, w.terms...)
	f.loss(odds)
	whole := sample{columns: [][]float64{costs}, choices: f.choices}
	fall := g.at(floats.MinIdx(whole.profile(odds, term{shape: late, weight: 1}, g)))
	for _, t := range w.terms {
		if t.weight > 0 {
			t.due += fall / t.weight
		}
	}
}

func valuesOf(terms []*term) []term {
	values := make([]term, len(terms))
	for i, t := range terms {
		values[i] = *t
	}
	return values
}

func restore(terms []*term, values []term) {
	for i, t := range terms {
		*t = values[i]
	}
}
