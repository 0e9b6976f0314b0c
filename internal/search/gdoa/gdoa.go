// Package gdoa is the algorithm of Zhou, Rao, Liu and Sun, "A Decentralized
// Optimization Algorithm for Multi-Agent Job Shop Scheduling with Private
// Information": the consumers evolve schedules in parallel, and negotiated sorting
// with grey relational analysis picks one. docs/mechanisms.md lists how it reads
// the paper where that is unclear.
//
// [Chair] is the job shop's side, and [Agent] each party's own.
package gdoa

import (
	"context"
	"errors"
	"slices"

	"github.com/parley/parley/internal/search/mechanism"
	"github.com/parley/parley/internal/search/neighbour"
	"github.com/parley/parley/internal/timing"
	"github.com/parley/parley/protocol"
	"github.com/parley/parley/schedule"
)

// Params are those of the paper's table 2.
type Params struct {
	Seed            uint64
	Generations     int     // G, at least 1
	Subpopulation   int     // P/N, at least 1
	CrossoverRounds int     // Q1
	MutationRounds  int     // Q2, at least 1
	Reception       float64 // pr, 0 to 1
	Crossover       float64 // pc, 0 to 1
	Mutation        float64 // pm, 0 to 1
	// ByRank is [protocol.Breed.ByRank]. The paper does not set it.
	ByRank bool
	// Floor, if set, is a schedule under which no party may be better off than under the winner.
	Floor *schedule.Chromosome
}

// Paper holds those of the paper's parameters that are the same for every shop.
var Paper = Params{Generations: 50, Subpopulation: 100, CrossoverRounds: 50, Reception: 0.6, Crossover: 0.5, Mutation: 0.1}

// mutationRoundsPerConsumer gives Q2 of the paper's table 2.
const mutationRoundsPerConsumer = 100

// These label the streams of random numbers that come from one seed.
const (
	populationStream = 0
	breedingStream   = 1
)

// Defaults returns the paper's parameters.
func Defaults(shop *schedule.Shop, seed uint64) Params {
	p := Paper
	p.Seed = seed
	p.MutationRounds = mutationRoundsPerConsumer * len(shop.Consumers)
	return p
}

// State is where an evolution stands.
type State struct {
	Generation int
	Population []schedule.Chromosome // the last generation's submissions
	Elite      []schedule.Chromosome
	History    []mechanism.Milestone
}

// Chair runs algorithms 6 and 7.
type Chair struct {
	State
	shop    *schedule.Shop
	parties mechanism.Parties
	params  Params
}

// New returns a chair before the first generation.
func New(shop *schedule.Shop, parties mechanism.Parties, params Params) *Chair {
	return &Chair{shop: shop, parties: parties, params: params}
}

// Step runs one generation.
func (c *Chair) Step(ctx context.Context) error {
	p := c.params
	population, err := c.population()
	if err != nil {
		return err
	}
	selected, err := c.ask(ctx, &protocol.Select{Keep: p.Subpopulation, Population: population})
	if err != nil {
		return err
	}
	rearranged, err := c.ask(ctx, &protocol.Rearrange{Keep: p.Subpopulation, Parents: slices.Concat(selected...)})
	if err != nil {
		return err
	}
	submitted, err := c.ask(ctx, &protocol.Breed{
		Keep:            p.Subpopulation,
		Seed:            mechanism.Seed(p.Seed, breedingStream, c.Generation),
		ByRank:          p.ByRank,
		CrossoverRounds: p.CrossoverRounds,
		MutationRounds:  p.MutationRounds,
		Reception:       protocol.ToMillionths(p.Reception),
		Crossover:       protocol.ToMillionths(p.Crossover),
		Mutation:        protocol.ToMillionths(p.Mutation),
		Subpopulations:  rearranged,
	})
	if err != nil {
		return err
	}
	population = slices.Concat(submitted...)
	answer, err := c.parties.Shop.Answer(&protocol.Select{Keep: p.Subpopulation, Population: population})
	if err != nil {
		return err
	}
	elite := chromosomes(answer)
	c.Generation++
	c.Population = population
	c.Elite = append(c.Elite, mechanism.Distinct(elite)...)
	c.History = append(c.History, mechanism.Milestone{Round: c.Generation, Leader: elite[0]})
	return nil
}

// Leading returns the shop's favourite of the last generation, if there has been one.
func (s *State) Leading() (schedule.Chromosome, bool) {
	if len(s.History) == 0 {
		return schedule.Chromosome{}, false
	}
	return s.History[len(s.History)-1].Leader, true
}

// Progress counts generations.
func (c *Chair) Progress() mechanism.Progress {
	return mechanism.Progress{Stage: "evolving", Round: c.Generation, Rounds: c.params.Generations}
}

// Hurry does nothing: one generation is like another.
func (*Chair) Hurry(float64) {}

// Save implements [mechanism.Mechanism].
func (c *Chair) Save() ([]byte, error) { return mechanism.Save(&c.State) }

// Restore implements [mechanism.Mechanism].
func (c *Chair) Restore(saved []byte) error { return mechanism.Restore(&c.State, saved) }

func (c *Chair) population() ([]schedule.Chromosome, error) {
	if c.Generation > 0 {
		return c.Population, nil
	}
	return c.firstPopulation()
}

// firstPopulation is random. Where there are deadlines, its first schedule meets them.
func (c *Chair) firstPopulation() (population []schedule.Chromosome, err error) {
	rng := mechanism.Rand(c.params.Seed, populationStream)
	population = make([]schedule.Chromosome, c.params.Subpopulation*len(c.shop.Consumers))
	for i := range population {
		population[i] = c.shop.RandomChromosome(rng)
		population[i].StartLate = c.shop.Version >= 2
	}
	if !timing.Of(c.shop).CanOverrun {
		return population, nil
	}
	if c.params.Floor != nil {
		population[0] = *c.params.Floor
		return population, nil
	}
	population[0], err = neighbour.FirstFeasible(c.shop, rng)
	return population, err
}

// ask returns each consumer's subpopulation.
func (c *Chair) ask(ctx context.Context, request protocol.Message) ([][]schedule.Chromosome, error) {
	answers, err := c.parties.Consumers.Ask(ctx, request)
	if err != nil {
		return nil, err
	}
	if !slices.ContainsFunc(answers, func(answer protocol.Message) bool { return answer != nil }) {
		return nil, errors.New("no consumer is left to evolve schedules")
	}
	subpopulations := make([][]schedule.Chromosome, len(answers))
	for k, answer := range answers {
		subpopulations[k] = chromosomes(answer)
	}
	return subpopulations, nil
}

func chromosomes(answer protocol.Message) []schedule.Chromosome {
	if answer, ok := answer.(*protocol.Chromosomes); ok {
		return answer.Fittest
	}
	return nil
}
