package ladder

import (
	"context"
	"math/rand/v2"

	"github.com/parley/parley/internal/search/mechanism"
	"github.com/parley/parley/internal/search/neighbour"
	"github.com/parley/parley/protocol"
	"github.com/parley/parley/schedule"
)

// A climb can end in a corner from which no small step leads to a schedule that everyone
// accepts. So the shop asks before the last round, and if need be it climbs again from elsewhere.

const (
	// All retries together may take as many rounds as the first climb. A tiny shop's are few and quick, so it
	// gets retryWork over its operations if that is more, up to mostTinyRetryRounds.
	retryWork, mostTinyRetryRounds = 24_000, 1200
	// One retry takes so many rounds for each operation, but at most half as many as the first climb.
	// Many short climbs find a narrow opening sooner than a few long ones.
	retryRoundsPerOperation, shortestRetry = 4, 20
)

// retries is the state of the climbs after the first.
type retries struct {
	Checked int // the last round before which the shop has asked whether anyone objects
	Begun   int // how many retries
	// From and Until are the rounds of the latest retry, or 0 before the first.
	From, Until int
}

// lastRound returns the round with which the search ends, as far as is known.
func (c *Chair) lastRound() int { return max(c.params.Rounds, c.Retries.Until) }

func (c *Chair) checkIsDue() bool {
	isLast := c.Round == c.lastRound()-1
	mayRetry := c.lastRound() < c.params.Rounds+c.plan.retryRounds
	return isLast && mayRetry && c.Retries.Checked != c.lastRound()
}

// check starts a retry if some party would not sign the best schedule so far.
func (c *Chair) check(ctx context.Context) error {
	contenders := c.contenders()
	candidates := c.Candidates
	verdict, err := c.compare(ctx, protocol.Best, protocol.NameObjectors, contenders)
	if err != nil {
		return err
	}
	c.Candidates = candidates // the close has them ranked again, and counts them
	c.Retries.Checked = c.lastRound()
	if verdict.Objectors == nil {
		return nil
	}

	c.Leader = c.withFloor(contenders)[verdict.Winners[0]]
	c.Trail = nil
	c.Retries.Begun++
	c.Retries.From = c.Round
	c.Retries.Until = c.Round + max(shortestRetry, min(c.params.Rounds/2, retryRoundsPerOperation*c.shop.NumOperations()))
	rng := mechanism.Rand(c.params.Seed, forRetries, c.Retries.Begun)
	c.Chains = make([]chain, c.plan.chains)
	for i := range c.Chains {
		c.Chains[i].Current = c.restart(c.Retries.Begun+i, rng)
	}
	return nil
}

// restart returns a schedule to climb from. The kinds take turns: the nearest miss,
// which gets another chance, a dispatched schedule, and a wholly random one.
func (c *Chair) restart(turn int, rng *rand.Rand) schedule.Chromosome {
	var start schedule.Chromosome
	switch turn % 3 {
	case 1:
		return c.Leader
	case 2:
		start = neighbour.Dispatch(c.shop, rng.Perm(len(c.shop.Jobs)), rng)
	default:
		start = c.shop.RandomChromosome(rng)
	}
	repaired, ok := neighbour.Repair(c.shop, start, rng)
	if anchor := c.params.Anchor; !ok || anchor != nil && !anchor.Allows(c.shop, repaired) {
		return c.Leader
	}
	return repaired
}
