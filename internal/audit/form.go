package audit

import (
	"slices"

	"github.com/parley/parley/internal/objective/catalogue"
)

// objectivesOf returns all that a party may want.
func (l layout) objectivesOf(party int) []*catalogue.Objective {
	if party == len(l.shop.Consumers) {
		return catalogue.OfShop()
	}
	return catalogue.OfConsumers()
}

// form returns the terms that an objective's traits call for, with no values yet.
// If it has weights or rates, the first terms are one for each job or machine;
// if it has windows, one for the early side of each job follows.
// A total that is not measured in this shop has no terms.
func (l layout) form(party int, o *catalogue.Objective) *theory {
	th := &theory{kind: o}
	add := func(shape shape, columns ...int) {
		for _, column := range columns {
			th.terms = append(th.terms, &term{column: column, shape: shape})
		}
	}
	switch isShop := party == len(l.shop.Consumers); {
	case isShop && o.NeedsRates:
		add(linear, upTo(l.width())[l.idle(0):]...)
	case isShop:
		if i := slices.Index(l.totals, o); i >= 0 {
			add(linear, l.total(i))
		}
	case !o.Weighted:
		add(linear, l.lastJobOf(party))
	default:
		for _, shape := range shapesOf(o) {
			add(shape, l.shop.JobsOf(party)...)
		}
	}
	th.bind()
	return th
}

func shapesOf(o *catalogue.Objective) []shape {
	switch {
	case o.CountsJobs:
		return []shape{missed}
	case o.MindsLate && o.MindsEarly:
		return []shape{late, early}
	case o.MindsLate:
		return []shape{late}
	case o.MindsEarly:
		return []shape{early}
	}
	return []shape{linear}
}

// hasItems reports whether the objective has a weight for each job, or rates for each machine.
func hasItems(o *catalogue.Objective) bool { return o.Weighted || o.NeedsRates }

// onPart reports whether a term is that of a part, which most private files leave out.
func (l layout) onPart(t *term) bool { return t.column < len(l.shop.Jobs) && l.shop.IsPart(t.column) }
