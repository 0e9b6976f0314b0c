// Package party is one party's mind: it answers the chair's requests from a
// private objective, and knows no network. Costs enter here and do not leave.
package party

import (
	"errors"
	"fmt"
	"math"

	"github.com/parley/parley/internal/objective"
	"github.com/parley/parley/internal/search/batch"
	"github.com/parley/parley/internal/search/gdoa"
	"github.com/parley/parley/internal/search/ladder"
	"github.com/parley/parley/internal/search/mechanism"
	"github.com/parley/parley/internal/search/rank"
	"github.com/parley/parley/internal/timing"
	"github.com/parley/parley/protocol"
	"github.com/parley/parley/schedule"
)

// ErrNotFinite means that the party's own objective is at fault, not the request.
var ErrNotFinite = errors.New("the objective returned a cost that is not a finite number")

// Party serves one negotiation, on one goroutine at a time.
type Party struct {
	cost    objective.Func
	decoder batch.Decoder
	agent   gdoa.Agent
	faulty  bool

	// The pool's costs, and the ladder, only save work: the shop can send the pool again.
	pool  []float64
	rungs ladder.Rungs
}

// New returns the party with the given index among [schedule.Shop.Parties],
// whose cost function reads so much of an outcome.
func New(shop *schedule.Shop, index int, cost objective.Func, reads timing.Detail) *Party {
	p := &Party{cost: cost, decoder: batch.NewDecoder(shop, reads)}
	p.agent = gdoa.Agent{Shop: shop, Consumer: index, Costs: p.fitness}
	return p
}

// Direct returns a party for each cost function, the shop's last, reached by plain calls.
// The consumers' functions may read only completions.
func Direct(shop *schedule.Shop, costs []objective.Func, shopReads timing.Detail) mechanism.Parties {
	consumers := make(mechanism.Direct, len(costs)-1)
	for i := range consumers {
		consumers[i] = New(shop, i, costs[i], timing.Completions)
	}
	return mechanism.Parties{Consumers: consumers, Shop: New(shop, len(consumers), costs[len(consumers)], shopReads)}
}

// Answer implements [mechanism.Party].
func (p *Party) Answer(request protocol.Message) (protocol.Message, error) {
	answer, err := p.answer(request)
	if p.faulty {
		return nil, ErrNotFinite
	}
	return answer, err
}

func (p *Party) answer(request protocol.Message) (protocol.Message, error) {
	switch r := request.(type) {
	case *protocol.Select:
		return &protocol.Chromosomes{Fittest: p.agent.Select(r.Population, r.Keep)}, nil
	case *protocol.Rearrange:
		return &protocol.Chromosomes{Fittest: p.agent.Rearrange(r.Parents, r.Keep)}, nil
	case *protocol.Breed:
		offspring, err := p.agent.Breed(r)
		return &protocol.Chromosomes{Fittest: offspring}, err
	case *protocol.Nominate:
		return p.nominate(r)
	case *protocol.Rank:
		return p.rank(r), nil
	}
	return nil, fmt.Errorf("a party does not answer a %s message", request.Kind())
}

func (p *Party) nominate(r *protocol.Nominate) (protocol.Message, error) {
	if r.Held > len(p.pool) {
		return &protocol.Lost{}, nil
	}
	if size := r.Held + len(r.Added); size == 0 || size > protocol.MaxCandidates || r.Rungs < 2 {
		return nil, fmt.Errorf("no ladder of %d rungs can be built from a pool of %d", r.Rungs, size)
	}
	p.pool = append(p.pool[:r.Held], p.costs(r.Added)...)
	nomination := ladder.Nominate(p.pool, r.Rungs)
	p.rungs = rank.Pick(p.pool, nomination.Rungs)
	return nomination, nil
}

func (p *Party) rank(r *protocol.Rank) protocol.Message {
	if r.Pool != 0 && r.Pool != len(p.pool) {
		return &protocol.Lost{}
	}
	costs := make([]float64, 0, protocol.Candidates(r.Families))
	p.decoder.Families(r.Families, p.appendTo(&costs))
	ranking := &protocol.Ranking{Ranks: rank.Of(costs)}
	if r.Pool != 0 {
		ranking.Steps = p.rungs.Steps(costs)
	}
	return ranking
}

func (p *Party) costs(chromosomes []schedule.Chromosome) []float64 {
	costs := make([]float64, 0, len(chromosomes))
	p.decoder.Chromosomes(chromosomes, p.appendTo(&costs))
	return costs
}

// infeasible is a cost above any that an objective gives.
const infeasible = 1e100

// fitness is costs for GDOA's evolution, which breeds without regard to
// deadlines. A schedule that misses one comes after all that do not, the nearest first.
func (p *Party) fitness(chromosomes []schedule.Chromosome) []float64 {
	costs := make([]float64, 0, len(chromosomes))
	appendCost := p.appendTo(&costs)
	p.decoder.Chromosomes(chromosomes, func(out *schedule.Outcome) {
		if overrun := p.decoder.Overrun(); overrun > 0 {
			costs = append(costs, infeasible*float64(overrun))
		} else {
			appendCost(out)
		}
	})
	return costs
}

func (p *Party) appendTo(costs *[]float64) batch.Visit {
	return func(out *schedule.Outcome) {
		cost := p.cost(out)
		if math.IsNaN(cost) || math.IsInf(cost, 0) {
			cost, p.faulty = 0, true
		}
		*costs = append(*costs, cost)
	}
}
