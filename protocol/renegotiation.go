package protocol

import (
	"errors"
	"fmt"

	"github.com/google/uuid"

	"github.com/parley/parley/schedule"
)

// Renegotiation is the entry in [Invite.Requires] of a negotiation that replaces an agreement.
// Its chromosomes have genes only for the shop's [schedule.Shop.Rest].
const Renegotiation = "renegotiation"

// MaxEarlier bounds the agreements that an invitation names before the one that it replaces.
const MaxEarlier = 1000

// Sequel is what an invitation says of the agreement that it replaces.
type Sequel struct {
	Previous       string // that agreement's UUID
	PreviousDigest string // as agreement.Result.Digest gives it
	// Earlier has the UUIDs of those before it, the latest first, for a consumer that has missed some.
	Earlier []string
	Past    []byte // a schedule.Past in JSON
}

func (s *Sequel) code(c *coder) {
	c.text(&s.Previous)
	c.text(&s.PreviousDigest)
	list(c, &s.Earlier, MaxEarlier, c.text)
	c.bytes(&s.Past)
}

func (s *Sequel) resume(public *schedule.Shop) (*schedule.Shop, error) {
	if id, err := uuid.Parse(s.Previous); err != nil || id.String() != s.Previous {
		return nil, errors.New("the agreement to be replaced is not named by a UUID")
	}
	past, err := parseWhole[schedule.Past](s.Past)
	if err != nil {
		return nil, fmt.Errorf("the past: %w", err)
	}
	shop, err := public.Resume(past)
	if err != nil {
		return nil, fmt.Errorf("the past: %w", err)
	}
	return shop, nil
}

// restOf returns the shop that a negotiation's chromosomes are of, or nil for nil.
func restOf(shop *schedule.Shop) *schedule.Shop {
	if shop == nil {
		return nil
	}
	return shop.Rest()
}
