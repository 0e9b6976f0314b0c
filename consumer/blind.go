package consumer

import (
	"cmp"

	"github.com/parley/parley/protocol"
	"github.com/parley/parley/schedule"
)

// blindKeys are the keys that come with the invitation to a blind negotiation.
type blindKeys struct {
	group   *protocol.Key // opens what the shop seals for all consumers
	toTally *protocol.Key // seals this consumer's ballots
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
		return nil, refuse(protocol.BlindOnly, "the shop offers an open negotiation, and this consumer insists on a blind one")
	case invite.Tally != trusted:
		return nil, refuse(protocol.UnknownKey, "the shop names the tally %.56q, not the trusted %q", invite.Tally, trusted)
	}
	group, err := protocol.GroupKey(invite.GroupKey)
	if err != nil {
		return nil, err
	}
	toTally, _, err := protocol.PairKeys(s.Kit.Identity, trusted, s.id)
	return &blindKeys{group: group, toTally: toTally}, err
}

func (s *session) unseal(sealed *protocol.Sealed) ([]byte, error) {
	if !sealed.Group {
		return s.unsealOwn(sealed)
	}
	if s.blind != nil {
		if data, err := s.blind.group.Open(sealed); err == nil {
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
	_, s.shopsKey, err = protocol.PairKeys(s.Kit.Identity, s.keys[schedule.ShopParty], s.id)
	if err == nil {
		data, err = s.shopsKey.Open(sealed)
	}
	if err != nil {
		return nil, refuse(protocol.UnknownKey, "the invitation is not from the job shop that the kit knows: %w", err)
	}
	return data, nil
}
