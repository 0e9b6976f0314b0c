package jobshop_test

import (
	"errors"
	"slices"
	"testing"
	"time"

	"github.com/parley/parley/jobshop"
	"github.com/parley/parley/protocol"
)

func TestARequestWhoseAnswerIsLostIsRepeated(t *testing.T) {
	s := newSite(t)
	s.serve(acme)
	toLose := []protocol.Kind{protocol.KindInvite, protocol.KindRank, protocol.KindSign, protocol.KindConclude}
	mock := s.mock(borg, func(r request, proper protocol.Message) []protocol.Message {
		if at := slices.Index(toLose, r.Kind()); at >= 0 {
			toLose = slices.Delete(toLose, at, at+1)
			return nil
		}
		return send(proper)
	})
	s.agree(jobshop.Config{})
	conclusions := slices.DeleteFunc(mock.requests(), func(r request) bool { return r.Kind() != protocol.KindConclude })
	if len(conclusions) < 2 || conclusions[0].serial != conclusions[1].serial {
		t.Errorf("the conclusions were %v", conclusions)
	}
}

func TestAConsumerThatIsLostGetsTheInvitationAndThePoolAgain(t *testing.T) {
	s := newSite(t)
	s.serve(acme)
	hasRestarted := false
	mock := s.mock(borg, func(r request, proper protocol.Message) []protocol.Message {
		if rank, isRank := r.Message.(*protocol.Rank); isRank && rank.Pool > 0 && !hasRestarted {
			hasRestarted = true
			return send(&protocol.Lost{})
		}
		return send(proper)
	})
	s.agree(jobshop.Config{})

	again := slices.DeleteFunc(mock.requests(), func(r request) bool { return r.serial != 0 })
	if len(again) < 2 || again[0].Kind() != protocol.KindInvite {
		t.Fatalf("it sent %v again", again)
	}
	if nominate, isNominate := again[1].Message.(*protocol.Nominate); !isNominate || nominate.Held != 0 {
		t.Errorf("the pool begins with %+v", again[1].Message)
	}
}

func TestAnInvalidAnswerDoesNotCount(t *testing.T) {
	s := newSite(t)
	s.serve(acme)
	s.mock(borg, func(r request, proper protocol.Message) []protocol.Message {
		if r.Kind() == protocol.KindProbe {
			return send(proper)
		}
		return send(&protocol.Ranking{Ranks: []int{2}}, &protocol.Verdict{}, proper)
	})
	if result := s.agree(jobshop.Config{}).Result; len(result.Absent) > 0 {
		t.Errorf("%v are absent", result.Absent)
	}
}

func TestAFaultyConsumerEndsTheNegotiationOrIsLeftOut(t *testing.T) {
	for cause, play := range map[string]script{
		"it refused, since it expects another public problem": always(protocol.KindInvite, &protocol.Refusal{Reason: protocol.OtherProblem}),
		"it refused, since it has a fault of its own":         always(protocol.KindRank, &protocol.Refusal{Reason: protocol.Failed}),
		"it has declined to sign":                             always(protocol.KindSign, &protocol.Refusal{Reason: protocol.Declined}),
		`the signature of "borg" does not match`:              always(protocol.KindSign, &protocol.Signature{Ed25519: make([]byte, 64)}),
		"two copies of it are running": func(_ request, proper protocol.Message) []protocol.Message {
			return send(proper, proper)
		},
	} {
		t.Run(cause, func(t *testing.T) {
			s := newSite(t)
			s.serve(acme)
			s.mock(borg, play)
			err := s.fail(jobshop.Config{}, `consumer "borg": `+cause)
			if !errors.Is(err, jobshop.ErrNoAgreement) || errors.Is(err, jobshop.ErrDeclined) != (cause == "it has declined to sign") {
				t.Errorf("%v wraps the wrong errors", err)
			}
			if result := s.agree(jobshop.Config{ContinueWithout: true}).Result; !slices.Equal(result.Absent, []string{"borg"}) {
				t.Errorf("%v are absent", result.Absent)
			}
		})
	}
}

func TestTheShopGivesUpOnSilenceAndCanAskAgain(t *testing.T) {
	s := newSite(t)
	_ = s.fail(jobshop.Config{Patience: time.Millisecond}, `consumer "acme": it has been silent for 1ms`)
	_ = s.fail(jobshop.Config{Patience: time.Millisecond, ContinueWithout: true}, "every consumer is absent")
	s.serve(acme, borg)
	if result := s.agree(jobshop.Config{}).Result; len(result.Absent) > 0 {
		t.Errorf("%v are still absent", result.Absent)
	}
}
