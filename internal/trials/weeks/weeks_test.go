package weeks

import (
	"encoding/csv"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/parley/parley/internal/report/page"
	"github.com/parley/parley/internal/trials/summary"
	"github.com/parley/parley/internal/trials/trade"
	"github.com/parley/parley/scenarios"
)

func run(t *testing.T, spec Spec, dir string, workers int) (stored int) {
	t.Helper()
	stored = math.MaxInt
	progress := func(done, _ int) { stored = min(stored, done) }
	if _, err := Run(t.Context(), spec, Options{Dir: dir, Workers: workers, Progress: progress}); err != nil {
		t.Fatal(err)
	}
	return stored
}

func read(t *testing.T, dir, name string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(dir, name))
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func TestSeedsAloneDecideTheReports(t *testing.T) {
	spec := Spec{Weeks: 1, Loads: []float64{0.5}, Policies: []trade.Policy{trade.Parley, trade.EDD}, Seeds: 2, Mishaps: 1, Effort: 0.01}
	atOnce := t.TempDir()
	run(t, spec, atOnce, 3)

	resumed := t.TempDir()
	narrower := spec
	narrower.Seeds = 1
	run(t, narrower, resumed, 1)
	if stored := run(t, spec, resumed, 1); stored != 2 {
		t.Errorf("%d runs were taken from the folder, want 2", stored)
	}
	for _, name := range []string{TableFile, PageFile} {
		if read(t, atOnce, name) != read(t, resumed, name) {
			t.Errorf("%s differs", name)
		}
	}
}

// The sample is never regenerated.
func TestVersion1(t *testing.T) {
	dir := t.TempDir()
	if err := os.CopyFS(dir, os.DirFS("testdata/version1")); err != nil {
		t.Fatal(err)
	}
	spec := Spec{Weeks: 1, Loads: []float64{0.85}, Policies: []trade.Policy{trade.Parley}, Seeds: 1, Mishaps: 1, Effort: 0.02}
	if stored := run(t, spec, dir, 1); stored != 1 {
		t.Fatal("the stored run was repeated")
	}
	records, err := csv.NewReader(strings.NewReader(read(t, dir, TableFile))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	for row, want := range []string{
		"load,policy,seed,customer,orders,on_time_percent,days_late,cost,days_to_clear,days_in_shop,moved_percent,redated_percent",
		"0.85,parley,1,all,11,72.727273,0.287311,,6.34375,3.474592,6.766917,22.222222",
		"0.85,parley,1,weighted-tardiness,3,100,0,0,,,,",
		"0.85,parley,1,late-jobs,1,100,0,0,,,,",
		"0.85,parley,1,maximum-tardiness,3,33.333333,0.605556,6.631944,,,,",
		"0.85,parley,1,just-in-time,4,75,0.335938,5.392361,,,,",
	} {
		if got := strings.Join(records[row], ","); got != want {
			t.Errorf("got  %s\nwant %s", got, want)
		}
	}
}

func TestMeasures(t *testing.T) {
	const day = trade.MinutesPerDay
	result := &trade.Result{
		Setting: trade.Setting{Weeks: 1},
		Orders: []trade.Order{
			{Customer: scenarios.LateJobs, Due: 9 * day, Complete: 7 * day},
			{Customer: scenarios.LateJobs, Due: 9 * day, Complete: 9 * day},
			{Customer: scenarios.JustInTime, Due: 9 * day, Complete: 12 * day},
			{Customer: scenarios.JustInTime, Due: 9 * day, Complete: 8 * day},
		},
		Costs:    map[scenarios.Objective]float64{scenarios.LateJobs: 4, scenarios.JustInTime: 6 * day},
		Makespan: 14*day + 17*60, // midnight after the third Monday
		FlowTime: 2 * day,
		Mornings: make([]trade.Morning, 11),
	}
	unmeasured := trade.Morning{Operations: 50, Disturbance: 1, Orders: 9, Redated: 9}
	result.Mornings[4] = unmeasured
	result.Mornings[5] = trade.Morning{Operations: 10, Disturbance: 0.5, Orders: 3, Redated: 1}
	result.Mornings[9] = trade.Morning{Operations: 30, Disturbance: 0.1, Orders: 7}
	result.Mornings[10] = unmeasured

	for _, c := range []struct {
		measures []measure
		want     string
	}{
		{overall(), "75,0.75,3,2,20,10"},
		{ofCustomer(scenarios.LateJobs), "100,0,4"},
		{ofCustomer(scenarios.JustInTime), "50,1.5,6"},
		{ofCustomer(scenarios.MaximumTardiness), ",,0"},
	} {
		var figures []string
		for _, m := range c.measures {
			figures = append(figures, summary.Figure(m.of(result)))
		}
		if got := strings.Join(figures, ","); got != c.want {
			t.Errorf("got %s, want %s", got, c.want)
		}
	}
}

func TestAVerdictNeedsTheWholeInterval(t *testing.T) {
	for _, c := range []struct {
		measure     measure
		differences []float64
		want        page.Tone
	}{
		{onTime(everyone), []float64{9, 10, 11}, page.Good},
		{onTime(everyone), []float64{-9, -10, -11}, page.Bad},
		{daysLate(everyone), []float64{9, 10, math.NaN(), 11}, page.Bad},
		{daysLate(everyone), []float64{-9, -10, -11}, page.Good},
		{onTime(everyone), []float64{-5, 10, 25}, ""},
		{onTime(everyone), []float64{10}, ""},
	} {
		if got := c.measure.judged(estimate(c.differences)).Tone; got != c.want {
			t.Errorf("%s %v: got %q, want %q", c.measure.title, c.differences, got, c.want)
		}
	}
}
