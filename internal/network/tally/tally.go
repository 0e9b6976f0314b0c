// Package tally is the agent that counts a blind negotiation's ballots. It gets
// rankings and never a chromosome or the public problem, and tells the shop
// only which candidates won.
package tally

import (
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"

	"github.com/rs/zerolog"

	"github.com/parley/parley/broker"
	"github.com/parley/parley/internal/network/wire"
	"github.com/parley/parley/internal/search/ladder"
	"github.com/parley/parley/internal/storage/recording"
	"github.com/parley/parley/protocol"
	"github.com/parley/parley/schedule"
)

// Config describes a tally.
type Config struct {
	Kit    *broker.Kit
	Out    string // for the recording; by default the kit's
	Record bool
	Serve  bool // stay up for further negotiations
}

// Run counts until the negotiation concludes. It logs to the logger of ctx.
func Run(ctx context.Context, config Config) error {
	kit := config.Kit
	if err := kit.Require(broker.Tally); err != nil {
		return err
	}
	if config.Out == "" {
		config.Out = kit.DefaultOut()
	}
	log := zerolog.Ctx(ctx).With().Str("party", kit.Name).Logger()
	conn, ctx, err := kit.Connect(log.WithContext(ctx))
	if err != nil {
		return err
	}
	defer conn.Close()
	log.Info().Msg("waiting for the job shop")
	return wire.Serve(ctx, conn, wire.Service{Room: kit.Room, Name: kit.Name, Forever: config.Serve, Open: func(id string) wire.Session {
		return newSession(config, id, log)
	}})
}

type session struct {
	Config
	id       string
	log      zerolog.Logger
	recorder *recording.Writer

	toShop, fromShop *protocol.Key
	parties          []string
	fromParty        []*protocol.Key
	counter          ladder.Counter
	counted          map[uint64][sha256.Size]byte // by the ballots' serial
	absent           map[string]bool
}

func newSession(config Config, id string, log zerolog.Logger) *session {
	return &session{
		Config: config, id: id, log: wire.Sparingly(log.With().Str("negotiation", id).Logger()),
		counter: ladder.Counter{Blind: true}, counted: map[uint64][sha256.Size]byte{}, absent: map[string]bool{},
	}
}

var (
	errUnknownKey = errors.New("the kit's keys.json is out of date")
	errRecording  = errors.New("cannot record")
)

func (s *session) Close() error { return s.recorder.Close() }

func (s *session) Handle(serial uint64, data []byte) ([]byte, error) {
	request, err := s.unsealRequest(serial, data)
	var answer protocol.Message
	if err == nil {
		answer, err = s.answer(request)
	}
	if err != nil {
		return protocol.Encode(nil, s.excuse(err)), nil
	}
	reply := protocol.Encode(nil, answer)
	if s.recorder != nil {
		s.recorder.Add(recording.Received, schedule.ShopParty, serial, protocol.Encode(nil, request))
		s.recorder.Add(recording.Sent, schedule.ShopParty, serial, reply)
	}
	if request.Kind() == protocol.KindConclude {
		s.log.Info().Msg("the negotiation has concluded")
		err = wire.ErrConcluded
	}
	return protocol.Encode(nil, s.toShop.Seal(serial, reply)), err
}

// excuse keeps the cause here: it may tell something of a ballot.
func (s *session) excuse(err error) protocol.Message {
	if errors.Is(err, ladder.ErrUncalibrated) {
		return &protocol.Lost{}
	}
	s.log.Warn().Err(err).Msg("refused a message from the job shop")
	if bad, ok := errors.AsType[*ladder.BallotError](err); ok {
		return &protocol.Refusal{Reason: protocol.BadBallot, Party: bad.Party}
	}
	switch {
	case errors.Is(err, errUnknownKey):
		return &protocol.Refusal{Reason: protocol.UnknownKey}
	case errors.Is(err, errRecording):
		return &protocol.Refusal{Reason: protocol.Failed}
	}
	return &protocol.Refusal{Reason: protocol.Malformed}
}

func (s *session) unsealRequest(serial uint64, data []byte) (request protocol.Message, err error) {
	if request, err = protocol.Decode(nil, data); err != nil {
		return nil, err
	}
	if sealed, ok := request.(*protocol.Sealed); ok && sealed.Serial != serial {
		return nil, protocol.ErrReplayed
	}
	if s.fromShop != nil {
		if opened, err := unseal(s.fromShop, request); err == nil {
			return opened, nil
		}
	}
	// This is the shop's first message, or it may have a new key.
	keys, err := s.readKeys()
	if err != nil {
		return nil, err
	}
	if s.toShop, s.fromShop, err = s.pairWith(schedule.ShopParty, keys); err != nil {
		return nil, err
	}
	return unseal(s.fromShop, request)
}

