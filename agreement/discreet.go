package agreement

import (
	"crypto/rand"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"slices"

	"github.com/parley/parley/schedule"
)

// Discreet is what a discreet negotiation adds to a result. The shop has the whole result. Each consumer
// has and signs a part: a result for its [schedule.Shop.Excerpt], with the same commitment as the whole.
type Discreet struct {
	// Commitment is a digest of the whole problem and schedule.
	Commitment string `json:"commitment"`
	// Salt is only in the whole. It keeps a consumer from trying guesses against the commitment.
	Salt string `json:"salt,omitempty"`
	// Orders is only in a part, so that the part can be verified alone.
	Orders *schedule.Problem `json:"orders,omitempty"`
}

// IsPart reports whether the result is one consumer's part of a discreet one.
func (r *Result) IsPart() bool { return r.Discreet != nil && r.Discreet.Orders != nil }

func (r *Result) isDiscreetWhole() bool { return r.Discreet != nil && r.Discreet.Orders == nil }

// Commit makes an unsigned result the whole of a discreet negotiation.
func (r *Result) Commit(shop *schedule.Shop) error {
	shop, err := r.resume(shop)
	if err != nil {
		return err
	}
	plan, err := shop.FromRows(r.Schedule)
	if err != nil {
		return err
	}
	r.Version = extendedVersion
	r.Discreet = &Discreet{Salt: rand.Text()}
	r.Discreet.Commitment = r.commitment(plan)
	return nil
}

// commitment leaves out who signs, so it stays the same if someone drops out.
func (r *Result) commitment(plan schedule.Schedule) string {
	sum := sha256.New()
	writeTexts(sum, r.Discreet.Salt, r.Negotiation, r.Problem)
	writeSlots(sum, plan)
	return fmt.Sprintf("%x", sum.Sum(nil))
}

// Part returns a consumer's part of a discreet whole. It has that consumer's
// signature, if the whole has, but neither the shop's nor a date.
func (r *Result) Part(excerpt *schedule.Shop) *Result {
	consumer := excerpt.Consumers[0]
	part := &Result{
		Version:     r.Version,
		Negotiation: r.Negotiation,
		Problem:     excerpt.Digest(),
		Mechanism:   r.Mechanism,
		Blind:       r.Blind,
		Seed:        r.Seed,
		Rounds:      r.Rounds,
		Candidates:  r.Candidates,
		ClosedEarly: r.ClosedEarly,
		Discreet:    &Discreet{Commitment: r.Discreet.Commitment, Orders: &excerpt.Public().Problem},
		Schedule:    excerpt.RowsOf(r.Schedule),
		Keys:        map[string]string{consumer: r.Keys[consumer], schedule.ShopParty: r.Keys[schedule.ShopParty]},
	}
	part.Renegotiation = partFor(excerpt, r.Renegotiation)
	if signature, hasSigned := r.Signatures[consumer]; hasSigned {
		part.Signatures = map[string]string{consumer: signature}
	}
	return part
}

// ShopOf returns the shop to check the result against. For a part that is its consumer's excerpt of
// the public problem or, if public is nil, the orders that the part itself holds.
// For a renegotiation it is resumed after the result's own past.
func (r *Result) ShopOf(public *schedule.Shop) (*schedule.Shop, error) {
	shop, err := r.problemOf(public)
	if err != nil {
		return nil, err
	}
	return r.resume(shop)
}

func (r *Result) problemOf(public *schedule.Shop) (*schedule.Shop, error) {
	switch {
	case !r.IsPart() && public == nil:
		return nil, errors.New("only a consumer's part of a discreet result can be checked without the public problem")
	case !r.IsPart():
		return public, nil
	}
	own, err := schedule.New(*r.Discreet.Orders)
	if err != nil {
		return nil, fmt.Errorf("its orders: %w", err)
	}
	if public == nil {
		return own, nil
	}
	return excerptOf(public, own.Consumers[0])
}

func excerptOf(shop *schedule.Shop, consumer string) (*schedule.Shop, error) {
	index := slices.Index(shop.Consumers, consumer)
	if index < 0 {
		return nil, fmt.Errorf("the public problem has no job of %q", consumer)
	}
	return shop.Excerpt(index)
}

func (r *Result) checkDiscreet(shop *schedule.Shop, plan schedule.Schedule) error {
	if r.isDiscreetWhole() && r.Discreet.Commitment != r.commitment(plan) {
		return errors.New("the schedule is not the one that the consumers signed a commitment to")
	}
	if !r.IsPart() {
		return nil
	}
	if r.Discreet.Salt != "" {
		return errors.New("a consumer's part has a salt, which belongs only in the whole")
	}
	orders, err := json.Marshal(r.Discreet.Orders)
	isOfShop := err == nil && fmt.Sprintf("%x", sha256.Sum256(orders)) == shop.Digest()
	if !isOfShop || len(shop.Consumers) != 1 || len(r.Absent) > 0 {
		return errors.New("the orders in the result are not those that it was signed for")
	}
	return nil
}
