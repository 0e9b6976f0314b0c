package scenarios

import (
	"slices"

	"github.com/parley/parley/internal/input"
	"github.com/parley/parley/internal/objective/catalogue"
)

var (
	consumerObjectives = catalogue.Names[Objective](catalogue.OfConsumers())
	shopObjectives     = catalogue.Names[Objective](catalogue.OfShop())
)

// readAims reads the name of an objective, or a mapping from several to their
// weights. They come back in the order of the choices.
func readAims(v input.Value, choices []Objective) Mix {
	if v.IsList() {
		v.Errorf("objective must be a name, or names with weights such as {%s: 1, %s: 20}", choices[0], choices[1])
		return nil
	}
	if !v.IsMapping() {
		return Mix{{Objective: input.OneOf(v, choices...), Weight: 1}}
	}
	var aims Mix
	for _, pair := range v.Pairs() {
		objective := input.OneOf(pair.Key.Called("objective"), choices...)
		weight := pair.Value.Called("the weight of " + input.Quote(pair.Key.Spelling())).NonNegative()
		aims = append(aims, Aim{objective, weight})
	}
	if len(aims) == 0 {
		v.Errorf("objective is empty")
	}
	if !slices.ContainsFunc(aims, func(aim Aim) bool { return aim.Weight > 0 }) {
		v.Warnf("no objective has a weight above 0, so every schedule is as good as any other")
	}
	slices.SortFunc(aims, func(a, b Aim) int { return slices.Index(choices, a.Objective) - slices.Index(choices, b.Objective) })
	return aims
}

// split is the inverse of [aimsOf].
func (m Mix) split() (Objective, Mix) {
	if len(m) == 1 && m[0].Weight == 1 {
		return m[0].Objective, nil
	}
	return Mixed, slices.Clone(m)
}

func (m Mix) needsDueDates() bool { return m.any((*catalogue.Objective).NeedsDueDates) }

func (m Mix) needsRates() bool {
	return m.any(func(o *catalogue.Objective) bool { return o.NeedsRates })
}

func (m Mix) readsWeights() bool {
	return m.any(func(o *catalogue.Objective) bool { return o.Weighted })
}

func (m Mix) readsWindows() bool {
	return m.any(func(o *catalogue.Objective) bool { return o.Windowed })
}

// fitsVersion1 reports whether the first version of a private file can say the mix.
func (m Mix) fitsVersion1() bool {
	objective, _ := m.split()
	return objective != Mixed && m.any(func(o *catalogue.Objective) bool { return o.InPaper })
}
