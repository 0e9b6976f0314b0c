package consumer

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/parley/parley/broker"
	"github.com/parley/parley/internal/search/party"
	"github.com/parley/parley/internal/storage/recording"
	"github.com/parley/parley/protocol"
)

// accept joins a negotiation if its problem and its mode are ones that the consumer allows.
func (s *session) accept(invite *protocol.Invite) (protocol.Message, error) {
	if invite.IsDiscreet() != s.Kit.Discreet {
		return nil, refusal{protocol.OtherDiscretion, fmt.Errorf("%w: %s; ask the shop for a new kit", ErrNoAgreement, protocol.OtherDiscretion)}
	}
	shop, err := invite.Shop()
	if errors.Is(err, protocol.ErrNewer) {
		return nil, refusal{protocol.OlderProtocol, fmt.Errorf("%w: %w", ErrNoAgreement, err)}
	}
	if err != nil {
		return nil, err
	}
	index := slices.Index(shop.Consumers, s.Kit.Name)
	switch {
	case s.Expect != "" && s.Expect != shop.Digest():
		return nil, refusal{protocol.OtherProblem, fmt.Errorf("%w: the shop offers the public problem %s, not the expected %s", ErrNoAgreement, shop.Digest(), s.Expect)}
	case index < 0:
		return nil, refusal{protocol.OtherProblem, fmt.Errorf("%w: the public problem has no job of %q", ErrNoAgreement, s.Kit.Name)}
	}
	if err := s.readKeys(); err != nil {
		return nil, err
	}
	blind, err := s.blindKeys(invite)
	if err != nil {
		return nil, err
	}
	if s.Record && s.recorder == nil {
		if s.recorder, err = recording.Create(s.Out, s.Kit.Name, s.id); err != nil {
			return nil, refusal{protocol.Failed, err}
		}
	}
	problem := Problem{Shop: shop, Consumer: index, firstCome: invite.FirstCome}
	s.sequel = nil
	if invite.IsRenegotiation() {
		s.sequel = &invite.Sequel
		if problem.previous, err = s.findPrevious(invite.Sequel, problem); err != nil {
			return nil, err
		}
		problem.previousShop = s.shopOf(problem.previous)
	}
	// The terms must not change within a negotiation, unless they have brought it to a stop.
	if s.party == nil || s.hasRefused {
		if s.file, err = s.readFile(); err != nil {
			return nil, refusal{protocol.TermsDoNotFit, err}
		}
	}
	mind, err := s.makeUpMind(problem, s.file)
	if err != nil {
		return nil, err
	}
	if s.party == nil {
		s.log.Info().Str("problem", shop.Digest()).Bool("blind", blind != nil).Msg("joined the negotiation")
		if exposure := mind.exposure(blind != nil); exposure != "" && !s.NoPrivacyWarning {
			s.log.Warn().Msg(exposure)
		}
	}
	s.hasRefused = false
	s.shop = shop
	s.mind.close()
	s.mind = mind
	s.blind = blind
	s.problem = problem
	if s.Kit.Discreet {
		s.party = party.Discreet(shop, mind.Declared)
	} else {
		s.party = party.Judging(shop, index, mind.Declared, mind.reads)
	}
	hasNews, err := s.hasNews()
	if err != nil {
		return nil, err
	}
	return &protocol.Ready{HasNews: hasNews}, nil
}

// readKeys goes to the file, which may have been replaced since the consumer started.
func (s *session) readKeys() error {
	keys, err := broker.ReadKeys(s.Kit.Dir)
	if err != nil {
		return refusal{protocol.UnknownKey, err}
	}
	s.keys = keys
	return nil
}

// blindKeys trusts only a tally that the consumer already knows. One that the
// shop could name freely might be the shop itself.
func (s *session) blindKeys(invite *protocol.Invite) (*blindKeys, error) {
	if invite.Tally == "" && s.TallyKey == "" && !s.Blind {
		return nil, nil
	}
	trusted := cmp.Or(s.TallyKey, s.keys[protocol.TallyParty])
	switch {
	case invite.Tally == "":
		return nil, refusal{protocol.BlindOnly, fmt.Errorf("%w: the shop offers an open negotiation, and this consumer insists on a blind one", ErrNoAgreement)}
	case invite.Tally != trusted:
		return nil, refusal{protocol.UnknownKey, fmt.Errorf("%w: the shop names the tally %.56q, not the trusted %q", ErrNoAgreement, invite.Tally, trusted)}
	}
	fromShop, err := protocol.GroupKey(invite.GroupKey)
	if err != nil {
		return nil, err
	}
	toTally, _, err := protocol.PairKeys(s.Kit.Identity, trusted, s.id)
	return &blindKeys{fromShop: fromShop, toTally: toTally}, err
}
