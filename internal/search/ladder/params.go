package ladder

import (
	"github.com/parley/parley/internal/search/calm"
	"github.com/parley/parley/internal/search/gdoa"
	"github.com/parley/parley/schedule"
)

// Params tune a negotiation. More rounds or larger batches take longer, and do better.
type Params struct {
	Seed uint64
	// Rounds counts the walks' rounds and the climb's together; at least 1.
	// Each is one round trip to the consumers.
	Rounds int
	// Batch is the number of neighbours drawn in a round; at least 1.
	// Those that repeat another are not sent.
	Batch int
	// Rungs is the number of rungs on a ladder; at least 2.
	Rungs int
	// Blind leaves out whatever would show the shop one party's own preference.
	Blind bool
	// Discreet leaves out GDOA's evolution, for which consumers need the whole problem.
	Discreet bool
	// Floor, if set, is a schedule under which no party may be better off than under the winner.
	Floor *schedule.Chromosome
	// FloorGDOA, if set, makes the floor what GDOA chooses with these parameters.
	FloorGDOA *gdoa.Params
	// Anchor, if set, is the agreement that a renegotiation starts from and stays near. See [Params.Anchored].
	Anchor *calm.Anchor
}

const (
	// A round costs each party a message whatever it holds, so with many parties fewer and
	// fuller rounds give more for the time. The defaults follow the consumers between these numbers.
	smallCrowd, largeCrowd = 8, 16
	// The rounds fall from the first of these to the second as the crowd grows.
	smallCrowdRounds, largeCrowdRounds = 1500, 1000
	// The batch rises likewise.
	smallCrowdBatch, largeCrowdBatch = 400, 1200
	// A small classic shop has deep corners, and its rounds are quick. Between these numbers of operations
	// it gets more rounds, as many as take the time of the usual ones at the larger number.
	stretchedFrom, stretchedUntil = 80, 300
	// A tiny shop has few schedules, and its rounds and batch go by its operations instead.
	fewestRounds, roundsPerOperation = 20, 15
	leastBatch, batchPerOperation    = 16, 4
	// In a version 2 shop even one job can be held back until any time. This many rounds
	// find a due date that lies 10,000 times as far ahead as all the work is long.
	fewestRoundsWithHolds = 300
	// roundWork is the most operations that all parties together place in one round of a version 2
	// shop, whose rules make that the main cost. It keeps two cores busy for about a minute in all.
	roundWork = 20_000_000
	// A larger shop takes longer instead, since a smaller batch would hardly move it.
	leastAffordableBatch = 128
	// defaultRungs is fine enough, since rank order splits each gap further.
	defaultRungs = 512
)

// Defaults returns parameters that follow the size of the shop.
func Defaults(shop *schedule.Shop, seed uint64) Params {
	operations := shop.NumOperations()
	rounds := byCrowd(shop, smallCrowdRounds, largeCrowdRounds)
	rounds = min(rounds, max(fewestRounds, operations*min(operations, roundsPerOperation)))
	if shop.Version < 2 && !shop.Flexible() && operations >= stretchedFrom {
		rounds = max(rounds, rounds*stretchedUntil/operations)
	}

	if shop.Version >= 2 {
		rounds = max(rounds, fewestRoundsWithHolds)
	}
	return Params{Seed: seed, Rounds: rounds, Batch: batchOf(shop, largeCrowdBatch), Rungs: defaultRungs}
}

// batchOf takes the batch that a large crowd would get in a large classic shop.
func batchOf(shop *schedule.Shop, fullest int) int {
	operations := shop.NumOperations()
	batch := min(byCrowd(shop, smallCrowdBatch, fullest), max(leastBatch, batchPerOperation*operations))
	if shop.Version >= 2 {
		affordable := roundWork / (operations * len(shop.Parties()))
		batch = min(batch, max(leastAffordableBatch, affordable))
	}
	return batch
}

// byCrowd goes evenly from one value for a small crowd to another for a large one.
func byCrowd(shop *schedule.Shop, forSmall, forLarge int) int {
	crowd := min(largeCrowd, max(smallCrowd, len(shop.Consumers)))
	return forSmall + (crowd-smallCrowd)*(forLarge-forSmall)/(largeCrowd-smallCrowd)
}

func ceilDiv(a, b int) int { return (a + b - 1) / b }
