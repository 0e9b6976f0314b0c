package e2e

import (
	"bytes"
	"errors"
	"strings"
	"testing"

	"github.com/nats-io/nats.go"

	"github.com/parley/parley/broker"
	"github.com/parley/parley/protocol"
)

func TestAHostileConsumerHarmsNobodyElse(t *testing.T) {
	t.Parallel()
	scenario := example(t, "demo")
	d, want := deploy(t, scenario, 1), undisturbed(t, scenario, "--rounds", "150")
	d.start("broker")
	conn, _, err := value(broker.OpenKit(d.kit("aerlo"))).Connect(t.Context())
	must(t, err)
	defer conn.Close()

	// Beside aerlo's honest agent, this one meets each request with what it should not send.
	const room = broker.DefaultRoom
	var stale []byte
	_, err = conn.Subscribe(room.All("*"), func(msg *nats.Msg) {
		frame, id := value(protocol.ParseFrame(msg.Data)), msg.Subject[strings.LastIndexByte(msg.Subject, '.')+1:]
		say := func(message []byte) {
			for data := range protocol.Split(frame.Serial, message, 1<<20) {
				// The reply subject invites the shop to write to a rival.
				_ = conn.PublishRequest(room.Up("aerlo", id), room.Down("brimwell", id), data)
				stale = bytes.Clone(data[:min(len(data), 100)])
			}
		}
		for range 200 {
			_ = conn.Publish(room.Up("aerlo", id), stale)
		}
		say(protocol.Encode(nil, &protocol.Ranking{Ranks: []int{1}}))
		say(append([]byte{byte(protocol.KindChromosomes), 1}, make([]byte, protocol.ChromosomeSize(d.shop))...))
		if frame.Serial%16 == 0 {
			say(make([]byte, 2<<20))
		}
		say(protocol.Encode(nil, &protocol.Lost{}))
		say([]byte{0xff, 0xff})
	})
	must(t, errors.Join(err, conn.Flush()))
	d.startConsumers()
	d.start("jobshop", "--rounds", "150").exits(0, "refused a message from aerlo")
	sameSchedule(t, d.result("brimwell").Schedule, want)
}

func TestAnInvalidAnswerIsRefusedWithItsSendersName(t *testing.T) {
	t.Parallel()
	d := deploy(t, secretScenario(t), 1)
	d.start("broker")
	conn, _, err := value(broker.OpenKit(d.kit("acme"))).Connect(t.Context())
	must(t, err)
	defer conn.Close()
	_, err = conn.Subscribe(broker.DefaultRoom.Down("acme", "*"), func(msg *nats.Msg) { answerBadly(d, conn, msg) })
	_, allErr := conn.Subscribe(broker.DefaultRoom.All("*"), func(msg *nats.Msg) { answerBadly(d, conn, msg) })
	must(t, errors.Join(err, allErr, conn.Flush()))
	d.start("borg").logs("waiting for the job shop")
	for flag, says := range map[string]string{"--mechanism=gdoa": `names job \"a\" 9 times`, "--rounds=20": "the ranking has 1 entries"} {
		d.start("jobshop", flag, "--patience=2s", "--out", t.TempDir()).exits(1, `consumer "acme": it has sent nothing valid`, says)
	}
}

// answerBadly accepts an invitation, then sends a sequence of one job or a ranking of one candidate.
func answerBadly(d *deployment, conn *nats.Conn, msg *nats.Msg) {
	frame := value(protocol.ParseFrame(msg.Data))
	answer, answers := map[protocol.Kind][]byte{
		protocol.KindInvite: protocol.Encode(nil, &protocol.Ready{}),
		protocol.KindRank:   protocol.Encode(nil, &protocol.Ranking{Ranks: []int{1}}),
		protocol.KindSelect: append([]byte{byte(protocol.KindChromosomes), 1}, make([]byte, protocol.ChromosomeSize(d.shop))...),
	}[protocol.Kind(frame.Part[0])]
	if answers {
		for data := range protocol.Split(frame.Serial, answer, 1<<20) {
			_ = conn.Publish(broker.DefaultRoom.Up("acme", msg.Subject[strings.LastIndexByte(msg.Subject, '.')+1:]), data)
		}
	}
}
