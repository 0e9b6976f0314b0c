package ladder_test

import (
	"bytes"
	"context"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/parley/parley/internal/objective"
	"github.com/parley/parley/internal/search/gdoa"
	"github.com/parley/parley/internal/search/ladder"
	"github.com/parley/parley/internal/search/mechanism"
	"github.com/parley/parley/internal/search/party"
	"github.com/parley/parley/internal/testing/shoptest"
	"github.com/parley/parley/internal/timing"
	"github.com/parley/parley/protocol"
	"github.com/parley/parley/scenarios"
	"github.com/parley/parley/schedule"
)

type fataler interface{ Fatal(...any) }

func drawCosts(t fataler, shop *schedule.Shop, seed uint64) []objective.Func {
	s, err := scenarios.Generate(shop.Problem, len(shop.Consumers), seed, scenarios.GenerateOptions{})
	if err != nil {
		t.Fatal(err)
	}
	return objective.All(s)
}

func brief(shop *schedule.Shop, rounds int) ladder.Params {
	return ladder.Params{Seed: 1, Rounds: rounds, Batch: 32, Rungs: ladder.Defaults(shop, 1).Rungs}
}

func run(t fataler, shop *schedule.Shop, parties mechanism.Parties, p ladder.Params) *mechanism.Outcome {
	out, err := mechanism.Run(context.Background(), ladder.New(shop, parties, new(ladder.Counter), p))
	if err != nil {
		t.Fatal(err)
	}
	return out
}

func cost(shop *schedule.Shop, f objective.Func, c schedule.Chromosome) float64 {
	return f(shop.Outcome(shop.Decode(c)))
}

// overheard writes down all that a party says.
type overheard struct {
	mechanism.Party
	shop  *schedule.Shop
	said  []byte
	kinds map[protocol.Kind]bool
}

func (o *overheard) Answer(request protocol.Message) (protocol.Message, error) {
	answer, err := o.Party.Answer(request)
	o.said, o.kinds[answer.Kind()] = append(o.said, protocol.Encode(o.shop, answer)...), true
	return answer, err
}

func TestScalingAPartysCostsChangesNothingThatItSends(t *testing.T) {
	shop := shoptest.Classic(8, 4, 4, 1)
	for scaled := range shop.Parties() {
		said := func(factor float64) []byte {
			costs := drawCosts(t, shop, 1)
			parties := party.Direct(shop, costs, timing.Everything)
			o := &overheard{shop: shop, kinds: map[protocol.Kind]bool{}}
			o.Party = party.New(shop, scaled, func(out *schedule.Outcome) float64 { return factor * costs[scaled](out) }, timing.Loads)
			if consumers := parties.Consumers.(mechanism.Direct); scaled < len(consumers) {
				consumers[scaled] = o
			} else {
				parties.Shop = o
			}
			if run(t, shop, parties, brief(shop, 200)); len(o.kinds) != 3 {
				t.Fatalf("party %d sent only %v", scaled, o.kinds)
			}
			return o.said
		}
		if !bytes.Equal(said(1), said(1024)) {
			t.Errorf("party %d says something else", scaled)
		}
	}
}

func TestOnAnyShopNobodyEndsBelowTheFloor(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		shop, rng := shoptest.Any(t)
		costs, floor, p := drawCosts(t, shop, rng.Uint64()), shoptest.Chromosome(shop, rng), brief(shop, 1+rng.IntN(30))
		if rng.IntN(3) == 0 {
			costs[rng.IntN(len(costs))] = func(*schedule.Outcome) float64 { return 0 } // wholly indifferent
		}
		p.Floor, p.Blind = &floor, rng.IntN(2) == 0
		winner := run(t, shop, party.Direct(shop, costs, timing.Everything), p).Winner
		if err := shop.CheckChromosome(winner); err != nil {
			t.Fatal(err)
		}
		for i, f := range costs {
			if cost(shop, f, winner) > cost(shop, f, floor) {
				t.Fatalf("party %d is worse off", i)
			}
		}
	})
}

func TestTheGDOAFloorIsGDOAsOwnChoiceAndIsBeaten(t *testing.T) {
	shop := shoptest.Classic(10, 5, 3, 2)
	costs, evolution, p := drawCosts(t, shop, 2), gdoa.Defaults(shop, 1), brief(shop, 300)
	evolution.Generations, evolution.Subpopulation, p.FloorGDOA = 3, 10, &evolution
	floor, err := mechanism.Run(t.Context(), gdoa.New(shop, party.Direct(shop, costs, timing.Everything), evolution))
	if err != nil {
		t.Fatal(err)
	}
	winner, gains := run(t, shop, party.Direct(shop, costs, timing.Everything), p).Winner, 0
	for i, f := range costs {
		if now, was := cost(shop, f, winner), cost(shop, f, floor.Winner); now > was {
			t.Errorf("party %d pays %v, more than %v", i, now, was)
		} else if now < was {
			gains++
		}
	}
	if gains < 2 {
		t.Errorf("%d parties gain", gains)
	}
}

