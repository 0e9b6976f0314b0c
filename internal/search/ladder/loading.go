package ladder

import (
	"context"
	"math"
	"slices"

	"github.com/parley/parley/internal/search/anneal"
	"github.com/parley/parley/internal/search/mechanism"
	"github.com/parley/parley/internal/search/neighbour"
	"github.com/parley/parley/internal/search/rank"
	"github.com/parley/parley/internal/timing"
	"github.com/parley/parley/protocol"
	"github.com/parley/parley/schedule"
)

// A climb moves a few jobs in a round, and would take most of its rounds to put those of a large shop in order.
// So a version 2 shop first seeks a release time for every job at once. Each trial scatters all the releases,
// and loads the jobs in that order. Then the releases move towards those of the better trials.
//
// This is an evolution strategy with mirrored samples and weights by rank, as in Salimans, Ho, Chen, Sidor
// and Sutskever, "Evolution Strategies as a Scalable Alternative to Reinforcement Learning".

// Releases and their scatter are shares of the time that the shop takes for all its work.
const (
	// firstRelease leaves a job room to go either way.
	firstRelease = 0.3
	// The scatter reaches so far either way: at first across most of the plan, and at last past a few jobs.
	widestScatter, narrowestScatter = 0.35, 0.05
	// stride is the step of a release in one round, over its scatter, when the ranking says nothing of that job.
	stride = 0.3
	// The trials soon pass the ladders' best rungs, so these are built again every few rounds, with so many of the trials.
	roundsPerLadder, trialsPerLadder = 10, 16
)

// trial is one loading of the shop.
type trial struct {
	offsets    []float64 // by job: from its release
	chromosome schedule.Chromosome
	overrun    timing.Time
}

func (c *Chair) isLoading() bool { return c.Round < c.plan.loadingRounds }

// load runs one round of trials. The best so far leads, and every chain will start from it.
func (c *Chair) load(ctx context.Context) error {
	if c.Releases == nil {
		c.Releases = slices.Repeat([]float64{firstRelease}, len(c.shop.Jobs))
	}
	trials := c.drawTrials()
	asked := []schedule.Chromosome{c.Leader}
	for _, t := range trials {
		if t.overrun == 0 {
			asked = append(asked, t.chromosome)
		}
	}
	verdict, err := c.compare(ctx, protocol.Climb, 0, asked)
	if err != nil {
		return err
	}

	c.follow(trials, verdict.costs[1:])
	c.Leader = asked[verdict.Winners[0]]
	for i := range c.Chains {
		c.Chains[i] = chain{Current: c.Leader}
	}
	c.Round++
	c.Reviewed = c.Round
	if (c.plan.loadingRounds-c.Round)%roundsPerLadder == 0 {
		c.Pool = append(c.Pool, asked[1:min(len(asked), 1+trialsPerLadder)]...)
		c.Pool, c.Probes = c.withProbes(c.Pool, c.Leader)
		c.History = append(c.History, mechanism.Milestone{Round: c.Round - c.Skipped, Leader: c.Leader})
	}
	return nil
}

// drawTrials returns pairs, whose offsets are each other's opposites.
func (c *Chair) drawTrials() []trial {
	done := float64(c.Round) / float64(c.plan.loadingRounds)
	scatter := anneal.Cooling{Hot: widestScatter, Cold: narrowestScatter}.At(done)
	now, length := c.workingSpan()
	trials := make([]trial, c.plan.trials)
	c.proposer.inParallel(len(trials), 1, func(w *worker, i int) {
		pair := i / 2
		side := float64(1 - 2*(i%2))
		w.source.Seed(mechanism.Seed(c.params.Seed, forReleases, c.Round, pair), c.params.Seed)
		t := &trials[i]
		t.offsets = make([]float64, len(c.Releases))
		releases := make([]timing.Time, len(c.Releases))
		for job, release := range c.Releases {
			t.offsets[job] = float64(side * scatter * (2*w.rng.Float64() - 1))
			releases[job] = now + timing.Time((release+t.offsets[job])*float64(length))
		}
		t.chromosome, t.overrun = w.loaderOf(c.shop).Load(releases, w.rng)
	})
	return trials
}

// workingSpan returns when the shop's work can begin, and about how long it takes if no job is held back.
// It goes by the median job, since one that is released next year says nothing of the others.
func (c *Chair) workingSpan() (now, length timing.Time) {
	if past := timing.Of(c.shop).Past; past != nil {
		now = past.Now
	}
	if c.spanLength == 0 {
		atOnce, _ := neighbour.NewLoader(c.shop).Load(make([]timing.Time, len(c.shop.Jobs)), mechanism.Rand(c.params.Seed))
		ends := c.shop.Outcome(c.shop.Decode(atOnce)).JobEnd
		slices.Sort(ends)
		median := timing.Time(ends[len(ends)/2]) - now
		last := timing.Time(ends[len(ends)-1]) - now
		c.spanLength = max(1, min(2*median, last))
	}
	return now, c.spanLength
}

// follow moves the releases towards the better trials, and away from the worse. It takes the costs of
// those that keep the deadlines. The others come after them, by how far they miss.
func (c *Chair) follow(trials []trial, feasibleCosts []float64) {
	costs := make([]float64, len(trials))
	for i, t := range trials {
		if t.overrun > 0 {
			costs[i] = 2 * barred * float64(t.overrun)
			continue
		}
		costs[i] = feasibleCosts[0]
		feasibleCosts = feasibleCosts[1:]
	}
	for i, weight := range pulls(rank.Of(costs)) {
		for job, offset := range trials[i].offsets {
			c.Releases[job] += float64(stride * weight * offset)
		}
	}
}

// pulls turns ranks into weights whose sum is 0, and whose squares add up to 1 unless all are equal.
// The ranks 1, 2 and 3 give 0.71, 0 and -0.71.
func pulls(ranks []int) []float64 {
	sum := 0
	for _, r := range ranks {
		sum += r
	}
	weights := make([]float64, len(ranks))
	squares := 0.0
	for i, r := range ranks {
		weights[i] = float64(sum - r*len(ranks))
		squares += float64(weights[i] * weights[i])
	}
	for i := range weights {
		weights[i] /= max(1, math.Sqrt(squares))
	}
	return weights
}
