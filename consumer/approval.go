package consumer

import (
	"context"
	"errors"
	"time"

	"github.com/parley/parley/agreement"
	"github.com/parley/parley/internal/network/wire"
)

// approval is one wait for [Config.Approve] or a person. There is one at a time, since a person has one proposal file to read.
type approval struct {
	session *session  // nil once the proposal is withdrawn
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

// seekApproval reports false while the shop must wait. A proposal that is turned down is an error.
func (s *session) seekApproval(proposal agreement.Proposal) (isApproved bool, err error) {
	hasTurn, err := s.takeTurn()
	if err != nil {
		return false, ownFault(err)
	}
	if !hasTurn {
		return false, nil
	}
	if s.approval == nil {
		if err := s.propose(proposal); err != nil {
			return false, ownFault(err)
		}
		// However quick the answer, a wait tells the shop that the consumer is bound to the schedule.
		return false, nil
	}

	a := s.approval
	a.asked = time.Now()
	if !a.isDone() {
		return false, nil
	}
	s.approval = nil
	if a.approved && a.err == nil {
		return true, nil // the desk keeps the approval until the ledger has the signature
	}
	if err := errors.Join(a.err, s.desk.Clear(s.id)); err != nil {
		return false, ownFault(err)
	}
	return false, s.declined(errors.New("the proposal was not approved"))
}

// takeTurn reports whether no other negotiation's proposal is in the way. It withdraws
// one whose shop has stopped asking, and then waits for that one's approver to return.
func (s *session) takeTurn() (bool, error) {
	other := s.approval
	if other == nil || other.session == s {
		return true, nil
	}
	if !other.withdrawn() && time.Since(other.asked) > wire.AbandonedAfter {
		if err := other.session.stopAsking(); err != nil {
			return false, err
		}
	}
	if !other.withdrawn() || !other.isDone() {
		return false, nil
	}
	s.approval = nil
	return true, nil
}

// propose writes the proposal for a person to read, and starts the wait for the answer.
func (s *session) propose(proposal agreement.Proposal) error {
	page, err := s.report(proposal.Result)
	if err != nil {
		return err
	}
	approve, err := s.desk.Post(page, proposal, s.Approve)
	if err != nil {
		return err
	}
	s.log.Info().Str("out", s.Out).Msg("waiting for approval")
	ctx, cancel := context.WithCancel(s.ctx)
	a := &approval{session: s, asked: time.Now(), cancel: cancel, done: make(chan struct{})}
	s.approval = a
	go func() {
		defer close(a.done)
		defer cancel()
		a.approved, a.err = approve(ctx, proposal)
	}()
	return nil
}

// stopAsking tells the session's approver, if it has one, that its answer is no longer wanted.
// An agent that is being stopped leaves the proposal on the desk, to be answered before it is back.
func (s *session) stopAsking() error {
	a := s.approval
	if a == nil || a.session != s {
		return nil
	}
	a.cancel()
	a.session = nil
	if s.ctx.Err() == nil {
		return s.desk.Withdraw(s.id)
	}
	return nil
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
