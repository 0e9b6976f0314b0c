package craft

import (
	"context"
	"slices"

	"github.com/parley/parley/internal/search/ladder"
	"github.com/parley/parley/internal/search/rank"
	"github.com/parley/parley/protocol"
	"github.com/parley/parley/schedule"
)

// shortestLadder is the fewest rungs that a tally takes. Any ladder keeps a ballot's order.
const shortestLadder = 2

// sorter gets a consumer's whole ranking out of a blind tally. It passes on that
// consumer's ballot alone, as if the others were absent, and has contests of two
// decided by the rule that makes no draw. It reads no ballot, and has each counted once.
type sorter struct {
	target   *target
	consumer int
	parties  int
	probes   []schedule.Chromosome
	tally    ladder.Counter
}

// duel is a contest of two probes. The first wins unless the second is cheaper.
type duel [2]int

func newSorter(t *target, consumer, parties int, probes []schedule.Chromosome) *sorter {
	return &sorter{target: t, consumer: consumer, parties: parties, probes: probes, tally: ladder.Counter{Blind: true}}
}

func (s *sorter) ranks(ctx context.Context) ([]int, error) {
	if err := s.calibrate(ctx); err != nil {
		return nil, err
	}
	bestFirst, err := s.sort(ctx)
	if err != nil {
		return nil, err
	}

	// A probe that loses to its predecessor, although it would win a tie, is truly dearer.
	var duels []duel
	for i, probe := range bestFirst[1:] {
		duels = append(duels, duel{probe, bestFirst[i]})
	}
	winners, err := s.decide(ctx, duels)
	if err != nil {
		return nil, err
	}
	ranks := slices.Repeat([]int{1}, len(s.probes))
	for i, d := range duels {
		ranks[d[0]] = ranks[d[1]]
		if winners[i] == d[1] {
			ranks[d[0]]++
		}
	}
	return ranks, nil
}

// sort is a quicksort that splits all of its runs in one request. Of equals, the lower index comes first.
func (s *sorter) sort(ctx context.Context) ([]int, error) {
	all := make([]int, len(s.probes))
	for i := range all {
		all[i] = i
	}
	runs := [][]int{all}
	for len(runs) < len(all) {
		var duels []duel
		for _, run := range runs {
			pivot, others := takePivot(run)
			for _, probe := range others {
				duels = append(duels, duel{min(probe, pivot), max(probe, pivot)})
			}
		}
		winners, err := s.decide(ctx, duels)
		if err != nil {
			return nil, err
		}
		runs = split(runs, winners)
	}
	return slices.Concat(runs...), nil
}

// takePivot takes the middle one, which halves a run of equals.
func takePivot(run []int) (pivot int, others []int) {
	middle := len(run) / 2
	return run[middle], slices.Concat(run[:middle], run[middle+1:])
}

// split parts each run at its pivot, given the winners of the duels with it.
func split(runs [][]int, winners []int) (parts [][]int) {
	for _, run := range runs {
		pivot, others := takePivot(run)
		var better, worse []int
		for i, probe := range others {
			if winners[i] == probe {
				better = append(better, probe)
			} else {
				worse = append(worse, probe)
			}
		}
		winners = winners[len(others):]
		parts = append(parts, better, []int{pivot}, worse)
	}
	return slices.DeleteFunc(parts, func(part []int) bool { return len(part) == 0 })
}

func (s *sorter) calibrate(ctx context.Context) error {
	ballots, err := s.ballots(ctx, &protocol.Nominate{Rungs: shortestLadder, Added: s.probes[:shortestLadder]})
	if err != nil {
		return err
	}
	return s.tally.Calibrate(ctx, &protocol.Calibrate{Pool: shortestLadder, Rungs: shortestLadder, Ballots: ballots})
}

// decide returns the probe that wins each duel.
func (s *sorter) decide(ctx context.Context, duels []duel) ([]int, error) {
	var entrants []int
	for _, d := range duels {
		entrants = append(entrants, d[:]...)
	}
	families := protocol.Singles(rank.Pick(s.probes, entrants))
	ballots, err := s.ballots(ctx, &protocol.Rank{Pool: shortestLadder, Families: families, ByCost: true})
	if err != nil {
		return nil, err
	}
	contests := slices.Repeat([]int{len(duel{})}, len(duels))
	verdict, err := s.tally.Count(ctx, &protocol.Count{Rule: protocol.Best, Pool: shortestLadder, Contests: contests, Ballots: ballots})
	return rank.Pick(entrants, verdict.Winners), err
}

// ballots withholds all but the target's.
func (s *sorter) ballots(ctx context.Context, request protocol.Message) ([]protocol.Message, error) {
	ballot, err := s.target.ask(ctx, request)
	ballots := make([]protocol.Message, s.parties)
	ballots[s.consumer] = ballot
	return ballots, err
}
