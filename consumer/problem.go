package consumer

import (
	"fmt"
	"maps"
	"slices"

	"github.com/parley/parley/agreement"
	"github.com/parley/parley/internal/consent"
	"github.com/parley/parley/internal/objective"
	"github.com/parley/parley/internal/objective/blur"
	"github.com/parley/parley/internal/objective/catalogue"
	"github.com/parley/parley/internal/replan"
	"github.com/parley/parley/internal/report"
	"github.com/parley/parley/scenarios"
	"github.com/parley/parley/schedule"
)

// Problem is what a consumer has been invited to. See [Config.Prepare].
type Problem struct {
	// Shop may not be changed. In a discreet negotiation it is the consumer's [schedule.Shop.Excerpt].
	// In a renegotiation it has a [schedule.Shop.Past].
	Shop     *schedule.Shop
	Consumer int // this consumer's index in the shop

	blurred   bool              // by [Config.Blur]
	firstCome []schedule.Time   // as a discreet invitation has it; otherwise nil
	previous  *agreement.Result // the consumer's copy of what a renegotiation replaces, or nil
	// previousShop is what that was signed for, or nil.
	previousShop *schedule.Shop
}

// Jobs returns the names of the consumer's own jobs, in the order of [Candidate.Jobs].
func (p Problem) Jobs() (names []string) {
	for _, job := range p.Shop.JobsOf(p.Consumer) {
		names = append(names, p.Shop.Jobs[job].Name)
	}
	return names
}

// Builtin returns one of the objectives that a private file can name, to build on.
// It counts the jobs that terms names, each as its entry says: there a Weight of 0
// means that the job costs nothing, and Job and HasDue are not read.
func (p Problem) Builtin(name scenarios.Objective, terms map[string]scenarios.JobTerms) (Objective, error) {
	known := catalogue.Names[scenarios.Objective](catalogue.OfConsumers())
	if !slices.Contains(known, name) {
		return nil, fmt.Errorf("a consumer's objective is one of %q, not %q", known, name)
	}
	whole := scenarios.Consumer{Objective: name}
	own := p.Jobs()
	_, isRenegotiation := p.Shop.Past()
	for _, job := range slices.Sorted(maps.Keys(terms)) {
		i := slices.Index(own, job)
		if i < 0 && isRenegotiation {
			continue // it is finished or cancelled
		}
		if i < 0 {
			return nil, fmt.Errorf("%q is not one of this consumer's jobs", job)
		}
		entry := terms[job]
		entry.Job = p.Shop.JobsOf(p.Consumer)[i]
		whole.Jobs = append(whole.Jobs, entry)
	}
	return p.objectiveOf(whole), nil
}

// ReadObjective returns the objective of a private file, to build on.
// It rejects a candidate that is past the file's limits.
func (p Problem) ReadObjective(path string) (Objective, error) {
	file, err := scenarios.ReadConsumer(path)
	if err != nil {
		return nil, err
	}
	terms, err := file.Bind(p.Shop, p.Shop.Consumers[p.Consumer])
	if err != nil {
		return nil, err
	}
	if blur.Wanted(terms) && !p.blurred {
		return nil, fmt.Errorf("%s: its blur cannot reach into an objective of your own; set Config.Blur as well", path)
	}
	return p.objectiveOf(terms), nil
}

func (p Problem) objectiveOf(terms scenarios.Consumer) Objective {
	costOf := objective.Consumer(p.Shop, terms)
	limits := objective.ConsumerLimits(p.Shop, terms)
	return ObjectiveFunc(func(c Candidate) float64 {
		cost := costOf(c.outcome)
		if excess := limits.Excess(p.Shop, c.outcome, cost); excess > 0 {
			c.Reject(excess)
		}
		return cost
	})
}

func (p Problem) isDiscreet() bool { return p.firstCome != nil }

// baseline returns how the consumer would fare first come, first served. Discreetly it has only the shop's word for that.
func (p Problem) baseline() *report.Baseline {
	if !p.isDiscreet() {
		return report.FirstCome(p.Shop)
	}
	out := p.Shop.NewOutcome()
	out.JobEnd = p.firstCome
	return &report.Baseline{Outcome: out}
}

// outcomeOf returns what a floor comes to, or nil if there is none.
func (p Problem) outcomeOf(floor *consent.Floor) (*schedule.Outcome, error) {
	if floor != nil && floor.FIFO {
		return p.baseline().Outcome, nil
	}
	knowsWholePrevious := p.previous != nil && !p.previous.IsPart() && !p.isDiscreet()
	if floor != nil && floor.Previous && knowsWholePrevious { // so it need not take the shop's word
		carriedOn := replan.CarryOn(p.Shop, p.previous.Schedule)
		return p.Shop.Outcome(p.Shop.DecodeRest(carriedOn.Chromosome)), nil
	}
	return floor.Outcome(p.Shop)
}
