package jobshop

import (
	"context"
	"errors"

	"github.com/parley/parley/agreement"
	"github.com/parley/parley/broker"
	"github.com/parley/parley/internal/consent"
	"github.com/parley/parley/internal/objective"
	"github.com/parley/parley/internal/report"
	"github.com/parley/parley/schedule"
)

// conclude writes the shop's files, then hands the signed result to the others.
func (c *chair) conclude(ctx context.Context) (Agreement, error) {
	result := c.store.Result
	page, err := c.report(result)
	if err != nil {
		return Agreement{}, err
	}
	signed, err := result.Bytes()
	kept := consent.Papers{Kit: c.Kit.Dir, Out: c.Out}.Keep(c.archive, result, c.shop, consent.JobShopTerms(c.terms))
	if err := errors.Join(err, kept, c.store.Minutes.Write(c.Out), page.Write(c.Out)); err != nil {
		return Agreement{}, err
	}
	c.live.Agree(c.reader(), result, page.Parties[0].Cost)
	traffic := c.store.Minutes.Traffic
	c.log.Info().Str("out", c.Out).Float64("seconds", traffic.Seconds).Int("round_trips", traffic.RoundTrips).
		Uint64("bytes_sent", traffic.BytesSent).Uint64("bytes_received", traffic.BytesReceived).Msg("the schedule is signed")
	if c.store.Delivered = c.table.deliver(ctx, signed); c.store.Delivered {
		c.log.Info().Msg("every party has its copy")
		err = c.store.save()
	} else if cause := broker.WhyDown(c.table.conn); errors.Is(cause, broker.ErrDropped) {
		err = cause
	}
	return Agreement{Result: result, Cost: page.Parties[0].Cost}, err
}

// report returns the shop's own view of a result, signed or not.
func (c *chair) report(result *agreement.Result) (report.Negotiation, error) {
	own := report.Secret{Name: schedule.ShopParty, Aims: c.terms.Aims(), Cost: objective.JobShop(c.shop, c.terms)}
	page, err := c.store.Minutes.Report(c.shop, result, schedule.ShopParty, own)
	page.Labels = c.labels
	if c.sequel != nil {
		page.Before = c.sequel.Previous.Schedule
	}
	return page, err
}
