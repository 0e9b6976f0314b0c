package replan_test

import (
	"errors"
	"slices"
	"testing"

	"github.com/parley/parley/agreement"
	"github.com/parley/parley/internal/objective"
	"github.com/parley/parley/internal/replan"
	"github.com/parley/parley/internal/search/ladder"
	"github.com/parley/parley/internal/search/mechanism"
	"github.com/parley/parley/internal/search/neighbour"
	"github.com/parley/parley/internal/search/party"
	"github.com/parley/parley/internal/testing/shoptest"
	"github.com/parley/parley/scenarios"
	"github.com/parley/parley/schedule"
)

func search(t *testing.T, s *scenarios.Scenario, params ladder.Params) schedule.Chromosome {
	params.Rounds = 150
	params.Batch = 100
	parties := party.Direct(s.Shop, objective.All(s), objective.Reads(s.JobShop))
	out, err := mechanism.Run(t.Context(), ladder.New(s.Shop.Rest(), parties, new(ladder.Counter), params))
	if err != nil {
		t.Fatal(err)
	}
	return out.Winner
}

// Without tolls, the search that sets out from the agreement moves nearly as much as a fresh one.
func TestACalmPlanMendsABreakdownAndMovesLittle(t *testing.T) {
	s, err := scenarios.Load("../search/ladder/testdata/mixed-6")
	if err != nil {
		t.Fatal(err)
	}
	previous := &agreement.Result{Schedule: s.Shop.Rows(s.Shop.Decode(search(t, s, ladder.Defaults(s.Shop, 1))))}
	const day = 24 * 60
	p := s.Shop.Problem
	p.Downtime = append(slices.Clone(p.Downtime), schedule.Downtime{Machine: slices.Index(p.Machines, "mill"), From: day, To: 3 * day})
	situation, err := replan.Assess(shoptest.Must(p), previous, day, nil)
	if err != nil {
		t.Fatal(err)
	}
	s.Shop = situation.Shop
	rest, anchor := s.Shop.Rest(), situation.Frozen(0)
	calm, fresh := search(t, s, ladder.Defaults(rest, 1).Anchored(anchor)), search(t, s, ladder.Defaults(rest, 1))

	if moved, afresh := anchor.DisturbanceOf(rest, calm), anchor.DisturbanceOf(rest, fresh); moved == 0 || moved > afresh/2 {
		t.Errorf("the calm plan moves %.2f of the operations, and a fresh one %.2f", moved, afresh)
	}
	gainers := 0
	for _, cost := range objective.All(s) {
		if cost(rest.Outcome(rest.Decode(calm))) < cost(rest.Outcome(rest.Decode(anchor.Start))) {
			gainers++
		}
	}
	if gainers <= len(s.Shop.Parties())/2 {
		t.Errorf("only %d parties do better than by carrying on", gainers)
	}
}

func TestAFreezeGivesWayToADeadlineAlone(t *testing.T) {
	onSaw := func(name string, release, deadline schedule.Time) schedule.Job {
		job := schedule.Job{Name: name, Release: release, Operations: []schedule.Operation{{{Duration: 2}}}}
		if deadline > 0 {
			job.Deadline = &deadline
		}
		return job
	}
	previous := &agreement.Result{Schedule: []schedule.Row{
		{Job: "a", Operation: 1, Machine: "saw", Start: 2, End: 4},
		{Job: "b", Operation: 1, Machine: "saw", Start: 4, End: 6},
	}}
	// With time to spare the rush order waits, or uses the gap before a. Only if neither will do does it push the frozen work back.
	for _, c := range []struct{ now, deadline, wantA schedule.Time }{{1, 8, 2}, {0, 2, 2}, {1, 3, 3}, {1, 2, -1}} {
		shop := shoptest.Must(schedule.Problem{
			Version: 2, Clock: schedule.Clock{PerUnit: 1}, Machines: []string{"saw"}, Consumers: []string{"acme"},
			Jobs: []schedule.Job{onSaw("a", 2, 0), onSaw("b", 4, 0), onSaw("rush", 0, c.deadline)},
		})
		situation, err := replan.Assess(shop, previous, float64(c.now), nil)
		if err != nil {
			t.Fatal(err)
		}
		anchor, err := situation.Anchor(100, 1)
		if c.wantA < 0 {
			if !errors.Is(err, neighbour.ErrDeadlines) {
				t.Errorf("%v: the error is %v", c, err)
			}
			continue
		}
		if err != nil {
			t.Fatal(err)
		}
		plan := situation.Shop.DecodeRest(anchor.Start)
		if err := situation.Shop.Check(plan); err != nil || (plan[0].Start == 2) != (c.wantA == 2) || !anchor.Allows(situation.Shop.Rest(), anchor.Start) {
			t.Errorf("%v: the search would start from %v: %v", c, plan, err)
		}
	}
}
