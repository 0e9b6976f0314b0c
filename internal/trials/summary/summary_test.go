package summary

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/parley/parley/internal/trials/customer"
	"github.com/parley/parley/internal/trials/pareto"
	"github.com/parley/parley/internal/trials/trial"
)

// These are the paired differences of Student's own sleep data.
func TestEstimateMatchesTheTextbook(t *testing.T) {
	e := EstimateOf([]float64{1.2, 2.4, 1.3, 1.3, 0, 1, 1.8, 0.8, 4.6, 1.4})
	if got := fmt.Sprintf("%.4f %.4f %.6f %d %d", e.Low(), e.High(), e.P, e.Above, e.Below); got != "0.7001 2.4599 0.002833 9 0" {
		t.Errorf("got %s", got)
	}
	if same, alone := EstimateOf([]float64{0, 0, 0}), EstimateOf([]float64{2}); same.P != 1 || same.Margin != 0 || alone.Mean != 2 || !math.IsNaN(alone.Margin) {
		t.Errorf("no difference gives %+v, and one value %+v", same, alone)
	}
}

func result(mechanism string, kind customer.Kind, seed uint64, winner ...float64) *trial.Result {
	return &trial.Result{
		Setting: trial.Setting{Mechanism: mechanism, Customer: customer.Behaviour{Kind: kind}, Seed: seed, Effort: 1},
		Winner:  winner, Front: []pareto.Point{winner},
	}
}

func TestGainsAreJudgedOnTheTruthfulFront(t *testing.T) {
	honest := result("a", customer.Truthful, 2, 4, 4, 4)
	honest.Front = []pareto.Point{{0, 10, 10}, {10, 0, 10}, {10, 10, 0}}
	// With seed 2 the second consumer is the culprit.
	rows := Measure(Scenario{Parties: 3}, []*trial.Result{honest, result("a", customer.Random, 2, 6, 1, 50)})
	for metric, want := range map[Metric]float64{Gain: 0.3, OthersLoss: 0.4, LowestUtility: 0, RSW: 1.3 / 1.8} {
		if got := rows[1].Values[metric]; !(math.Abs(got-want) < 1e-12) {
			t.Errorf("%s is %v, want %v", metric, got, want)
		}
	}
	if _, has := rows[0].Values[Gain]; has || rows[0].Values[RSW] != 1 {
		t.Errorf("the truthful run has %v", rows[0].Values)
	}
}

// tournament has gdoa ahead of gnms, behind gtna and level with nsga3, and all behind the ladder.
func tournament() *Summary {
	var rows []Row
	for i := range 6 {
		var results []*trial.Result
		for m, name := range []string{trial.Ladder, trial.GTNA, trial.GDOA, trial.NSGA3, trial.GNMS} {
			for seed := range uint64(2) {
				cost := []float64{1, 2, 3, 3, 4}[m] + float64(i*m/4)/100
				if name == trial.NSGA3 {
					cost += float64(i%2) - 0.5
				}
				r := result(name, customer.Truthful, seed+1, cost, cost)
				if name == trial.GTNA {
					r.Front = append(r.Front, pareto.Point{0, 10}, pareto.Point{10, 0})
				}
				results = append(results, r)
			}
		}
		rows = append(rows, Measure(Scenario{Name: fmt.Sprint("s", i), Jobs: 20, Machines: 20, Parties: 8 + i%2}, results)...)
	}
	return Of(rows)
}

func TestClaimsFollowTheEvidence(t *testing.T) {
	verdicts := map[string]string{}
	for _, c := range tournament().claims() {
		if verdicts[c.text] = c.verdict(); c.lead.N != 6 {
			t.Errorf("%s: %d scenarios, want 6, whatever the seeds", c.text, c.lead.N)
		}
	}
	for text, want := range map[string]string{
		"gdoa has a higher RSW than gnms":                  held,
		"gdoa has a lower GD than gnms":                    held,
		"gdoa has a higher RSW than gtna":                  reversed,
		"gdoa has a lower GD than nsga3 from 8 parties up": undecided,
		"gdoa's RSW is above 0.90 from 20 × 20 up":         reversed,
	} {
		if verdicts[text] != want {
			t.Errorf("%s: %q, want %q", text, verdicts[text], want)
		}
	}
}

func TestReportsHoldTheFigures(t *testing.T) {
	dir := t.TempDir()
	if err := tournament().Write(dir); err != nil {
		t.Fatal(err)
	}
	for name, want := range map[string]string{
		"runs.csv":    "\ns0,20,20,8,gdoa,truthful,2,1,0.777778,0.282843,0,0.7,0,0,0,,,0.875,0.141421,0,0,0\n",
		"summary.csv": "\n9,ladder,truthful,rsw,3,1,1,1\n",
		"tests.csv":   "\nall,ladder,gtna,spacing,6,0,0,0,1,0,0\n",
		"report.html": "the opposite held",
	} {
		if data, err := os.ReadFile(filepath.Join(dir, name)); err != nil || !strings.Contains(string(data), want) || strings.Contains(string(data), "NaN") {
			t.Errorf("%s should hold %q and no NaN: %v\n%.1500s", name, want, err, data)
		}
	}
}

func TestRunsWithoutAScheduleAreListedAndLeftOutOfTheMeans(t *testing.T) {
	none := func(mechanism string, kind customer.Kind) *trial.Result {
		r := result(mechanism, kind, 1)
		r.Front = nil
		r.Infeasible = "too late"
		return r
	}
	best := func(mechanism string) *trial.Result { return result(mechanism, customer.Truthful, 1, 1, 1) }
	var rows []Row
	for i, results := range [][]*trial.Result{
		{none("a", customer.Truthful), none("b", customer.Truthful), result("b", customer.Random, 1, 1, 1)},
		{result("a", customer.Truthful, 1, 2, 2), none("b", customer.Truthful), result("b", customer.Random, 1, 1, 1)},
		{none("a", customer.Truthful), best("b")},
		{best("a"), best("b")},
	} {
		rows = append(rows, Measure(Scenario{Name: fmt.Sprint("s", i), Jobs: 5 + i, Machines: 2, Parties: 2 + i}, results)...)
	}
	s, dir := Of(rows), t.TempDir()
	if lead := s.lead(every, "a", "b", RSW); lead.N != 1 || lead.Mean != 0 {
		t.Errorf("only the last scenario pairs the two, but the lead is %+v", lead)
	}
	if err := s.Write(dir); err != nil {
		t.Fatal(err)
	}
	page, err := os.ReadFile(filepath.Join(dir, "report.html"))
	if text := string(page); err != nil || !strings.Contains(text, "2 of 4") || !strings.Contains(text, "s0: too late") || strings.Contains(text, "NaN") {
		t.Errorf("the page should list the runs, and hold no NaN: %v", err)
	}
}

func TestATinyLossIsNotWrittenAsMinusZero(t *testing.T) {
	if got := Figure(-1e-9) + " " + (Estimate{Mean: -1e-5}).cell().Text; got != "0 0.000" {
		t.Errorf("got %s", got)
	}
}
