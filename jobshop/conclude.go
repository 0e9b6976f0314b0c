package jobshop

import (
	"context"
	"errors"
	"slices"

	"github.com/parley/parley/agreement"
	"github.com/parley/parley/broker"
	"github.com/parley/parley/internal/consent"
	"github.com/parley/parley/internal/objective"
	"github.com/parley/parley/internal/report"
	"github.com/parley/parley/protocol"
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
	if err != nil {
		return Agreement{}, err
	}
	if err := c.keep(result, page); err != nil {
		return Agreement{}, err
	}
	agreed := Agreement{Result: result, Cost: page.Parties[0].Cost} // the page's reader comes first
	c.live.Agree(c.reader(), result, agreed.Cost)
	traffic := c.store.Minutes.Traffic
	c.log.Info().Str("out", c.Out).Float64("seconds", traffic.Seconds).Int("round_trips", traffic.RoundTrips).
		Uint64("bytes_sent", traffic.BytesSent).Uint64("bytes_received", traffic.BytesReceived).Msg("the schedule is signed")

	c.store.Delivered = c.network.deliver(ctx, signed)
	if c.store.Delivered {
		c.log.Info().Msg("every party has its copy")
		return agreed, c.store.save()
	}
	if cause := broker.WhyDown(c.network.conn); errors.Is(cause, broker.ErrDropped) {
		return agreed, cause
	}
	return agreed, nil
}

// keep writes as many of the shop's files as it can.
func (c *chair) keep(result *agreement.Result, page report.Negotiation) error {
	papers := consent.Papers{Kit: c.Kit.Dir, Out: c.Out}
	return errors.Join(
		papers.Keep(c.archive, result, c.shop, consent.JobShopTerms(c.terms)),
		c.store.Minutes.Write(c.Out),
		page.Write(c.Out),
	)
}

// deliver hands the signed result to the signers that have yet to confirm it, and reports whether all now have.
// The result stands either way.
func (n *network) deliver(ctx context.Context, result []byte) (confirmed bool) {
	n.pool = nil
	n.calibration = nil
	var cause error
	if signers := n.unconfirmed(); len(signers) > 0 {
		_, cause = n.exchange(ctx, signers, &protocol.Conclude{Result: result}, waitForTheRest)
	}
	unconfirmed := n.unconfirmed()
	for _, p := range unconfirmed {
		n.log.Warn().AnErr("cause", cause).Msgf("%s has not confirmed its copy; the same command sends it again", p.name)
	}
	if n.tally != nil && !n.hasConfirmed(n.tally) {
		_, _ = n.exchange(ctx, []*peer{n.tally}, &protocol.Conclude{}, waitForTheRest) // it only lets the tally exit
	}
	return len(unconfirmed) == 0
}

func (n *network) unconfirmed() []*peer { return slices.DeleteFunc(n.present(), n.hasConfirmed) }

func (n *network) hasConfirmed(p *peer) bool { return slices.Contains(n.store.Confirmed, p.name) }

// noteConfirmations keeps on disk who has its copy. Such a party leaves, and cannot say so a second time.
func (n *network) noteConfirmations(x *exchange) error {
	if x.request.Kind() != protocol.KindConclude {
		return nil
	}
	before := len(n.store.Confirmed)
	x.mu.Lock()
	for p, w := range x.all {
		if w.reply.answer != nil && !n.hasConfirmed(p) {
			n.store.Confirmed = append(n.store.Confirmed, p.name)
		}
	}
	x.mu.Unlock()
	if len(n.store.Confirmed) == before {
		return nil
	}
	return n.store.save()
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