func TestAChairCanResumeOrCloseAfterAnyStep(t *testing.T) {
	shop := shoptest.Classic(6, 4, 2, 3)
	costs, evolution, p := drawCosts(t, shop, 3), gdoa.Defaults(shop, 1), brief(shop, 100)
	evolution.Generations, evolution.Subpopulation, evolution.MutationRounds, p.FloorGDOA = 2, 4, 8, &evolution
	resumesAfterAnyStep(t, shop, costs, p)
}

func TestAChairCanResumeOrCloseAfterAnyStepOfLoading(t *testing.T) {
	shop := shoptest.Version2(rand.New(rand.NewPCG(3, 0)), shoptest.Size{Jobs: 6, Operations: 3})
	resumesAfterAnyStep(t, shop, drawCosts(t, shop, 3), brief(shop, 200))
}

func resumesAfterAnyStep(t *testing.T, shop *schedule.Shop, costs []objective.Func, p ladder.Params) {
	want := run(t, shop, party.Direct(shop, costs, timing.Everything), p)
	// Each step is taken by a new chair, with new parties and a new tally.
	var saved []byte
	restored := func() *ladder.Chair {
		chair := ladder.New(shop, party.Direct(shop, costs, timing.Everything), new(ladder.Counter), p)
		if saved != nil {
			if err := chair.Restore(saved); err != nil {
				t.Fatal(err)
			}
		}
		return chair
	}
	for {
		chair := restored()
		got, err := restored().Close(t.Context())
		if err != nil || shop.CheckChromosome(got.Winner) != nil {
			t.Fatalf("closing at %v: %v", chair.Progress(), err)
		}
		if chair.Progress().Done() {
			if !got.Winner.Equal(want.Winner) || got.Candidates != want.Candidates {
				t.Errorf("resumed %v after %d candidates, want %v after %d", got.Winner, got.Candidates, want.Winner, want.Candidates)
			}
			return
		}
		if err = chair.Step(t.Context()); err == nil {
			saved, err = chair.Save()
		}
		if err != nil {
			t.Fatal(err)
		}
	}
}

func TestPartiesThatAgreeGetTheOptimum(t *testing.T) {
	shop, rng := shoptest.Classic(3, 3, 1, 4), rand.New(rand.NewPCG(1, 1))
	makespan := objective.JobShop(shop, scenarios.JobShop{Objective: scenarios.Makespan})
	var all []float64
	for range 20_000 { // of 1,680 chromosomes
		all = append(all, cost(shop, makespan, shop.RandomChromosome(rng)))
	}
	winner := run(t, shop, party.Direct(shop, []objective.Func{makespan, makespan}, timing.Completions), ladder.Defaults(shop, 1)).Winner
	if got := cost(shop, makespan, winner); got != slices.Min(all) {
		t.Errorf("the makespan is %v, want %v", got, slices.Min(all))
	}
}

func TestRungsAreEvenlySpacedInCostNotInRank(t *testing.T) {
	pool := []float64{0, 1, 2, 3, 48, 100, 77}
	if got, want := ladder.Nominate(pool, 5).Rungs, []int{0, 4, 6, 6, 5}; !slices.Equal(got, want) {
		t.Errorf("the rungs are %v, want %v", got, want)
	}
	if got, want := (ladder.Rungs{0, 48, 77, 77, 100}).Steps([]float64{-1, 0, 50, 77, 200}), []int{0, 1, 4, 6, 10}; !slices.Equal(got, want) {
		t.Errorf("the steps are %v, want %v", got, want)
	}
}

// Summed ranks would take the first candidate, which gives two parties a trifle at a great cost to the third.
func TestTheTallyWeighsWhatIsAtStake(t *testing.T) {
	var counter ladder.Counter
	calibrate, count := &protocol.Calibrate{Pool: 11, Rungs: 11}, &protocol.Count{Rule: protocol.Best, Pool: 11, Contests: []int{2}}
	for p, costs := range [][]float64{{4.2, 4.4}, {5.1, 5.3}, {9.5, 1.5}} {
		pool := []float64{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10}
		ranking := &protocol.Ranking{Ranks: []int{1, 2}, Steps: ladder.Rungs(pool).Steps(costs)}
		if p == 2 {
			slices.Reverse(pool)
			slices.Reverse(ranking.Ranks)
		}
		calibrate.Ballots, count.Ballots = append(calibrate.Ballots, ladder.Nominate(pool, 11)), append(count.Ballots, ranking)
	}
	if err := counter.Calibrate(t.Context(), calibrate); err != nil {
		t.Fatal(err)
	}
	if v, err := counter.Count(t.Context(), count); err != nil || v.Winners[0] != 1 {
		t.Errorf("got %v, %v", v.Winners, err)
	}
}
