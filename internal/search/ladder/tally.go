package ladder

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/parley/parley/internal/search/gra"
	"github.com/parley/parley/internal/search/mechanism"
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
	// costs has what a climb makes of each candidate.
	costs []float64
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
	// For each party that it takes below the floor, a candidate pays floorToll,
	// and floorSlope times the distance. That is at floorTemperature; the charge
	// grows as the climb cools, so that it may stray at first but not at last.
	floorToll, floorSlope, floorTemperature = 0.02, 3, 0.02
	// coldestForFloor keeps that charge finite in a count that has no temperature.
	coldestForFloor = 0.001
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
	return t.calibrate(request, nil)
}

// calibrate takes the spans from the probes, which are places in the pool, if there are any.
func (t *Counter) calibrate(request *protocol.Calibrate, probes []int) error {
	if request.Pool < 1 || request.Rungs < 2 {
		return errors.New("a ladder needs a pool, and two rungs")
	}
	nominations, err := ballots(request.Ballots, func(n *protocol.Nomination) error { return n.Check(request.Pool, request.Rungs) })
	if err != nil {
		return err
	}
	t.pool = request.Pool
	t.scales = newScales(nominations, probes, request.Pool, request.Rungs)
	return nil
}

// Count picks each contest's winner.
func (t *Counter) Count(_ context.Context, request *protocol.Count) (Verdict, error) {
	if len(request.Contests) == 0 || slices.Min(request.Contests) < 1 {
		return Verdict{}, errors.New("a contest has no candidate")
	}
	candidates := request.Candidates()
	onLadders := request.Rule != protocol.Walk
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
	costs := t.costs(request, rankings, weights)
	for c, toll := range request.Tolls {
		costs[c] += float64(toll.Share() * float64(len(rankings)))
	}
	chargeForMisses(costs, request, rankings)
	if request.Rule == protocol.Climb {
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
	strictness := floorTemperature / max(request.Temperature.Share(), coldestForFloor)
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

// ballots checks that each party's message is a valid ballot of type B, or nil.
func ballots[B protocol.Message](messages []protocol.Message, check func(B) error) ([]B, error) {
	all := make([]B, len(messages))
	present := false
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
		all[p] = ballot
		present = true
	}
	if !present {
		return nil, errors.New("there is no ballot")
	}
	return all, nil
}
