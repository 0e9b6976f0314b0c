package jobshop

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/parley/parley/agreement"
	"github.com/parley/parley/internal/objective"
	"github.com/parley/parley/internal/search/gdoa"
	"github.com/parley/parley/internal/search/ladder"
	"github.com/parley/parley/internal/search/mechanism"
	"github.com/parley/parley/internal/search/party"
	"github.com/parley/parley/internal/storage/minutes"
	"github.com/parley/parley/schedule"
)

// search finds a schedule, and stores the unsigned result.
func (c *chair) search(ctx context.Context) error {
	outcome, err := c.standsAsItIs()
	if err == nil && outcome == nil {
		outcome, err = c.runMechanism(ctx)
	}
	if err != nil {
		return err
	}
	c.store.Search = nil
	c.store.Minutes = minutes.Take(c.shop, outcome)
	c.store.Floor = c.promised(outcome)
	for _, p := range outcome.Objectors {
		c.store.Objectors = append(c.store.Objectors, c.shop.Parties()[p])
	}
	c.store.Result = &agreement.Result{
		Version:     agreement.VersionFor(c.shop),
		Negotiation: c.store.Negotiation,
		Problem:     c.shop.Digest(),
		Mechanism:   c.Mechanism,
		Blind:       c.Blind,
		Seed:        c.Seed,
		Rounds:      outcome.Rounds,
		Candidates:  outcome.Candidates,
		ClosedEarly: c.store.ClosedEarly,
		Schedule:    c.shop.Rows(c.shop.DecodeRest(outcome.Winner)),
	}
	if c.sequel != nil {
		c.store.Result.Renegotiation = c.sequel.Situation.Renegotiation
	}
	if c.Discreet {
		if err := c.store.Result.Commit(c.shop); err != nil {
			return err
		}
	}
	return c.store.save()
}

// runMechanism goes on from the checkpoint, if there is one.
func (c *chair) runMechanism(ctx context.Context) (*mechanism.Outcome, error) {
	c.settleDelay(ctx)
	m, err := c.newMechanism()
	if err != nil {
		return nil, err
	}
	if c.store.Search != nil {
		if err := m.Restore(c.store.Search); err != nil {
			return nil, fmt.Errorf("%s: %w", c.store.path, err)
		}
		c.log.Info().Str("stage", m.Progress().Stage).Int("round", m.Progress().Round).Msg("resuming")
	}
	err = c.runRounds(ctx, m)
	var outcome *mechanism.Outcome
	if err == nil {
		c.enter("closing")
		outcome, err = m.Close(ctx)
	}
	if errors.Is(err, ErrDeadlines) {
		return nil, err // with nothing saved, the shop can change its files and use the same folder
	}
	if err != nil {
		return nil, errors.Join(err, c.store.saveSearch(m))
	}
	return outcome, nil
}

func (c *chair) newMechanism() (mechanism.Mechanism, error) {
	rest := c.shop.Rest()
	own := party.Judging(c.shop, len(c.shop.Consumers), c.standards.Declared, objective.Reads(c.terms))
	parties := mechanism.Parties{Consumers: consumers{c.network}, Shop: own}
	floor, err := c.floor(c.shop)
	if err != nil {
		return nil, err
	}
	if c.sequel != nil && c.sequel.FloorPrevious {
		floor = new(c.sequel.carriedOn())
	}
	evolution := c.gdoa(c.shop)
	if c.Mechanism == GDOA {
		evolution.Floor = floor
		return gdoa.New(rest, parties, evolution), nil
	}
	return c.newLadder(parties, floor, evolution)
}

// newLadder lays the config over the ladder's defaults. The evolution serves only a GDOA floor.
func (c *chair) newLadder(parties mechanism.Parties, floor *schedule.Chromosome, evolution gdoa.Params) (mechanism.Mechanism, error) {
	rest := c.shop.Rest()
	p := ladder.Defaults(rest, c.Seed)
	var tally ladder.Tally = new(ladder.Counter)
	if c.Blind {
		p = ladder.BlindDefaults(rest, c.Seed)
		tally = blindTally{c.network}
	}
	anchor, err := c.anchor()
	if err != nil {
		return nil, err
	}
	if anchor != nil {
		p = p.Anchored(anchor)
	}
	if c.Rounds == 0 {
		p = p.Delayed(c.store.Delay)
	}
	p.Discreet = c.Discreet
	p.Rounds = cmp.Or(c.Rounds, p.Rounds)
	p.Batch = cmp.Or(c.Batch, p.Batch)
	p.Rungs = cmp.Or(c.Rungs, p.Rungs)
	p.Floor = floor
	if c.FloorGDOA {
		p.FloorGDOA = &evolution
	}
	return ladder.New(rest, parties, tally, p), nil
}

// runRounds runs the search to its end, or until it must close.
func (c *chair) runRounds(ctx context.Context, m mechanism.Mechanism) error {
	began := time.Now()
	for !m.Progress().Done() {
		if c.isToldToClose() {
			c.log.Info().Msg("closing with the best schedule so far")
			c.store.ClosedEarly = true
			return nil
		}
		if c.TimeLimit > 0 {
			elapsed := time.Since(began)
			if elapsed >= c.TimeLimit {
				c.store.ClosedEarly = true
				return nil
			}
			c.fitTimeLimit(m, elapsed)
		}
		c.enter(m.Progress().Stage)
		if err := m.Step(ctx); err != nil {
			return err
		}
		c.showStep(m)
		if c.store.isSaveDue() {
			if err := c.store.saveSearch(m); err != nil {
				return err
			}
		}
	}
	return nil
}

func (c *chair) isToldToClose() bool {
	select {
	case <-c.Close:
		return true
	default:
		return false
	}
}

// fitTimeLimit shortens a search that is running late, since one that is cut off before it has settled is poor.
// Three quarters into the limit, for example, at most half of the search may remain.
func (c *chair) fitTimeLimit(m mechanism.Mechanism, elapsed time.Duration) {
	// The search runs as planned until the last half of the limit, so a slow start does not shorten it.
	const lastPart = 0.5
	timeLeft := 1 - elapsed.Seconds()/c.TimeLimit.Seconds()
	before := m.Progress()
	m.Hurry(min(1, timeLeft/lastPart))
	if m.Progress() != before {
		c.store.ClosedEarly = true
	}
}
