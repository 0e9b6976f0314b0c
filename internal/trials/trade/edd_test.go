package trade

import (
	"slices"
	"testing"

	"github.com/parley/parley/scenarios"
	"github.com/parley/parley/schedule"
)

func TestEarliestDueDate(t *testing.T) {
	sawing := []schedule.Operation{{{Machine: 0, Duration: 10}}}
	shop, err := schedule.New(schedule.Problem{
		Version: 2, Clock: schedule.Clock{PerUnit: 1}, Machines: []string{"saw"}, Consumers: []string{"acme"},
		Jobs: []schedule.Job{
			{Name: "light", Operations: sawing},
			{Name: "heavy", Operations: sawing},
			{Name: "part", Operations: sawing},
			{Name: "assembly", Operations: sawing, After: []int{2}},
			{Name: "soonest", Operations: sawing},
			{Name: "urgent but unreleased", Operations: sawing, Release: 15},
		},
	})
	if err != nil {
		t.Fatal(err)
	}
	terms := []scenarios.JobTerms{{Job: 0, Due: 90, Weight: 1}, {Job: 1, Due: 90, Weight: 2}, {Job: 3, Due: 50}, {Job: 4, Due: 40}, {Job: 5, Due: 30}}
	got := earliestDueDate(&scenarios.Scenario{Shop: shop, Consumers: []scenarios.Consumer{{Jobs: terms}}}).Sequence
	if want := []uint16{4, 2, 5, 3, 1, 0}; !slices.Equal(got, want) {
		t.Errorf("the saw takes jobs %v, want %v", got, want)
	}
}
