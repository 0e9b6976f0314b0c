package ladder_test

import (
	"flag"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/parley/parley/internal/objective"
	"github.com/parley/parley/internal/search/gdoa"
	"github.com/parley/parley/internal/search/ladder"
	"github.com/parley/parley/internal/search/mechanism"
	"github.com/parley/parley/internal/search/party"
	"github.com/parley/parley/internal/testing/shoptest"
	"github.com/parley/parley/internal/timing"
	"github.com/parley/parley/scenarios"
	"github.com/parley/parley/schedule"
)

var (
	limitedShops = flag.Int("limited", 80, "how many tiny shops to negotiate within limits")
	firstLimited = flag.Uint64("first", 0, "the seed of the first of those")
)

// drawLimited draws a tiny scenario whose limits leave next to no room. They are taken from
// one good schedule, so an exhaustive search would find at least that one within them all.
func drawLimited(t *testing.T, seed uint64) *scenarios.Scenario {
	rng := rand.New(rand.NewPCG(seed, 1))
	shop := shoptest.Classic(3+rng.IntN(2), 2+rng.IntN(2), 2, seed)
	if seed%2 == 1 {
		for shop = nil; shop == nil || len(shop.Jobs) < 3 || shop.NumOperations() > 9; {
			shop = shoptest.Version2(rng, shoptest.Size{Jobs: 4, Operations: 3})
		}
	}
	s, err := scenarios.Generate(shop.Problem, 2+rng.IntN(2), seed, scenarios.GenerateOptions{})
	if err != nil {
		t.Fatal(err)
	}
	costs := objective.All(s)
	weights := make([]float64, len(costs))
	for p := range weights {
		weights[p] = math.Exp(3 * rng.NormFloat64())
	}
	var witness *schedule.Outcome
	least := math.Inf(1)
	for range 300 {
		out := s.Shop.Outcome(s.Shop.Decode(s.Shop.RandomChromosome(rng)))
		sum := 0.0
		for p, cost := range costs {
			sum += weights[p] * cost(out)
		}
		if sum < least {
			witness, least = out, sum
		}
	}

	for c := range s.Consumers {
		terms := &s.Consumers[c]
		terms.MaxCost, terms.HasMaxCost = costs[c](witness), rng.IntN(3) > 0
		for j := range terms.Jobs {
			job := &terms.Jobs[j]
			job.Latest, job.HasLatest = s.Shop.Clock.Units(witness.JobEnd[job.Job]), rng.IntN(2) == 0
		}
	}
	s.JobShop.MaxCost, s.JobShop.HasMaxCost = costs[len(s.Consumers)](witness), rng.IntN(2) == 0
	return s
}

func limitedParties(s *scenarios.Scenario) mechanism.Parties {
	return party.DirectJudging(s.Shop, objective.Judges(s), objective.Reads(s.JobShop))
}

// objectors returns who would not sign, by the parties' own judgement.
func objectors(t *testing.T, s *scenarios.Scenario, winner schedule.Chromosome) (parties []int) {
	for p, judge := range objective.Judges(s) {
		a, err := objective.AppraiseOne(judge, s.Shop.Outcome(s.Shop.Decode(winner)))
		if err != nil {
			t.Fatal(err)
		}
		if !a.Acceptable() {
			parties = append(parties, p)
		}
	}
	return parties
}

func TestTinyShopsEndWithinEveryonesLimits(t *testing.T) {
	for _, mode := range []string{"open", "blind"} {
		t.Run(mode, func(t *testing.T) {
			t.Parallel()
			var missed []uint64
			for seed := *firstLimited; seed < *firstLimited+uint64(*limitedShops); seed++ {
				s := drawLimited(t, seed)
				params := ladder.Defaults(s.Shop, 1)
				if mode == "blind" {
					params = ladder.BlindDefaults(s.Shop, 1)
				}
				out, err := mechanism.Run(t.Context(), ladder.New(s.Shop, limitedParties(s), &ladder.Counter{Blind: params.Blind}, params))
				if err != nil {
					t.Fatal(err)
				}
				if want := objectors(t, s, out.Winner); !slices.Equal(out.Objectors, want) {
					t.Errorf("shop %d: the objectors are %v, want %v", seed, out.Objectors, want)
				}
				if out.Objectors != nil {
					missed = append(missed, seed)
				}
			}
			if t.Logf("missed %v", missed); len(missed)*50 > *limitedShops {
				t.Errorf("%d of %d end past a limit", len(missed), *limitedShops)
			}
		})
	}
}

func TestEveryMechanismNamesWhoseLimitCannotBeMet(t *testing.T) {
	t.Parallel()
	s := drawLimited(t, 2)
	s.Consumers[1].Jobs[0].Latest, s.Consumers[1].Jobs[0].HasLatest = 0, true
	evolution := gdoa.Defaults(s.Shop, 1)
	evolution.Generations = 3
	for name, m := range map[string]mechanism.Mechanism{
		"gdoa":   gdoa.New(s.Shop, limitedParties(s), evolution),
		"ladder": ladder.New(s.Shop, limitedParties(s), new(ladder.Counter), ladder.Defaults(s.Shop, 1)),
		"blind":  ladder.New(s.Shop, limitedParties(s), &ladder.Counter{Blind: true}, ladder.BlindDefaults(s.Shop, 1)),
	} {
		out, err := mechanism.Run(t.Context(), m)
		if err != nil {
			t.Fatal(err)
		}
		if want := objectors(t, s, out.Winner); !slices.Contains(want, 1) || !slices.Equal(out.Objectors, want) {
			t.Errorf("%s: the objectors are %v, want %v", name, out.Objectors, want)
		}
	}
}

func TestALimitThatIsNeverMetWithChangesNothing(t *testing.T) {
	t.Parallel()
	s, err := scenarios.Generate(shoptest.Classic(8, 4, 3, 1).Problem, 3, 1, scenarios.GenerateOptions{})
	if err != nil {
		t.Fatal(err)
	}
	want := run(t, s.Shop, party.Direct(s.Shop, objective.All(s), timing.Loads), brief(s.Shop, 200)).Winner
	s.Consumers[0].MaxCost, s.Consumers[0].HasMaxCost = 1e9, true
	if got := run(t, s.Shop, limitedParties(s), brief(s.Shop, 200)).Winner; !got.Equal(want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
