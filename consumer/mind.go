package consumer

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/parley/parley/internal/consent"
	"github.com/parley/parley/internal/objective"
	"github.com/parley/parley/internal/objective/command"
	"github.com/parley/parley/internal/timing"
	"github.com/parley/parley/protocol"
	"github.com/parley/parley/scenarios"
)

// ownObjective is how a report names an objective that is not the private file's.
const ownObjective = "its own objective"

// mind is how the consumer judges the schedules of one shop.
type mind struct {
	consent.Standards
	terms   scenarios.Consumer
	reads   timing.Detail    // how much of an outcome the objective may look at; see [schedule.Outcome]
	program *command.Program // nil without a Command
}

func (m *mind) close() {
	if m != nil && m.program != nil {
		m.program.Close()
	}
}

// makeUpMind joins the consumer's objective and limits with a shop. Its errors are refusals.
func (a *agent) makeUpMind(problem Problem) (_ *mind, err error) {
	shop := problem.Shop
	m := &mind{reads: timing.Completions}
	if a.file != nil {
		if m.terms, err = a.file.Bind(shop, a.Kit.Name); err != nil {
			return nil, refusal{protocol.TermsDoNotFit, err}
		}
	}
	judge, err := a.chooseJudge(m, problem)
	if err != nil {
		return nil, refusal{protocol.Failed, err}
	}
	m.Standards = consent.NewStandards(shop, judge, objective.ConsumerLimits(shop, m.terms))

	if err := a.insistOnFloor(m, judge); err != nil {
		m.close()
		return nil, err
	}
	return m, nil
}

func (a *agent) chooseJudge(m *mind, problem Problem) (_ objective.Judge, err error) {
	shop := problem.Shop
	if a.Command == "" && a.file != nil {
		return objective.ByCost(objective.Consumer(shop, m.terms)), nil
	}
	m.terms.Objective = ownObjective
	m.terms.Mix = nil
	if a.Command != "" {
		m.program, err = command.Start(a.ctx, a.Command, cmp.Or(a.CommandTimeout, DefaultCommandTimeout), shop, problem.Consumer)
		return m.program, err
	}

	m.reads = timing.Everything
	if shop.Version == 0 {
		m.reads = timing.Loads
	}
	own := a.Objective
	if a.Prepare != nil {
		own, err = a.prepare(problem)
	}
	return judgeBy(own, shop, shop.JobsOf(problem.Consumer)), err
}

func (a *agent) prepare(problem Problem) (own Objective, err error) {
	defer recoverAs(&err, "Prepare")
	if own, err = a.Prepare(problem); err == nil && own == nil {
		err = errors.New("Prepare returned no objective")
	}
	return own, err
}

// insistOnFloor makes the consumer's own floor one more limit, so that the search steers by it.
// A floor that is itself past a limit promises nothing.
func (a *agent) insistOnFloor(m *mind, judge objective.Judge) error {
	if !a.FloorFIFO && a.Floor == nil {
		return nil
	}
	floor := consent.Floor{FIFO: a.FloorFIFO, Schedule: a.Floor}
	out, err := floor.Outcome(m.Shop)
	if err != nil {
		return refusal{protocol.OtherProblem, fmt.Errorf("%w: %w", ErrNoAgreement, err)}
	}
	under, err := objective.AppraiseOne(m.Judge, out)
	if err != nil {
		return refusal{protocol.Failed, err}
	}
	if under.Acceptable() {
		m.Standards = consent.NewStandards(m.Shop, judge, m.Limits.AtMost(under.Cost, "its floor's cost"))
	}
	return nil
}
