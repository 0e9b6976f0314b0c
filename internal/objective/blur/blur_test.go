package blur_test

import (
	"math"
	"os"
	"path/filepath"
	"reflect"
	"testing"

	"pgregory.net/rapid"

	"github.com/parley/parley/internal/objective"
	"github.com/parley/parley/internal/objective/blur"
	"github.com/parley/parley/internal/search/mechanism"
	"github.com/parley/parley/internal/testing/shoptest"
	"github.com/parley/parley/scenarios"
)

var wide = scenarios.Blur{Due: 48, Weight: 2}

func oneJob(o scenarios.Objective) scenarios.Consumer {
	job := scenarios.JobTerms{Weight: 3, EarlyWeight: 3, Due: 100, HasDue: true, Latest: 200, HasLatest: true, Blur: wide}
	return scenarios.Consumer{Objective: o, Jobs: []scenarios.JobTerms{job}, Blur: wide}
}

// A kit's secret must give the same amounts in every later release, or the shop would get a second look.
func TestVersion1(t *testing.T) {
	kit := t.TempDir()
	const file = `{"version": 1, "secret": "000102030405060708090a0b0c0d0e0f101112131415161718191a1b1c1d1e1f"}`
	if err := os.WriteFile(filepath.Join(kit, blur.File), []byte(file), 0o600); err != nil {
		t.Fatal(err)
	}
	secret, err := blur.Open(kit)
	got := secret.Consumer(shoptest.Classic(1, 1, 1, 1), oneJob(scenarios.JustInTime)).Jobs[0]
	if want := (scenarios.JobTerms{Weight: 1.89, Due: 86.38, HasDue: true, EarlyWeight: 1.9, Latest: 187.49, HasLatest: true}); got != want || err != nil {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestAKitKeepsItsSecret(t *testing.T) {
	kit := t.TempDir()
	first, _ := blur.Open(kit)
	again, err := blur.Open(kit)
	other, _ := blur.Open(t.TempDir())
	if err != nil || first != again || first == other {
		t.Errorf("the secrets are %x, %x and %x: %v", first, again, other, err)
	}
	if err := os.WriteFile(filepath.Join(kit, blur.File), []byte(`{"version": 1, "secret": "00"}`), 0o600); err != nil {
		t.Fatal(err)
	}
	if _, err := blur.Open(kit); err == nil {
		t.Error("a damaged secret is used, or replaced")
	}
}

func TestTermsMoveEvenlyToTheSafeSide(t *testing.T) {
	const secrets, bins = 4000, 4
	shop := shoptest.Classic(1, 1, 1, 1)
	due := func(j scenarios.JobTerms) float64 { return j.Due }
	for name, c := range map[string]struct {
		objective scenarios.Objective
		term      func(scenarios.JobTerms) float64
		from, to  float64
	}{
		"late":   {scenarios.WeightedTardiness, due, 52, 100},
		"early":  {scenarios.WeightedEarliness, due, 100, 148},
		"both":   {scenarios.JustInTime, due, 76, 124},
		"latest": {scenarios.WeightedEarliness, func(j scenarios.JobTerms) float64 { return j.Latest }, 152, 200},
		"weight": {scenarios.JustInTime, func(j scenarios.JobTerms) float64 { return math.Log2(j.Weight / 3) }, -1, 1},
	} {
		var counts [bins]float64
		for seed := range uint64(secrets) {
			v := c.term(blur.FromSeed(seed, "acme").Consumer(shop, oneJob(c.objective)).Jobs[0])
			if v < c.from || v > c.to {
				t.Fatalf("%s: %v is outside %v to %v", name, v, c.from, c.to)
			}
			counts[min(bins-1, int(bins*(v-c.from)/(c.to-c.from)))]++
		}
		for _, count := range counts {
			if math.Abs(count/secrets-1.0/bins) > 0.03 {
				t.Errorf("%s: the quarters hold %v", name, counts)
			}
		}
	}
}

func TestWhatTheBlurredTermsAcceptTheTrueOnesDoToo(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		drawn, rng := shoptest.Any(t)
		kind := rapid.SampledFrom([]scenarios.Objective{
			scenarios.WeightedTardiness, scenarios.WeightedEarliness, scenarios.WeightedCompletion, scenarios.LateJobs, scenarios.MaximumTardiness,
		}).Draw(t, "objective")
		s, err := scenarios.Generate(drawn.Problem, 1, rng.Uint64(), scenarios.GenerateOptions{Objective: kind})
		if err != nil {
			t.Fatal(err)
		}
		if !reflect.DeepEqual(blur.Scenario(s, 1), s) {
			t.Fatal("terms without blur have moved")
		}
		out := s.Shop.Outcome(s.Shop.Decode(shoptest.Chromosome(s.Shop, mechanism.Rand(rng.Uint64()))))
		for j := range s.Consumers[0].Jobs {
			s.Consumers[0].Jobs[j].Blur = scenarios.Blur{Due: float64(rng.IntN(3)), Weight: 2}
		}
		s.JobShop.Blur.Weight = 2
		// Each limit is just too low for the schedule.
		costs := objective.All(s)
		s.Consumers[0].MaxCost, s.Consumers[0].HasMaxCost = 0.999*costs[0](out), true
		s.JobShop.MaxCost, s.JobShop.HasMaxCost = 0.999*costs[1](out), true
		for p, judge := range objective.Judges(blur.Scenario(s, rng.Uint64())) {
			if a, _ := objective.AppraiseOne(judge, out); a.Acceptable() && costs[p](out) > 0 {
				t.Fatalf("party %d accepts a true cost of %v", p, costs[p](out))
			}
		}
	})
}

func TestWeightsThatAnObjectiveDoesNotReadLeaveItsMaxCostAlone(t *testing.T) {
	shop := shoptest.Classic(1, 1, 1, 1)
	consumer := oneJob(scenarios.Makespan)
	consumer.MaxCost = 10
	owner := scenarios.JobShop{Objective: scenarios.Makespan, Machines: []scenarios.EnergyRates{{Idle: 3}}, MaxCost: 10, Blur: wide}
	mixed := consumer
	mixed.Blur = scenarios.Blur{} // so only the job's weights move
	mixed.Mix = scenarios.Mix{{Objective: scenarios.Makespan, Weight: 1}, {Objective: scenarios.WeightedTardiness, Weight: 1}}
	for seed := range uint64(20) {
		secret := blur.FromSeed(seed, "acme")
		if got := secret.Consumer(shop, consumer).MaxCost; got != 10 {
			t.Errorf("seed %d: the consumer's has become %v", seed, got)
		}
		if got := secret.JobShop(shop, owner).MaxCost; got != 10 {
			t.Errorf("seed %d: the shop's has become %v", seed, got)
		}
		if got := secret.Consumer(shop, mixed).MaxCost; got > 10 {
			t.Errorf("seed %d: that of a mix has grown to %v, though its makespan costs no more", seed, got)
		}
	}
}
