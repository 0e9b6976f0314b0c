package consumer

import (
	"errors"
	"time"

	"github.com/parley/parley/agreement"
	"github.com/parley/parley/internal/live"
	"github.com/parley/parley/internal/network/wire"
	"github.com/parley/parley/protocol"
)

// watch is the live page, and the one negotiation that it follows.
type watch struct {
	page     *live.Page // nil without [Config.HTTP]
	followed *session   // nil if the page is free for the next
	heard    time.Time
}

// follows reports whether the page shows this session. The page turns to it if
// it insists, or if the one that it showed is over or has gone quiet.
func (s *session) follows(insists bool) bool {
	w := &s.watch
	if w.page == nil {
		return false
	}
	if w.followed != s {
		isFree := w.followed == nil || time.Since(w.heard) > wire.AbandonedAfter
		isDeciding := s.approval != nil && !s.approval.withdrawn()
		if !insists && (!isFree || isDeciding) {
			return false
		}
		w.followed = s
		w.page.Begin(live.Joined)
	}
	w.heard = time.Now()
	return true
}

func (s *session) reader() live.Reader {
	r := live.Reader{Shop: s.shop, Aims: s.preferences.terms.Aims(), Jobs: s.preferences.terms.Jobs, Judge: s.preferences.Judge}
	if previous := s.problem.previous; previous != nil {
		r.Before = previous.Schedule
		r.BeforeShop = s.problem.previousShop
	}
	return r
}

// show tells the page of a request that has been dealt with.
func (s *session) show(request protocol.Message, err error) {
	_, refuses := errors.AsType[refusal](err)
	concludes := errors.Is(err, wire.ErrConcluded)
	isMalformed := err != nil && !refuses && !concludes
	if isMalformed || !s.follows(concludes) {
		return
	}
	page := s.watch.page
	_, isInvite := request.(*protocol.Invite)
	switch {
	case concludes:
		page.Agree(s.reader(), s.latest.Result, s.latest.Cost)
		s.watch.followed = nil
	case refuses:
		page.Fail(err)
		s.watch.followed = nil
	case !isInvite && request.Kind() != protocol.KindSign:
		page.Answered()
		s.showLeader(request)
	}
}

// showLeader takes the schedule whose neighbours are being ranked as the leader. A consumer is not told of any other.
func (s *session) showLeader(request protocol.Message) {
	rank, isRank := request.(*protocol.Rank)
	if isRank && len(rank.Families) > 0 && len(rank.Families[0].Changes) > 1 && s.watch.page.WantsLeader() {
		s.watch.page.Lead(s.reader(), rank.Families[0].Parent)
	}
}

// showProposal insists unless another negotiation's proposal is being decided, which keeps the page.
func (s *session) showProposal(proposal agreement.Proposal) {
	if s.follows(s.approval == nil || s.approval.session == s) {
		s.watch.page.Propose(s.reader(), proposal)
	}
}
