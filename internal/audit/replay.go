package audit

import (
	"context"
	"fmt"
	"slices"

	"github.com/parley/parley/agreement"
	"github.com/parley/parley/internal/search/batch"
	"github.com/parley/parley/internal/search/ladder"
	"github.com/parley/parley/internal/search/neighbour"
	"github.com/parley/parley/internal/search/rank"
	"github.com/parley/parley/internal/storage/recording"
	"github.com/parley/parley/protocol"
	"github.com/parley/parley/schedule"
)

// order is one consumer's own statement about some schedules.
type order struct {
	consumer int
	rows     []row
	// ranks is nil for a list of favourites, which is best first but hides ties.
	ranks []int
	// byCost is set if the order is known to go by cost alone. Any other may also go by a limit.
	byCost bool
	// limited is set if the consumer called some schedules unacceptable. They are left out.
	limited bool
}

// orderOf returns what a ranking of some schedules says of their costs.
func orderOf(consumer int, rows []row, ranking *protocol.Ranking) order {
	if len(ranking.Steps) == 0 {
		return order{consumer: consumer, rows: rows, ranks: ranking.Ranks}
	}
	accepted := slices.DeleteFunc(upTo(len(rows)), func(c int) bool { return !ranking.Accepts(c) })
	return order{
		consumer: consumer,
		rows:     rank.Pick(rows, accepted),
		ranks:    rank.Of(rank.Pick(ranking.Ranks, accepted)),
		byCost:   true,
		limited:  len(accepted) < len(rows),
	}
}

// replay reads a recording as evidence. It holds one round at a time, so a fit
// that needs the evidence again reads it again.
type replay struct {
	// Only onContest is required.
	onSchedules func([]row)
	onOrder     func(order)
	onContest   func(contest)

	layout
	self  int // the recording party, among the shop's parties
	blind bool
	final row    // nil until the schedule is agreed
	seed  uint64 // the negotiation's, which comes with it

	decoder  batch.Decoder
	asked    recording.Entry // the latest request to the consumers
	rows     []row           // its candidates
	pool     []row
	ladder   *protocol.Nomination // the recording party's own
	contests contestReader
}

func (r *replay) run(ctx context.Context, rec *recording.Recording) error {
	for entry, err := range rec.Entries() {
		if err == nil {
			err = context.Cause(ctx)
		}
		if err != nil {
			return err
		}
		if invite, ok := entry.Message.(*protocol.Invite); ok && r.shop == nil {
			r.layout = newLayout(rec.Shop)
			r.decoder = batch.NewDecoder(r.shop, r.reads())
			r.blind = invite.Tally != ""
			r.self = slices.Index(r.shop.Parties(), rec.Party)
			if r.self < 0 {
				return fmt.Errorf("the recording is that of %q, which is no party to its negotiation", rec.Party)
			}
			r.contests = contestReader{layout: r.layout, emit: r.onContest}
		}
		if r.shop != nil {
			if err := r.read(entry); err != nil {
				return fmt.Errorf("a %s message in the recording: %w", entry.Message.Kind(), err)
			}
		}
	}
	return nil
}

func (r *replay) isShop() bool { return r.self == len(r.shop.Consumers) }

func (r *replay) read(entry recording.Entry) error {
	switch m := entry.Message.(type) {
	case *protocol.Rank, *protocol.Nominate, *protocol.RankEnds, *protocol.NominateEnds, *protocol.Select, *protocol.Rearrange, *protocol.Breed:
		if repeated := entry.Serial != 0 && entry.Serial == r.asked.Serial; !repeated {
			r.request(entry)
		}
	case *protocol.Ranking, *protocol.Nomination, *protocol.Chromosomes:
		party := r.self
		if r.isShop() {
			party = slices.Index(r.shop.Consumers, entry.Peer)
		}
		if party >= 0 && entry.Serial == r.asked.Serial {
			return r.answer(party, m)
		}
	case *protocol.Calibrate:
		return r.ownBallot(m.Ballots)
	case *protocol.Count:
		r.contests.count = m
		return r.ownBallot(m.Ballots)
	case *protocol.Verdict:
		return r.contests.verdict(m, r.rows)
	case *protocol.Conclude:
		if len(m.Result) > 0 {
			return r.conclude(m.Result)
		}
	}
	return nil
}

