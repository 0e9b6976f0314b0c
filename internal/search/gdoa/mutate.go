package gdoa

import (
	"math/rand/v2"

	"github.com/parley/parley/internal/search/neighbour"
	"github.com/parley/parley/internal/timing"
	"github.com/parley/parley/schedule"
)

// Mutate is the single swap of two genes, in place. In a flexible shop it also
// draws one operation's machine anew, and in a version 2 shop one job's hold.
func Mutate(shop *schedule.Shop, c *schedule.Chromosome, rng *rand.Rand) {
	a := rng.IntN(len(c.Sequence))
	b := rng.IntN(len(c.Sequence))
	c.Sequence[a], c.Sequence[b] = c.Sequence[b], c.Sequence[a]
	shop.PutPartsFirst(c.Sequence)
	if shop.Flexible() {
		op := rng.IntN(len(c.Choices))
		c.Choices[op] = uint16(rng.IntN(shop.NumChoices(op)))
	}
	if shop.Version >= 2 {
		mutateHold(shop, c, rng)
	}
}

// mutateHold releases a job, or moves its start either way by up to the length
// of the schedule, short moves being as likely as long ones.
func mutateHold(shop *schedule.Shop, c *schedule.Chromosome, rng *rand.Rand) {
	t := timing.Of(shop).NewTimeline()
	job := t.Jobs[rng.IntN(len(t.Jobs))]
	if rng.IntN(2) == 0 {
		setHold(c, int(job.First), 0)
		return
	}
	timing.Decode(t, c.Sequence, c.Choices, c.Holds)
	var length timing.Time
	for job := range t.Jobs {
		length = max(length, t.Completion(job))
	}
	distance := neighbour.LogUniform(rng, t.Grain, length)
	sign := timing.Time(1 - 2*rng.IntN(2))
	start := t.Tasks[job.First].Start + sign*distance
	hold := t.Rounded(max(0, min(start, t.LatestHold)))
	setHold(c, int(job.First), schedule.Time(hold))
}

// insertBlock moves the first run of the consumer's genes that is at least as
// long as the consumer has jobs before its preceding gene, in place (algorithm 5).
//
// For the consumer of jobs 1 and 4, the genes 2 5 4 1 1 4 6 become 2 4 1 1 4 5 6.
func insertBlock(shop *schedule.Shop, sequence []uint16, consumer int) {
	least := len(shop.JobsOf(consumer))
	owns := func(at int) bool { return shop.Jobs[sequence[at]].Consumer == consumer }
	// Any run that is long enough holds one of these positions.
	for probe := least - 1; probe < len(sequence); probe += least {
		if !owns(probe) {
			continue
		}
		start := probe
		for start > 0 && owns(start-1) {
			start--
		}
		end := probe + 1
		for end < len(sequence) && owns(end) {
			end++
		}
		if end-start >= least && start > 0 {
			preceding := sequence[start-1]
			copy(sequence[start-1:], sequence[start:end])
			sequence[end-1] = preceding
			shop.PutPartsFirst(sequence)
			return
		}
		probe = end - 1
	}
}
