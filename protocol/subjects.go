package protocol

import (
	"fmt"
	"strings"
)

// Version is the first version of the protocol, in which a version 1 shop is
// negotiated. Later versions keep its subjects and frames, so it stands in all of them.
const Version = 1

// NewestVersion is the newest version of the protocol that this package speaks. See [Invite.Version].
const NewestVersion = 2

// Root starts every subject.
const Root = "parley.v1"

// TallyParty is the tally's name in subjects and among keys.
const TallyParty = "tally"

// Token turns any name into one token of a subject: each byte other than an
// ASCII letter, a digit, - or _ becomes %XX.
func Token(name string) string {
	var token strings.Builder
	for _, b := range []byte(name) {
		if 'a' <= b && b <= 'z' || 'A' <= b && b <= 'Z' || '0' <= b && b <= '9' || b == '-' || b == '_' {
			token.WriteByte(b)
		} else {
			fmt.Fprintf(&token, "%%%02X", b)
		}
	}
	return token.String()
}

// Room names one job shop, its consumers and its tally on a broker. Nobody
// can read or write the subjects of another room.
//
// NATS does not tell a subscriber who sent a message, so the sender stands in
// the subject, where the broker enforces it. Reply subjects are never used.
// In each method, negotiation is a UUID or the wildcard *.
type Room string

// Up is the subject on which only party speaks, and only the shop listens.
func (r Room) Up(party, negotiation string) string {
	return r.subject("up", Token(party), negotiation)
}

// Down is the subject on which only the shop speaks, and only party listens.
func (r Room) Down(party, negotiation string) string {
	return r.subject("down", Token(party), negotiation)
}

// All is the subject on which the shop speaks to every consumer at once.
// The tally cannot listen to it.
func (r Room) All(negotiation string) string { return r.subject("all", negotiation) }

// AnyUp matches [Room.Up] of every party and negotiation.
func (r Room) AnyUp() string { return r.subject("up", ">") }

// AnyDown matches [Room.Down] of every party and negotiation.
func (r Room) AnyDown() string { return r.subject("down", ">") }

func (r Room) subject(tokens ...string) string {
	return Root + ".room." + Token(string(r)) + "." + strings.Join(tokens, ".")
}