func (s *session) answer(request protocol.Message) (protocol.Message, error) {
	ctx := context.Background() // counting waits for nothing
	switch request := request.(type) {
	case *protocol.Convene:
		return &protocol.Ready{}, s.convene(request)
	case *protocol.Conclude:
		return &protocol.Ready{}, nil
	case *protocol.Calibrate:
		if _, err := s.unsealBallots(request.Ballots); err != nil {
			return nil, err
		}
		return &protocol.Ready{}, s.counter.Calibrate(ctx, request)
	case *protocol.Count:
		return s.count(ctx, request)
	}
	return nil, fmt.Errorf("a tally does not answer a %s message", request.Kind())
}

// count answers one question of each set of ballots, however often it is asked.
// Otherwise the shop could take them apart by having them counted in many ways.
func (s *session) count(ctx context.Context, request *protocol.Count) (protocol.Message, error) {
	question := sha256.Sum256(protocol.Encode(nil, request))
	serial, err := s.unsealBallots(request.Ballots)
	if err != nil {
		return nil, err
	}
	if asked, counted := s.counted[serial]; counted && asked != question {
		return nil, errors.New("these ballots have been counted in another way")
	}
	verdict, err := s.counter.Count(ctx, request)
	if err == nil {
		s.counted[serial] = question
	}
	return &protocol.Verdict{Winners: verdict.Winners, Objectors: verdict.Objectors}, err
}

func (s *session) convene(request *protocol.Convene) (err error) {
	keys, err := s.readKeys()
	if err != nil {
		return err
	}
	parties := request.Parties
	fromParty := make([]*protocol.Key, len(parties))
	for p, name := range parties {
		if _, fromParty[p], err = s.pairWith(name, keys); err != nil {
			return err
		}
	}
	if s.Record && s.recorder == nil {
		if s.recorder, err = recording.Create(s.Out, s.Kit.Name, s.id); err != nil {
			return fmt.Errorf("%w: %w", errRecording, err)
		}
	}
	s.log.Info().Strs("parties", parties).Msg("joined the negotiation")
	s.parties = parties
	s.fromParty = fromParty
	s.counter.Shares = request.Shares
	return nil
}

// unsealBallots opens the consumers' ballots in place, and returns their serial. The shop
// relays them, so each must be sealed by its own consumer, and all must answer the same request.
func (s *session) unsealBallots(ballots []protocol.Message) (serial uint64, err error) {
	if s.parties == nil {
		return 0, ladder.ErrUncalibrated
	}
	if len(ballots) != len(s.parties) {
		return 0, fmt.Errorf("there are %d ballots for %d parties", len(ballots), len(s.parties))
	}
	for p, ballot := range ballots {
		if name := s.parties[p]; ballot == nil && !s.absent[name] {
			s.absent[name] = true
			s.log.Warn().Msgf("the shop passes on no ballot of %s; the result should list it as absent", name)
		}
		if ballot == nil || s.parties[p] == schedule.ShopParty {
			continue
		}
		if ballots[p], err = unseal(s.fromParty[p], ballot); err != nil {
			return 0, &ladder.BallotError{Party: p, Err: err}
		}
		own := ballot.(*protocol.Sealed).Serial
		serial = cmp.Or(serial, own)
		if own != serial {
			return 0, errors.New("the ballots answer different requests")
		}
	}
	return serial, nil
}

// readKeys goes to the file, which may have been replaced since the tally started.
func (s *session) readKeys() (map[string]string, error) {
	keys, err := broker.ReadKeys(s.Kit.Dir)
	if err != nil {
		return nil, fmt.Errorf("%w: %w", errUnknownKey, err)
	}
	return keys, nil
}

func (s *session) pairWith(party string, keys map[string]string) (say, hear *protocol.Key, err error) {
	key, known := keys[party]
	if !known {
		return nil, nil, fmt.Errorf("%w: it has no key of %q", errUnknownKey, party)
	}
	return protocol.PairKeys(s.Kit.Identity, key, s.id)
}

// unseal has no public problem to decode with, so it accepts no chromosome.
func unseal(key *protocol.Key, m protocol.Message) (protocol.Message, error) {
	sealed, ok := m.(*protocol.Sealed)
	if !ok {
		return nil, fmt.Errorf("a %s message is not sealed", m.Kind())
	}
	data, err := key.Open(sealed)
	if err != nil {
		return nil, err
	}
	return protocol.Decode(nil, data)
}
