package consumer

import (
	"errors"
	"fmt"
	"slices"

	"github.com/parley/parley/agreement"
	"github.com/parley/parley/internal/consent"
	"github.com/parley/parley/internal/network/wire"
	"github.com/parley/parley/internal/objective"
	"github.com/parley/parley/internal/report"
	"github.com/parley/parley/internal/storage/labels"
	"github.com/parley/parley/protocol"
	"github.com/parley/parley/schedule"
)

func (s *session) sign(request *protocol.Sign) (protocol.Message, error) {
	offer, err := consent.ParseOffer(request.Result)
	if err != nil {
		return nil, badAgreement(err)
	}
	proposal, err := s.review(offer)
	if err != nil {
		return nil, err
	}
	signedBefore, err := s.ledger.Consider(s.id, proposal.Digest)
	if errors.Is(err, consent.ErrAnother) {
		return nil, badAgreement(err)
	}
	if err != nil {
		return nil, refusal{protocol.Failed, err}
	}
	s.showProposal(proposal)
	if (s.Approve != nil || s.AskPerson) && !signedBefore {
		if answer, err := s.seekApproval(proposal); answer != nil || err != nil {
			return answer, err
		}
	}
	if err := errors.Join(s.ledger.Sign(s.id, proposal.Digest), s.desk.Clear(s.id)); err != nil {
		return nil, refusal{protocol.Failed, err}
	}
	signature, err := offer.Sign(s.shop, s.Kit.Name, s.Kit.Identity)
	if err != nil {
		return nil, badAgreement(err)
	}
	return &protocol.Signature{Ed25519: signature}, nil
}

// review holds an offer against the rules of the shop, the consumer's limits and the floor.
func (s *session) review(offer *consent.Offer) (proposal agreement.Proposal, err error) {
	plan, err := s.check(&offer.Result)
	if err != nil {
		return proposal, badAgreement(err)
	}
	floor, err := s.problem.outcomeOf(offer.Floor)
	if err != nil {
		return proposal, badAgreement(err)
	}
	cost, err := s.mind.Review(s.shop.Outcome(plan), floor)
	switch {
	case errors.Is(err, consent.ErrPastLimits):
		return proposal, s.declined(err)
	case errors.Is(err, consent.ErrBelowFloor):
		return proposal, badAgreement(err)
	case err != nil:
		return proposal, refusal{protocol.Failed, err}
	}
	return agreement.Proposal{Result: &offer.Result, Digest: consent.Digest(&offer.Result, plan), Cost: cost}, nil
}

// conclude has the copy on disk before it tells the shop so.
func (s *session) conclude(request *protocol.Conclude) (protocol.Message, error) {
	result, err := agreement.Parse(request.Result)
	if err != nil {
		return nil, badAgreement(err)
	}
	plan, err := s.check(result)
	if err == nil {
		err = result.Verify(s.shop, nil)
	}
	if err != nil {
		return nil, badAgreement(err)
	}
	if err := s.keep(result); err != nil {
		return nil, refusal{protocol.Failed, err}
	}
	agreed, err := objective.AppraiseOne(s.mind.Judge, s.shop.Outcome(plan))
	if err == nil && !s.NoReport {
		err = s.writeReport(result)
	}
	if err != nil {
		return nil, refusal{protocol.Failed, err}
	}
	s.log.Info().Str("out", s.Out).Msg("kept the signed schedule")
	s.latest = Agreement{Result: result, Cost: agreed.Cost}
	if s.Agreed != nil {
		s.Agreed(s.latest)
	}
	return &protocol.Ready{}, wire.ErrConcluded
}

func (s *session) writeReport(result *agreement.Result) error {
	page, err := s.report(result)
	if err != nil {
		return err
	}
	return page.Write(s.Out)
}

// report returns the consumer's own view of a result, signed or not.
func (s *session) report(result *agreement.Result) (report.Negotiation, error) {
	var fault error
	own := report.Secret{Name: s.Kit.Name, Aims: s.mind.terms.Aims(), Jobs: s.mind.terms.Jobs, Cost: objective.CostBy(s.mind.Judge, &fault)}
	page, err := report.Against(s.problem.baseline(), s.shop, result, s.Kit.Name, own)
	if err := errors.Join(err, fault); err != nil {
		return page, err
	}
	if previous := s.problem.previous; previous != nil {
		page.Before = previous.Schedule
		page.BeforeShop = s.problem.previousShop
	}
	if page.Labels, err = labels.Read(s.Kit.Dir, s.shop); err != nil {
		s.log.Warn().Err(err).Msg("the report goes without the planner's descriptions")
	}
	return page, nil
}

// check adds what the consumer knows better than any verifier: which
// negotiation this is, and its own key and the shop's.
func (s *session) check(result *agreement.Result) (schedule.Schedule, error) {
	switch {
	case slices.Contains(result.Absent, s.Kit.Name):
		return nil, wire.ErrLeftOut
	case result.Negotiation != s.id || result.Blind != (s.blind != nil) || result.IsPart() != s.Kit.Discreet || result.Discreet != nil && !result.IsPart():
		return nil, errors.New("the result is that of another negotiation")
	case result.Keys[s.Kit.Name] != s.Kit.Key || result.Keys[schedule.ShopParty] != s.keys[schedule.ShopParty]:
		return nil, errors.New("the result lists a key that differs from the kit's")
	}
	if err := s.checkLink(result); err != nil {
		return nil, err
	}
	return result.Check(s.shop)
}

func badAgreement(err error) error {
	return refusal{protocol.BadAgreement, fmt.Errorf("%w: %w", ErrNoAgreement, err)}
}

func (s *session) declined(why error) error {
	return refusal{protocol.Declined, fmt.Errorf("%w: %s has %w: %w", ErrNoAgreement, s.Kit.Name, ErrDeclined, why)}
}
