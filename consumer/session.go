package consumer

import (
	"errors"
	"fmt"

	"github.com/rs/zerolog"

	"github.com/parley/parley/internal/network/wire"
	"github.com/parley/parley/internal/search/party"
	"github.com/parley/parley/internal/storage/recording"
	"github.com/parley/parley/protocol"
	"github.com/parley/parley/scenarios"
	"github.com/parley/parley/schedule"
)

// session is the consumer's side of one negotiation.
type session struct {
	*agent
	id       string
	log      zerolog.Logger
	faults   zerolog.Logger
	recorder *recording.Writer
	decoder  protocol.Decoder

	// shopsKey opens what the shop seals for this consumer alone. It is slow to derive.
	shopsKey *protocol.Key
	keys     map[string]string // as keys.json had them at the latest invitation

	hasRefused bool // since the latest invitation
	isLeftOut  bool

	// The rest comes with the invitation.
	shop    *schedule.Shop
	problem Problem
	sequel  *protocol.Sequel        // nil unless this is a renegotiation
	file    *scenarios.ConsumerFile // nil if it has been replaced
	mind    *mind
	party   *party.Party
	blind   *blindKeys // nil in an open negotiation
}

type blindKeys struct{ fromShop, toTally *protocol.Key }

// refusal keeps its cause, which may quote the private file, from the shop,
// which gets only the reason.
type refusal struct {
	reason protocol.Reason
	cause  error
}

func (r refusal) Error() string { return r.cause.Error() }
func (r refusal) Unwrap() error { return r.cause }

// errLost means that the request follows an invitation that this process never had.
var errLost = errors.New("not invited")

func (a *agent) open(negotiation string) wire.Session {
	log := a.log.With().Str("negotiation", negotiation).Logger()
	return &session{agent: a, id: negotiation, log: log, faults: wire.Sparingly(log)}
}

func (s *session) Close() error {
	s.mind.close()
	return errors.Join(s.stopAsking(), s.recorder.Close())
}

func (s *session) Handle(serial uint64, data []byte) ([]byte, error) {
	request, data, err := s.read(serial, data)
	if notice, isNotice := request.(*protocol.Notice); isNotice {
		return protocol.Encode(nil, &protocol.Ready{}), s.heed(notice)
	}
	var answer protocol.Message
	if err == nil {
		answer, err = s.answer(request)
		s.show(request, err)
	}
	if answer == nil {
		answer, err = s.excuse(err)
		return protocol.Encode(nil, answer), err
	}
	reply, peer := protocol.Encode(s.shop, answer), schedule.ShopParty
	isBallot := answer.Kind() == protocol.KindRanking || answer.Kind() == protocol.KindNomination
	if isBallot && s.blind != nil {
		peer = protocol.TallyParty
	}
	s.recorder.Add(recording.Received, schedule.ShopParty, serial, data)
	s.recorder.Add(recording.Sent, peer, serial, reply)
	if peer == protocol.TallyParty {
		reply = protocol.Encode(nil, s.blind.toTally.Seal(serial, reply))
	}
	return reply, err
}

// excuse returns what the shop is told of an error, and the error if it ends the consumer.
func (s *session) excuse(err error) (protocol.Message, error) {
	if errors.Is(err, errLost) {
		return &protocol.Lost{}, nil
	}
	r, deliberate := errors.AsType[refusal](err)
	switch {
	case !deliberate:
		s.faults.Warn().Err(err).Msg("refused a message from the job shop")
		return &protocol.Refusal{Reason: protocol.Malformed}, nil
	case s.Serve:
		s.faults.Error().Err(err).Msg("refused the negotiation")
		s.hasRefused = true
		err = nil
	}
	return &protocol.Refusal{Reason: r.reason}, err
}

// read decodes a request, unsealing it if need be, and returns its plain bytes too.
func (s *session) read(serial uint64, data []byte) (protocol.Message, []byte, error) {
	request, err := s.decoder.Decode(s.shop, data)
	sealed, isSealed := request.(*protocol.Sealed)
	if isSealed {
		if sealed.Serial != serial {
			return nil, nil, protocol.ErrReplayed
		}
		if data, err = s.unseal(sealed); err != nil {
			return nil, nil, err
		}
		request, err = s.decoder.Decode(s.shop, data)
	}
	invite, isInvite := request.(*protocol.Invite)
	_, isNotice := request.(*protocol.Notice)
	switch {
	case errors.Is(err, protocol.ErrNoProblem), err == nil && !isInvite && !isNotice && s.party == nil:
		return nil, nil, errLost
	case err != nil:
		return nil, nil, err
	case !isSealed && (s.blind != nil || isInvite && invite.Tally != ""):
		return nil, nil, fmt.Errorf("a %s message in a blind negotiation is not sealed", request.Kind())
	}
	return request, data, nil
}

func (s *session) unseal(sealed *protocol.Sealed) ([]byte, error) {
	if !sealed.Group {
		return s.unsealOwn(sealed)
	}
	if s.blind != nil {
		if data, err := s.blind.fromShop.Open(sealed); err == nil {
			return data, nil
		}
	}
	// A shop that has restarted has a new group key.
	return nil, errLost
}

// unsealOwn opens what the shop has sealed for this consumer alone.
func (s *session) unsealOwn(sealed *protocol.Sealed) (data []byte, err error) {
	if s.shopsKey != nil {
		if data, err := s.shopsKey.Open(sealed); err == nil {
			return data, nil
		}
	}
	// This is the shop's first message, or it may have a new key.
	if err := s.readKeys(); err != nil {
		return nil, err
	}
	if _, s.shopsKey, err = protocol.PairKeys(s.Kit.Identity, s.keys[schedule.ShopParty], s.id); err == nil {
		data, err = s.shopsKey.Open(sealed)
	}
	if err != nil {
		return nil, refusal{protocol.UnknownKey, fmt.Errorf("%w: the invitation is not from the job shop that the kit knows: %w", ErrNoAgreement, err)}
	}
	return data, nil
}

// heed returns an error if a notice ends the consumer's part in the negotiation.
func (s *session) heed(notice *protocol.Notice) error {
	switch {
	case notice.Event == protocol.Adjourned:
		s.faults.Warn().Msg("the shop has stopped, since a party declined; waiting in case it asks again")
	case notice.Event == protocol.LeftOut && !s.Serve:
		return fmt.Errorf("%w: %w", ErrNoAgreement, wire.ErrLeftOut)
	case notice.Event == protocol.LeftOut && !s.isLeftOut: // the shop repeats it
		s.isLeftOut = true
		s.log.Warn().Msg(wire.ErrLeftOut.Error())
	}
	return nil
}

func (s *session) answer(request protocol.Message) (protocol.Message, error) {
	switch request := request.(type) {
	case *protocol.Invite:
		return s.accept(request)
	case *protocol.Sign:
		return s.sign(request)
	case *protocol.Conclude:
		return s.conclude(request)
	case *protocol.Select, *protocol.Rearrange, *protocol.Breed:
		if s.blind != nil {
			return nil, refusal{protocol.BlindOnly, fmt.Errorf("%w: the shop asks for favourite schedules in a blind negotiation", ErrNoAgreement)}
		}
	}
	answer, err := s.party.Answer(request)
	if party.IsFault(err) {
		return nil, refusal{protocol.Failed, err}
	}
	if err != nil {
		return nil, err
	}
	return answer, nil
}
