package ladder

import (
	"context"
	"math"
	"slices"

	"github.com/parley/parley/internal/search/mechanism"
	"github.com/parley/parley/protocol"
	"github.com/parley/parley/schedule"
)

// A version 2 shop has far more ways to be wasteful than a classic one: a job can be held
// back for weeks. The opening's pool is therefore a poor guide to what each party really has
// at stake, and overstates it up to thirty times. A survey measures that again. Scouts set out
// from the climb, each after its own mix of the parties, and the tally takes the spans from where they end.
// Scouts ignore limits: a party would otherwise seem to have little at stake, and so weigh more, for having one.

const (
	// scouts is enough for every party to weigh most in some mix, and leaves each a useful share of the batch.
	scouts = 16
	// surveyShare is the part of all rounds that one survey takes from the climb.
	surveyShare = 0.08
	// shortestSurvey is in rounds. Scouts that have fewer hardly leave the climb, and would find no stakes at all.
	shortestSurvey = 16
	// samplesPerScout is how many of its schedules a scout brings back, from the second half of its way.
	samplesPerScout = 8
	// A party's weight falls by scoutHalvings from the scout that favours it most to the one that favours it least.
	// It takes so many for a party whose span was underrated to be given up at all.
	scoutHalvings = 12
	// With true spans the climb can be this much hotter than a classic one, at its start and
	// at its end, and then still reorders whole jobs.
	surveyedHot, surveyedCold = 4.5 * hot, 3 * cold
)

// usualSurveys has the shares of the climb at which surveys begin: once the worst
// waste is gone, and again while the climb is still warm enough to change course.
var usualSurveys = []float64{0.06, 0.3}

// survey is the state of the surveys.
type survey struct {
	Done int // how many have ended
	// Findings has the places in the pool of all that they have found.
	Findings []int

	// These belong to the one under way.
	Scouts []chain
	Until  int // its last round
	Found  []schedule.Chromosome
}

func (c *Chair) surveyIsDue() bool {
	if c.ownTally == nil || c.plan.surveyRounds < shortestSurvey {
		return false
	}
	return c.Survey.Done < len(c.plan.surveysAt) && c.climbed() >= c.plan.surveysAt[c.Survey.Done]
}

// scout takes every scout one step, and ends the survey after its last.
func (c *Chair) scout(ctx context.Context) error {
	s := c.Survey
	if s.Scouts == nil {
		for i := range scouts {
			s.Scouts = append(s.Scouts, chain{Current: c.Chains[i%len(c.Chains)].Current})
		}
		s.Until = c.Round + c.plan.surveyRounds
	}

	count := &protocol.Count{Rule: scouting, Seed: mechanism.Seed(c.params.Seed, forWalkWeights, 1+s.Done)}
	if err := c.advance(ctx, s.Scouts, count, max(fewestNeighbours, c.params.Batch/scouts), 0); err != nil {
		return err
	}

	left := s.Until - c.Round
	sampled := c.plan.surveyRounds / 2
	if left <= 0 || left < sampled && left%(sampled/samplesPerScout) == 0 {
		s.Found = append(s.Found, currents(s.Scouts)...)
	}
	if left > 0 {
		c.Survey = s
		return nil
	}
	known := len(c.Pool)
	c.Pool = append(c.Pool, s.Found...)
	c.Survey = survey{Done: s.Done + 1, Findings: slices.Concat(s.Findings, upTo(len(c.Pool))[known:])}
	c.Trail = append(c.Trail, currents(s.Scouts)...)
	return nil
}

// scouting is the rule of a survey: each contest goes to the least sum of places, weighed by
// the contest's own mix. It is never sent, since a blind negotiation cannot afford so many verdicts.
const scouting = protocol.Close + 1

// mixedPlaces sums each candidate's places on the ladders, weighed by the mix of its contest.
func (t *Counter) mixedPlaces(request *protocol.Count, rankings []*protocol.Ranking) []float64 {
	places := make([][]float64, len(rankings))
	for p, ranking := range rankings {
		if ranking != nil && t.scales[p] != nil {
			places[p] = t.scales[p].places(ranking)
		}
	}
	var costs []float64
	for contest, size := range request.Contests {
		sums := make([]float64, size)
		for p, weight := range scoutMix(request.Seed, contest, len(rankings)) {
			for c := 0; c < size && places[p] != nil; c++ {
				sums[c] += weight * places[p][len(costs)+c]
			}
		}
		costs = append(costs, sums...)
	}
	return costs
}

// scoutMix returns a scout's weight for each party. The weights are dealt, not drawn: every
// party has each of them with one scout, so none owes its span to the luck of the draw.
func scoutMix(seed uint64, scout, parties int) []float64 {
	weights := make([]float64, parties)
	for party := range weights {
		place := mechanism.Rand(seed, party).Perm(scouts)[scout]
		weights[party] = math.Exp2(-float64(place) * scoutHalvings / scouts)
	}
	return weights
}
