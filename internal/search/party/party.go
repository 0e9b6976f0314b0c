// Package party is one party's mind: it answers the chair's requests from a
// private objective, and knows no network. Costs enter here and do not leave.
package party

import (
	"errors"
	"fmt"

	"github.com/parley/parley/internal/objective"
	"github.com/parley/parley/internal/search/batch"
	"github.com/parley/parley/internal/search/gdoa"
	"github.com/parley/parley/internal/search/ladder"
	"github.com/parley/parley/internal/search/rank"
	"github.com/parley/parley/internal/timing"
	"github.com/parley/parley/protocol"
	"github.com/parley/parley/schedule"
)

// Fault is an error of the party's own objective, not of the request.
type Fault struct{ Err error }

func (f Fault) Error() string { return f.Err.Error() }
func (f Fault) Unwrap() error { return f.Err }

// IsFault reports whether err wraps a [Fault].
func IsFault(err error) bool {
	_, is := errors.AsType[Fault](err)
	return is
}

// Party serves one negotiation, on one goroutine at a time.
type Party struct {
	judge   objective.Judge
	decoder batch.Decoder
	shared  *sharedEnds // nil unless other consumers are in this process
	agent   gdoa.Agent
	respond func(protocol.Message) (protocol.Message, error)
	fault   error // the judge's first

	// The pool's appraisals, and the ladders, only save work: the shop can send the pool again.
	pool   []objective.Appraisal
	rungs  ladder.Rungs
	misses ladder.Misses
}

// New returns the party with the given index among [schedule.Shop.Parties],
// whose cost function reads so much of an outcome. It has no limits.
func New(shop *schedule.Shop, index int, cost objective.Func, reads timing.Detail) *Party {
	return Judging(shop, index, objective.ByCost(cost), reads)
}

// Judging is [New] for a party that may find schedules unacceptable.
func Judging(shop *schedule.Shop, index int, judge objective.Judge, reads timing.Detail) *Party {
	p := &Party{judge: judge, decoder: batch.NewDecoder(shop, reads)}
	p.agent = gdoa.Agent{Shop: shop.Rest(), Consumer: index, Costs: p.fitness}
	p.respond = p.answer
	return p
}

// Answer implements [mechanism.Party].
func (p *Party) Answer(request protocol.Message) (protocol.Message, error) {
	answer, err := p.respond(request)
	if p.fault != nil {
		return nil, Fault{p.fault}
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
		decode := func(visit batch.Visit) { p.decoder.Chromosomes(r.Added, visit) }
		return p.nominate(r.Held, r.Rungs, p.candidatesOf(r, len(r.Added), decode))
	case *protocol.Rank:
		decode := func(visit batch.Visit) { p.decoder.Families(r.Families, visit) }
		return p.rank(r.Pool, r.ByCost, p.candidatesOf(r, protocol.Candidates(r.Families), decode)), nil
	}
	return nil, fmt.Errorf("a party does not answer a %s message", request.Kind())
}

// candidates are so many schedules, and the way to put them before the judge.
type candidates struct {
	n    int
	note func()
}

func (p *Party) candidatesOf(request protocol.Message, n int, decode func(batch.Visit)) candidates {
	return candidates{n: n, note: func() { p.shared.visit(request, decode, p.note) }}
}

// nominate goes by cost alone, so a limit that the search never meets changes nothing.
func (p *Party) nominate(held, rungs int, added candidates) (protocol.Message, error) {
	if held > len(p.pool) {
		return &protocol.Lost{}, nil
	}
	if size := held + added.n; size == 0 || size > protocol.MaxCandidates || rungs < 2 {
		return nil, fmt.Errorf("no ladder of %d rungs can be built from a pool of %d", rungs, size)
	}
	added.note()
	p.pool = append(p.pool[:held], p.appraise(added.n)...)

	costs := costsOf(p.pool)
	nomination := ladder.Nominate(costs, rungs)
	p.rungs = rank.Pick(costs, nomination.Rungs)
	p.misses = ladder.NewMisses(excessesOf(p.pool))
	return nomination, nil
}

func (p *Party) rank(pool int, byCost bool, asked candidates) protocol.Message {
	if pool != 0 && pool != len(p.pool) {
		return &protocol.Lost{}
	}
	asked.note()
	appraisals := p.appraise(asked.n)
	costs := costsOf(appraisals)
	if byCost {
		clear(appraisals)
	}

	ranking := &protocol.Ranking{Ranks: ranksOf(appraisals, costs)}
	if pool == 0 {
		return ranking
	}
	ranking.Steps = stepsOf(p.rungs, ranking.Ranks, costs)
	for c, a := range appraisals {
		if !a.Acceptable() {
			ranking.Steps[c] = p.misses.Step(a.Excess)
		}
	}
	return ranking
}

// GDOA's evolution breeds without regard to limits and deadlines, and knows only costs.
// These lie above any that an objective gives, and grow with the distance.
const (
	unacceptable = 1e50
	infeasible   = 1e100
)

// fitness puts a schedule that is past a limit after all that are not, and one that misses a deadline after those.
func (p *Party) fitness(chromosomes []schedule.Chromosome) []float64 {
	costs := make([]float64, 0, len(chromosomes))
	var feasible []int
	p.decoder.Chromosomes(chromosomes, func(out *schedule.Outcome) {
		overrun := p.decoder.Overrun()
		if overrun == 0 {
			feasible = append(feasible, len(costs))
			p.note(out)
		}
		costs = append(costs, infeasible*float64(overrun))
	})
	for i, a := range p.appraise(len(feasible)) {
		costs[feasible[i]] = a.Cost
		if !a.Acceptable() {
			costs[feasible[i]] = min(unacceptable*(1+a.Excess), infeasible/2)
		}
	}
	return costs
}

func (p *Party) note(out *schedule.Outcome) {
	if p.fault == nil {
		p.judge.Note(out)
	}
}

// appraise returns the n that were noted. After a fault they are blank, and only let the request run to its end.
func (p *Party) appraise(n int) (appraisals []objective.Appraisal) {
	if p.fault == nil {
		appraisals, p.fault = p.judge.Appraise()
	}
	if p.fault != nil {
		return make([]objective.Appraisal, n)
	}
	return appraisals
}
