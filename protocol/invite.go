package protocol

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/parley/parley/schedule"
)

// Invite opens a negotiation, and makes a consumer forget any pool that it
// holds for it. The answer is [Ready].
type Invite struct {
	Problem []byte // a schedule.Problem in JSON
	// Tally and GroupKey are set only for a blind negotiation: the tally's public
	// nkey, and the secret that seals the shop's further requests.
	Tally    string
	GroupKey []byte

	// Version is the problem's: 2 for protocol 2, and 0 for protocol 1. From 2 on
	// the message is of another kind, which a party of protocol 1 refuses.
	Version int
	// Requires names extensions of protocol 2 that a party must know to take part.
	Requires []string
	// FirstCome belongs to a discreet invitation, whose consumer cannot work it out: when
	// each of its jobs would be complete first come, first served.
	FirstCome []schedule.Time
	// Sequel belongs to an invitation that requires [Renegotiation].
	Sequel Sequel
}

// IsDiscreet reports whether the invitation requires [Discreet].
func (m *Invite) IsDiscreet() bool { return slices.Contains(m.Requires, Discreet) }

// ErrNewer is wrapped by the error for an invitation with a version, a rule or
// an extension that this package does not know. A party refuses it with [OlderProtocol].
var ErrNewer = errors.New("the invitation needs a newer Parley")

// IsRenegotiation reports whether the invitation requires [Renegotiation].
func (m *Invite) IsRenegotiation() bool { return slices.Contains(m.Requires, Renegotiation) }

// Shop validates the invitation's problem. That of a renegotiation is resumed after its past.
func (m *Invite) Shop() (*schedule.Shop, error) {
	if m.Version > NewestVersion {
		return nil, fmt.Errorf("%w: it is of protocol %d", ErrNewer, m.Version)
	}
	for _, extension := range m.Requires {
		if extension != Discreet && extension != Renegotiation {
			return nil, fmt.Errorf("%w: it requires %.60q", ErrNewer, extension)
		}
	}
	problem, err := m.problem()
	if err != nil {
		return nil, fmt.Errorf("the public problem: %w", err)
	}
	shop, err := schedule.New(problem)
	if err != nil {
		return nil, fmt.Errorf("the public problem: %w", err)
	}
	if m.IsDiscreet() && (len(shop.Consumers) != 1 || len(m.FirstCome) != len(shop.Jobs)) {
		return nil, errors.New("a discreet invitation needs one consumer's jobs, and a time for each")
	}
	if m.IsRenegotiation() {
		return m.Sequel.resume(shop)
	}
	return shop, nil
}

func (m *Invite) problem() (schedule.Problem, error) {
	problem, err := parseWhole[schedule.Problem](m.Problem)
	// An extension makes the invitation one of protocol 2 for any shop.
	if err == nil && problem.Version != m.Version && len(m.Requires) == 0 {
		err = errors.New("its version is not that of the invitation")
	}
	return problem, err
}

// parseWhole drops no field: one that is unknown may be a rule, without which a party would rank other schedules.
func parseWhole[T schedule.Problem | schedule.Past](data []byte) (value T, err error) {
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.DisallowUnknownFields()
	err = decoder.Decode(&value)
	switch {
	case err != nil && strings.Contains(err.Error(), "unknown field"): // the package has no type for this error
		return value, fmt.Errorf("%w: %w", ErrNewer, err)
	case err != nil:
		return value, err
	}
	if _, err := decoder.Token(); !errors.Is(err, io.EOF) {
		return value, errors.New("something follows its end")
	}
	return value, nil
}

func (m *Invite) Kind() Kind {
	if m != nil && m.Version >= 2 {
		return KindInvite2
	}
	return KindInvite
}

// mostRequirements is far more than there will be extensions.
const mostRequirements = 64

func (m *Invite) code(c *coder) {
	if m.Kind() == KindInvite2 {
		c.number(&m.Version, maxCode)
		if m.Version < 2 {
			c.fail(errors.New("its version is below 2"))
		}
		list(c, &m.Requires, mostRequirements, c.text)
	}
	c.bytes(&m.Problem)
	c.text(&m.Tally)
	c.bytes(&m.GroupKey)
	if m.Kind() == KindInvite2 && m.IsDiscreet() {
		list(c, &m.FirstCome, schedule.MaxOperations, c.completion)
	}
	if m.Kind() == KindInvite2 && m.IsRenegotiation() {
		m.Sequel.code(c)
	}
}
