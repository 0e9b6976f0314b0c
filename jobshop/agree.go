package jobshop

import (
	"context"
	"errors"
	"slices"

	"github.com/parley/parley/internal/report"
	"github.com/parley/parley/protocol"
	"github.com/parley/parley/schedule"
)

// gatherSignatures has everyone present sign. Who is absent is part of what
// they sign, so it starts over if someone drops out meanwhile.
func (c *chair) gatherSignatures(ctx context.Context) error {
	result := *c.store.Result
	for signed := false; !signed; signed = slices.Equal(result.Absent, c.store.Absent) {
		result.Absent, result.Keys, result.Signatures = slices.Clone(c.store.Absent), map[string]string{}, nil
		for _, name := range c.shop.Parties() {
			if !slices.Contains(result.Absent, name) {
				result.Keys[name] = c.Kit.Keys[name]
			}
		}
		unsigned, err := result.Bytes()
		if err != nil {
			return err
		}
		answers, err := consumers{c.table}.Ask(ctx, &protocol.Sign{Result: unsigned})
		if err != nil {
			return err
		}
		for i, answer := range answers {
			if signature, ok := answer.(*protocol.Signature); ok {
				if err := result.AddSignature(c.shop, c.shop.Consumers[i], signature.Ed25519); err != nil {
					if err := c.table.giveUp(c.table.consumers[i], err); err != nil {
						return err
					}
				}
			}
		}
	}
	own, err := result.Sign(c.shop, schedule.ShopParty, c.Kit.Identity)
	if err != nil {
		return err
	}
	c.store.Result = &result
	return result.AddSignature(c.shop, schedule.ShopParty, own)
}

// conclude writes the shop's files, then hands the signed result to the others.
func (c *chair) conclude(ctx context.Context) (Agreement, error) {
	result := c.store.Result
	own := report.Secret{Name: schedule.ShopParty, Aims: c.terms.Aims(), Cost: c.cost}
	page, err := c.store.Minutes.Report(c.shop, result, schedule.ShopParty, own)
	if err != nil {
		return Agreement{}, err
	}
	page.Labels = c.labels
	signed, err := result.Bytes()
	if err := errors.Join(err, result.Keep(c.Out), c.store.Minutes.Write(c.Out), page.Write(c.Out)); err != nil {
		return Agreement{}, err
	}
	traffic := c.store.Minutes.Traffic
	c.log.Info().Str("out", c.Out).Float64("seconds", traffic.Seconds).Int("round_trips", traffic.RoundTrips).
		Uint64("bytes_sent", traffic.BytesSent).Uint64("bytes_received", traffic.BytesReceived).Msg("the schedule is signed")
	if c.store.Delivered = c.table.deliver(ctx, signed); c.store.Delivered {
		c.log.Info().Msg("every party has its copy")
		err = c.store.save()
	}
	return Agreement{Result: result, Cost: page.Parties[0].Cost}, err
}
