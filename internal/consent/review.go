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

// Stance is a way to judge costs, and the limits that go with it.
type Stance struct {
	Judge  objective.Judge
	Limits objective.Limits
}

// Standards are what one party holds a schedule against. Both judges apply their limits.
type Standards struct {
	Shop *schedule.Shop
	// Judge has the true terms. It gives the party's costs, and decides whether it signs.
	Judge objective.Judge
	// Declared has the blurred terms, if there are any. All that the party sends before the signing follows from it.
	Declared objective.Judge

	limits objective.Limits // to explain the verdict of Judge
}

// NewStandards returns those of a party that has one stance and declares another, or the same.
func NewStandards(shop *schedule.Shop, truth, declared Stance) Standards {
	return Standards{
		Shop:     shop,
		Judge:    truth.Limits.Over(shop, truth.Judge),
		Declared: declared.Limits.Over(shop, declared.Judge),
		limits:   truth.Limits,
	}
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
	// The shop can keep its promise only by the terms that it has been shown.
	if err = holdsFloor(s.Declared, out, floor); errors.Is(err, ErrBelowFloor) {
		err = holdsFloor(s.Judge, out, floor)
	}
	return offered.Cost, err
}

func holdsFloor(judge objective.Judge, out, floor *schedule.Outcome) error {
	if floor == nil {
		return nil
	}
	judge.Note(out)
	judge.Note(floor)
	both, err := judge.Appraise()
	if err == nil && both[0].Compare(both[1]) > 0 {
		err = fmt.Errorf("%w: it costs %.10g, and the floor %.10g", ErrBelowFloor, both[0].Cost, both[1].Cost)
	}
	return err
}

func (s Standards) explain(out *schedule.Outcome, a objective.Appraisal) string {
	breaches := s.limits.Breaches(s.Shop, out, a)
	if len(breaches) == 0 {
		return "its objective calls it unacceptable"
	}
	if more := len(breaches) - mostBreaches; more > 0 {
		breaches = append(breaches[:mostBreaches], fmt.Sprintf("and %d more", more))
	}
	return strings.Join(breaches, "; ")
}
