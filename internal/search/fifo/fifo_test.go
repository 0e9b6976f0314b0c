package fifo_test

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/parley/parley/internal/search/fifo"
	"github.com/parley/parley/internal/testing/shoptest"
	"github.com/parley/parley/schedule"
)

func on(machine int, duration schedule.Time) schedule.Operation {
	return schedule.Operation{{Machine: machine, Duration: duration}}
}

func shopOf(p schedule.Problem) *schedule.Shop {
	p.Version = 2
	p.Clock.PerUnit = 1
	p.Consumers = []string{"acme"}
	for j := range p.Jobs {
		p.Jobs[j].Name = string(rune('a' + j))
	}
	return shoptest.Must(p)
}

func describe(shop *schedule.Shop, plan fifo.Plan) string {
	var rows []string
	for _, row := range shop.Rows(shop.Decode(plan.Chromosome)) {
		rows = append(rows, fmt.Sprintf("%s %s %v", row.Job, row.Machine, row.Start))
	}
	return strings.Join(rows, ", ")
}

func TestSmallShops(t *testing.T) {
	needsSetter := []schedule.Step{{Needs: []int{2}}}
	for name, c := range map[string]struct {
		problem schedule.Problem
		want    string
	}{
		"the longest wait goes first, however short the others are": {
			schedule.Problem{Machines: []string{"saw"}, Jobs: []schedule.Job{
				{Release: 2, Operations: []schedule.Operation{on(0, 1)}},
				{Release: 1, Operations: []schedule.Operation{on(0, 9)}},
				{Operations: []schedule.Operation{on(0, 5)}},
			}},
			"a saw 14, b saw 5, c saw 0",
		},
		"the alternative that is free first takes the job": {
			schedule.Problem{Machines: []string{"fast", "slow"}, Jobs: []schedule.Job{
				{Operations: []schedule.Operation{{{Machine: 1, Duration: 8}, {Machine: 0, Duration: 2}}}},
				{Operations: []schedule.Operation{{{Machine: 0, Duration: 2}, {Machine: 1, Duration: 8}}}},
			}},
			"a fast 0, b slow 0",
		},
		"a unit that is down is passed over": {
			schedule.Problem{
				Machines: []string{"lathe-1", "lathe-2"},
				Groups:   []schedule.Group{{Name: "lathe", Count: 2}},
				Downtime: []schedule.Downtime{{Machine: 0, From: 1, To: 50}},
				Jobs:     []schedule.Job{{Operations: []schedule.Operation{on(0, 3)}}, {Operations: []schedule.Operation{on(0, 3)}}},
			},
			"a lathe-2 0, b lathe-2 3",
		},
		"a job that waits for its machine does not keep the setter idle": {
			schedule.Problem{Machines: []string{"lathe", "mill", "setter"}, Jobs: []schedule.Job{
				{Operations: []schedule.Operation{on(0, 20)}},
				{Operations: []schedule.Operation{on(0, 2)}, Steps: needsSetter},
				{Release: 3, Operations: []schedule.Operation{on(1, 2)}, Steps: needsSetter},
			}},
			"a lathe 0, b lathe 20, c mill 3",
		},
		"no job overtakes to save a changeover": {
			schedule.Problem{
				Machines: []string{"paint"},
				Groups:   []schedule.Group{{Name: "paint", Count: 1, Changeovers: []schedule.Changeover{{From: "black", To: "white", Time: 4}}}},
				Jobs: []schedule.Job{
					{Operations: []schedule.Operation{on(0, 1)}, Steps: []schedule.Step{{Family: "black"}}},
					{Operations: []schedule.Operation{on(0, 1)}, Steps: []schedule.Step{{Family: "white"}}},
					{Operations: []schedule.Operation{on(0, 1)}, Steps: []schedule.Step{{Family: "black"}}},
				},
			},
			"a paint 0, b paint 5, c paint 6",
		},
	} {
		shop := shopOf(c.problem)
		if got := describe(shop, fifo.Dispatch(shop)); got != c.want {
			t.Errorf("%s: got %s, want %s", name, got, c.want)
		}
	}
}

func TestAMissedDeadlineIsNamed(t *testing.T) {
	deadline := schedule.Time(3)
	shop := shopOf(schedule.Problem{Machines: []string{"saw"}, Jobs: []schedule.Job{
		{Operations: []schedule.Operation{on(0, 5)}},
		{Operations: []schedule.Operation{on(0, 2)}, Deadline: &deadline},
	}})
	if got := fifo.Dispatch(shop).Overruns; !slices.Equal(got, []int{1}) {
		t.Errorf("got overruns %v, want job 1", got)
	}
}

func TestDrawnShopsGetAFeasiblePlanUnlessItOverruns(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for draw := range 1000 {
		shop := shoptest.Version2(rng, shoptest.Size{Jobs: 8, Operations: 4, Tight: draw%2 == 0})
		plan := fifo.Dispatch(shop)
		if err := shop.CheckChromosome(plan.Chromosome); err != nil {
			t.Fatalf("shop %d: %v", draw, err)
		}
		if err := shop.Check(shop.Decode(plan.Chromosome)); (err == nil) != (len(plan.Overruns) == 0) {
			t.Fatalf("shop %d: the overruns are %v, and the check says %v", draw, plan.Overruns, err)
		}
	}
}

func TestInAClassicShopNoJobOvertakesAndNoMachineDawdles(t *testing.T) {
	for seed := range uint64(20) {
		shop := shoptest.Classic(15, 6, 3, seed)
		plan := shop.Decode(fifo.Dispatch(shop).Chromosome)
		arrival := func(op int) schedule.Time { return shop.Arrival(plan, op, plan[op].Machine) }
		order := make([]int, len(plan))
		for op := range order {
			order[op] = op
		}
		slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(arrival(a), arrival(b)) })
		free := make([]schedule.Time, len(shop.Machines))
		for _, op := range order {
			slot := plan[op]
			if want := max(arrival(op), free[slot.Machine]); slot.Start != want {
				t.Fatalf("shop %d: operation %d starts at %d, want %d", seed, op, slot.Start, want)
			}
			free[slot.Machine] = slot.End
		}
	}
}

func BenchmarkDispatch(b *testing.B) {
	for _, machines := range []int{1, 20, 1000} {
		shop := shoptest.Classic(schedule.MaxOperations/machines, machines, 4, 1)
		b.Run(fmt.Sprint(machines, " machines"), func(b *testing.B) {
			for b.Loop() {
				fifo.Dispatch(shop)
			}
		})
	}
}
