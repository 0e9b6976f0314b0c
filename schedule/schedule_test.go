package schedule_test

import (
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/parley/parley/internal/testing/shoptest"
	"github.com/parley/parley/schedule"
)

const saw, mill = 0, 1

// everyRule has a release, alternatives, transport, downtime, a zero duration,
// and a job that returns to a machine. A tick is half a unit.
func everyRule() schedule.Problem {
	on := func(machine int, d schedule.Time) schedule.Alternative {
		return schedule.Alternative{Machine: machine, Duration: d}
	}
	return schedule.Problem{
		Clock: schedule.Clock{PerUnit: 2}, Machines: []string{"saw", "mill"}, Consumers: []string{"acme"},
		Jobs: []schedule.Job{
			{Name: "a", Release: 2, Operations: []schedule.Operation{{on(saw, 5)}, {on(saw, 9), on(mill, 4)}, {on(saw, 1)}}},
			{Name: "b", Operations: []schedule.Operation{{on(saw, 3)}, {on(mill, 0)}}},
		},
		Transport: []schedule.Transport{{From: saw, To: mill, Time: 1}},
		Downtime:  []schedule.Downtime{{Machine: mill, From: 10, To: 13}, {Machine: mill, From: 12, To: 14}},
	}
}

var everyRuleChromosome = schedule.Chromosome{Sequence: []uint16{0, 0, 1, 1, 0}, Choices: []uint16{0, 1, 0, 0, 0}}

func TestDecodeFollowsEveryRule(t *testing.T) {
	shop := shoptest.Must(everyRule())
	want := schedule.Schedule{
		{Machine: saw, Start: 2, End: 7},    // released at 2
		{Machine: mill, Start: 14, End: 18}, // there at 8, but cannot end before the downtime
		{Machine: saw, Start: 18, End: 19},  // the way back takes no time
		{Machine: saw, Start: 7, End: 10},
		{Machine: mill, Start: 11, End: 11}, // needs no machine, so downtime does not matter
	}
	if got := shop.Decode(everyRuleChromosome); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	if got := shop.Rows(want)[0]; got != (schedule.Row{Job: "a", Operation: 1, Machine: "saw", Start: 1, End: 3.5}) {
		t.Errorf("the first row is %v", got)
	}
}

func TestFromRowsNamesTheBrokenRule(t *testing.T) {
	shop := shoptest.Must(everyRule())
	for want, spoil := range map[string]func([]schedule.Row) []schedule.Row{
		"before the job is there at 1": func(r []schedule.Row) []schedule.Row { r[0].Start, r[0].End = 0.5, 3; return r },
		`while machine "mill" is down`: func(r []schedule.Row) []schedule.Row { r[1].Start, r[1].End = 4, 6; return r },
		"takes 2.5, not 2":             func(r []schedule.Row) []schedule.Row { r[0].End = 3; return r },
		`cannot run on machine "mill"`: func(r []schedule.Row) []schedule.Row { r[0].Machine = "mill"; return r },
		"overlaps":                     func(r []schedule.Row) []schedule.Row { r[3].Start, r[3].End = 3, 4.5; return r },
		"multiples of 0.5":             func(r []schedule.Row) []schedule.Row { r[2].Start, r[2].End = 9.1, 9.6; return r },
		"is missing":                   func(r []schedule.Row) []schedule.Row { return r[1:] },
		"listed twice":                 func(r []schedule.Row) []schedule.Row { return append(r, r[0]) },
		`no operation 9 of job "a"`:    func(r []schedule.Row) []schedule.Row { r[0].Operation = 9; return r },
		`no machine "lathe"`:           func(r []schedule.Row) []schedule.Row { r[0].Machine = "lathe"; return r },
	} {
		if _, err := shop.FromRows(spoil(shop.Rows(shop.Decode(everyRuleChromosome)))); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestNewRefusesWhatCouldCrashADecoder(t *testing.T) {
	for want, spoil := range map[string]func(*schedule.Problem){
		"unknown or repeated machine": func(p *schedule.Problem) { p.Jobs[0].Operations[0][0].Machine = 2 },
		"duration out of range":       func(p *schedule.Problem) { p.Jobs[0].Operations[0][0].Duration = -1 },
		"its consumer is unknown":     func(p *schedule.Problem) { p.Jobs[0].Consumer = -1 },
		"has no machine":              func(p *schedule.Problem) { p.Jobs[0].Operations[0] = nil },
		"has no job":                  func(p *schedule.Problem) { p.Consumers = append(p.Consumers, "borg") },
		"listed twice":                func(p *schedule.Problem) { p.Jobs[1].Name = "a" },
		"also a file name":            func(p *schedule.Problem) { p.Consumers[0] = "../x" },
		"transport 1":                 func(p *schedule.Problem) { p.Transport[0].To = 7 },
		"downtime 1":                  func(p *schedule.Problem) { p.Downtime[0].To = 0 },
		"0 ticks":                     func(p *schedule.Problem) { p.Clock.PerUnit = 0 },
		"add up exactly":              func(p *schedule.Problem) { p.Jobs[0].Release = schedule.MaxTime },
	} {
		p := everyRule()
		spoil(&p)
		if _, err := schedule.New(p); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestEveryDecodedScheduleIsFeasibleAndSurvivesRoundTrips(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		shop, rng := shoptest.Any(t)
		c := shoptest.Chromosome(shop, rng)
		plan := shop.Decode(c)
		back, err := shop.FromRows(shop.Rows(plan))
		if err != nil || !slices.Equal(back, plan) {
			t.Fatalf("through rows: %v, %v", back, err)
		}
		if again := shop.Decode(shop.Encode(plan)); !slices.Equal(again, plan) {
			t.Fatalf("through a chromosome: %v, want %v", again, plan)
		}
		if end := slices.Max(shop.Outcome(plan).JobEnd); c.Holds == nil && end > shop.Horizon() {
			t.Fatalf("it ends at %d, past the horizon %d", end, shop.Horizon())
		}
	})
}
