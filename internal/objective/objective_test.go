package objective

import (
	"testing"

	"github.com/parley/parley/internal/testing/shoptest"
	"github.com/parley/parley/scenarios"
	"github.com/parley/parley/schedule"
)

// tenths is a shop of three jobs and three machines whose tick is a tenth of a unit.
func tenths() *schedule.Shop {
	p := shoptest.Classic(3, 3, 1, 1).Problem
	p.Clock.PerUnit = 10
	p.Downtime = []schedule.Downtime{{Machine: 0, From: 20, To: 30}, {Machine: 0, From: 200, To: 300}}
	return shoptest.Must(p)
}

// The jobs end at 10, 12.5 and 20.
var outcome = &schedule.Outcome{
	JobEnd: []schedule.Time{100, 125, 200}, MachineEnd: []schedule.Time{125, 200, 0}, MachineBusy: []schedule.Time{75, 200, 0},
}

func TestEquation1(t *testing.T) {
	jobs := []scenarios.JobTerms{{Job: 0, Weight: 2, Due: 11.25}, {Job: 1, Weight: 0.5, Due: -1}}
	for kind, want := range map[scenarios.Objective]float64{
		scenarios.Makespan:           12.5,  // job 2 is someone else's
		scenarios.WeightedCompletion: 26.25, // 2×10 + 0.5×12.5
		scenarios.WeightedTardiness:  6.75,  // 0 + 0.5×13.5
		scenarios.WeightedEarliness:  2.5,   // 2×1.25 + 0
	} {
		if got := Consumer(tenths(), scenarios.Consumer{Objective: kind, Jobs: jobs})(outcome); got != want {
			t.Errorf("%s is %v, want %v", kind, got, want)
		}
	}
}

func TestEquation2(t *testing.T) {
	rates := []scenarios.EnergyRates{{Start: 150, Processing: 6, Idle: 9.5}, {Start: 100, Processing: 5, Idle: 7}, {Start: 999}}
	// 150 + 6×7.5 + 9.5×(12.5 − 7.5 − 1 of downtime), then 100 + 5×20; the third never starts.
	if got := JobShop(tenths(), scenarios.JobShop{Objective: scenarios.Energy, Machines: rates})(outcome); got != 433 {
		t.Errorf("the energy is %v, want 433", got)
	}
	if got := JobShop(tenths(), scenarios.JobShop{Objective: scenarios.Makespan})(outcome); got != 20 {
		t.Errorf("the makespan is %v, want 20", got)
	}
}

func TestEqualCostsAreEqualToTheBit(t *testing.T) {
	cost := Consumer(tenths(), scenarios.Consumer{Objective: scenarios.WeightedCompletion, Jobs: []scenarios.JobTerms{
		{Job: 0, Weight: 0.1}, {Job: 1, Weight: 0.2}, {Job: 2, Weight: 0.3},
	}})
	// In floating point, 0.1 + 0.2 is not 0.3.
	if a, b := cost(&schedule.Outcome{JobEnd: []schedule.Time{10, 10, 0}}), cost(&schedule.Outcome{JobEnd: []schedule.Time{0, 0, 10}}); a != b {
		t.Errorf("%v differs from %v", a, b)
	}
}

func TestObjectivesOfVersion2(t *testing.T) {
	jobs := []scenarios.JobTerms{
		{Job: 0, Weight: 2, Due: 14, EarlyWeight: 0.5, Window: 1}, // 3 before its window
		{Job: 1, Weight: 4, Due: 12},                              // 0.5 late
		{Job: 2, Weight: 1.5, Due: 18},                            // 2 late
	}
	onTheDot := []scenarios.JobTerms{{Job: 0, Weight: 2, Due: 10, EarlyWeight: 2}}
	mixed := scenarios.Mix{{Objective: scenarios.WeightedTardiness, Weight: 0.5}, {Objective: scenarios.LateJobs, Weight: 20}}
	for _, c := range []struct {
		terms scenarios.Consumer
		want  float64
	}{
		{scenarios.Consumer{Objective: scenarios.JustInTime, Jobs: jobs}, 6.5},          // 0.5×3 + 4×0.5 + 1.5×2
		{scenarios.Consumer{Objective: scenarios.LateJobs, Jobs: jobs}, 5.5},            // 4 + 1.5
		{scenarios.Consumer{Objective: scenarios.MaximumTardiness, Jobs: jobs}, 3},      // 1.5×2
		{scenarios.Consumer{Objective: scenarios.Mixed, Mix: mixed, Jobs: jobs}, 112.5}, // 0.5×5 + 20×5.5
		{scenarios.Consumer{Objective: scenarios.JustInTime, Jobs: onTheDot}, 0},
		{scenarios.Consumer{Objective: scenarios.LateJobs, Jobs: onTheDot}, 0},
	} {
		if got := Consumer(tenths(), c.terms)(outcome); got != c.want {
			t.Errorf("%v is %v, want %v", c.terms.Aims(), got, c.want)
		}
	}
}
