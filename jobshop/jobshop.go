// Package jobshop is the job shop's agent. It chairs a negotiation: it invites
// the consumers, proposes schedules, ranks them by its own private objective like
// any party, and gathers the signatures.
//
// It checkpoints as it goes. Run again with the same inputs, it resumes, and
// reaches the schedule that an undisturbed run would have.
package jobshop

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"time"

	"github.com/rs/zerolog"

	"github.com/parley/parley/agreement"
	"github.com/parley/parley/broker"
	"github.com/parley/parley/internal/consent"
	"github.com/parley/parley/internal/live"
	"github.com/parley/parley/internal/objective"
	"github.com/parley/parley/internal/objective/blur"
	"github.com/parley/parley/internal/search/neighbour"
	"github.com/parley/parley/internal/storage/archive"
	"github.com/parley/parley/internal/storage/minutes"
	"github.com/parley/parley/internal/storage/recording"
	"github.com/parley/parley/scenarios"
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

// chair is one run of the agent.
type chair struct {
	Config
	shop      *schedule.Shop // resumed, in a renegotiation
	sequel    *sequel        // nil unless this is one
	archive   archive.Archive
	labels    scenarios.Labels
	terms     scenarios.JobShop
	standards consent.Standards
	store     *store
	table     *table
	live      *live.Page // nil without HTTP
	log       zerolog.Logger
	stage     string
}

// Run waits for the broker and the other parties, negotiates, and returns the
// agreement. It logs to the zerolog logger of ctx.
func Run(ctx context.Context, config Config) (agreed Agreement, err error) {
	c, err := prepare(config)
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
	if c.table, err = newTable(c); err != nil {
		return Agreement{}, err
	}
	if c.Record {
		if c.table.recorder, err = recording.Create(c.Out, schedule.ShopParty, c.store.Negotiation); err != nil {
			return Agreement{}, err
		}
		defer func() { err = errors.Join(err, c.table.recorder.Close()) }()
	}
	if agreed, err = c.negotiate(c.log.WithContext(ctx)); err != nil {
		return Agreement{}, fmt.Errorf("%w: %w", ErrNoAgreement, err)
	}
	return agreed, nil
}

func prepare(config Config) (c *chair, err error) {
	kit := config.Kit
	if err := kit.Require(broker.JobShop); err != nil {
		return nil, err
	}
	c = &chair{Config: config}
	if c.Discreet && !kit.Discreet {
		return nil, fmt.Errorf("%s is not a discreet kit; parley init --discreet writes those", kit.Dir)
	}
	c.Discreet = kit.Discreet
	c.Out = cmp.Or(c.Out, kit.DefaultOut())
	c.Mechanism = cmp.Or(c.Mechanism, Ladder)
	c.Patience = cmp.Or(c.Patience, DefaultPatience)
	c.ApprovalPatience = cmp.Or(c.ApprovalPatience, DefaultApprovalPatience)
	if c.Patience < 0 || c.ApprovalPatience < 0 || c.TimeLimit < 0 {
		return nil, errors.New("neither the patience nor the time limit can be negative")
	}
	if c.Approve != nil && c.AskPerson {
		return nil, errors.New("only one of Approve and AskPerson can be set")
	}
	public, err := scenarios.ReadPublic(filepath.Join(kit.Dir, scenarios.PublicFile))
	if err != nil {
		return nil, err
	}
	if err := c.readShop(public); err != nil {
		return nil, err
	}
	if c.terms, err = scenarios.LoadJobShop(filepath.Join(kit.Dir, scenarios.JobShopFile), c.shop); err != nil {
		return nil, err
	}
	if c.standards, err = standardsOf(c.shop, c.terms, kit.Dir); err != nil {
		return nil, err
	}
	return c, c.Check(c.shop)
}

func (c *chair) readShop(public *scenarios.Public) (err error) {
	c.shop = public.Shop
	c.labels = public.Labels
	if c.Renegotiation == nil {
		return nil
	}
	if c.archive, err = archive.Open(c.Kit.Dir, c.Out, c.Renegotiation.From); err != nil {
		return err
	}
	if c.sequel, err = c.readSequel(public); err != nil {
		return err
	}
	c.shop = c.sequel.Shop
	return nil
}

func standardsOf(shop *schedule.Shop, terms scenarios.JobShop, kit string) (consent.Standards, error) {
	stance := func(terms scenarios.JobShop) consent.Stance {
		return consent.Stance{Judge: objective.ByCost(objective.JobShop(shop, terms)), Limits: objective.JobShopLimits(terms)}
	}
	declared := terms
	if terms.Blur.Weight > 0 {
		secret, err := blur.Open(kit)
		if err != nil {
			return consent.Standards{}, err
		}
		declared = secret.JobShop(shop, terms)
	}
	return consent.NewStandards(shop, stance(terms), stance(declared)), nil
}

func (c *chair) negotiate(ctx context.Context) (_ Agreement, err error) {
	if err := c.store.save(); err != nil {
		return Agreement{}, err
	}
	if c.sequel != nil {
		for _, warning := range c.sequel.Warnings {
			c.log.Warn().Msg(warning)
		}
	}
	// Until all are present, there is no best so far to close with.
	lobby, leave := context.WithCancelCause(ctx)
	defer leave(nil)
	go func() {
		select {
		case <-c.Close:
			leave(errors.New("closed before every party had joined"))
		case <-lobby.Done():
		}
	}()
	conn, connected, err := c.Kit.Connect(lobby)
	if err != nil {
		return Agreement{}, err
	}
	defer conn.Close()
	if err := c.table.listen(conn); err != nil {
		return Agreement{}, err
	}
	takeLeave := c.table.keepAbsentInformed()
	defer func() { takeLeave(err) }()
	c.table.showLobby()
	if c.store.signedWith(c.Kit.Keys) {
		c.log.Warn().Msg("this negotiation is already signed; sending the result again to those who have not confirmed it. " +
			"The same command opens a new negotiation once all have, and another --out does at any time")
	} else {
		if err := c.table.invite(connected); err != nil {
			return Agreement{}, err
		}
		if err := c.reach(ctx); err != nil {
			return Agreement{}, err
		}
	}
	return c.conclude(ctx)
}

// reach takes the negotiation from its checkpoint to a signed result.
func (c *chair) reach(ctx context.Context) error {
	began := time.Now()
	// A search is repeated only if the shop goes on without those whose limits held it back, or that ran twice.
	for c.store.Result == nil || c.store.Objectors != nil {
		step := c.search
		if c.store.Result != nil {
			step = c.hearObjectors
		}
		err := step(ctx)
		if c.table.isSearchSpoilt {
			if saving := c.forgetSearch(); saving != nil {
				return errors.Join(err, saving)
			}
		}
		if err != nil && !errors.Is(err, errSearchAgain) {
			return err
		}
	}
	c.enter("signing")
	if err := c.sign(ctx); err != nil {
		return err
	}
	stats := c.table.conn.Stats()
	c.store.Minutes.Traffic = minutes.Traffic{
		Seconds: time.Since(began).Seconds(), RoundTrips: c.table.roundTrips, BytesSent: stats.OutBytes, BytesReceived: stats.InBytes,
	}
	return c.store.save()
}

func (c *chair) enter(stage string) {
	if stage != c.stage {
		c.stage = stage
		c.table.rollCalled = time.Time{} // so that even the shortest search has some
		c.live.Enter(live.Stage(stage))
		if c.Progress != nil {
			c.Progress(stage, 0, 0)
		}
		c.log.Info().Msg(stage)
	}
}
