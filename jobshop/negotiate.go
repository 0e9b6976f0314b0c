package jobshop

import (
	"context"
	"errors"
	"time"

	"github.com/parley/parley/internal/live"
	"github.com/parley/parley/internal/storage/minutes"
)

// negotiate goes through the lobby, the search, the signing and the conclusion, as far as they remain.
func (c *chair) negotiate(ctx context.Context) (_ Agreement, err error) {
	if err := c.store.save(); err != nil {
		return Agreement{}, err
	}
	if c.sequel != nil {
		for _, warning := range c.sequel.Warnings {
			c.log.Warn().Msg(warning)
		}
	}
	lobby, leave := c.untilClosed(ctx)
	defer leave(nil)
	conn, connected, err := c.Kit.Connect(lobby)
	if err != nil {
		return Agreement{}, err
	}
	defer conn.Close()
	if err := c.network.listen(conn); err != nil {
		return Agreement{}, err
	}
	takeLeave := c.network.keepAbsentInformed()
	defer func() { takeLeave(err) }()
	c.network.showLobby()
	if c.store.signedWith(c.Kit.Keys) {
		c.log.Warn().Msg("this negotiation is already signed; sending the result again to those who have not confirmed it. " +
			"The same command opens a new negotiation once all have, and another --out does at any time")
	} else {
		if err := c.network.invite(connected); err != nil {
			return Agreement{}, err
		}
		if err := c.searchAndSign(ctx); err != nil {
			return Agreement{}, err
		}
	}
	return c.conclude(ctx)
}

// untilClosed returns the lobby's context. Until all are present there is no
// best schedule so far, so [Config.Close] can only end the negotiation.
func (c *chair) untilClosed(ctx context.Context) (context.Context, context.CancelCauseFunc) {
	lobby, leave := context.WithCancelCause(ctx)
	go func() {
		select {
		case <-c.Close:
			leave(errors.New("closed before every party had joined"))
		case <-lobby.Done():
		}
	}()
	return lobby, leave
}

// searchAndSign takes the negotiation from its checkpoint to a signed result.
func (c *chair) searchAndSign(ctx context.Context) error {
	began := time.Now()
	if err := c.findResult(ctx); err != nil {
		return err
	}
	c.enter("signing")
	if err := c.sign(ctx); err != nil {
		return err
	}
	stats := c.network.conn.Stats()
	c.store.Minutes.Traffic = minutes.Traffic{
		Seconds:       time.Since(began).Seconds(),
		RoundTrips:    c.network.roundTrips,
		BytesSent:     stats.OutBytes,
		BytesReceived: stats.InBytes,
	}
	return c.store.save()
}

// findResult returns once the checkpoint has a result whose objectors have been heard. A search is
// repeated only if the shop goes on without those whose limits held it back, or that ran twice.
func (c *chair) findResult(ctx context.Context) error {
	for c.store.Result == nil || c.store.Objectors != nil {
		var err error
		if c.store.Result == nil {
			err = c.search(ctx)
		} else {
			err = c.hearObjectors(ctx)
		}
		if c.network.isSearchSpoilt {
			if saving := c.forgetSearch(); saving != nil {
				return errors.Join(err, saving)
			}
		}
		if err != nil && !errors.Is(err, errSearchAgain) {
			return err
		}
	}
	return nil
}

// enter announces a stage, unless the negotiation is in it already.
func (c *chair) enter(stage string) {
	if stage == c.stage {
		return
	}
	c.stage = stage
	c.network.rollCalled = time.Time{} // so that even the shortest search has some roll calls
	c.live.Enter(live.Stage(stage))
	if c.Progress != nil {
		c.Progress(stage, 0, 0)
	}
	c.log.Info().Msg(stage)
}
