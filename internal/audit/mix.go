package audit

import (
	"cmp"
	"slices"

	"github.com/parley/parley/internal/objective/catalogue"
	"github.com/parley/parley/scenarios"
)

// sumOf returns the mix of some theories, or the only one. The objectives of a mix
// read the same jobs' terms, so the one that reads most of them comes first, and stands for all.
func sumOf(parts ...*theory) *theory {
	if len(parts) == 1 {
		return parts[0]
	}
	slices.SortStableFunc(parts, func(a, b *theory) int { return cmp.Compare(termsRead(b.kind), termsRead(a.kind)) })
	mix := &theory{kind: parts[0].kind, parts: parts}
	for _, part := range parts {
		mix.terms = append(mix.terms, part.terms...)
	}
	return mix
}

// termsRead counts the kinds of term that an objective reads of each job or machine.
func termsRead(o *catalogue.Objective) (kinds int) {
	for _, reads := range []bool{hasItems(o), o.NeedsDueDates(), o.Windowed} {
		if reads {
			kinds++
		}
	}
	return kinds
}

// mixed names the objectives of a mix, in alphabetical order.
func (th *theory) mixed() (names []scenarios.Objective) {
	for _, part := range th.parts {
		names = append(names, part.objective())
	}
	slices.Sort(names)
	return names
}

// dating returns the term that best places the due date of t. Where a cost both jumps
// and rises there, an earlier rise looks like a higher jump, so only the jump tells.
func (th *theory) dating(t *term) *term {
	for _, other := range th.terms {
		if t.shape == late && other.shape == missed && other.column == t.column && other.weight > 0 {
			return other
		}
	}
	return t
}
