// Package jobshop is the job shop's agent. It chairs a negotiation: it invites
// the consumers, proposes schedules, ranks them by its own private objective like
// any party, and gathers the signatures.
//
// It checkpoints as it goes. Run again with the same inputs, it resumes, and
// reaches the schedule that an undisturbed run would have.
package jobshop

import (
	"context"
	"errors"
	"fmt"

	"github.com/rs/zerolog"

	"github.com/parley/parley/agreement"
	"github.com/parley/parley/internal/live"
	"github.com/parley/parley/internal/search/neighbour"
	"github.com/parley/parley/internal/storage/recording"
	"github.com/parley/parley/schedule"
)

// ErrNoAgreement is wrapped by the error of a negotiation that began and could
// not finish; it can be resumed. Any other error is in the shop's own input.
var ErrNoAgreement = errors.New("no agreement")

// ErrDeadlines is also wrapped if the search found no schedule that meets every
// deadline. The error names the jobs, and resuming does not help.
var ErrDeadlines = neighbour.ErrDeadlines

// ErrDeclined is also wrapped if a party would not sign: the schedule is past its
// limits, or was not approved. The error names the party.
var ErrDeclined = errors.New("declined")

// Agreement is a signed result, and what it costs the shop.
type Agreement struct {
	Result *agreement.Result
	Cost   float64
}

// Run waits for the broker and the other parties, negotiates, and returns the
// agreement. It logs to the zerolog logger of ctx.
func Run(ctx context.Context, config Config) (agreed Agreement, err error) {
	c, err := newChair(config)
	if err != nil {
		return Agreement{}, err
	}
	if c.live, err = live.Start(c.HTTP, schedule.ShopParty, c.desk()); err != nil {
		return Agreement{}, err
	}
	defer func() { c.live.Close(err) }()
	if c.store, err = openStore(c.Out, c.inputs(), c.Kit.Keys); err != nil {
		return Agreement{}, err
	}
	defer c.store.close()
	c.log = zerolog.Ctx(ctx).With().Str("party", schedule.ShopParty).Str("negotiation", c.store.Negotiation).Logger()
	if err := c.checkInForce(); err != nil {
		return Agreement{}, err
	}
	if c.network, err = newNetwork(c); err != nil {
		return Agreement{}, err
	}
	if c.Record {
		if c.network.recorder, err = recording.Create(c.Out, schedule.ShopParty, c.store.Negotiation); err != nil {
			return Agreement{}, err
		}
		defer func() { err = errors.Join(err, c.network.recorder.Close()) }()
	}
	if agreed, err = c.negotiate(c.log.WithContext(ctx)); err != nil {
		return Agreement{}, fmt.Errorf("%w: %w", ErrNoAgreement, err)
	}
	return agreed, nil
}
