package gdoa

import (
	"context"
	"slices"

	"github.com/parley/parley/internal/search/gra"
	"github.com/parley/parley/internal/search/mechanism"
	"github.com/parley/parley/internal/search/neighbour"
	"github.com/parley/parley/internal/search/rank"
	"github.com/parley/parley/internal/search/settle"
	"github.com/parley/parley/protocol"
	"github.com/parley/parley/schedule"
)

// leastRungs make the least ladder: a party's best schedule and its worst.
const leastRungs = 2

// Close has every party rank the elite set, and decides.
func (c *Chair) Close(ctx context.Context) (*mechanism.Outcome, error) {
	elite := c.feasible(mechanism.Distinct(c.Elite))
	if len(elite) == 0 {
		// The first population has a schedule that meets the deadlines.
		population, err := c.firstPopulation()
		if err != nil {
			return nil, err
		}
		elite = c.feasible(population)
	}
	// Only a ranking against a ladder can say what is unacceptable, and the least ladder will do.
	if _, err := c.parties.Ask(ctx, &protocol.Nominate{Rungs: leastRungs, Added: elite[:1]}); err != nil {
		return nil, err
	}
	out, err := c.decide(ctx, elite)
	if err == nil && out.Objectors != nil {
		// The shop picked the elite to its own taste. The consumers' last submissions keep their limits.
		out, err = c.decide(ctx, mechanism.Distinct(slices.Concat(elite, c.feasible(c.Population))))
	}
	if err != nil || out.Objectors != nil {
		return out, err
	}
	out.Winner, err = settle.Release(ctx, c.shop, out.Winner, settle.Open, c.harmless)
	if err != nil {
		return nil, err
	}
	out.Finalists[0] = out.Winner
	return out, nil
}

// decide is algorithm 7, among the candidates that respect the floor and everyone's limits.
func (c *Chair) decide(ctx context.Context, candidates []schedule.Chromosome) (*mechanism.Outcome, error) {
	if c.params.Floor != nil {
		candidates = append(slices.Clip(candidates), *c.params.Floor)
	}
	answers, err := c.parties.Ask(ctx, &protocol.Rank{Pool: 1, Families: protocol.Singles(candidates)})
	if err != nil {
		return nil, err
	}
	ranks := mechanism.Ranks(answers)
	floor := len(candidates) - 1 // if there is one
	var eligible []int
	for i := range candidates {
		if c.params.Floor == nil || gra.Respects(ranks, i, floor) {
			eligible = append(eligible, i)
		}
	}
	weights := mechanism.Weights(mechanism.Shares(c.shop), len(ranks))
	decision := gra.Decide(ranks, weights, mechanism.Acceptable(answers, eligible))
	finalists := rank.Pick(candidates, decision.Finalists)
	return &mechanism.Outcome{
		Winner:     finalists[0],
		Objectors:  mechanism.Objectors(answers, decision.Winner()),
		Floor:      c.params.Floor,
		Rounds:     c.Generation,
		Candidates: len(candidates),
		History:    c.History,
		Finalists:  finalists,
		Decision:   &decision,
		Explored:   candidates,
	}, nil
}

func (c *Chair) feasible(schedules []schedule.Chromosome) []schedule.Chromosome {
	missesDeadlines := func(candidate schedule.Chromosome) bool { return !neighbour.Feasible(c.shop, candidate) }
	return slices.DeleteFunc(slices.Clone(schedules), missesDeadlines)
}

// harmless is a [settle.Ask].
func (c *Chair) harmless(ctx context.Context, family protocol.Family, standing schedule.Chromosome) ([]bool, error) {
	families := append([]protocol.Family{family}, protocol.Singles([]schedule.Chromosome{standing})...)
	answers, err := c.parties.Ask(ctx, &protocol.Rank{Families: families})
	if err != nil {
		return nil, err
	}
	ranks := mechanism.Ranks(answers)
	standingAt := len(family.Changes)
	harmless := make([]bool, len(family.Changes))
	for i := range harmless {
		harmless[i] = gra.Respects(ranks, i, standingAt)
	}
	return harmless, nil
}
