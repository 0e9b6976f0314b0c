// Package trial is one run of an experiment: a mechanism on a scenario, with
// every party simulated in this process.
package trial

import (
	"context"
	"fmt"

	"github.com/parley/parley/internal/objective"
	"github.com/parley/parley/internal/objective/blur"
	"github.com/parley/parley/internal/search/mechanism"
	"github.com/parley/parley/internal/search/party"
	"github.com/parley/parley/internal/timing"
	"github.com/parley/parley/internal/trials/customer"
	"github.com/parley/parley/internal/trials/pareto"
	"github.com/parley/parley/protocol"
	"github.com/parley/parley/scenarios"
	"github.com/parley/parley/schedule"
)

// Trial is what a mechanism has to work with. It serves one goroutine.
type Trial struct {
	Shop   *schedule.Shop
	Seed   uint64
	Effort float64

	honest, declared []objective.Func   // by party, the shop's last
	limits           []objective.Limits // likewise, as declared
	shopReads        timing.Detail
	consumers        *meter
	parties          mechanism.Parties
}

// newTrial takes a scenario's true terms. Its parties negotiate from the blurred ones.
func newTrial(truth *scenarios.Scenario, job *Job) *Trial {
	s := blur.Scenario(truth, job.Seed)
	shop := s.Shop
	t := &Trial{Shop: shop, Seed: job.Seed, Effort: job.Effort, honest: objective.All(s), declared: objective.All(s), shopReads: objective.Reads(job.JobShop)}
	t.consumers = &meter{shop: shop, direct: make(mechanism.Direct, len(shop.Consumers))}
	customers := make([]customer.Customer, len(shop.Consumers))
	for c, terms := range s.Consumers {
		customers[c] = customer.New(shop, terms, func() { t.consumers.direct[c] = nil })
		t.limits = append(t.limits, customers[c].Limits)
	}
	t.limits = append(t.limits, objective.JobShopLimits(s.JobShop))

	culprits := job.Customer.Culprits(len(shop.Consumers), job.Seed)
	for i, c := range culprits {
		partner := customers[culprits[len(culprits)-1-i]]
		t.declared[c] = job.Customer.Declare(customers[c], partner, job.Seed)
		t.limits[c] = job.Customer.DeclareLimits(customers[c])
	}
	for c := range shop.Consumers {
		t.consumers.direct[c] = party.Judging(shop, c, t.judgeOf(c), timing.Completions)
	}
	last := len(shop.Consumers)
	t.parties = mechanism.Parties{Consumers: t.consumers, Shop: party.Judging(shop, last, t.judgeOf(last), t.shopReads)}
	return t
}

// judgeOf ranks by a party's declared cost, and holds its honest one to its limits.
func (t *Trial) judgeOf(p int) objective.Judge {
	if t.limits[p].None() {
		return objective.ByCost(t.declared[p])
	}
	return objective.OneByOne(func(out *schedule.Outcome) (objective.Appraisal, error) {
		return objective.Appraisal{Cost: t.declared[p](out), Excess: t.excess(p, out)}, nil
	})
}

func (t *Trial) excess(p int, out *schedule.Outcome) float64 {
	return t.limits[p].Excess(t.Shop, out, t.honest[p](out))
}

// objectors names the parties that would not sign a schedule.
func (t *Trial) objectors(c schedule.Chromosome) (names []string) {
	out := t.Shop.Outcome(t.Shop.Decode(c))
	for p, name := range t.Shop.Parties() {
		if t.excess(p, out) > 0 {
			names = append(names, name)
		}
	}
	return names
}

// Rank returns each party's ranks of the schedules, the shop's last. An absent party's row is nil.
func (t *Trial) Rank(ctx context.Context, schedules []schedule.Chromosome) ([][]int, error) {
	if err := t.check(schedules); err != nil {
		return nil, err
	}
	answers, err := t.parties.Ask(ctx, &protocol.Rank{Families: protocol.Singles(schedules)})
	return mechanism.Ranks(answers), err
}

// Costs returns each party's declared cost of each schedule; an absent party's are 0.
// The protocol cannot carry them, so each is counted as eight bytes.
func (t *Trial) Costs(ctx context.Context, schedules []schedule.Chromosome) ([]pareto.Point, error) {
	if err := t.check(schedules); err != nil {
		return nil, err
	}
	points := t.judge().Points(schedules)
	size := len(protocol.Encode(t.Shop, &protocol.Rank{Families: protocol.Singles(schedules)})) + 8*len(schedules)
	t.consumers.rounds++
	for c, consumer := range t.consumers.direct {
		if consumer != nil {
			t.consumers.bytes += int64(size)
			continue
		}
		for _, point := range points {
			point[c] = 0
		}
	}
	return points, context.Cause(ctx)
}

// judge holds the objectives that the parties declare.
func (t *Trial) judge() pareto.Judge { return pareto.NewJudge(t.Shop, t.declared, t.shopReads) }

func (t *Trial) check(schedules []schedule.Chromosome) error {
	for i, c := range schedules {
		if err := t.Shop.CheckChromosome(c); err != nil {
			return fmt.Errorf("schedule %d is not one of this shop's: %w", i+1, err)
		}
	}
	return nil
}

// meter counts the round trips to the consumers, and the bytes that each of them receives and sends.
type meter struct {
	shop   *schedule.Shop
	direct mechanism.Direct
	rounds int
	bytes  int64
}

func (m *meter) Ask(ctx context.Context, request protocol.Message) ([]protocol.Message, error) {
	answers, err := m.direct.Ask(ctx, request)
	asked := len(protocol.Encode(m.shop, request))
	m.rounds++
	for _, answer := range answers {
		if answer != nil {
			m.bytes += int64(asked + len(protocol.Encode(m.shop, answer)))
		}
	}
	return answers, err
}
