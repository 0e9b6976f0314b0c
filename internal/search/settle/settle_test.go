package settle_test

import (
	"context"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/parley/parley/internal/search/settle"
	"github.com/parley/parley/internal/testing/shoptest"
	"github.com/parley/parley/protocol"
	"github.com/parley/parley/schedule"
)

func completions(shop *schedule.Shop, c schedule.Chromosome) []schedule.Time {
	return shop.Outcome(shop.Decode(c)).JobEnd
}

// release has one party judge the cuts, which minds them if its cost of the completion times rises.
func release(t *testing.T, shop *schedule.Shop, c schedule.Chromosome, cost func([]schedule.Time) schedule.Time) schedule.Chromosome {
	ask := func(_ context.Context, family protocol.Family, standing schedule.Chromosome) (harmless []bool, _ error) {
		for i := range family.Changes {
			harmless = append(harmless, cost(completions(shop, family.Child(shop, i))) <= cost(completions(shop, standing)))
		}
		return harmless, nil
	}
	released, err := settle.Release(t.Context(), shop, c, settle.Open, ask)
	if err == nil {
		err = shop.CheckChromosome(released)
	}
	if err != nil {
		t.Fatal(err)
	}
	return released
}

func draw(seed uint64) (*schedule.Shop, schedule.Chromosome) {
	rng := rand.New(rand.NewPCG(seed, 0))
	shop := shoptest.Version2(rng, shoptest.Size{Jobs: 6, Operations: 4})
	return shop, shoptest.Chromosome(shop, rng)
}

func TestWaitingThatServesNobodyGoes(t *testing.T) {
	changed := 0
	for seed := range uint64(200) {
		shop, held := draw(seed)
		released := release(t, shop, held, func([]schedule.Time) schedule.Time { return 0 })
		prompt := schedule.Chromosome{Sequence: held.Sequence, Choices: held.Choices}
		if got, want := shop.Rows(shop.Decode(released)), shop.Rows(shop.Decode(prompt)); !slices.Equal(got, want) {
			t.Errorf("shop %d: got %v, want %v", seed, got, want)
		}
		if !slices.Equal(completions(shop, held), completions(shop, prompt)) {
			changed++
		}
	}
	if changed < 20 {
		t.Errorf("holds mattered in only %d shops", changed)
	}
}

func TestWaitingThatServesAPartyStaysAndNothingEndsLater(t *testing.T) {
	for seed := range uint64(200) {
		shop, held := draw(seed)
		before := completions(shop, held)
		// The first job is just in time as it stands.
		earliness := func(ends []schedule.Time) schedule.Time { return before[0] - ends[0] }
		after := completions(shop, release(t, shop, held, earliness))
		if after[0] != before[0] {
			t.Errorf("shop %d: the first job is complete at %v, want %v", seed, after[0], before[0])
		}
		for job := range after {
			if after[job] > before[job] {
				t.Errorf("shop %d: job %d is complete at %v, after %v", seed, job, after[job], before[job])
			}
		}
	}
}

func TestAHoldLosesWholeWeeksWhereOnlyTheDayMatters(t *testing.T) {
	const day, week = 24, 7 * 24
	shop := shoptest.Must(schedule.Problem{
		Version:   2,
		Clock:     schedule.Clock{PerUnit: 1, Unit: "hours", Start: time.Date(2027, time.January, 4, 0, 0, 0, 0, time.UTC)},
		Machines:  []string{"saw"},
		Consumers: []string{"acme"},
		Calendars: []schedule.Calendar{{Name: "days", Shifts: []schedule.Shift{{Day: time.Monday, To: day}, {Day: time.Wednesday, To: day}}}},
		Groups:    []schedule.Group{{Name: "saw", Count: 1, Calendar: "days"}},
		Jobs:      []schedule.Job{{Name: "axle", Operations: []schedule.Operation{{{Duration: 1}}}}},
	})
	const wanted = 2*day + 5
	held := schedule.Chromosome{Sequence: []uint16{0}, Holds: []schedule.Time{37*week + wanted - 1}}
	released := release(t, shop, held, func(ends []schedule.Time) schedule.Time { return min(1, (ends[0]-wanted+week)%week) })
	if got := completions(shop, released)[0]; got != wanted {
		t.Errorf("the job is complete at %d, want %d", got, wanted)
	}
}

func TestHoldsGoInAShopWithMoreThanOnePassCanAskAbout(t *testing.T) {
	const jobs = 600
	problem := shoptest.Classic(jobs, 1, 1, 1).Problem
	problem.Version = 2
	shop := shoptest.Must(problem)
	var held schedule.Chromosome
	for job := range jobs {
		held.Sequence = append(held.Sequence, uint16(job))
		held.Holds = append(held.Holds, schedule.Time(200*(1+job)))
	}
	// The first half of the jobs must stay where they are.
	wanted := completions(shop, held)[:jobs/2]
	released := release(t, shop, held, func(ends []schedule.Time) schedule.Time {
		if slices.Equal(ends[:jobs/2], wanted) {
			return 0
		}
		return 1
	})
	if longest := slices.Max(released.Holds[jobs/2:]); longest > 0 {
		t.Errorf("a job of the second half is still held until %d", longest)
	}
}
