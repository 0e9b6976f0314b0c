package ladder

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/parley/parley/internal/search/gra"
	"github.com/parley/parley/internal/search/mechanism"
	"github.com/parley/parley/internal/search/rank"
	"github.com/parley/parley/protocol"
)

// Tally turns ballots into winners. It needs no chromosome, so in a blind
// negotiation it is another process, and in an open one a [Counter] of the shop's.
type Tally interface {
	Calibrate(ctx context.Context, request *protocol.Calibrate) error
	Count(ctx context.Context, request *protocol.Count) (Verdict, error)
}

// Verdict is the result of a count. Of a blind one, the shop gets only Winners.
type Verdict struct {
	Winners []int
	// Objectors answers [protocol.NameObjectors]. The shop gets it of a blind count too.
	Objectors []int
	// RunnersUp has, for each contest of a climb, the next best of those that beat its first candidate.
	RunnersUp [][]int
	// Accepted has, likewise, the best of the others that annealing would take, were each the only one.
	Accepted [][]int
	// Decision explains a close.
	Decision *gra.Decision
}

// ErrUncalibrated means that a count needs ladders which the tally does not have.
var ErrUncalibrated = errors.New("the tally has no ladders for this pool")

// BallotError says whose ballot is not valid.
type BallotError struct {
	Party int
	Err   error
}

func (e *BallotError) Error() string { return fmt.Sprintf("ballot %d: %v", e.Party+1, e.Err) }

const (
	runnersUp = 8
	// mostAccepted bounds the decoding that the shop spends on merging one contest's candidates.
	mostAccepted = 32
	// acceptanceWarmth is the share of the temperature at which those are accepted. The small losses of many add up, so it is low.
	acceptanceWarmth = 0.1
	// A walk weighs each party by a power of two, from this many.
	walkWeights = 6
	// For each party that it takes below the floor, a candidate pays floorToll,
	// and floorSlope times the distance. That is at floorTemperature; the charge
	// grows as the climb cools, so that it may stray at first but not at last.
	floorToll, floorSlope, floorTemperature = 0.02, 3, 0.02
	// The finalists are the best few within closeCall of the best, on average over the ladders.
	finalists = 8
	closeCall = 0.0005
)

// Counter is the [Tally] itself. The zero Counter is ready to use.
type Counter struct {
	// Blind makes draws that the shop cannot repeat, in the walks too.
	Blind bool
	// Shares are those of [mechanism.Shares].
	Shares []protocol.Millionths

	pool   int
	scales []*scale
}

// Calibrate reads the parties' ladders.
func (t *Counter) Calibrate(_ context.Context, request *protocol.Calibrate) error {
	return t.calibrate(request, 0)
}

// calibrate takes the spans from the pool's schedules from surveyed on, which is 0 if there has been no survey.
func (t *Counter) calibrate(request *protocol.Calibrate, surveyed int) error {
	if request.Pool < 1 || request.Rungs < 2 {
		return errors.New("a ladder needs a pool, and two rungs")
	}
	nominations, err := ballots(request.Ballots, func(n *protocol.Nomination) error { return n.Check(request.Pool, request.Rungs) })
	if err != nil {
		return err
	}
	t.pool = request.Pool
	t.scales = newScales(nominations, surveyed, request.Pool, request.Rungs)
	return nil
}

// Count picks each contest's winner.
func (t *Counter) Count(_ context.Context, request *protocol.Count) (Verdict, error) {
	if len(request.Contests) == 0 || slices.Min(request.Contests) < 1 {
		return Verdict{}, errors.New("a contest has no candidate")
	}
	candidates, onLadders := request.Candidates(), request.Rule != protocol.Walk
	rankings, err := ballots(request.Ballots, func(r *protocol.Ranking) error { return r.Check(candidates, onLadders) })
	if err != nil {
		return Verdict{}, err
	}
	ranks := mechanism.Ranks(request.Ballots)
	if !onLadders && t.Blind {
		return blurredWalk(request, ranks, secretDraws(request.Seed, rankings)), nil
	}
	if !onLadders {
		return walk(request, ranks), nil
	}
	if request.Pool != t.pool || len(rankings) != len(t.scales) {
		return Verdict{}, ErrUncalibrated
	}
	weights := mechanism.Weights(t.Shares, len(rankings))
	var costs []float64
	if request.Rule == scouting {
		costs = t.mixedPlaces(request, rankings)
	} else {
		costs = t.costs(request, rankings, weights)
	}
	for c, toll := range request.Tolls {
		costs[c] += float64(toll.Share() * float64(len(rankings)))
	}
	chargeForMisses(costs, request, rankings)
	if request.Rule == protocol.Climb || request.Rule == scouting {
		rng := mechanism.Rand(request.Seed)
		if t.Blind {
			rng = secretDraws(request.Seed, rankings)
		}
		return climb(request, costs, rng), nil
	}
	return choose(request, costs, ranks, weights), nil
}

// costs sums each candidate's places on the ladders, each times its party's weight.
func (t *Counter) costs(request *protocol.Count, rankings []*protocol.Ranking, weights []float64) []float64 {
	costs := make([]float64, request.Candidates())
	strictness := floorTemperature / max(request.Temperature.Share(), 0.001)
	for p, ranking := range rankings {
		if ranking == nil || t.scales[p] == nil {
			continue
		}
		places := t.scales[p].places(ranking)
		floor := places[len(places)-1]
		for c, place := range places {
			costs[c] += float64(weights[p] * place)
			if request.Floor && place > floor {
				costs[c] += strictness * (floorToll + float64(floorSlope*(place-floor)))
			}
		}
	}
	return costs
}

