package tabu

import (
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/parley/parley/internal/testing/shoptest"
	"github.com/parley/parley/internal/timing"
	"github.com/parley/parley/schedule"
)

func decode(shop *schedule.Shop, c schedule.Chromosome) (*timing.Timeline, []uint16) {
	t := timing.Of(shop).NewTimeline()
	return t, timing.Decode(t, c.Sequence, c.Choices, c.Holds)
}

// After any number of moves, the graph's own bookkeeping must be what a decode from scratch gives.
func TestTheGraphAgreesWithTheRuleOfTheShop(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		drawn, rng := shoptest.Version1(t)
		p := drawn.Problem
		p.Downtime = nil
		for _, job := range p.Jobs {
			for i := range job.Operations {
				job.Operations[i] = job.Operations[i][:1]
			}
		}
		shop := shoptest.Must(p)
		timeline, order := decode(shop, shop.RandomChromosome(rng))
		s := search{graph: newGraph(timeline, order), rng: rng, tenure: leastTenure}
		for s.step = 1; s.step < 40 && s.advance(); s.step++ {
			var c schedule.Chromosome
			for _, op := range s.order {
				c.Sequence = append(c.Sequence, uint16(shop.JobOf(int(op))))
			}
			timeline, order = decode(shop, c)
			anew := newGraph(timeline, order)
			if !slices.Equal(anew.order, s.order) || !slices.Equal(anew.nodes[:s.none], s.nodes[:s.none]) {
				t.Fatalf("after %d moves the graph is\n%v\nand not\n%v", s.step, s.nodes, anew.nodes)
			}
			if want := slices.Max(shop.Outcome(shop.Decode(c)).JobEnd); s.makespan != timing.Time(want) {
				t.Fatalf("the makespan is %d, want %d", s.makespan, want)
			}
		}
	})
}

// With many more jobs than machines, the busiest machine's work is nearly always the least makespan.
func TestTheSearchComesCloseToTheBottlenecksWork(t *testing.T) {
	for seed := range uint64(5) {
		shop := shoptest.Classic(30, 6, 1, seed)
		rng := rand.New(rand.NewPCG(seed, 0))
		timeline, order := decode(shop, shop.RandomChromosome(rng))
		var c schedule.Chromosome
		for _, op := range Shorten(timeline, order, 5000, rng) {
			c.Sequence = append(c.Sequence, uint16(shop.JobOf(int(op))))
		}
		out := shop.Outcome(shop.Decode(c))
		makespan := slices.Max(out.JobEnd)
		bound := slices.Max(out.MachineBusy)
		if float64(makespan) > 1.02*float64(bound) {
			t.Errorf("seed %d: the makespan is %d, and the bottleneck's work %d", seed, makespan, bound)
		}
	}
}