func (r *replay) request(entry recording.Entry) {
	r.asked = entry
	r.rows = nil
	switch m := entry.Message.(type) {
	case *protocol.Rank:
		r.rows = r.decode(m.Families)
		if !r.isShop() {
			r.contests.infer(m, r.rows)
		}
	case *protocol.Nominate:
		added := r.decode(protocol.Singles(m.Added))
		r.pool = append(r.pool[:min(m.Held, len(r.pool))], added...)
		r.contests.newLadders(added)
	case *protocol.RankEnds:
		r.rows = r.given(m.Ends)
	case *protocol.NominateEnds:
		r.pool = append(r.pool[:min(m.Held, len(r.pool))], r.given(m.Added)...)
	case *protocol.Rearrange:
		// GDOA passes each consumer's favourites on to its rivals, here and in Breed.
		if m.Keep > 0 && len(m.Parents) == m.Keep*len(r.shop.Consumers) {
			r.rivalsFavourites(slices.Collect(slices.Chunk(m.Parents, m.Keep)))
		}
	case *protocol.Breed:
		r.rivalsFavourites(m.Subpopulations)
	}
}

func (r *replay) rivalsFavourites(byConsumer [][]schedule.Chromosome) {
	for consumer, favourites := range byConsumer {
		if !r.isShop() && consumer != r.self && consumer < len(r.shop.Consumers) {
			r.favourites(consumer, favourites)
		}
	}
}

func (r *replay) favourites(consumer int, bestFirst []schedule.Chromosome) {
	if r.onOrder == nil {
		return
	}
	// The evolution puts a schedule that misses a deadline last, whatever it costs.
	feasible := slices.DeleteFunc(slices.Clone(bestFirst), func(c schedule.Chromosome) bool { return !neighbour.Feasible(r.shop, c) })
	r.state(order{consumer: consumer, rows: r.decode(protocol.Singles(feasible))})
}

func (r *replay) answer(party int, answer protocol.Message) error {
	if r.asked.Message == nil {
		return nil
	}
	if err := protocol.CheckAnswer(r.asked.Message, answer); err != nil {
		return err
	}
	if nomination, ok := answer.(*protocol.Nomination); ok && len(nomination.Ranks) != len(r.pool) {
		return nil // the start of the pool was lost in a crash
	}
	switch m := answer.(type) {
	case *protocol.Chromosomes:
		r.favourites(party, m.Fittest)
	case *protocol.Nomination:
		r.state(order{consumer: party, rows: r.pool, ranks: m.Ranks, byCost: true})
		if party == r.self {
			r.ladder = m
		}
	case *protocol.Ranking:
		r.state(orderOf(party, r.rows, m))
		if party == r.self {
			r.noteOwn(m)
		}
	}
	return nil
}

// ownBallot reads the shop's own among those that it sends to the tally.
func (r *replay) ownBallot(ballots []protocol.Message) error {
	if r.self >= len(ballots) || ballots[r.self] == nil {
		return nil
	}
	return r.answer(r.self, ballots[r.self])
}

func (r *replay) noteOwn(ballot *protocol.Ranking) {
	switch {
	case len(ballot.Steps) == 0:
		for i, rank := range ballot.Ranks {
			r.rows[i][r.ownRank()] = float64(rank)
		}
	case r.ladder != nil:
		for i, place := range ladder.Places(r.ladder, ballot) {
			r.rows[i][r.ownPlace()] = place
		}
	}
}

func (r *replay) state(o order) {
	if r.onOrder != nil && o.consumer < len(r.shop.Consumers) {
		r.onOrder(o)
	}
}

func (r *replay) decode(families []protocol.Family) []row {
	rows := make([]row, 0, protocol.Candidates(families))
	r.decoder.Families(families, func(out *schedule.Outcome) { rows = append(rows, r.measure(out)) })
	if r.onSchedules != nil {
		r.onSchedules(rows)
	}
	return rows
}

// given is decode for a discreet consumer, which is shown only when its own jobs are complete.
func (r *replay) given(ends protocol.Ends) (rows []row) {
	out := r.shop.NewOutcome()
	for candidate := range slices.Chunk(ends.Times, ends.Jobs) {
		copy(out.JobEnd, candidate)
		rows = append(rows, r.measure(out))
	}
	if r.onSchedules != nil {
		r.onSchedules(rows)
	}
	return rows
}

func (r *replay) conclude(signed []byte) error {
	result, err := agreement.Parse(signed)
	if err != nil {
		return err
	}
	plan, err := result.Check(r.shop)
	if err == nil {
		r.final = r.measure(r.shop.Outcome(plan))
		r.seed = result.Seed
	}
	return err
}
