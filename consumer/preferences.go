package consumer

import (
	"cmp"
	"errors"
	"slices"

	"github.com/parley/parley/internal/consent"
	"github.com/parley/parley/internal/hook"
	"github.com/parley/parley/internal/objective"
	"github.com/parley/parley/internal/objective/blur"
	"github.com/parley/parley/internal/objective/command"
	"github.com/parley/parley/internal/timing"
	"github.com/parley/parley/protocol"
	"github.com/parley/parley/scenarios"
)

// ownObjective is how a report names an objective that is not the private file's.
const ownObjective = "its own objective"

// preferences are how the consumer judges the schedules of one shop.
type preferences struct {
	consent.Standards
	terms   scenarios.Consumer
	reads   timing.Detail    // how much of an outcome the objective may look at; see [schedule.Outcome]
	program *command.Program // nil without a Command
}

func (p *preferences) close() {
	if p != nil && p.program != nil {
		p.program.Close()
	}
}

// newPreferences joins the consumer's objective, limits and blur with a shop. Its errors are refusals.
func (a *agent) newPreferences(problem Problem, file *scenarios.ConsumerFile) (_ *preferences, err error) {
	shop := problem.Shop
	p := &preferences{reads: timing.Completions}
	p.terms.Blur = a.Blur
	if file != nil {
		if p.terms, err = file.Bind(shop, a.Kit.Name); err != nil {
			return nil, refusal{protocol.TermsDoNotFit, err}
		}
	}
	defer func() {
		if err != nil {
			p.close()
		}
	}()
	judge, err := a.chooseJudge(p, problem)
	if err != nil {
		return nil, ownFault(err)
	}
	truth := consent.Stance{Judge: judge, Limits: objective.ConsumerLimits(shop, p.terms)}
	declared, err := a.declare(p.terms, problem, truth)
	if err != nil {
		return nil, ownFault(err)
	}
	for _, stance := range []*consent.Stance{&truth, &declared} {
		if err := a.insistOnFloor(problem, stance); err != nil {
			return nil, err
		}
	}
	p.Standards = consent.NewStandards(shop, truth, declared)
	return p, nil
}

func (a *agent) chooseJudge(p *preferences, problem Problem) (_ objective.Judge, err error) {
	shop := problem.Shop
	if a.Command == "" && !a.hasGoObjective() {
		return objective.ByCost(objective.Consumer(shop, p.terms)), nil
	}
	p.terms.Objective = ownObjective
	p.terms.Mix = nil
	if a.Command != "" {
		timeout := cmp.Or(a.CommandTimeout, DefaultCommandTimeout)
		p.program, err = command.Start(a.ctx, a.Command, timeout, shop, problem.Consumer)
		return p.program, err
	}

	p.reads = timing.Everything
	if shop.Version == 0 {
		p.reads = timing.Loads
	}
	own := a.Objective
	if a.Prepare != nil {
		problem.blurred = a.Blur.Due > 0
		own, err = a.prepare(problem)
	}
	return judgeBy(own, problem), err
}

func (a *agent) prepare(problem Problem) (own Objective, err error) {
	defer hook.Recover(&err, "Prepare")
	own, err = a.Prepare(problem)
	if err == nil && own == nil {
		err = errors.New("no objective came from Prepare")
	}
	return own, err
}

// declare returns the stance from which the consumer answers until the signing.
func (a *agent) declare(terms scenarios.Consumer, problem Problem, truth consent.Stance) (consent.Stance, error) {
	if !blur.Wanted(terms) {
		return truth, nil
	}
	secret, err := blur.Open(a.Kit.Dir)
	if err != nil {
		return truth, err
	}
	shop := problem.Shop
	moved := secret.Consumer(shop, terms)
	if terms.Objective != ownObjective {
		return consent.Stance{Judge: objective.ByCost(objective.Consumer(shop, moved)), Limits: objective.ConsumerLimits(shop, moved)}, nil
	}

	// The objective sees all of the consumer's jobs, also those that no file lists.
	jobs := slices.Clone(terms.Jobs)
	for _, job := range shop.JobsOf(problem.Consumer) {
		if !slices.ContainsFunc(terms.Jobs, func(listed scenarios.JobTerms) bool { return listed.Job == job }) {
			jobs = append(jobs, scenarios.JobTerms{Job: job, Blur: terms.Blur})
		}
	}
	moved.MaxCost = terms.MaxCost // the file's weights play no part
	return consent.Stance{Judge: secret.Delay(shop, jobs, truth.Judge), Limits: objective.ConsumerLimits(shop, moved)}, nil
}

// insistOnFloor makes the consumer's own floor one more limit, so that the search steers by it.
// A floor that is itself past a limit promises nothing.
func (a *agent) insistOnFloor(problem Problem, stance *consent.Stance) error {
	if !a.FloorFIFO && a.Floor == nil {
		return nil
	}
	floor := consent.Floor{FIFO: a.FloorFIFO, Schedule: a.Floor}
	if problem.isDiscreet() { // it may be the whole result of an open negotiation
		floor.Schedule = problem.Shop.RowsOf(a.Floor)
	}
	out, err := problem.outcomeOf(&floor)
	if err != nil {
		return refuse(protocol.OtherProblem, "%w", err)
	}
	under, err := objective.AppraiseOne(stance.Limits.Over(problem.Shop, stance.Judge), out)
	if err != nil {
		return ownFault(err)
	}
	if under.Acceptable() {
		stance.Limits = stance.Limits.AtMost(under.Cost, "its floor's cost")
	}
	return nil
}

// privacyWarning returns what the consumer's user should know before the shop sees its rankings, if anything.
func (p *preferences) privacyWarning(isBlind bool) string {
	isOwn := p.terms.Objective == ownObjective
	switch {
	case isOwn && blur.Wanted(p.terms):
		return "blur moves the completion times that your own objective sees, which hides its due dates; " +
			"it cannot hide its weights, its kind, or anything else that it reads"
	case !isOwn && !isBlind && blur.ShowsDueDates(p.terms):
		return `the shop can work out your due dates from your rankings; add "blur: {due: ..., weight: 2}" to your private file to prevent that`
	}
	return ""
}
