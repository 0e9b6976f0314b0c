package ladder

import (
	"github.com/parley/parley/internal/search/anneal"
	"github.com/parley/parley/internal/search/gdoa"
	"github.com/parley/parley/schedule"
)

const (
	// The evolution only seeds the pool. It has a generation for every so many rounds,
	// up to mostGenerations, and the consumers share one small population.
	roundsPerGeneration, mostGenerations = 100, 3
	population                           = 64

	// walks is enough for every party to weigh much in some mix. They take one round in
	// roundsPerWalkRound, up to mostWalkRounds: they only have to find the parties' ranges.
	walks                              = 16
	roundsPerWalkRound, mostWalkRounds = 10, 100

	// The chains of a climb have together at most so many operations. A small shop has deep corners, which one chain seldom leaves.
	chainedOperations = 2400
	// leastChainBatch is the fewest neighbours from which a chain can usually take a step.
	leastChainBatch = 16

	// The ladders are built about so many times, but not again within shortestEpoch rounds, since it takes round trips.
	epochs, shortestEpoch = 24, 10

	// These bound the schedules that are kept: the opening's blends, the trail, and an epoch's additions to the pool.
	mostBlends, longestTrail, mostAdditions = 768, 1024, 48
	// Memory goes by genes, so a shop of more than roomyOperations keeps fewer, down to one in leanest.
	roomyOperations, leanest = 2000, 8
	// A tiny shop has few schedules, and keeps at most so many for each operation.
	keptPerOperation = 8
)

// plan divides the rounds and the batch among the stages.
type plan struct {
	evolution  gdoa.Params
	walks      int
	walkRounds int
	blends     int
	chains     int // at the start of the climb
	epoch      int // rounds between two buildings of the ladders
	trail      int // the most schedules that wait to be compared with the leader
	additions  int // to the pool in an epoch
	cooling    anneal.Cooling

	// surveysAt has the shares of the climb at which surveys begin.
	surveysAt    []float64
	surveyRounds int // the length of each survey, or 0 if there is none
	retryRounds  int // the most that retries may add, give or take one retry
}

func newPlan(shop *schedule.Shop, p Params) plan {
	operations := shop.NumOperations()
	kept := func(most int) int {
		affordable := max(most/leanest, most*roomyOperations/operations)
		return min(most, affordable, keptPerOperation*operations)
	}
	open := plan{
		evolution:  openingEvolution(shop, p),
		walks:      walks,
		walkRounds: min(mostWalkRounds, p.Rounds/roundsPerWalkRound),
		blends:     kept(mostBlends),
		chains:     max(1, min(chainedOperations/operations, p.Batch/leastChainBatch)),
		epoch:      max(shortestEpoch, p.Rounds/epochs),
		trail:      kept(longestTrail),
		additions:  kept(mostAdditions),
		cooling:    anneal.Cooling{Hot: hot, Cold: cold},

		retryRounds: max(p.Rounds, min(mostTinyRetryRounds, retryWork/operations)),
	}
	if shop.Version >= 2 {
		open.surveysAt = usualSurveys
		open.surveyRounds = int(surveyShare * float64(p.Rounds))
	}
	if p.Anchor != nil {
		open = open.calmed(p)
	}
	if open.surveyRounds >= shortestSurvey {
		open.cooling = anneal.Cooling{Hot: surveyedHot, Cold: surveyedCold}
	}
	if p.Blind {
		return open.blinded()
	}
	return open
}

func openingEvolution(shop *schedule.Shop, p Params) gdoa.Params {
	evolution := gdoa.Defaults(shop, p.Seed)
	evolution.ByRank = true
	evolution.Generations = min(mostGenerations, p.Rounds/roundsPerGeneration)
	if p.Discreet {
		evolution.Generations = 0
	}
	evolution.Subpopulation = max(2, population/len(shop.Consumers))
	evolution.MutationRounds = 2 * evolution.Subpopulation
	return evolution
}
