package ladder

import (
	"context"
	"math"
	"slices"

	"github.com/parley/parley/internal/search/mechanism"
	"github.com/parley/parley/internal/search/neighbour"
	"github.com/parley/parley/protocol"
	"github.com/parley/parley/schedule"
)

const (
	// The temperature falls between these, over the square root of the number of
	// jobs: the more there are, the less one move matters. A whole ladder is 1.
	hot, cold = 0.4, 0.01
	// The chains thin out to one between these shares of the climb. Before, it is too hot to tell which is in the best place.
	cullFrom, cullUntil = 0.35, 0.85
)

// chain is one line of search.
type chain struct {
	Current schedule.Chromosome
	// Leads are improvements that lost to a better one. They are tried again,
	// alone and together, so that one round can take several steps.
	Leads []neighbour.Recipe
}

// climbed returns the share of the latest climb that is done.
func (c *Chair) climbed() float64 {
	from := max(c.plan.walkRounds, c.plan.loadingRounds, c.Retries.From)
	return max(0, float64(c.Round-from)/float64(c.lastRound()-from))
}

// climb takes every chain one step.
func (c *Chair) climb(ctx context.Context) error {
	temperature := c.plan.cooling.At(c.climbed()) / math.Sqrt(float64(len(c.shop.Jobs)))
	count := &protocol.Count{
		Rule:        protocol.Climb,
		Floor:       c.Floor != nil,
		Seed:        mechanism.Seed(c.params.Seed, forDraws, c.Round),
		Temperature: protocol.ToMillionths(temperature),
	}
	before := c.currents()
	if err := c.advance(ctx, c.Chains, count, max(1, c.params.Batch/len(c.Chains)), c.tabuSteps()); err != nil {
		return err
	}
	for i, now := range c.currents() {
		if !now.Equal(before[i]) {
			c.Trail = append(c.Trail, now)
		}
	}
	return nil
}

// advance runs one round, in which each chain moves to the winner among its neighbours.
func (c *Chair) advance(ctx context.Context, chains []chain, count *protocol.Count, neighbours, tabuSteps int) error {
	round := c.proposer.propose(chains, &c.Mix, neighbours, tabuSteps, mechanism.Seed(c.params.Seed, forNeighbours, c.Round))
	for _, family := range round.families {
		count.Contests = append(count.Contests, len(family.Changes))
	}
	if count.Rule == protocol.Climb && c.params.Anchor != nil {
		count.Tolls = round.tolls(c.params.Anchor)
	}
	verdict, err := c.poll(ctx, round.families, count)
	if err != nil {
		return err
	}
	if c.params.Blind { // the others would tell the shop more than the winner does
		verdict = Verdict{Winners: verdict.Winners}
	}
	c.proposer.step(chains, verdict)
	for i := range chains {
		chains[i].Leads = nil
		if verdict.RunnersUp != nil {
			chains[i].Leads = round.recipes(verdict.RunnersUp[i])
		}
	}
	if count.Rule == protocol.Climb {
		c.Mix.learn(round, verdict.Winners)
		c.learnOfMakespan(round, verdict)
	}
	c.Round++
	return nil
}

// review ends an epoch. The best of the trail becomes the leader, the weaker
// chains stop, and the pool takes in some of the trail, so that the ladders stay
// fine where the search is.
func (c *Chair) review(ctx context.Context) error {
	contenders := c.contenders()
	candidates := c.Candidates
	verdict, err := c.compare(ctx, protocol.Best, 0, contenders)
	if err != nil {
		return err
	}
	leader := c.withFloor(contenders)[verdict.Winners[0]]
	if err := c.cull(ctx); err != nil {
		c.Candidates = candidates // the step will be taken again
		return err
	}
	c.Pool = append(c.Pool, leader)
	for i := len(c.Trail) - 1; i >= 0; i -= 1 + len(c.Trail)/c.plan.additions {
		c.Pool = append(c.Pool, c.Trail[i])
	}
	if len(c.Chains) == 1 && c.climbed() > cullUntil {
		// What is left is best spent around the best.
		c.Chains[0] = chain{Current: leader}
	}
	c.Leader = leader
	c.Trail = nil
	c.Reviewed = c.Round
	c.History = append(c.History, mechanism.Milestone{Round: c.Round - c.Skipped, Leader: leader})
	return nil
}

// cull lets pairs of chains compete, so that their number falls steadily to one.
func (c *Chair) cull(ctx context.Context) error {
	left := max(0, min(1, (cullUntil-c.climbed())/(cullUntil-cullFrom)))
	wanted := int(math.Round(math.Pow(float64(c.plan.chains), left)))
	pairs := min(len(c.Chains)-wanted, len(c.Chains)/2)
	if pairs <= 0 {
		return nil
	}
	count := &protocol.Count{Rule: protocol.Climb, Contests: slices.Repeat([]int{2}, pairs), Floor: c.Floor != nil}
	rivals := c.currents()[:2*pairs]
	count.Tolls = c.tollsOf(rivals)
	verdict, err := c.poll(ctx, protocol.Singles(rivals), count)
	if err != nil {
		return err
	}
	survivors := slices.Clone(c.Chains[2*pairs:])
	for _, winner := range verdict.Winners {
		survivors = append(survivors, c.Chains[winner])
	}
	c.Chains = survivors
	return nil
}

func (c *Chair) contenders() []schedule.Chromosome {
	var first []schedule.Chromosome
	if anchor := c.params.Anchor; anchor != nil { // the first of equals wins
		first = append(first, anchor.Start)
	}
	return slices.Concat(first, []schedule.Chromosome{c.Leader}, c.currents(), c.Trail)
}
