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

	hasRefused        bool // since the latest invitation
	isLeftOut         bool
	hasWarnedOfLabels bool

	// The rest comes with the invitation.
	shop        *schedule.Shop
	problem     Problem
	sequel      *protocol.Sequel        // nil unless this is a renegotiation
	file        *scenarios.ConsumerFile // nil if it has been replaced
	preferences *preferences
	party       *party.Party
	blind       *blindKeys // nil in an open negotiation
}

func (a *agent) open(negotiation string) wire.Session {
	log := a.log.With().Str("negotiation", negotiation).Logger()
	return &session{agent: a, id: negotiation, log: log, faults: wire.Sparingly(log)}
}

func (s *session) Close() error {
	s.preferences.close()
	return errors.Join(s.stopAsking(), s.recorder.Close())
}

// Handle implements [wire.Session].
func (s *session) Handle(serial uint64, data []byte) ([]byte, error) {
	request, plain, err := s.read(serial, data)
	if notice, isNotice := request.(*protocol.Notice); isNotice {
		return protocol.Encode(nil, &protocol.Ready{}), s.heed(notice)
	}
	var answer protocol.Message
	if err == nil {
		answer, err = s.answer(request) // a conclusion gives both
		s.show(request, err)
	}
	if answer == nil {
		answer, err = s.answerTo(err)
		return protocol.Encode(nil, answer), err
	}
	s.recorder.Add(recording.Received, schedule.ShopParty, serial, plain)
	return s.write(serial, answer), err
}

// write encodes and records an answer. In a blind negotiation it seals a ballot for the tally.
func (s *session) write(serial uint64, answer protocol.Message) []byte {
	plain := protocol.Encode(s.shop, answer)
	isBallot := answer.Kind() == protocol.KindRanking || answer.Kind() == protocol.KindNomination
	if !isBallot || s.blind == nil {
		s.recorder.Add(recording.Sent, schedule.ShopParty, serial, plain)
		return plain
	}
	s.recorder.Add(recording.Sent, protocol.TallyParty, serial, plain)
	return protocol.Encode(nil, s.blind.toTally.Seal(serial, plain))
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
	if errors.Is(err, protocol.ErrNoProblem) {
		return nil, nil, errLost
	}
	if err != nil {
		return nil, nil, err
	}

	invite, isInvite := request.(*protocol.Invite)
	needsInvitation := !isInvite && request.Kind() != protocol.KindNotice
	if needsInvitation && s.party == nil {
		return nil, nil, errLost
	}
	isBlind := s.blind != nil || isInvite && invite.Tally != ""
	if isBlind && !isSealed {
		return nil, nil, fmt.Errorf("a %s message in a blind negotiation is not sealed", request.Kind())
	}
	return request, data, nil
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
			return nil, refuse(protocol.BlindOnly, "the shop asks for favourite schedules in a blind negotiation")
		}
	}
	answer, err := s.party.Answer(request)
	if party.IsFault(err) {
		return nil, ownFault(err)
	}
	if err != nil {
		return nil, err
	}
	return answer, nil
}
