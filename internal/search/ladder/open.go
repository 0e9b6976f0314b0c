package ladder

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/parley/parley/internal/search/gdoa"
	"github.com/parley/parley/internal/search/mechanism"
	"github.com/parley/parley/internal/search/neighbour"
	"github.com/parley/parley/internal/timing"
	"github.com/parley/parley/protocol"
	"github.com/parley/parley/schedule"
)

// The opening gathers a pool that spans each party's range, for its rungs.

const (
	// samplesPerWalk is how many of its schedules a walk adds to the pool.
	samplesPerWalk = 8
	// fewestNeighbours keeps each of many walks moving when the batch is small.
	fewestNeighbours = 8
)

func (c *Chair) evolution(params gdoa.Params) *gdoa.Chair {
	evolution := gdoa.New(c.shop, c.parties, params)
	evolution.State = c.Evolution
	return evolution
}

func (c *Chair) evolve(ctx context.Context, params gdoa.Params) error {
	evolution := c.evolution(params)
	err := evolution.Step(ctx)
	c.Evolution = evolution.State
	return err
}

func (c *Chair) setFloor(ctx context.Context) error {
	out, err := c.evolution(*c.params.FloorGDOA).Close(ctx)
	if err != nil {
		return err
	}
	c.Stage = evolving
	c.Floor = &out.Winner
	c.Evolution = gdoa.State{}
	c.Candidates = out.Candidates
	return nil
}

// startWalks pools what evolution found, and schedules made from public facts:
// each consumer's jobs first, and last.
func (c *Chair) startWalks() error {
	rng := mechanism.Rand(c.params.Seed, forWalkStarts)
	feasible, err := c.repairer(rng)
	if err != nil {
		return err
	}
	c.Pool = nil
	for _, evolved := range c.withFloor(c.Evolution.Population) {
		c.Pool = append(c.Pool, feasible(evolved))
	}
	for consumer := range c.shop.Consumers {
		jobs := neighbour.Favouring(c.shop, consumer, rng)
		c.Pool = append(c.Pool, feasible(neighbour.Dispatch(c.shop, jobs, rng)))
		slices.Reverse(jobs)
		c.Pool = append(c.Pool, feasible(neighbour.Dispatch(c.shop, jobs, rng)))
	}
	c.Chains = make([]chain, c.plan.walks)
	anchored := c.anchoredStarts()
	for i := range c.Chains {
		if anchored != nil {
			c.Chains[i].Current = anchored[i%len(anchored)]
		} else {
			c.Chains[i].Current = feasible(neighbour.Dispatch(c.shop, rng.Perm(len(c.shop.Jobs)), rng))
		}
	}
	c.Pool = append(c.Pool, anchored...)
	c.Stage = walking
	c.Evolution = gdoa.State{}
	return nil
}

// repairer returns a function that makes a schedule meet the deadlines, or else
// gives another that does. From here on the parties see only such schedules.
func (c *Chair) repairer(rng *rand.Rand) (_ func(schedule.Chromosome) schedule.Chromosome, err error) {
	var fallback schedule.Chromosome
	switch {
	case c.Floor != nil:
		fallback = *c.Floor
	case c.params.Anchor != nil:
		fallback = c.params.Anchor.Start
	case timing.Of(c.shop).CanOverrun:
		fallback, err = neighbour.FirstFeasible(c.shop, rng)
	}
	return func(candidate schedule.Chromosome) schedule.Chromosome {
		if repaired, ok := neighbour.Repair(c.shop, candidate, rng); ok {
			return repaired
		}
		return fallback
	}, err
}

// walk takes every walk one step, each after its own mix of the parties.
func (c *Chair) walk(ctx context.Context) error {
	count := &protocol.Count{Rule: protocol.Walk, Seed: mechanism.Seed(c.params.Seed, forWalkWeights)}
	if err := c.advance(ctx, c.Chains, count, max(fewestNeighbours, c.params.Batch/len(c.Chains)), 0); err != nil {
		return err
	}
	if left := c.plan.walkRounds - c.Round; left%max(1, c.plan.walkRounds/samplesPerWalk) == 0 {
		c.Pool = append(c.Pool, c.currents()...)
	}
	return nil
}

// startClimb fills the pool's gaps with blends, and starts each chain from the
// best of its own share of the pool.
func (c *Chair) startClimb(ctx context.Context) error {
	rng := mechanism.Rand(c.params.Seed, forBlends)
	gathered := c.Pool
	pool := slices.Concat(gathered, c.currents())
	sources := len(pool)
	for range c.plan.blends {
		blend := neighbour.Blend(c.shop, pool[rng.IntN(sources)], pool[rng.IntN(sources)], rng)
		if neighbour.Feasible(c.shop, blend) {
			pool = append(pool, blend)
		}
	}
	c.Pool = mechanism.Distinct(pool)
	rng.Shuffle(len(c.Pool), func(a, b int) { c.Pool[a], c.Pool[b] = c.Pool[b], c.Pool[a] })
	if c.plan.probes {
		c.Pool, c.Probes = c.withProbes(c.Pool, c.Chains[0].Current)
	}

	starts := c.Pool
	if c.params.Anchor != nil {
		starts = slices.Repeat(c.anchoredStarts(), c.plan.chains)
	}
	chains := min(c.plan.chains, len(starts))
	contests := slices.Repeat([]int{len(starts) / chains}, chains)
	contests[0] += len(starts) % chains
	verdict, err := c.poll(ctx, protocol.Singles(starts), &protocol.Count{Rule: protocol.Climb, Contests: contests, Floor: c.Floor != nil})
	if err != nil {
		c.Pool = gathered // the step will be taken again
		c.Probes = nil
		c.nominated = 0
		return err
	}
	c.Chains = nil
	for _, winner := range verdict.Winners {
		c.Chains = append(c.Chains, chain{Current: starts[winner]})
	}
	c.Stage = climbing
	c.Leader = c.Chains[0].Current
	c.Reviewed = c.Round
	c.Mix = newMix()
	c.History = []mechanism.Milestone{{Round: c.Round - c.Skipped, Leader: c.Leader}}
	return nil
}

func (c *Chair) currents() []schedule.Chromosome { return currents(c.Chains) }

func currents(chains []chain) []schedule.Chromosome {
	currents := make([]schedule.Chromosome, len(chains))
	for i, chain := range chains {
		currents[i] = chain.Current
	}
	return currents
}
