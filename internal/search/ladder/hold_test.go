package ladder_test

import (
	"testing"

	"github.com/parley/parley/internal/objective"
	"github.com/parley/parley/internal/search/ladder"
	"github.com/parley/parley/internal/search/party"
	"github.com/parley/parley/internal/testing/shoptest"
	"github.com/parley/parley/scenarios"
	"github.com/parley/parley/schedule"
)

func TestAJobIsHeldUntilADistantDueDate(t *testing.T) {
	t.Parallel()
	on := func(machine int, duration schedule.Time) schedule.Operation {
		return schedule.Operation{{Machine: machine, Duration: duration}}
	}
	p := shoptest.Classic(2, 2, 1, 1).Problem
	p.Version = 2
	p.Jobs[0].Operations = []schedule.Operation{on(0, 2)}
	p.Jobs[1].Operations = []schedule.Operation{on(0, 2), on(1, 3)}
	shop := shoptest.Must(p)
	flowTime := scenarios.JobShop{Objective: scenarios.FlowTime}

	for _, due := range []float64{40, 260, 5000, 70_000} {
		justInTime := objective.Consumer(shop, scenarios.Consumer{Objective: scenarios.JustInTime, Jobs: []scenarios.JobTerms{
			{Job: 0, Weight: 1, EarlyWeight: 1, Due: 2},
			{Job: 1, Weight: 1, EarlyWeight: 1, Due: due, Window: due / 1000},
		}})
		costs := []objective.Func{justInTime, objective.JobShop(shop, flowTime)}
		for seed := range uint64(5) {
			winner := run(t, shop, party.Direct(shop, costs, objective.Reads(flowTime)), ladder.Defaults(shop, seed)).Winner
			if consumer, flow := cost(shop, costs[0], winner), cost(shop, costs[1], winner); consumer != 0 || flow != 7 {
				t.Errorf("due %v, seed %d: the consumer pays %v and the flow time is %v, want 0 and 7", due, seed, consumer, flow)
			}
		}
	}
}
