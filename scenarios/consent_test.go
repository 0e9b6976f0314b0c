package scenarios_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/parley/parley/scenarios"
)

func TestLimitsAndSharesAreReadAndWrittenBack(t *testing.T) {
	const public = "-- public.yaml --\n" + monday + `machines: [saw]
shares: {Fjord A/S: 2.5, jobshop: 0.5}
jobs:
- {name: pin, consumer: acme, operations: [{machine: saw, duration: 1}]}
- {name: rod, consumer: acme, operations: [{machine: saw, duration: 1}]}
- {name: cog, consumer: Fjord A/S, operations: [{machine: saw, duration: 1}]}
-- jobshop.yaml --
objective: makespan
max_cost: 0
-- consumers/Fjord A-S.yaml --
objective: makespan
`
	for name, acme := range map[string]string{
		"yaml":  "jobs: {pin: {latest: 2027-01-05}, rod: {latest: 7.5}}\n",
		"table": "jobs: acme.csv\n-- consumers/acme.csv --\nJob,Latest date\npin,2027-01-05\nrod,2027-01-04 15:30\n",
	} {
		s := must(scenarios.Load(folder(t, public+"-- consumers/acme.yaml --\nobjective: makespan\nmax_cost: 12.5\n"+acme)))(t)
		if !slices.Equal(s.Shop.Shares, []float64{2.5, 1, 0.5}) || s.Shop.Version != 2 {
			t.Errorf("%s: version %d, with the shares %v", name, s.Shop.Version, s.Shop.Shares)
		}
		// A date alone is the end of its day, in a private file of any version.
		want := []scenarios.JobTerms{{Job: 1, Weight: 1, Latest: 40, HasLatest: true}, {Job: 2, Weight: 1, Latest: 7.5, HasLatest: true}}
		if got := s.Consumers[1]; !slices.Equal(got.Jobs, want) || got.MaxCost != 12.5 || !got.HasMaxCost {
			t.Errorf("%s: acme has %+v", name, got)
		}
		if !s.JobShop.HasMaxCost || s.JobShop.MaxCost != 0 || s.Consumers[0].HasMaxCost {
			t.Errorf("%s: the others have %+v and %+v", name, s.JobShop, s.Consumers[1])
		}
		dir := t.TempDir()
		noError(t, s.Write(dir))
		if !sameScenario(must(scenarios.Load(dir))(t), s) {
			t.Errorf("%s: it reads back otherwise", name)
		}
		summary := must(scenarios.Check(dir))(t).String()
		for _, want := range []string{"Fjord A-S 2.5", "a latest date for 2 jobs, signs no cost above 12.5", "signs no cost above 0"} {
			if !strings.Contains(summary, want) {
				t.Errorf("%s: check does not say %q:\n%s", name, want, summary)
			}
		}
	}
}

func TestWrongLimitsAndSharesAreRefusedWithPlaceAndCause(t *testing.T) {
	for want, public := range map[string]string{
		`public.yaml:1: party "acne" has no job`:         shopWith("shares: {acne: 2}", "", anHour),
		`public.yaml:1: a share must be from 0.001 to`:   shopWith("shares: {acme: 0}", "", anHour),
		`public.yaml:1: a share must be a finite number`: shopWith("shares: {acme: lots}", "", anHour),
		`the share of "acme" is given twice`:             shopWith("shares: {acme: 2, ACME: 3}", "", anHour),
		`public.yaml:1: shares must be a mapping`:        shopWith("shares: [1, 2]", "", anHour),
		`acme.yaml:2: max_cost must be a finite number`:  withAcme("objective: makespan\nmax_cost: .inf\n"),
		`acme.yaml:2: max_cost`:                          withAcme("objective: makespan\nmax_cost: -1\n"),
		`acme.yaml:2: unknown key "max-cost"`:            withAcme("objective: makespan\nmax-cost: 1\n"),
		`acme.yaml:2: latest must be a finite number`:    withAcme("objective: makespan\njobs: {pin: {latest: soon}}\n"),
	} {
		_, err := check(t, public)
		wantRefusal(t, err, want)
	}
}

func TestBlurIsReadForTheFileAndForEachJob(t *testing.T) {
	const public = "-- public.yaml --\n" + monday + `machines: [saw]
jobs:
- {name: a, consumer: acme, operations: [{machine: saw, duration: 1}]}
- {name: b, consumer: acme, operations: [{machine: saw, duration: 1}]}
- {name: c, consumer: acme, operations: [{machine: saw, duration: 1}]}
-- jobshop.yaml --
objective: makespan
blur: {weight: 3}
-- consumers/acme.yaml --
objective: weighted-tardiness
blur: {due: 2 days, weight: 2}
`
	for jobs, want := range map[string][]scenarios.Blur{
		"jobs: {a: {due: 1}, b: {due: 1, blur: 90 min}, c: {due: 1, blur: {weight: 1}}}": {{Due: 48, Weight: 2}, {Due: 1.5, Weight: 2}, {Due: 48, Weight: 0}},
		"jobs: acme.csv\n-- consumers/acme.csv --\njob,due,blur\na,1,\nb,1,0\nc,1,4\n":   {{Due: 48, Weight: 2}, {Due: 0, Weight: 2}, {Due: 4, Weight: 2}},
	} {
		s := must(scenarios.Load(folder(t, public+jobs)))(t)
		for j, job := range s.Consumers[0].Jobs {
			if job.Blur != want[j] || s.JobShop.Blur.Weight != 3 {
				t.Errorf("%s: job %d has %v, and the shop %v", jobs, j, job.Blur, s.JobShop.Blur)
			}
		}
		dir := t.TempDir()
		noError(t, s.Write(dir))
		if !sameScenario(must(scenarios.Load(dir))(t), s) {
			t.Errorf("%s reads back otherwise", jobs)
		}
		if summary := must(scenarios.Check(dir))(t).String(); !strings.Contains(summary, "48 hours") || !strings.Contains(summary, "some have no blur") {
			t.Errorf("%s: check says\n%s", jobs, summary)
		}
	}
	for want, private := range map[string]string{
		"acme.yaml:2: blur must be a mapping":         "blur: 48",
		"acme.yaml:2: blur.weight is a factor from 1": "blur: {weight: 0.5}",
		"acme.yaml:2: blur.due":                       "blur: {due: -1}",
		`acme.yaml:2: unknown key "dues"`:             "blur: {dues: 1}",
	} {
		_, err := check(t, withAcme("objective: makespan\n"+private))
		wantRefusal(t, err, want)
	}
}
