package objective

import (
	"cmp"
	"errors"
	"math"

	"github.com/parley/parley/schedule"
)

// Appraisal is what a party makes of one schedule.
type Appraisal struct {
	Cost float64
	// Excess is how far the schedule lies past the party's limits, or 0 if the party
	// would sign it. Only its order among the party's own excesses means anything.
	Excess float64
	// Unpriced says that the party gave no cost, since it would not sign anyway.
	Unpriced bool
}

// Acceptable reports whether the party would sign.
func (a Appraisal) Acceptable() bool { return a.Excess == 0 }

// Compare orders appraisals from the best: all that are acceptable by their cost, then the nearest misses.
func (a Appraisal) Compare(b Appraisal) int {
	return cmp.Or(cmp.Compare(a.Excess, b.Excess), cmp.Compare(a.Cost, b.Cost))
}

// Judge appraises outcomes a batch at a time, since it may have to ask another program.
type Judge interface {
	// Note adds an outcome to the batch. It must not keep the outcome.
	Note(*schedule.Outcome)
	// Appraise ends the batch. The appraisals are valid until the next Note.
	Appraise() ([]Appraisal, error)
}

// AppraiseOne is a batch of one.
func AppraiseOne(judge Judge, out *schedule.Outcome) (Appraisal, error) {
	judge.Note(out)
	appraisals, err := judge.Appraise()
	if err != nil {
		return Appraisal{}, err
	}
	return appraisals[0], nil
}

// CostBy returns a judge's costs as a function, for a report. A cost that the
// judge does not give is NaN, and its first error goes to fault.
func CostBy(judge Judge, fault *error) Func {
	return func(out *schedule.Outcome) float64 {
		a, err := AppraiseOne(judge, out)
		*fault = cmp.Or(*fault, err)
		if err != nil || a.Unpriced {
			return math.NaN()
		}
		return a.Cost
	}
}

// ErrNotFinite is the fault of an objective whose costs cannot be put in order.
var ErrNotFinite = errors.New("the objective returned a cost that is not a finite number")

// OneByOne returns a judge that appraises each outcome as it comes, up to the first error.
func OneByOne(appraise func(*schedule.Outcome) (Appraisal, error)) Judge {
	return &oneByOne{appraise: appraise}
}

// ByCost returns the judge of a party that has no limits.
func ByCost(cost Func) Judge {
	return OneByOne(func(out *schedule.Outcome) (Appraisal, error) { return Appraisal{Cost: cost(out)}, nil })
}

type oneByOne struct {
	appraise func(*schedule.Outcome) (Appraisal, error)
	batch    []Appraisal
	err      error
}

func (j *oneByOne) Note(out *schedule.Outcome) {
	if j.err != nil {
		return
	}
	var a Appraisal
	a, j.err = j.appraise(out)
	if j.err == nil && (math.IsNaN(a.Cost) || math.IsInf(a.Cost, 0)) {
		j.err = ErrNotFinite
	}
	j.batch = append(j.batch, a)
}

func (j *oneByOne) Appraise() ([]Appraisal, error) {
	batch, err := j.batch, j.err
	j.batch = j.batch[:0]
	j.err = nil
	return batch, err
}
