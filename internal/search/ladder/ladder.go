// Package ladder is Parley's own mechanism. It keeps GDOA's evolution and its
// negotiated decision, and puts a climb between them.
//
// Ranks within one batch forget how much is at stake. Ranks against fixed
// schedules, evenly spread from a party's best to its worst, do not: summed over
// the parties they stand in for welfare, and annealing can climb it.
//
// [Chair] is the job shop's side, [Nominate] and [Rungs] are each party's, and
// [Counter] is the tally's. docs/mechanisms.md describes the stages.
package ladder

import (
	"context"
	"slices"

	"github.com/parley/parley/internal/search/gdoa"
	"github.com/parley/parley/internal/search/mechanism"
	"github.com/parley/parley/internal/timing"
	"github.com/parley/parley/protocol"
	"github.com/parley/parley/schedule"
)

// Chair runs the mechanism.
type Chair struct {
	state
	shop    *schedule.Shop
	parties mechanism.Parties
	tally   Tally
	params  Params
	plan    plan
	// ownTally is the tally again, if the shop does its own counting.
	ownTally *Counter

	proposer   proposer
	spanLength timing.Time // see workingSpan
	// nominated is the size of the pool behind the parties' ladders. It is not
	// saved, so a restored chair has them built again.
	nominated int
}

// state is all that a checkpoint needs.
type state struct {
	Stage      stage
	Round      int
	Skipped    int // the rounds that Hurry passed over
	Candidates int

	Evolution gdoa.State // of the floor, then of the opening
	Floor     *schedule.Chromosome
	Pool      []schedule.Chromosome
	Chains    []chain // the walks, then the climb's chains
	Mix       mix
	Probes    []int     // their places in the pool, in a version 2 shop
	Releases  []float64 // by job, while the shop is loading
	Retries   retries
	// TabuDoublings is how often the tabu search's steps have been doubled.
	TabuDoublings int

	Leader   schedule.Chromosome   // the best of the climb, up to the last review
	Trail    []schedule.Chromosome // where the chains have been since
	Reviewed int                   // the round of the last review
	History  []mechanism.Milestone
}

type stage int

const (
	findingFloor stage = iota
	evolving
	walking
	climbing
)

// labels keep the random numbers of different tasks apart.
const (
	forWalkStarts = iota + 10
	forWalkWeights
	forBlends
	forNeighbours
	forDraws
	forRetries
	forReleases
	forProbes
)

// New returns a chair before its first step. Unless the negotiation is blind, the tally must be a [Counter].
func New(shop *schedule.Shop, parties mechanism.Parties, tally Tally, params Params) *Chair {
	c := &Chair{shop: shop, parties: parties, tally: tally, params: params, plan: newPlan(shop, params)}
	if own, isOwn := tally.(*Counter); isOwn {
		own.Shares = mechanism.Shares(shop)
		c.ownTally = own
	}
	c.proposer.shop = shop
	c.proposer.anchor = params.Anchor
	c.Floor = params.Floor
	c.Mix = newMix()
	if params.FloorGDOA == nil {
		c.Stage = evolving
	}
	return c
}

// Step runs one generation or one round.
func (c *Chair) Step(ctx context.Context) error {
	switch {
	case c.Stage == findingFloor && c.Evolution.Generation < c.params.FloorGDOA.Generations:
		return c.evolve(ctx, *c.params.FloorGDOA)
	case c.Stage == evolving && c.Evolution.Generation < c.plan.evolution.Generations:
		return c.evolve(ctx, c.plan.evolution)
	case c.Stage == walking && c.Round < c.plan.walkRounds:
		return c.walk(ctx)
	case c.Stage == climbing && c.checkIsDue():
		return c.check(ctx)
	case c.Stage == climbing && c.isLoading():
		return c.load(ctx)
	case c.Stage == climbing && (c.Round-c.Reviewed >= c.plan.epoch || len(c.Trail) >= c.plan.trail):
		return c.review(ctx)
	case c.Stage == climbing:
		return c.climb(ctx)
	}
	return c.nextStage(ctx)
}