// walk follows, in each contest, that contest's own mix of the parties' ranks.
func walk(request *protocol.Count, ranks [][]int) (v Verdict) {
	first := 0
	for contest, size := range request.Contests {
		sums := mixedRanks(request.Seed, contest, ranks, first, size)
		// The last of equals, so that a walk moves on along a plateau.
		winner := 0
		for c, sum := range sums {
			if sum <= sums[winner] {
				winner = c
			}
		}
		v.Winners, first = append(v.Winners, first+winner), first+size
	}
	return v
}

func walkMix(seed uint64, contest, parties int) []float64 {
	weights, rng := make([]float64, parties), mechanism.Rand(seed, contest)
	for party := range weights {
		weights[party] = float64(int(1) << rng.IntN(walkWeights))
	}
	return weights
}

func mixedRanks(seed uint64, contest int, ranks [][]int, first, size int) []float64 {
	sums := make([]float64, size)
	for party, weight := range walkMix(seed, contest, len(ranks)) {
		if row := ranks[party]; row != nil {
			for c, r := range rank.Of(row[first : first+size]) {
				sums[c] += weight * float64(r)
			}
		}
	}
	return sums
}

// draw picks a cost with probability proportional to exp(−cost / temperature):
// the least of cost less temperature × Gumbel noise.
func draw(costs []float64, temperature float64, rng *rand.Rand) int {
	winner, least := 0, math.Inf(1)
	for c, cost := range costs {
		if noisy := cost + temperature*math.Log(rng.ExpFloat64()); noisy < least {
			winner, least = c, noisy
		}
	}
	return winner
}

func climb(request *protocol.Count, costs []float64, rng *rand.Rand) (v Verdict) {
	first, temperature := 0, request.Temperature.Share()
	for _, size := range request.Contests {
		v.Winners = append(v.Winners, first+draw(costs[first:first+size], temperature, rng))
		first += size
	}
	first = 0
	for contest, size := range request.Contests {
		var better, accepted []int
		for c := first + 1; c < first+size; c++ {
			if c == v.Winners[contest] {
				continue
			}
			if costs[c] < costs[first] {
				better = append(better, c)
			}
			if costs[c]-costs[first] <= acceptanceWarmth*temperature*rng.ExpFloat64() {
				accepted = append(accepted, c)
			}
		}
		v.RunnersUp = append(v.RunnersUp, cheapest(costs, better, runnersUp))
		v.Accepted = append(v.Accepted, cheapest(costs, accepted, mostAccepted))
		first += size
	}
	return v
}

// choose applies the rules Best and Close.
func choose(request *protocol.Count, costs []float64, ranks [][]int, weights []float64) (v Verdict) {
	first, floor := 0, len(costs)-1
	for _, size := range request.Contests {
		var eligible []int
		for c := first; c < first+size; c++ {
			if !request.Floor || gra.Respects(ranks, c, floor) {
				eligible = append(eligible, c)
			}
		}
		if request.Floor {
			eligible = append(eligible, floor)
		}
		eligible = mechanism.Acceptable(request.Ballots, eligible)
		winner := cheapest(costs, eligible, 1)[0]
		if request.Rule == protocol.Close {
			limit := costs[winner] + closeCall*float64(len(ranks))
			eligible = slices.DeleteFunc(eligible, func(c int) bool { return costs[c] > limit })
			decision := gra.Decide(ranks, weights, cheapest(costs, unlike(ranks, gra.Front(ranks, eligible)), finalists))
			winner, v.Decision = decision.Winner(), &decision
		}
		v.Winners, first = append(v.Winners, winner), first+size
	}
	if request.Seed == protocol.NameObjectors {
		v.Objectors = mechanism.Objectors(request.Ballots, v.Winners[0])
	}
	return v
}

// unlike keeps one of each set of candidates that every party ranks the same.
func unlike(ranks [][]int, candidates []int) (kept []int) {
	for _, c := range candidates {
		if !slices.ContainsFunc(kept, func(k int) bool { return gra.Respects(ranks, c, k) && gra.Respects(ranks, k, c) }) {
			kept = append(kept, c)
		}
	}
	return kept
}

func cheapest(costs []float64, candidates []int, n int) []int {
	return rank.Pick(candidates, rank.Least(rank.Pick(costs, candidates), n))
}

// ballots checks that each party's message is a valid ballot of type B, or nil.
func ballots[B protocol.Message](messages []protocol.Message, check func(B) error) ([]B, error) {
	all, present := make([]B, len(messages)), false
	for p, m := range messages {
		if m == nil {
			continue
		}
		ballot, ok := m.(B)
		if !ok {
			return nil, &BallotError{Party: p, Err: fmt.Errorf("it is a %s message", m.Kind())}
		}
		if err := check(ballot); err != nil {
			return nil, &BallotError{Party: p, Err: err}
		}
		all[p], present = ballot, true
	}
	if !present {
		return nil, errors.New("there is no ballot")
	}
	return all, nil
}
