package tally

import (
	"testing"

	"github.com/rs/zerolog"

	"github.com/parley/parley/broker"
	"github.com/parley/parley/internal/testing/brokertest"
	"github.com/parley/parley/protocol"
)

func TestTheTallyAnswersOneQuestionOfEachSetOfBallots(t *testing.T) {
	shop, acme, own := brokertest.Member(broker.JobShop, "jobshop"), brokertest.Member(broker.Consumer, "acme"), brokertest.Member(broker.Tally, "tally")
	b := brokertest.Start(t, shop, acme, own)
	s := newSession(Config{Kit: b.Kit(t, own)}, "n", zerolog.Nop())
	seal := func(from broker.Member, serial uint64, m protocol.Message) protocol.Message {
		say, _, err := protocol.PairKeys(b.Kit(t, from).Identity, s.Kit.Key, "n")
		if err != nil {
			t.Fatal(err)
		}
		return say.Seal(serial, protocol.Encode(nil, m))
	}
	ranking := &protocol.Ranking{Ranks: []int{1, 2, 3}}
	ballot := seal(acme, 5, ranking)
	count := func(first protocol.Message, contests ...int) protocol.Message {
		return &protocol.Count{Contests: contests, Ballots: []protocol.Message{first, ranking}}
	}
	for _, step := range []struct {
		name    string
		request protocol.Message
		refused bool
	}{
		{"convening", seal(shop, 6, &protocol.Convene{Parties: []string{"acme", "jobshop"}}), false},
		{"a count", seal(shop, 6, count(ballot, 3)), false},
		{"the same again", seal(shop, 6, count(ballot, 3)), false},
		{"the same ballots in other contests", seal(shop, 6, count(ballot, 1, 2)), true},
		{"a ballot that the shop wrote", seal(shop, 6, count(seal(shop, 7, ranking), 3)), true},
		{"a ballot in the clear", seal(shop, 6, count(ranking, 3)), true},
		{"a request in the clear", count(ballot, 3), true},
		{"an old request in a new frame", seal(shop, 4, count(ballot, 3)), true},
	} {
		answer, err := s.Handle(6, protocol.Encode(nil, step.request))
		if refused := protocol.Kind(answer[0]) == protocol.KindRefusal; err != nil || refused != step.refused {
			t.Errorf("%s: refused %v, %v", step.name, refused, err)
		}
	}
}