func (c *Chair) nextStage(ctx context.Context) error {
	switch c.Stage {
	case findingFloor:
		return c.setFloor(ctx)
	case evolving:
		return c.startWalks()
	default:
		return c.startClimb(ctx)
	}
}

// Progress counts rounds, and the generations of a floor.
func (c *Chair) Progress() mechanism.Progress {
	if c.Stage == findingFloor {
		return mechanism.Progress{Stage: "finding the floor", Round: c.Evolution.Generation, Rounds: c.params.FloorGDOA.Generations + 1}
	}
	name := [...]string{evolving: "evolving", walking: "walking", climbing: "climbing"}[c.Stage]
	if c.isLoading() {
		name = "loading"
	}
	return mechanism.Progress{Stage: name, Round: c.Round, Rounds: c.lastRound()}
}

// Hurry skips rounds, so that the climb still ends cold.
func (c *Chair) Hurry(left float64) {
	if skip := int(float64(c.lastRound())*(1-left)) - c.Round; skip > 0 && c.Stage >= walking {
		c.Round += skip
		c.Skipped += skip
	}
}

// Save implements [mechanism.Mechanism].
func (c *Chair) Save() ([]byte, error) { return mechanism.Save(&c.state) }

// Restore implements [mechanism.Mechanism].
func (c *Chair) Restore(saved []byte) error {
	c.nominated = 0
	err := mechanism.Restore(&c.state, saved)
	c.Mix.migrate()
	return err
}

// poll has every party rank the families and the floor, and the tally count the ballots.
func (c *Chair) poll(ctx context.Context, families []protocol.Family, count *protocol.Count) (Verdict, error) {
	if count.Floor {
		families = append(slices.Clip(families), protocol.Singles(c.withFloor(nil))...)
		if count.Tolls != nil {
			count.Tolls = append(count.Tolls, c.tollsOf(c.withFloor(nil))...)
		}
	}
	return c.count(ctx, families, count)
}

// count is poll for families that end with their floor, if they have one.
func (c *Chair) count(ctx context.Context, families []protocol.Family, count *protocol.Count) (Verdict, error) {
	if count.Rule != protocol.Walk {
		if err := c.buildLadders(ctx); err != nil {
			return Verdict{}, err
		}
		count.Pool = len(c.Pool)
	}
	ballots, err := c.parties.Ask(ctx, &protocol.Rank{Pool: count.Pool, Families: families})
	if err != nil {
		return Verdict{}, err
	}
	count.Ballots = ballots
	verdict, err := c.tally.Count(ctx, count)
	if err == nil {
		c.Candidates += count.Candidates()
	}
	return verdict, err
}

// compare holds one contest among whole schedules and the floor.
func (c *Chair) compare(ctx context.Context, rule protocol.Rule, seed uint64, schedules []schedule.Chromosome) (Verdict, error) {
	count := &protocol.Count{Rule: rule, Seed: seed, Contests: []int{len(schedules)}, Floor: c.Floor != nil, Tolls: c.tollsOf(schedules)}
	return c.poll(ctx, protocol.Singles(schedules), count)
}

// buildLadders brings the ladders up to date with the pool.
func (c *Chair) buildLadders(ctx context.Context) error {
	if c.nominated == len(c.Pool) {
		return nil
	}
	nominations, err := c.parties.Ask(ctx, &protocol.Nominate{Held: c.nominated, Added: c.Pool[c.nominated:], Rungs: c.params.Rungs})
	if err != nil {
		return err
	}
	request := &protocol.Calibrate{Pool: len(c.Pool), Rungs: c.params.Rungs, Ballots: nominations}
	if len(c.Probes) > 0 {
		err = c.ownTally.calibrate(request, c.Probes)
	} else {
		err = c.tally.Calibrate(ctx, request)
	}
	if err != nil {
		return err
	}
	c.nominated = len(c.Pool)
	return nil
}

func (c *Chair) withFloor(schedules []schedule.Chromosome) []schedule.Chromosome {
	if c.Floor == nil {
		return schedules
	}
	return append(slices.Clip(schedules), *c.Floor)
}
