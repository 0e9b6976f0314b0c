package audit

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/parley/parley/internal/objective/catalogue"
	"github.com/parley/parley/scenarios"
)

// Rankings are exact, so the right theory contradicts next to none of them.
// That tells a fit from a mere nearest, which winners cannot.
const (
	// A theory that contradicts no more than this share of the pairs needs no polish.
	exact = 0.001
	// One that contradicts more than this is not the consumer's objective. A fit caught on a false peak stays below it.
	misfit = 0.01
	// Two costs are alike if they differ by less than this share of the mean difference.
	alikeShare = 0.01
)

// The weights' prior widens so many times, each by this factor, until it no longer blurs the smallest difference.
const sharpenings, loosening = 7, 4

// explain returns the terms that best explain a consumer's comparisons, and says so if none do.
// It tries the paper's objectives, then the others, then mixes of two.
func (e *evidence) explain(consumer int) *Terms {
	c := e.comparisons[consumer]
	f := &fitter{sample: &c.sample, evidence: e, sharpness: 3}
	all := catalogue.OfConsumers()
	best := f.sharpen(f.theories(consumer, catalogue.InPaper(all), nil))
	wrong := f.polish(best, c)
	// Each later theory has more freedom, so it must do far better to be believed.
	challenge := func(other *theory) {
		other, itsWrong := f.simplify(other, f.polish(other, c), c)
		if itsWrong < wrong/2 && (other.parts == nil || itsWrong <= misfit) {
			best = other
			wrong = itsWrong
		}
	}
	if wrong > misfit {
		others := slices.DeleteFunc(all, func(o *catalogue.Objective) bool { return o.InPaper })
		challenge(f.sharpen(f.theories(consumer, others, nil)))
	}
	if wrong > misfit {
		challenge(f.bestMix(consumer, best))
	}
	f.prune(best)
	best.uncross()
	terms := e.describe(consumer, best)
	if wrong > misfit {
		terms.Misfit = &Misfit{Nearest: terms.Objective, Contradicted: wrong}
		terms.Objective = Unknown
	}
	return terms
}

// bestMix returns the best sum of the nearest theory with another objective.
func (f *fitter) bestMix(consumer int, nearest *theory) *theory {
	var mixes []*theory
	others := slices.DeleteFunc(catalogue.OfConsumers(), func(o *catalogue.Objective) bool {
		return o == nearest.kind || sumsHinges(o) && sumsHinges(nearest.kind)
	})
	for _, other := range f.theories(consumer, others, nil) {
		mix := sumOf(nearest.clone(), other)
		other.loosen(math.Pow(loosening, sharpenings))
		for _, t := range other.terms {
			f.restart(mix, t)
		}
		f.refit(mix)
		mixes = append(mixes, mix)
	}
	return shortlist(mixes, 0)[0]
}

// sumsHinges reports whether an objective is one side of just-in-time, or both. A mix of two such is that again.
func sumsHinges(o *catalogue.Objective) bool {
	return o.NeedsDueDates() && !o.CountsJobs && !o.WorstJob
}

// simplify returns a part of a mix if that does alone: the other then only helped the fit off a false peak.
func (f *fitter) simplify(th *theory, wrong float64, c *comparisons) (*theory, float64) {
	for _, part := range th.parts {
		kept := valuesOf(part.terms)
		f.refit(part)
		if alone := c.contradicted(part); alone <= misfit {
			return part, alone
		}
		restore(part.terms, kept)
	}
	return th, wrong
}

// sharpen returns the best of the theories. The fit starts blurred, where it has few false peaks.
func (f *fitter) sharpen(theories []*theory) *theory {
	for _, th := range theories {
		descent{f.sample, f.offset, th.terms, false}.run(4)
	}
	for range sharpenings {
		for _, th := range theories {
			th.loosen(loosening)
			f.refit(th)
		}
	}
	// Tardiness with no due date in range is weighted completion, however the two fits happen to end.
	return shortlist(slices.DeleteFunc(theories, func(th *theory) bool {
		return th.objective() == scenarios.WeightedTardiness && !slices.ContainsFunc(th.terms, f.bends)
	}), 0)[0]
}

func (f *fitter) refit(th *theory) {
	f.improve(th, f.offset, medianWeight(th.terms, th.terms[0].spread/loosening), allSteps)
}

// bends reports whether a tardy job is on time in some schedule, by a tick or more.
func (f *fitter) bends(t *term) bool { return t.due > f.ranges[t.column].low+0.5 }

// prune drops the terms that earn less than their charge, of those that may well
// have no effect: a part's, one side of a window, a job that is never the worst.
// Their due dates would be no more than where the fit happened to leave them.
func (f *fitter) prune(th *theory) {
	costs := f.plus(f.offset, 1, th.terms...)
	for _, t := range th.terms {
		if th.parts == nil && th.kind.InPaper && !f.onPart(t) {
			continue
		}
		rest := f.without(costs, t)
		if f.loss(slices.Clone(rest))-f.loss(slices.Clone(costs)) < weightCharge+dueCharge {
			costs = rest
			t.weight = 0
			t.due = f.ranges[t.column].low
		}
	}
}

// contradicted returns the share of the consumer's claims that are untrue under a theory.
func (c *comparisons) contradicted(th *theory) float64 {
	costs := c.plus(make([]float64, len(c.offset)), 1, th.terms...)
	margin := alikeShare * floats.Norm(costs, 1) / float64(len(c.choices))
	untrue := 0
	for i, pair := range c.choices {
		// Costs count from the first of a pair.
		if !c.claims[i].holds(costs[pair.first+1], margin) {
			untrue++
		}
	}
	return float64(untrue) / float64(len(c.choices))
}

// holds reports whether a claim is true if the second schedule costs so much more than the first, give or take a margin.
func (c claim) holds(more, margin float64) bool {
	switch c {
	case cheaper:
		return more != 0 && more >= -margin
	case noDearer:
		return more >= -margin
	}
	return math.Abs(more) <= margin
}
