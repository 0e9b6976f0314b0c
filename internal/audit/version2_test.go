package audit

import (
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/parley/parley/internal/objective"
	"github.com/parley/parley/internal/objective/catalogue"
	"github.com/parley/parley/internal/search/batch"
	"github.com/parley/parley/internal/search/mechanism"
	"github.com/parley/parley/internal/testing/shoptest"
	"github.com/parley/parley/scenarios"
	"github.com/parley/parley/schedule"
)

// The audit's terms are built from an objective's traits, not from its formula.
// An entry of the catalogue that they cannot express fails here.
func TestTheTermsOfEveryObjectiveAddUpToItsCost(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		rng := mechanism.Rand(rapid.Uint64().Draw(t, "seed"))
		drawn := shoptest.Version2(rng, shoptest.Size{Jobs: 6, Operations: 4})
		s := must(scenarios.Generate(drawn.Problem, 1, rng.Uint64(), scenarios.GenerateOptions{
			Objective:     rapid.SampledFrom(catalogue.Names[scenarios.Objective](catalogue.OfConsumers())).Draw(t, "objective"),
			ShopObjective: rapid.SampledFrom(catalogue.Names[scenarios.Objective](catalogue.OfShop())).Draw(t, "the shop's"),
		}))
		for i := range s.Consumers[0].Jobs {
			s.Consumers[0].Jobs[i].EarlyWeight = float64(rng.IntN(3))
			s.Consumers[0].Jobs[i].Window = float64(rng.IntN(5))
		}
		l := newLayout(s.Shop)
		two := []schedule.Chromosome{shoptest.Chromosome(s.Shop, rng), shoptest.Chromosome(s.Shop, rng)}
		var rows []row
		batch.NewDecoder(s.Shop, l.reads()).Chromosomes(two, func(out *schedule.Outcome) { rows = append(rows, l.measure(out)) })
		var pair sample
		pair.add(rows, []float64{0, 0}, 0, upTo(l.width()))
		for party, th := range []*theory{consumerTheory(l, 0, s.Consumers[0]), shopTheory(l, s.JobShop)} {
			cost := func(c schedule.Chromosome) float64 { return objective.All(s)[party](s.Shop.Outcome(s.Shop.Decode(c))) }
			if got, want := pair.plus(pair.offset, 1, th.terms...)[1], cost(two[1])-cost(two[0]); math.Abs(got-want) > 1e-6 {
				t.Fatalf("%s: the terms differ by %v between two schedules, and the costs by %v", th.kind.Name, got, want)
			}
		}
	})
}

// laterKinds has a version 2 shop with a part, and a consumer of each of the objectives.
func laterKinds(aims ...scenarios.Mix) *scenarios.Scenario {
	p := shoptest.Classic(3*len(aims)+1, 3, len(aims), 1).Problem
	p.Version = 2
	p.Jobs[len(aims)].After = []int{0}
	s := &scenarios.Scenario{Shop: shoptest.Must(p), JobShop: scenarios.JobShop{Objective: scenarios.FlowTime}}
	for c, mix := range aims {
		consumer := scenarios.Consumer{Name: p.Consumers[c], Objective: mix[0].Objective}
		if len(mix) > 1 {
			consumer.Objective = scenarios.Mixed
			consumer.Mix = mix
		}
		for i, job := range slices.DeleteFunc(slices.Clone(s.Shop.JobsOf(c)), s.Shop.IsPart) {
			terms := scenarios.JobTerms{Job: job, Weight: float64(2 + i), Due: float64(400 + 70*i + 10*c), HasDue: true}
			if consumer.Objective == scenarios.JustInTime {
				terms.EarlyWeight = 1
				terms.Window = 50
			}
			consumer.Jobs = append(consumer.Jobs, terms)
		}
		s.Consumers = append(s.Consumers, consumer)
	}
	return s
}

func only(o scenarios.Objective) scenarios.Mix { return scenarios.Mix{{Objective: o, Weight: 1}} }

func TestRankingsGiveTheLaterObjectivesAway(t *testing.T) {
	t.Parallel()
	mix := scenarios.Mix{{Objective: scenarios.WeightedTardiness, Weight: 1}, {Objective: scenarios.LateJobs, Weight: 100}}
	s := laterKinds(only(scenarios.JustInTime), only(scenarios.LateJobs), only(scenarios.MaximumTardiness), mix)
	v := record(t.TempDir(), s, params(100, false))
	report := must(Run(t.Context(), Request{Dirs: []string{v.shop}, Truth: v.scenario}))
	score := report.Score
	if score.Objectives.Of != 4 || score.Objectives.Audit != 4 || score.Objectives.Guess != 0 || score.DueDates.Of != 12 || score.DueDates.Audit < 10 || score.WindowStarts.Audit < 2 {
		t.Errorf("the score is %+v", *score)
	}
	if part := report.Parties[0].Estimate.Items[0]; part != (Item{Name: "j0"}) {
		t.Errorf("a part that costs nothing is estimated as %+v", part)
	}
}

func TestAnObjectiveThatNothingFitsIsCalledUnknown(t *testing.T) {
	t.Parallel()
	s := laterKinds(only(scenarios.WeightedTardiness), only(scenarios.WeightedTardiness))
	jobs := s.Shop.JobsOf(0)
	together := func(out *schedule.Outcome) float64 {
		return math.Abs(float64(out.JobEnd[jobs[1]] - out.JobEnd[jobs[2]]))
	}
	v := recordWith(t.TempDir(), s, params(40, false), together)
	report := must(Run(t.Context(), Request{Dirs: []string{v.shop}, Truth: v.scenario}))
	var text strings.Builder
	check(report.Print(&text))
	if custom := report.Parties[0]; custom.Estimate.Objective != Unknown || custom.Score.Objectives.Audit != 0 || !strings.Contains(text.String(), "The nearest is ") {
		t.Errorf("the custom objective passes for a known one:\n%s", &text)
	}
	if plain := report.Parties[1].Estimate; plain.Objective != scenarios.WeightedTardiness || plain.Misfit != nil {
		t.Errorf("the other consumer's is %+v", plain)
	}
}

func TestWinnersShowWhatTheShopWants(t *testing.T) {
	t.Parallel()
	s := laterKinds(only(scenarios.WeightedTardiness), only(scenarios.JustInTime))
	v := record(t.TempDir(), s, params(300, false))
	parties := must(Run(t.Context(), Request{Dirs: []string{v.consumer}})).Parties
	if rival, shop := parties[1].Estimate.Objective, parties[2].Estimate.Objective; rival != scenarios.JustInTime || shop != scenarios.FlowTime {
		t.Errorf("the rival seems to want %s, and the shop %s", rival, shop)
	}
}

func TestALimitDoesNotHideTheTermsBehindIt(t *testing.T) {
	t.Parallel()
	s := laterKinds(only(scenarios.WeightedTardiness), only(scenarios.WeightedTardiness))
	s.Consumers[0].Jobs[0].Latest, s.Consumers[0].Jobs[0].HasLatest = 300, true
	v := record(t.TempDir(), s, params(100, false))
	if limited := must(Run(t.Context(), Request{Dirs: []string{v.shop}, Truth: v.scenario})).Parties[0]; limited.Score.Objectives.Audit != 1 {
		t.Errorf("it seems to want %+v", limited.Estimate)
	}
}
