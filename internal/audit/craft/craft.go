// Package craft simulates a curious shop, which negotiates only to have each
// consumer put schedules of the shop's own making in order. It reaches the parties
// in this process, through the code that answers and counts in a real negotiation.
package craft

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/parley/parley/internal/objective"
	"github.com/parley/parley/internal/search/batch"
	"github.com/parley/parley/internal/search/mechanism"
	"github.com/parley/parley/internal/search/party"
	"github.com/parley/parley/internal/timing"
	"github.com/parley/parley/protocol"
	"github.com/parley/parley/schedule"
)

// Probes is how many schedules one consumer puts in order in one negotiation:
// about as many as one honest round holds.
const Probes = 384

// Mode is the kind of negotiation that the shop abuses.
type Mode int

// The modes.
const (
	Open     Mode = iota
	Blind         // the shop reads only the tally's winners
	Discreet      // a consumer reads only completion times, which the shop can make up
)

// Order is what the shop gets out of one consumer in one negotiation.
type Order struct {
	Ends     [][]schedule.Time // of each probe, by job
	Ranks    []int             // as in [protocol.Ranking]
	Requests int               // that the consumer answered
}

// Question has a consumer, whose mind is judge, put one negotiation's probes in order.
// It asks for the order by cost alone, so that no limit hides a part of it.
func Question(ctx context.Context, shop *schedule.Shop, consumer int, judge objective.Judge, mode Mode, rng *rand.Rand) (Order, error) {
	maker := newMaker(shop, consumer, rng)
	if mode == Discreet {
		return present(ctx, shop, judge, maker)
	}

	var order Order
	probes := make([]schedule.Chromosome, Probes)
	for i := range probes {
		probes[i] = maker.probe()
	}
	batch.NewDecoder(shop, timing.Completions).Chromosomes(probes, func(out *schedule.Outcome) {
		order.Ends = append(order.Ends, slices.Clone(out.JobEnd))
	})

	asked := &target{party: party.Judging(shop, consumer, judge, timing.Completions)}
	var err error
	if mode == Blind {
		order.Ranks, err = newSorter(asked, consumer, len(shop.Parties()), probes).ranks(ctx)
	} else {
		order.Ranks, err = asked.ranks(ctx, &protocol.Rank{Families: protocol.Singles(probes), ByCost: true})
	}
	order.Requests = asked.requests
	return order, err
}

// present has the consumer rank completion times that no schedule stands behind.
// The whole shop stands in for its excerpt, with the times of the rivals' jobs left at 0.
func present(ctx context.Context, shop *schedule.Shop, judge objective.Judge, maker *maker) (Order, error) {
	ends := make([][]schedule.Time, Probes)
	for i := range ends {
		ends[i] = maker.invent()
	}
	asked := &target{party: party.Discreet(shop, judge)}
	ranks, err := asked.ranks(ctx, &protocol.RankEnds{Ends: protocol.Ends{Jobs: len(shop.Jobs), Times: slices.Concat(ends...)}, ByCost: true})
	return Order{Ends: ends, Ranks: ranks, Requests: asked.requests}, err
}

// target is the consumer in question. The others get the same requests, and the shop ignores their answers.
type target struct {
	party    mechanism.Party
	requests int
}

func (t *target) ask(ctx context.Context, request protocol.Message) (protocol.Message, error) {
	t.requests++
	answers, err := mechanism.Direct{t.party}.Ask(ctx, request)
	if err != nil {
		return nil, err
	}
	return answers[0], nil
}

func (t *target) ranks(ctx context.Context, request protocol.Message) ([]int, error) {
	answer, err := t.ask(ctx, request)
	if err != nil {
		return nil, err
	}
	return mechanism.Ranks([]protocol.Message{answer})[0], nil
}
