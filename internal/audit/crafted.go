package audit

import (
	"context"
	"fmt"

	"github.com/parley/parley/internal/audit/craft"
	"github.com/parley/parley/internal/objective"
	"github.com/parley/parley/internal/objective/blur"
	"github.com/parley/parley/internal/search/mechanism"
	"github.com/parley/parley/scenarios"
	"github.com/parley/parley/schedule"
)

// MostNegotiations bounds a simulation. The fit has all the pairs that it takes long before.
const MostNegotiations = 1000

// Simulation describes negotiations with a shop that crafts its candidates.
type Simulation struct {
	Mode         craft.Mode
	Negotiations int
	// Seed decides the probes, and the secrets of the blur, which are the same in all the negotiations.
	Seed uint64
}

// Craft lets a curious shop question a scenario's consumers, and scores what it finds.
// Their private files make their answers and the score, and the fit sees only the answers.
func Craft(ctx context.Context, s *scenarios.Scenario, sim Simulation) (*Report, error) {
	if sim.Negotiations < 1 || sim.Negotiations > MostNegotiations {
		return nil, fmt.Errorf("the number of negotiations must be from 1 to %d, not %d", MostNegotiations, sim.Negotiations)
	}
	e := newEvidence(s.Shop, s.Shop, len(s.Consumers))
	crafting := &Crafting{Discreet: sim.Mode == craft.Discreet}
	judges := objective.Judges(blur.Scenario(s, sim.Seed))
	for negotiation := range sim.Negotiations {
		for consumer, name := range s.Shop.Consumers {
			rng := mechanism.Rand(sim.Seed, negotiation, consumer)
			answer, err := craft.Question(ctx, s.Shop, consumer, judges[consumer], sim.Mode, rng)
			if err != nil {
				return nil, fmt.Errorf("questioning %s: %w", name, err)
			}
			e.addCrafted(consumer, answer)
			crafting.Requests += answer.Requests
		}
	}

	report := &Report{
		Version: Version, Party: schedule.ShopParty, Blind: sim.Mode == craft.Blind,
		Negotiations: sim.Negotiations, Crafting: crafting,
	}
	private := secrets{}
	for consumer, terms := range s.Consumers {
		secret := blur.FromSeed(sim.Seed, terms.Name)
		private[consumer] = e.consumerSecret(consumer, terms, &secret)
	}
	return report, e.complete(ctx, report, private)
}

// addCrafted widens only the ranges of the consumer's own jobs, since no other consumer's answer was read.
func (e *evidence) addCrafted(consumer int, answer craft.Order) {
	own := append([]int{e.lastJobOf(consumer)}, e.shop.JobsOf(consumer)...)
	rows := make([]row, len(answer.Ends))
	for i, ends := range answer.Ends {
		rows[i] = e.completions(ends)
		for _, column := range own {
			e.ranges[column].include(rows[i][column])
		}
	}
	e.schedules += len(rows)
	e.addOrder(order{consumer: consumer, rows: rows, ranks: answer.Ranks, byCost: true})
}
