package gdoa

import (
	"errors"
	"math/rand/v2"
	"slices"

	"github.com/parley/parley/internal/search/mechanism"
	"github.com/parley/parley/internal/search/rank"
	"github.com/parley/parley/protocol"
	"github.com/parley/parley/schedule"
)

// Agent takes one party's own steps of the evolution. It keeps nothing between them.
type Agent struct {
	Shop *schedule.Shop
	// Consumer is the party's index. The job shop only selects, and needs none.
	Consumer int
	// Costs is the party's private objective.
	Costs func([]schedule.Chromosome) []float64
}

// Select is subpopulation selection (algorithm 1): the fittest come first.
func (a Agent) Select(population []schedule.Chromosome, keep int) []schedule.Chromosome {
	distinct, indexes := mechanism.Intern(population)
	costs := rank.Pick(a.Costs(distinct), indexes)
	return rank.Pick(population, rank.Least(costs, keep))
}

// Rearrange is algorithm 2. It derives the rearrangements itself, one parent at
// a time, so that they need neither be sent nor held.
func (a Agent) Rearrange(parents []schedule.Chromosome, keep int) []schedule.Chromosome {
	consumers := len(a.Shop.Consumers)
	r := rearranger{shop: a.Shop}
	children := make([]schedule.Chromosome, consumers)
	for k := range children {
		children[k].Sequence = make([]uint16, a.Shop.NumOperations())
	}
	distinct, indexes := mechanism.Intern(parents)
	costs := make([][]float64, len(distinct))
	for i, parent := range distinct {
		r.use(parent)
		for k := range children {
			sequence := children[k].Sequence
			r.rearrange(sequence, parent, k)
			children[k] = parent
			children[k].Sequence = sequence
		}
		costs[i] = a.Costs(children)
	}
	// Child i is parent i/consumers, rearranged for consumer i%consumers.
	childCosts := slices.Concat(rank.Pick(costs, indexes)...)
	var kept []schedule.Chromosome
	for _, i := range rank.Least(childCosts, keep) {
		parent := parents[i/consumers]
		child := parent.Clone()
		r.use(parent)
		r.rearrange(child.Sequence, parent, i%consumers)
		kept = append(kept, child)
	}
	return kept
}

// Breed runs algorithms 3 to 5, and returns the fittest offspring.
func (a Agent) Breed(request *protocol.Breed) ([]schedule.Chromosome, error) {
	if len(request.Subpopulations) != len(a.Shop.Consumers) || len(request.Subpopulations[a.Consumer]) == 0 {
		return nil, errors.New("the request lacks a subpopulation")
	}
	rng := mechanism.Rand(request.Seed, a.Consumer)
	crossed := a.crossBetweenAgents(request, rng)
	wheel := newWheel(a.Costs(crossed), request.ByRank)
	x := newCrosser(a.Shop)
	best := survivors{size: request.Keep}
	children := [2]schedule.Chromosome{crossed[0].Clone(), crossed[0].Clone()}
	for range request.MutationRounds {
		p1 := crossed[wheel.spin(rng)]
		p2 := crossed[wheel.spin(rng)]
		x.mutateWithin(&children, p1, p2, request, rng)
		for _, child := range children {
			insertBlock(a.Shop, child.Sequence, a.Consumer)
		}
		for i, cost := range a.Costs(children[:]) {
			best.offer(children[i], cost)
		}
	}
	return best.chromosomes, nil
}

// crossBetweenAgents is algorithm 3. A lone consumer crosses with itself.
func (a Agent) crossBetweenAgents(request *protocol.Breed, rng *rand.Rand) []schedule.Chromosome {
	own := request.Subpopulations[a.Consumer]
	var partners [][]schedule.Chromosome
	for k, subpopulation := range request.Subpopulations {
		if k != a.Consumer && len(subpopulation) > 0 {
			partners = append(partners, subpopulation)
		}
	}
	if len(partners) == 0 {
		partners = append(partners, own)
	}
	var received []schedule.Chromosome
	for range request.CrossoverRounds {
		mine := own[rng.IntN(len(own))]
		for _, partner := range partners {
			if len(received) < len(own) && rng.Float64() < request.Reception.Share() {
				child, _ := Cross(a.Shop, mine, partner[rng.IntN(len(partner))], rng)
				received = append(received, child)
			}
		}
	}
	if len(received) == 0 {
		return own
	}
	return received
}

// mutateWithin is one round of algorithm 4. It overwrites the children.
func (x *crosser) mutateWithin(children *[2]schedule.Chromosome, p1, p2 schedule.Chromosome, request *protocol.Breed, rng *rand.Rand) {
	for i, parent := range []schedule.Chromosome{p1, p2} {
		copy(children[i].Sequence, parent.Sequence)
		copy(children[i].Choices, parent.Choices)
		children[i].Holds = append(children[i].Holds[:0], parent.Holds...)
		children[i].StartLate = parent.StartLate
	}
	if rng.Float64() < request.Crossover.Share() {
		x.cross(children, p1, p2, rng)
	}
	if rng.Float64() < request.Mutation.Share() {
		Mutate(x.shop, &children[0], rng)
		Mutate(x.shop, &children[1], rng)
	}
}
