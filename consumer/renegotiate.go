package consumer

import (
	"errors"
	"slices"

	"github.com/parley/parley/agreement"
	"github.com/parley/parley/internal/consent"
	"github.com/parley/parley/internal/storage/archive"
	"github.com/parley/parley/protocol"
	"github.com/parley/parley/schedule"
)

// places returns where the consumer's earlier agreements may be.
func (a *agent) places() []string { return []string{a.Kit.Dir, a.Out, a.From} }

// findPrevious holds what an invitation replaces against the consumer's own copies.
// It returns the copy, or nil for a consumer that is new or has missed that agreement.
func (s *session) findPrevious(sequel protocol.Sequel, problem Problem) (*agreement.Result, error) {
	kept, err := archive.Open(s.places()...)
	if err != nil {
		return nil, ownFault(err)
	}
	shopKey := s.keys[schedule.ShopParty]
	next, isReplaced := kept.Successor(sequel.Previous, shopKey)
	if isReplaced && next.Negotiation != s.id {
		return nil, notInForce("%s has replaced it already", next.Path)
	}
	entry, isKept := kept.Find(sequel.Previous)
	if isKept && entry.Digest != sequel.PreviousDigest {
		return nil, notInForce("the shop's copy differs from %s", entry.Path)
	}
	if !isKept { // it may hold a later or an unrelated agreement with this shop
		entry, isKept = kept.Latest(shopKey)
		if !isKept || entry.Negotiation == s.id || slices.Contains(sequel.Earlier, entry.Negotiation) {
			return nil, nil
		}
	}
	own, err := entry.Result()
	switch {
	case err != nil:
		return nil, ownFault(err)
	case own.Negotiation == sequel.Previous:
		return own, nil
	case s.ledger.HasSigned(sequel.Previous): // and its copy never came
		return nil, nil
	case plansAny(own, problem.Jobs()):
		return nil, notInForce("this consumer's jobs are agreed in %s", entry.Path)
	}
	return nil, nil
}

func plansAny(result *agreement.Result, jobs []string) bool {
	return slices.ContainsFunc(result.Schedule, func(row schedule.Row) bool { return slices.Contains(jobs, row.Job) })
}

// shopOf returns what a kept agreement was signed for, or nil. Only reports need it, and they say so if it is missing.
func (s *session) shopOf(result *agreement.Result) *schedule.Shop {
	if result == nil {
		return nil
	}
	kept, _ := archive.Open(s.places()...)
	var public *schedule.Shop
	if entry, isKept := kept.Find(result.Negotiation); isKept {
		public, _ = entry.Public()
	}
	shop, _ := result.ShopOf(public)
	return shop
}

func notInForce(format, path string) error {
	return refuse(protocol.OtherAgreement, "the agreement that the shop would replace is not the one in force: "+format, path)
}

// hasNews reports whether the consumer's private file has changed since the agreement that is being replaced.
func (s *session) hasNews() (bool, error) {
	if s.sequel == nil {
		return false, nil
	}
	folders := []string{s.Kit.Dir, s.Out}
	if s.From != "" {
		folders = append(folders, archive.HomeOf(s.From))
	}
	changed, err := consent.ConsumerTerms(s.shop, s.preferences.terms).ChangedSince(s.sequel.Previous, folders...)
	if err != nil {
		return false, ownFault(err)
	}
	return changed, nil
}

// checkLink returns why a result does not replace what the invitation said that it would.
func (s *session) checkLink(result *agreement.Result) error {
	if s.sequel == nil || result.Renegotiation == nil {
		return nil // the schedule's own check finds a result of the wrong kind
	}
	if result.Previous != s.sequel.Previous || result.PreviousDigest != s.sequel.PreviousDigest {
		return errors.New("the result replaces another agreement than the invitation did")
	}
	return nil
}
