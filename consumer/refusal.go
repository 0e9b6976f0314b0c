package consumer

import (
	"errors"
	"fmt"

	"github.com/parley/parley/protocol"
)

// errLost means that the request follows an invitation that this process never had.
var errLost = errors.New("not invited")

// refusal keeps its cause, which may quote the private file, from the shop,
// which gets only the reason.
type refusal struct {
	reason protocol.Reason
	cause  error
}

func (r refusal) Error() string { return r.cause.Error() }
func (r refusal) Unwrap() error { return r.cause }

// refuse returns a refusal of what the shop has sent, which is an [ErrNoAgreement].
func refuse(reason protocol.Reason, format string, args ...any) error {
	return refusal{reason, fmt.Errorf("%w: %w", ErrNoAgreement, fmt.Errorf(format, args...))}
}

// ownFault returns the refusal for a failure on the consumer's side, such as a full disk.
func ownFault(err error) error { return refusal{protocol.Failed, err} }

func badAgreement(err error) error { return refuse(protocol.BadAgreement, "%w", err) }

func (s *session) declined(why error) error {
	return refuse(protocol.Declined, "%s has %w: %w", s.Kit.Name, ErrDeclined, why)
}

// answerTo returns what the shop is told of an error, and the error if it ends the consumer.
// One that is no refusal is a fault in a single message, and the negotiation goes on.
func (s *session) answerTo(err error) (protocol.Message, error) {
	if errors.Is(err, errLost) {
		return &protocol.Lost{}, nil
	}
	r, isRefusal := errors.AsType[refusal](err)
	if !isRefusal {
		s.faults.Warn().Err(err).Msg("refused a message from the job shop")
		return &protocol.Refusal{Reason: protocol.Malformed}, nil
	}
	answer := &protocol.Refusal{Reason: r.reason}
	if !s.Serve {
		return answer, err
	}
	s.faults.Error().Err(err).Msg("refused the negotiation")
	s.hasRefused = true
	return answer, nil
}
