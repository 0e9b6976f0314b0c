package consent

import (
	"errors"
	"fmt"
	"strings"

	"github.com/parley/parley/internal/objective"
	"github.com/parley/parley/schedule"
)

// The ways in which a review can go against a schedule. The errors that wrap them quote private terms.
var (
	ErrPastLimits = errors.New("the schedule is past its limits")
	ErrBelowFloor = errors.New("the schedule is worse for this party than the floor that the shop promised")
)

// mostBreaches keeps the error of a party with many limits short enough to read.
const mostBreaches = 5

// Standards are what one party holds a schedule against.
type Standards struct {
	Shop *schedule.Shop
	// Judge already applies the Limits. They are here to explain its verdict.
	Judge  objective.Judge
	Limits objective.Limits
}

// NewStandards returns those of a party that judges so, within limits.
func NewStandards(shop *schedule.Shop, judge objective.Judge, limits objective.Limits) Standards {
	return Standards{Shop: shop, Judge: limits.Over(shop, judge), Limits: limits}
}

// Review returns what a schedule costs the party, if the party can sign it. The floor may be nil.
func (s Standards) Review(out, floor *schedule.Outcome) (cost float64, err error) {
	offered, err := objective.AppraiseOne(s.Judge, out)
	if err != nil {
		return 0, err
	}
	if !offered.Acceptable() {
		return 0, fmt.Errorf("%w: %s", ErrPastLimits, s.explain(out, offered))
	}
	if floor == nil {
		return offered.Cost, nil
	}
	promised, err := objective.AppraiseOne(s.Judge, floor)
	if err == nil && offered.Compare(promised) > 0 {
		err = fmt.Errorf("%w: it costs %.10g, and the floor %.10g", ErrBelowFloor, offered.Cost, promised.Cost)
	}
	return offered.Cost, err
}

func (s Standards) explain(out *schedule.Outcome, a objective.Appraisal) string {
	breaches := s.Limits.Breaches(s.Shop, out, a)
	if len(breaches) == 0 {
		return "its objective calls it unacceptable"
	}
	if more := len(breaches) - mostBreaches; more > 0 {
		breaches = append(breaches[:mostBreaches], fmt.Sprintf("and %d more", more))
	}
	return strings.Join(breaches, "; ")
}
