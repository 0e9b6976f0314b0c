package consumer

import (
	"context"
	"errors"
	"time"

	"github.com/parley/parley/agreement"
	"github.com/parley/parley/internal/network/wire"
	"github.com/parley/parley/protocol"
)

// approval is one call of [Config.Approve]. There is one at a time, since a person has one proposal file to read.
type approval struct {
	session *session
	asked   time.Time // when the shop last wanted the answer
	cancel  context.CancelFunc
	done    chan struct{}

	// These are set before done is closed.
	approved bool
	err      error
}

func (a *approval) isDone() bool {
	select {
	case <-a.done:
		return true
	default:
		return false
	}
}

// seekApproval returns neither an answer nor an error once the proposal is approved.
func (s *session) seekApproval(proposal agreement.Proposal) (protocol.Message, error) {
	if other := s.approval; other != nil && (other.session != s || other.withdrawn()) {
		if time.Since(other.asked) > wire.AbandonedAfter {
			other.withdraw()
		}
		if !other.withdrawn() || !other.isDone() {
			return &protocol.Pending{}, nil
		}
		s.approval = nil
	}
	if s.approval == nil {
		if err := s.propose(proposal); err != nil {
			return nil, refusal{protocol.Failed, err}
		}
	}

	a := s.approval
	a.asked = time.Now()
	if !a.isDone() {
		return &protocol.Pending{}, nil
	}
	s.approval = nil
	switch {
	case a.err != nil:
		return nil, refusal{protocol.Failed, a.err}
	case !a.approved:
		return nil, s.declined(errors.New("the proposal was not approved"))
	}
	return nil, nil
}

// propose writes the proposal for a person to read, and starts the wait for the answer.
func (s *session) propose(proposal agreement.Proposal) error {
	page, err := s.report(proposal.Result)
	if err == nil {
		err = page.WriteProposal(s.Out, proposal)
	}
	if err != nil {
		return err
	}
	s.log.Info().Str("out", s.Out).Msg("waiting for approval")
	ctx, cancel := context.WithCancel(s.ctx)
	a := &approval{session: s, cancel: cancel, done: make(chan struct{})}
	s.approval = a
	go func() {
		defer close(a.done)
		defer cancel()
		defer recoverAs(&a.err, "Approve")
		a.approved, a.err = s.Approve(ctx, proposal)
	}()
	return nil
}

// withdraw tells the approver that its answer is no longer wanted.
func (a *approval) withdraw() {
	a.cancel()
	a.session = nil
}

func (a *approval) withdrawn() bool { return a.session == nil }

// StillPending implements [wire.Deliberator].
func (s *session) StillPending() bool {
	a := s.approval
	if a == nil || a.session != s {
		return false
	}
	a.asked = time.Now()
	return !a.isDone()
}
