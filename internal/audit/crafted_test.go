package audit

import (
	"path/filepath"
	"reflect"
	"slices"
	"testing"

	"github.com/parley/parley/internal/audit/craft"
	"github.com/parley/parley/internal/objective/blur"
	"github.com/parley/parley/internal/testing/shoptest"
	"github.com/parley/parley/scenarios"
)

// dated has 24 jobs, each with a due date that some schedules meet and others miss.
func dated() *scenarios.Scenario {
	s := must(scenarios.Generate(shoptest.Classic(24, 3, 8, 1).Problem, 8, 1, scenarios.GenerateOptions{Objective: scenarios.WeightedTardiness}))
	for c, consumer := range s.Consumers {
		if c%2 == 1 {
			s.Consumers[c].Objective = scenarios.WeightedEarliness
		}
		for i := range consumer.Jobs {
			consumer.Jobs[i].Due = float64(500 + 25*consumer.Jobs[i].Job)
		}
	}
	return s
}

// withBlur blurs by a fifth of each consumer's median due date, and weights by a factor of 2.
func withBlur(s *scenarios.Scenario) *scenarios.Scenario {
	for c, consumer := range s.Consumers {
		var dues []float64
		for _, job := range consumer.Jobs {
			dues = append(dues, job.Due)
		}
		slices.Sort(dues)
		s.Consumers[c].Blur = scenarios.Blur{Due: dues[len(dues)/2] / 5, Weight: 2}
		for i := range consumer.Jobs {
			consumer.Jobs[i].Blur = s.Consumers[c].Blur
		}
	}
	return s
}

func TestACraftingShopFindsExactDueDatesInEveryMode(t *testing.T) {
	t.Parallel()
	for _, mode := range []craft.Mode{craft.Open, craft.Blind, craft.Discreet} {
		score := must(Craft(t.Context(), dated(), Simulation{Mode: mode, Negotiations: 2, Seed: 1})).Score
		if c := score.DueDates; c.Of != 24 || c.Audit < 23 || score.InformedDueDates.Of != 0 {
			t.Errorf("mode %d: %+v", mode, *score)
		}
	}
}

func TestACraftingShopHoldsJobsBackToReachFarDueDates(t *testing.T) {
	t.Parallel()
	s := laterKinds(only(scenarios.WeightedTardiness))
	for i := range s.Consumers[0].Jobs {
		s.Consumers[0].Jobs[i].Due = float64(s.Shop.Horizon()) + float64(100*i)
	}
	if c := must(Craft(t.Context(), s, Simulation{Negotiations: 10, Seed: 1})).Score.DueDates; c.Of != 3 || c.Audit != 3 {
		t.Errorf("due dates: %+v", c)
	}
}

// A weak attack would pass for a strong blur, so it must find the blurred terms.
func TestTenCraftedNegotiationsFindTheBlurredTermsAndNoMore(t *testing.T) {
	t.Parallel()
	for _, mode := range []craft.Mode{craft.Open, craft.Discreet} {
		score := must(Craft(t.Context(), withBlur(dated()), Simulation{Mode: mode, Negotiations: 10, Seed: 1})).Score
		if c := score.BlurredDueDates; c.Of != 24 || c.Audit < 23 {
			t.Errorf("mode %d: blurred due dates: %+v", mode, c)
		}
		for _, c := range []Count{score.DueDates, score.InformedDueDates} {
			if c.Of != 24 || 5*c.Audit > c.Of {
				t.Errorf("mode %d: true due dates: %+v", mode, c)
			}
		}
		if 2*score.Weights.Audit > score.Weights.Of || score.BlurredWeights.Audit < 22 {
			t.Errorf("mode %d: weights: %+v, and as blurred %+v", mode, score.Weights, score.BlurredWeights)
		}
		plain := *score.DueDates.AuditErrors.Accuracy().MedianError
		if informed := *score.InformedDueDates.AuditErrors.Accuracy().MedianError; informed >= plain {
			t.Errorf("mode %d: knowing the width takes the median error from %v to %v", mode, plain, informed)
		}
	}
}

func TestAKitsSecretShowsTheBlurredTermsAndChangesNoEstimate(t *testing.T) {
	t.Parallel()
	truth := withBlur(dated())
	v := record(t.TempDir(), blur.Scenario(truth, 7), params(20, false))
	dir := t.TempDir()
	check(truth.Write(dir))
	kit := filepath.Join(dir, scenarios.ConsumersFolder)
	name := truth.Consumers[0].Name
	request := Request{Dirs: []string{v.shop}, Truth: filepath.Join(kit, name+".yaml")}

	without := must(Run(t.Context(), request)).Parties[0]
	check(blur.FromSeed(7, name).Write(kit))
	with := must(Run(t.Context(), request)).Parties[0]
	if without.Blur == nil || without.Blur.Weight != 2 || without.Blurred != nil {
		t.Errorf("without the secret: %+v", without)
	}
	if c := with.Score.BlurredDueDates; c.Of != 3 || c.Audit != 3 || with.Score.DueDates.Audit == 3 {
		t.Errorf("with the secret: %+v", *with.Score)
	}
	if !reflect.DeepEqual(with.Estimate, without.Estimate) {
		t.Error("the secret changes the estimate")
	}
}
