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

// deliver hands the signed result to the signers that have yet to confirm it, and reports whether all now have.
// The result stands either way.
func (t *table) deliver(ctx context.Context, result []byte) (confirmed bool) {
	t.pool = nil
	t.calibration = nil
	var cause error
	if signers := t.unconfirmed(); len(signers) > 0 {
		_, cause = t.exchange(ctx, signers, &protocol.Conclude{Result: result}, hearAll)
	}
	unconfirmed := t.unconfirmed()
	for _, p := range unconfirmed {
		t.log.Warn().AnErr("cause", cause).Msgf("%s has not confirmed its copy; the same command sends it again", p.name)
	}
	if t.tally != nil && !t.hasConfirmed(t.tally) {
		_, _ = t.exchange(ctx, []*peer{t.tally}, &protocol.Conclude{}, hearAll) // it only lets the tally exit
	}
	return len(unconfirmed) == 0
}

func (t *table) unconfirmed() []*peer { return slices.DeleteFunc(t.present(), t.hasConfirmed) }

func (t *table) hasConfirmed(p *peer) bool { return slices.Contains(t.store.Confirmed, p.name) }

// noteConfirmations keeps on disk who has its copy. Such a party leaves, and cannot say so a second time.
func (t *table) noteConfirmations(x *exchange) error {
	if x.request.Kind() != protocol.KindConclude {
		return nil
	}
	before := len(t.store.Confirmed)
	x.mu.Lock()
	for p, w := range x.all {
		if w.reply.answer != nil && !t.hasConfirmed(p) {
			t.store.Confirmed = append(t.store.Confirmed, p.name)
		}
	}
	x.mu.Unlock()
	if len(t.store.Confirmed) == before {
		return nil
	}
	return t.store.save()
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
