package audit

import (
	"context"
	"encoding/json"
	"path/filepath"

	"github.com/parley/parley/agreement"
	"github.com/parley/parley/internal/objective"
	"github.com/parley/parley/internal/search/ladder"
	"github.com/parley/parley/internal/search/mechanism"
	"github.com/parley/parley/internal/search/party"
	"github.com/parley/parley/internal/storage/recording"
	"github.com/parley/parley/protocol"
	"github.com/parley/parley/scenarios"
	"github.com/parley/parley/schedule"
)

func must[T any](v T, err error) T {
	check(err)
	return v
}

func check(err error) {
	if err != nil {
		panic(err)
	}
}

// scribe stands between a chair and the other parties, all in this process, and
// records the views of the shop and the first consumer. The command's scripts
// audit what real processes record.
type scribe struct {
	shop           *schedule.Shop
	consumers      mechanism.Consumers
	counter        ladder.Counter
	ofShop, ofPeer *recording.Writer
	serial         uint64
}

// views are the folders of a recorded negotiation.
type views struct{ scenario, shop, consumer string }

func record(dir string, s *scenarios.Scenario, params ladder.Params) views {
	return recordWith(dir, s, params, nil)
}

// recordWith gives the first consumer a custom objective, unless that is nil.
func recordWith(dir string, s *scenarios.Scenario, params ladder.Params, custom objective.Func) views {
	v := views{filepath.Join(dir, "scenario"), filepath.Join(dir, "shop"), filepath.Join(dir, "consumer")}
	check(s.Write(v.scenario))
	s = must(scenarios.Load(v.scenario))
	judges := objective.Judges(s)
	if custom != nil {
		judges[0] = objective.ByCost(custom)
	}
	parties := party.DirectJudging(s.Shop, judges, objective.Reads(s.JobShop))
	w := &scribe{
		shop: s.Shop, consumers: parties.Consumers, counter: ladder.Counter{Blind: params.Blind},
		ofShop: must(recording.Create(v.shop, schedule.ShopParty, dir)), ofPeer: must(recording.Create(v.consumer, s.Shop.Consumers[0], dir)),
	}
	invite := &protocol.Invite{Version: s.Shop.Version, Problem: must(json.Marshal(s.Shop.Problem))}
	if params.Blind {
		invite.Tally = "key"
	}
	w.announce(invite)
	parties.Consumers = w
	var tally ladder.Tally = &w.counter
	if params.Blind {
		tally = w
	}
	out := must(mechanism.Run(context.Background(), ladder.New(s.Shop, parties, tally, params)))
	result := agreement.Result{
		Version: agreement.VersionFor(s.Shop), Problem: s.Shop.Digest(), Seed: params.Seed,
		Schedule: s.Shop.Rows(s.Shop.Decode(out.Winner)), Keys: map[string]string{},
	}
	for _, name := range s.Shop.Parties() {
		result.Keys[name] = "key"
	}
	w.announce(&protocol.Conclude{Result: must(result.Bytes())})
	check(w.ofShop.Close())
	check(w.ofPeer.Close())
	return v
}

func (w *scribe) note(to *recording.Writer, direction recording.Direction, peer string, m protocol.Message) {
	to.Add(direction, peer, w.serial, protocol.Encode(w.shop, m))
}

func (w *scribe) announce(m protocol.Message) {
	w.serial++
	w.note(w.ofShop, recording.Sent, recording.Everyone, m)
	w.note(w.ofPeer, recording.Received, schedule.ShopParty, m)
}

func (w *scribe) Ask(ctx context.Context, request protocol.Message) ([]protocol.Message, error) {
	w.announce(request)
	answers := must(w.consumers.Ask(ctx, request))
	w.note(w.ofPeer, recording.Sent, schedule.ShopParty, answers[0])
	for i, answer := range answers {
		if !w.counter.Blind {
			w.note(w.ofShop, recording.Received, w.shop.Consumers[i], answer)
		}
	}
	return answers, nil
}

// lastOnly leaves the shop's own ballot.
func lastOnly(ballots []protocol.Message) []protocol.Message {
	return append(make([]protocol.Message, len(ballots)-1), ballots[len(ballots)-1])
}

func (w *scribe) Calibrate(ctx context.Context, request *protocol.Calibrate) error {
	if seen := *request; w.counter.Blind {
		seen.Ballots = lastOnly(seen.Ballots)
		w.note(w.ofShop, recording.Sent, protocol.TallyParty, &seen)
	}
	return w.counter.Calibrate(ctx, request)
}

func (w *scribe) Count(ctx context.Context, request *protocol.Count) (ladder.Verdict, error) {
	verdict := must(w.counter.Count(ctx, request))
	if seen := *request; w.counter.Blind {
		seen.Ballots = lastOnly(seen.Ballots)
		w.note(w.ofShop, recording.Sent, protocol.TallyParty, &seen)
		w.note(w.ofShop, recording.Received, protocol.TallyParty, &protocol.Verdict{Winners: verdict.Winners})
	}
	return verdict, nil
}
