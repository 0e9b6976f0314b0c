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
	// roundsPerWalkRound, up to mostWalkRounds, by when they have found the parties' ranges.
	walks                              = 16
	roundsPerWalkRound, mostWalkRounds = 10, 450

	// Loading gains more from a round than the climb does, until its releases have settled. So it takes
	// usualLoadingRounds, but at most one round in leastRoundsPerLoading, and at least one in mostRoundsPerLoading.
	usualLoadingRounds                          = 120
	leastRoundsPerLoading, mostRoundsPerLoading = 3, 12
	// A trial is a whole schedule, and costs the parties about as much as so many neighbours.
	neighboursPerTrial, mostTrials = 8, 128
	// The trials fill the pool too, so one blend in so many is enough.
	blendsSpared = 4
	// A climb on probed spans is this hot at its start and at its end: see [hot]. It then still reorders whole jobs.
	probedHot, probedCold = 1.0, 0.03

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

	probes        bool // whether they give the spans
	loadingRounds int
	trials        int // in each of those

	retryRounds int // the most that retries may add, give or take one retry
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
	if p.Anchor != nil {
		open = open.calmed(p)
	}
	if shop.Version >= 2 && !p.Blind {
		open = open.loaded(p, kept(mostTrials))
	}
	if p.Blind {
		return open.blinded()
	}
	return open
}

// loaded is the plan for a version 2 shop, where probes and loading do the work of the evolution and the walks.
func (p plan) loaded(params Params, affordableTrials int) plan {
	p.evolution.Generations = 0
	p.walkRounds = 0
	p.probes = true
	p.blends /= blendsSpared
	p.cooling = anneal.Cooling{Hot: probedHot, Cold: probedCold}
	if params.Anchor != nil {
		return p
	}
	p.loadingRounds = max(min(usualLoadingRounds, params.Rounds/leastRoundsPerLoading), params.Rounds/mostRoundsPerLoading)
	pairs := min(affordableTrials, params.Batch/neighboursPerTrial) / 2
	p.trials = 2 * max(1, pairs)
	return p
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
