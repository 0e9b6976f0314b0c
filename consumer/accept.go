package consumer

import (
	"errors"
	"slices"

	"github.com/parley/parley/broker"
	"github.com/parley/parley/internal/search/party"
	"github.com/parley/parley/internal/storage/recording"
	"github.com/parley/parley/protocol"
)

// accept joins a negotiation if its problem and its mode are ones that the consumer allows.
func (s *session) accept(invite *protocol.Invite) (protocol.Message, error) {
	problem, err := s.problemOf(invite)
	if err != nil {
		return nil, err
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
			return nil, ownFault(err)
		}
	}
	var sequel *protocol.Sequel
	if invite.IsRenegotiation() {
		sequel = &invite.Sequel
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
	preferences, err := s.newPreferences(problem, s.file)
	if err != nil {
		return nil, err
	}

	s.sequel = sequel
	s.blind = blind
	s.join(problem, preferences)
	hasNews, err := s.hasNews()
	if err != nil {
		return nil, err
	}
	return &protocol.Ready{HasNews: hasNews}, nil
}

// problemOf returns an invitation's problem, if it is one for this consumer.
func (s *session) problemOf(invite *protocol.Invite) (Problem, error) {
	if invite.IsDiscreet() != s.Kit.Discreet {
		return Problem{}, refuse(protocol.OtherDiscretion, "%s; ask the shop for a new kit", protocol.OtherDiscretion)
	}
	shop, err := invite.Shop()
	if errors.Is(err, protocol.ErrNewer) {
		return Problem{}, refuse(protocol.OlderProtocol, "%w", err)
	}
	if err != nil {
		return Problem{}, err
	}
	if s.Expect != "" && s.Expect != shop.Digest() {
		return Problem{}, refuse(protocol.OtherProblem, "the shop offers the public problem %s, not the expected %s", shop.Digest(), s.Expect)
	}
	index := slices.Index(shop.Consumers, s.Kit.Name)
	if index < 0 {
		return Problem{}, refuse(protocol.OtherProblem, "the public problem has no job of %q", s.Kit.Name)
	}
	return Problem{Shop: shop, Consumer: index, firstCome: invite.FirstCome}, nil
}

// join makes the session ready to rank, with an empty pool.
func (s *session) join(problem Problem, preferences *preferences) {
	if s.party == nil { // this is the first invitation
		isBlind := s.blind != nil
		s.log.Info().Str("problem", problem.Shop.Digest()).Bool("blind", isBlind).Msg("joined the negotiation")
		warning := preferences.privacyWarning(isBlind)
		if warning != "" && !s.NoPrivacyWarning {
			s.log.Warn().Msg(warning)
		}
	}
	s.hasRefused = false
	s.shop = problem.Shop
	s.problem = problem
	s.preferences.close()
	s.preferences = preferences
	if s.Kit.Discreet {
		s.party = party.Discreet(s.shop, preferences.Declared)
	} else {
		s.party = party.Judging(s.shop, problem.Consumer, preferences.Declared, preferences.reads)
	}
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
