package neighbour

import (
	"cmp"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/parley/parley/internal/timing"
	"github.com/parley/parley/schedule"
)

// Deadlines are public, so the shop meets them by itself, and asks the parties only about schedules that do.

// ErrDeadlines is wrapped by the error that names the jobs whose deadlines no schedule was found to meet.
var ErrDeadlines = errors.New("no schedule was found that meets every deadline")

// A repair tries at most so many neighbours, and places at most so many operations in all.
const (
	// The first schedule is worth some seconds.
	thoroughTries      = 400_000
	thoroughPlacements = 400_000_000
	// restarts share that effort, since one search can be caught in a corner.
	restarts = 8

	// Any other schedule can be done without.
	briefTries      = 1_000
	briefPlacements = 2_000_000
)

func triesPerRestart(shop *schedule.Shop) int {
	return min(thoroughTries, thoroughPlacements/shop.NumOperations()) / restarts
}

// Feasible reports whether a valid chromosome meets every deadline.
func Feasible(shop *schedule.Shop, c schedule.Chromosome) bool {
	rules := timing.Of(shop)
	if !rules.CanOverrun {
		return true
	}
	t := rules.NewTimeline()
	timing.Decode(t, c.Sequence, c.Choices, c.Holds)
	return t.Overrun() == 0
}

// FirstFeasible searches hard for any schedule that meets every deadline.
func FirstFeasible(shop *schedule.Shop, rng *rand.Rand) (schedule.Chromosome, error) {
	rules := timing.Of(shop)
	tries := triesPerRestart(shop)
	if rules.Alone().Overrun() > 0 {
		tries = min(tries, briefTries) // there is none, and the search only finds the jobs to name
	}
	var best *Parent
	for range restarts {
		// Earliest deadline first, and equals in random order.
		jobs := rng.Perm(len(shop.Jobs))
		slices.SortStableFunc(jobs, func(a, b int) int { return cmp.Compare(rules.Jobs[a].Deadline, rules.Jobs[b].Deadline) })
		found := repair(shop, Dispatch(shop, jobs, rng), tries, anyOrder, rng)
		if found.timeline.Overrun() == 0 {
			return found.chromosome, nil
		}
		if best == nil || found.timeline.Overrun() < best.timeline.Overrun() {
			best = found
		}
	}
	return schedule.Chromosome{}, fmt.Errorf("%w; in the nearest, %s", ErrDeadlines, best.describeOverrun())
}

// Repair briefly searches for a schedule like c that meets every deadline. It returns c if that does.
func Repair(shop *schedule.Shop, c schedule.Chromosome, rng *rand.Rand) (_ schedule.Chromosome, ok bool) {
	if Feasible(shop, c) {
		return c, true
	}
	tries := min(briefTries, briefPlacements/shop.NumOperations())
	found := repair(shop, c, tries, anyOrder, rng)
	return found.chromosome, found.timeline.Overrun() == 0
}

// RepairThoroughly is [Repair] for a schedule that is worth a long search. It takes only the steps that are allowed.
func RepairThoroughly(shop *schedule.Shop, c schedule.Chromosome, allowed func(*timing.Timeline) bool, rng *rand.Rand) (_ schedule.Chromosome, ok bool) {
	if timing.Of(shop).Alone().Overrun() > 0 {
		return c, false
	}
	found := repair(shop, c, triesPerRestart(shop), allowed, rng)
	return found.chromosome, found.timeline.Overrun() == 0
}

func anyOrder(*timing.Timeline) bool { return true }
