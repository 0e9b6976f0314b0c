package ladder_test

import (
	"errors"
	"flag"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/parley/parley/internal/objective"
	"github.com/parley/parley/internal/search/gdoa"
	"github.com/parley/parley/internal/search/ladder"
	"github.com/parley/parley/internal/search/mechanism"
	"github.com/parley/parley/internal/search/neighbour"
	"github.com/parley/parley/internal/search/party"
	"github.com/parley/parley/internal/testing/shoptest"
	"github.com/parley/parley/internal/timing"
	"github.com/parley/parley/scenarios"
	"github.com/parley/parley/schedule"
)

var tinyShops = flag.Int("shops", 60, "how many tiny shops to set against an exhaustive search")

// leastMakespan tries every order of the operations with every choice of units. Holding
// back shortens no makespan. It is infinite if no schedule is feasible.
func leastMakespan(shop *schedule.Shop) float64 {
	rules := timing.Of(shop)
	least, placed := math.Inf(1), make([]int32, len(shop.Jobs))
	isThrough := func(job int32) bool { return rules.Jobs[job].First+placed[job] > rules.Jobs[job].Last }
	var extend func(t *timing.Timeline, left int, makespan float64)
	extend = func(t *timing.Timeline, left int, makespan float64) {
		if makespan >= least {
			return
		}
		if left == 0 && t.Overrun() == 0 {
			least = makespan
		}
		next := new(timing.Timeline)
		for j, job := range rules.Jobs {
			if isThrough(int32(j)) || slices.ContainsFunc(job.Parts, func(part int32) bool { return !isThrough(part) }) {
				continue
			}
			op := int(job.First + placed[j])
			placed[j]++
			for choice := range shop.NumChoices(op) {
				next.CopyFrom(t)
				next.Assign(op, uint16(choice))
				next.Append(op)
				extend(next, left-1, max(makespan, float64(next.Tasks[op].End+rules.Operations[op].Wait)))
			}
			placed[j]--
		}
	}
	extend(rules.NewTimeline(), shop.NumOperations(), 0)
	return least
}

// drawTiny draws a shop of 3 to 7 operations with any mix of the rules.
func drawTiny(seed uint64) *schedule.Shop {
	rng := rand.New(rand.NewPCG(seed, 0))
	for {
		shop := shoptest.Version2(rng, shoptest.Size{Jobs: 4, Operations: 3, Tight: true})
		if n := shop.NumOperations(); n >= 3 && n <= 7 && len(shop.Jobs) > 1 {
			return shop
		}
	}
}

func TestTinyShopsEndFeasibleWithTheLeastMakespan(t *testing.T) {
	t.Parallel()
	for seed := range uint64(*tinyShops) {
		shop := drawTiny(seed)
		makespan := objective.JobShop(shop, scenarios.JobShop{Objective: scenarios.Makespan})
		parties := party.Direct(shop, slices.Repeat([]objective.Func{makespan}, len(shop.Parties())), timing.Completions)
		want := leastMakespan(shop)
		out, err := mechanism.Run(t.Context(), ladder.New(shop, parties, new(ladder.Counter), ladder.Defaults(shop, seed)))
		if math.IsInf(want, 1) {
			if !errors.Is(err, neighbour.ErrDeadlines) {
				t.Errorf("shop %d has no feasible schedule, but the error is %v", seed, err)
			}
			continue
		}
		if err == nil {
			err = shop.Check(shop.Decode(out.Winner))
		}
		if err != nil {
			t.Errorf("shop %d: %v", seed, err)
		} else if got := cost(shop, makespan, out.Winner); got != want {
			t.Errorf("shop %d: the makespan is %v, want %v", seed, got, want)
		}
	}
}

func TestEveryMechanismKeepsDeadlines(t *testing.T) {
	t.Parallel()
	for seed := range uint64(*tinyShops) {
		shop := drawTiny(seed)
		if !timing.Of(shop).CanOverrun || math.IsInf(leastMakespan(shop), 1) {
			continue
		}
		// Everybody would rather be late.
		costs := slices.Repeat([]objective.Func{func(out *schedule.Outcome) float64 { return -float64(slices.Min(out.JobEnd)) }}, len(shop.Parties()))
		parties := func() mechanism.Parties { return party.Direct(shop, costs, timing.Completions) }
		evolution, blind := gdoa.Defaults(shop, seed), brief(shop, 20)
		evolution.Generations, evolution.Subpopulation, evolution.MutationRounds = 3, 5, 20
		blind.Blind = true
		for name, m := range map[string]mechanism.Mechanism{
			"gdoa":   gdoa.New(shop, parties(), evolution),
			"ladder": ladder.New(shop, parties(), new(ladder.Counter), brief(shop, 100)),
			"blind":  ladder.New(shop, parties(), &ladder.Counter{Blind: true}, blind),
		} {
			out, err := mechanism.Run(t.Context(), m)
			if err == nil {
				err = errors.Join(shop.CheckChromosome(out.Winner), shop.Check(shop.Decode(out.Winner)))
			}
			if err != nil {
				t.Errorf("shop %d, %s: %v", seed, name, err)
			}
		}
	}
}
