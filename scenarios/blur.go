package scenarios

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/parley/parley/internal/input"
	"github.com/parley/parley/schedule"
)

// Blur says how far a party's agent moves its terms, by secret amounts, before
// it negotiates. The zero Blur leaves them exact.
type Blur struct {
	// Due is the most by which a due date or a latest date moves, in the scenario's unit.
	Due float64 `json:",omitempty"`
	// Weight is the greatest factor by which a weight or a rate is multiplied or divided. It is 0, or above 1.
	Weight float64 `json:",omitempty"`
}

const (
	blurKey = "blur"
	// mostWeightBlur is far past any factor at which the weights would still mean something.
	mostWeightBlur = 1000
)

// blurValues is a blur as a file gives it. Its length takes a clock to understand.
type blurValues struct{ due, weight input.Value }

// readBlur reads a file's blur or a job's. A job's may be a length alone, as in a table's cell.
func readBlur(v input.Value, ofJob bool) (b blurValues) {
	switch {
	case !v.Present():
		return b
	case ofJob && v.IsScalar():
		b.due = v
	default:
		fields := v.Fields("due", "weight")
		b.due = fields.Get("due").Called("blur.due")
		b.weight = fields.Get("weight").Called("blur.weight")
	}
	b.due.LotLength(schedule.Clock{Unit: "hours"}) // any clock finds its mistakes
	if factor := b.weight.Number(); b.weight.OK() && (factor < 1 || factor > mostWeightBlur) {
		b.weight.Errorf("blur.weight is a factor from 1 to %d, not %v", mostWeightBlur, factor)
	}
	return b
}

func (b blurValues) isGiven() bool { return b.due.Present() || b.weight.Present() }

// over returns the blur, with what it leaves out taken from the usual one.
func (b blurValues) over(usual Blur, clock schedule.Clock) Blur {
	if b.due.Present() {
		usual.Due = b.due.LotLength(clock).Float()
	}
	if b.weight.Present() {
		usual.Weight = b.weight.Number()
	}
	if usual.Weight == 1 {
		usual.Weight = 0
	}
	return usual
}

// withoutClock is for a file that is checked on its own. A length that has a unit then comes in hours.
func (b blurValues) withoutClock(usual Blur) Blur {
	return blurValues{b.due.Quietly(), b.weight}.over(usual, schedule.Clock{Unit: "hours"})
}

func (b blurValues) hasUnit() bool { return b.due.Present() && !b.due.IsNumber() }

type blurForm struct {
	Due    number `json:"due" yaml:"due"`
	Weight number `json:"weight" yaml:"weight"`
}

// formOfBlur returns nil if the blur is the usual one.
func formOfBlur(b, usual Blur) *blurForm {
	if b == usual {
		return nil
	}
	return &blurForm{Due: number(b.Due), Weight: number(max(1, b.Weight))}
}

// describeExposure says in plain words what the shop can learn of a consumer, whatever it does.
func describeExposure(clock schedule.Clock, form *consumerForm) string {
	clock.Unit = cmp.Or(clock.Unit, form.blurUnit)
	learns := []string{"its kind of objective"}
	var dated, weighted []Blur
	for _, job := range slices.Sorted(maps.Keys(form.Jobs)) {
		terms := form.Jobs[job]
		hasLatest := terms.Latest != nil || terms.LatestDate != ""
		if form.aims.needsDueDates() || hasLatest {
			dated = append(dated, terms.blur)
		}
		if form.aims.readsWeights() {
			weighted = append(weighted, terms.blur)
		}
	}
	if len(dated) > 0 {
		learns = append(learns, "its dates "+describeDateBlur(clock, dated))
	}
	if len(weighted) > 1 { // a lone weight is only a scale, which cannot be seen
		learns = append(learns, "its weights "+describeWeightBlur(weighted))
	}
	if form.aims.readsWindows() {
		learns = append(learns, "the length of each window")
	}
	if len(learns) == 1 {
		return "The shop can learn " + learns[0] + "."
	}
	return "The shop can learn " + strings.Join(learns[:len(learns)-1], ", ") + ", and " + learns[len(learns)-1] + "."
}

func describeDateBlur(clock schedule.Clock, blurs []Blur) string {
	least := slices.MinFunc(blurs, func(a, b Blur) int { return cmp.Compare(a.Due, b.Due) }).Due
	most := slices.MaxFunc(blurs, func(a, b Blur) int { return cmp.Compare(a.Due, b.Due) }).Due
	length := func(units float64) string { return strings.TrimSpace(fmt.Sprintf("%s %s", number(units), clock.Unit)) }
	switch {
	case most == 0:
		return "exactly (they have no blur)"
	case least == 0:
		return "to within " + length(most) + " at best (some have no blur)"
	case least < most:
		return "to within " + number(least).String() + " to " + length(most)
	}
	return "to within " + length(most)
}

func describeWeightBlur(blurs []Blur) string {
	least := slices.MinFunc(blurs, func(a, b Blur) int { return cmp.Compare(a.Weight, b.Weight) }).Weight
	most := slices.MaxFunc(blurs, func(a, b Blur) int { return cmp.Compare(a.Weight, b.Weight) }).Weight
	switch {
	case most == 0:
		return "exactly (they have no blur)"
	case least == 0:
		return fmt.Sprintf("to within a factor of %s at best (some have no blur)", number(most))
	}
	return fmt.Sprintf("to within a factor of %s", number(least))
}

func describeRateBlur(form *blurForm) string {
	if form == nil {
		return ""
	}
	return fmt.Sprintf("its rates and factors blurred by a factor of %s", form.Weight)
}
