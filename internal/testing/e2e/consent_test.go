package e2e

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/uuid"

	"github.com/parley/parley/agreement"
	"github.com/parley/parley/internal/consent"
	"github.com/parley/parley/internal/objective"
	"github.com/parley/parley/internal/objective/blur"
	"github.com/parley/parley/internal/search/fifo"
	"github.com/parley/parley/protocol"
	"github.com/parley/parley/scenarios"
	"github.com/parley/parley/schedule"
)

// In the example tiny, acme's axle can be complete at 5, or borg's bolt at 6, but not both.

const (
	axleBy5 = "objective: makespan\njobs: {axle: {latest: 5}}\n"
	axleBy4 = "objective: makespan\njobs: {axle: {latest: 4}}\n"
	boltBy6 = "objective: makespan\njobs: {bolt: {latest: 6}}\n"
)

func overwrite(t testing.TB, text string, path ...string) {
	must(t, os.WriteFile(filepath.Join(path...), []byte(text), 0o600))
}

func extend(t testing.TB, text string, path ...string) {
	overwrite(t, string(value(os.ReadFile(filepath.Join(path...))))+text, path...)
}

func completion(rows []schedule.Row, job string) (end float64) {
	for _, row := range rows {
		if row.Job == job {
			end = max(end, row.End)
		}
	}
	return end
}

func firstComeFirstServed(shop *schedule.Shop) []schedule.Row {
	return shop.Rows(shop.Decode(fifo.Dispatch(shop).Chromosome))
}

// delayed returns the same schedule much later, which is as feasible.
func delayed(rows []schedule.Row) []schedule.Row {
	rows = slices.Clone(rows)
	for i := range rows {
		rows[i].Start += 100_000
		rows[i].End += 100_000
	}
	return rows
}

func wantSignature(t *testing.T, answer protocol.Message) {
	t.Helper()
	if answer.Kind() != protocol.KindSignature {
		t.Fatalf("the answer is %#v, want a signature", answer)
	}
}

func wantRefusal(t *testing.T, answer protocol.Message, reason protocol.Reason) {
	t.Helper()
	if refusal, ok := answer.(*protocol.Refusal); !ok || refusal.Reason != reason {
		t.Fatalf("the answer is %#v, want a refusal since %s", answer, reason)
	}
}

func (d *deployment) nobodyHasAResult() {
	d.t.Helper()
	for _, party := range d.shop.Parties() {
		if _, err := os.Stat(filepath.Join(d.kit(party), "out", agreement.File)); err == nil {
			d.t.Errorf("%s has a result", party)
		}
	}
}

func TestATwoFacedShopGetsOneSignature(t *testing.T) {
	t.Parallel()
	d := deploy(t, example(t, "tiny"), 1)
	d.start("broker")
	shop, negotiation, first := d.mockShop(t, "acme"), uuid.NewString(), firstComeFirstServed(d.shop)

	acme := d.start("acme")
	wantSignature(t, shop.offer(negotiation, first, nil))
	acme = acme.restart()
	wantSignature(t, shop.offer(negotiation, first, nil)) // the first signature may have been lost
	wantRefusal(t, shop.offer(negotiation, delayed(first), nil), protocol.BadAgreement)
	acme.exits(1, "already put another schedule forward")

	// Neither another output folder nor another spelling of the UUID makes it forget.
	d.start("acme", "--serve", "--out", t.TempDir())
	for _, spelling := range []string{negotiation, strings.ToUpper(negotiation), strings.ReplaceAll(negotiation, "-", "")} {
		wantRefusal(t, shop.offer(spelling, delayed(first), nil), protocol.BadAgreement)
	}
	wantSignature(t, shop.offer(uuid.NewString(), delayed(first), nil))
}

func TestAConsumerChecksItsLimitsAndTheFloorForItself(t *testing.T) {
	t.Parallel()
	d := deploy(t, example(t, "tiny"), 1)
	d.start("broker")
	shop, good := d.mockShop(t, "acme"), firstComeFirstServed(d.shop)
	for _, c := range []struct {
		file   string
		flags  []string
		floor  *consent.Floor
		reason protocol.Reason
		says   string
	}{
		{axleBy5, nil, nil, protocol.Declined, `job "axle" would be complete at 100005, and its latest is 5`},
		{"objective: makespan\nmax_cost: 5\n", nil, nil, protocol.Declined, "it would cost 100005, more than its max_cost of 5"},
		{"objective: makespan\n", []string{"--floor", "fifo"}, nil, protocol.Declined, "more than its floor's cost of 5"},
		{"objective: makespan\n", nil, &consent.Floor{FIFO: true}, protocol.BadAgreement, "it costs 100005, and the floor 5"},
		{"objective: makespan\n", nil, &consent.Floor{Schedule: good}, protocol.BadAgreement, "it costs 100005, and the floor 5"},
	} {
		overwrite(t, c.file, d.kit("acme"), "acme.yaml")
		acme := d.start("acme", c.flags...)
		wantSignature(t, shop.offer(uuid.NewString(), good, c.floor))
		wantRefusal(t, shop.offer(uuid.NewString(), delayed(good), c.floor), c.reason)
		acme.exits(1, c.says)
	}
}

var everyMode = []string{"--mechanism=ladder", "--blind", "--mechanism=gdoa"}

func TestTheSearchSteersToEachPartysLimit(t *testing.T) {
	t.Parallel()
	for _, mode := range everyMode {
		for _, c := range []struct {
			consumer, file, job string
			by                  float64
		}{{"acme", axleBy5, "axle", 5}, {"borg", boltBy6, "bolt", 6}} {
			scenario := example(t, "tiny")
			overwrite(t, c.file, scenario, "consumers", c.consumer+".yaml")
			if end := completion(undisturbed(t, scenario, mode, "--rounds=20"), c.job); end != c.by {
				t.Errorf("%s: %s is complete at %v, want %v", mode, c.job, end, c.by)
			}
		}
	}
}

func TestALimitThatCannotBeMetEndsTheNegotiationUntilTheShopGoesOnWithout(t *testing.T) {
	t.Parallel()
	for _, mode := range everyMode {
		t.Run(mode, func(t *testing.T) {
			t.Parallel()
			d := deploy(t, example(t, "tiny"), 1)
			overwrite(t, axleBy4, d.kit("acme"), "acme.yaml")
			d.start("broker")
			d.start("tally")
			consumers := d.startConsumers()
			shop := d.start("jobshop", mode, "--rounds=20").exits(1, `consumer "acme": it has declined`, "--on-absent continue")
			consumers[0].exits(1, "its latest is 4")
			if said := shop.stderr.String(); strings.Contains(said, "axle") || strings.Contains(said, `"borg"`) {
				t.Errorf("the shop says too much:\n%s", said)
			}
			d.nobodyHasAResult()
			value(os.Stat(filepath.Join(d.kit("jobshop"), "out", "checkpoint")))

			d.start("jobshop", mode, "--rounds=20", "--on-absent=continue").exits(0)
			consumers[1].exits(0)
			// The limit no longer bends the schedule: borg gets the saw first.
			if result := d.result("borg"); !slices.Equal(result.Absent, []string{"acme"}) || completion(result.Schedule, "bolt") != 6 {
				t.Errorf("absent are %v, and the schedule is %v", result.Absent, result.Schedule)
			}
		})
	}
}

func TestAConsumerThatDeclinedCanComeBackWithOtherLimits(t *testing.T) {
	t.Parallel()
	d := deploy(t, example(t, "tiny"), 1)
	overwrite(t, axleBy4, d.kit("acme"), "acme.yaml")
	d.start("broker")
	consumers := d.startConsumers()
	d.start("jobshop").exits(1, "acme")
	consumers[0].exits(1)

	overwrite(t, axleBy5, d.kit("acme"), "acme.yaml")
	d.start("acme")
	d.start("jobshop").exits(0)
	if result := d.result("acme"); result.Absent != nil || completion(result.Schedule, "axle") != 5 {
		t.Errorf("absent are %v, and the schedule is %v", result.Absent, result.Schedule)
	}
}

func TestRunNamesEveryoneWhoDeclines(t *testing.T) {
	t.Parallel()
	scenario, out := example(t, "tiny"), t.TempDir()
	overwrite(t, axleBy4, scenario, "consumers", "acme.yaml")
	parley(t, "check", scenario).exits(0, `no schedule can meet the latest date of job "axle"`)
	parley(t, "run", scenario, "--on-absent=continue").exits(0, "acme")

	extend(t, "max_cost: 0\n", scenario, "consumers", "borg.yaml")
	extend(t, "max_cost: 1\n", scenario, "jobshop.yaml")
	for _, mode := range everyMode {
		parley(t, "run", scenario, mode, "--rounds=20", "--out", out).
			exits(1, `consumer "acme": it has declined`, `consumer "borg": it has declined`, "the job shop has declined")
	}
	if _, err := os.Stat(filepath.Join(out, agreement.File)); err == nil {
		t.Error("there is a result")
	}
}

func TestNobodyDoesWorseThanFirstComeFirstServed(t *testing.T) {
	t.Parallel()
	for _, name := range []string{"demo", "works"} {
		scenario := example(t, name)
		s := blur.Scenario(value(scenarios.Load(scenario)), 1) // the shop knows no other terms
		floor := s.Shop.Outcome(value(s.Shop.FromRows(firstComeFirstServed(s.Shop))))
		for _, mode := range everyMode {
			agreed := s.Shop.Outcome(value(s.Shop.FromRows(undisturbed(t, scenario, mode, "--floor=fifo", "--rounds=30"))))
			for p, cost := range objective.All(s) {
				if cost(agreed) > cost(floor) {
					t.Errorf("%s %s: party %d pays %v, more than %v", name, mode, p, cost(agreed), cost(floor))
				}
			}
		}
	}
}

func TestTheLargerShareGetsItsWay(t *testing.T) {
	t.Parallel()
	for _, mode := range everyMode {
		for consumer, job := range map[string]string{"acme": "a", "borg": "b"} {
			scenario := example(t, "tiny")
			overwrite(t, fmt.Sprintf(`
machines: [saw]
shares: {%s: 3}
jobs:
  - {name: a, consumer: acme, operations: [{machine: saw, duration: 1}]}
  - {name: b, consumer: borg, operations: [{machine: saw, duration: 1}]}
`, consumer), scenario, "public.yaml")
			overwrite(t, "objective: makespan\n", scenario, "consumers", "acme.yaml")
			overwrite(t, "objective: makespan\n", scenario, "consumers", "borg.yaml")
			if end := completion(undisturbed(t, scenario, mode, "--rounds=30"), job); end != 1 {
				t.Errorf("%s: with the larger share, %s is served at %v", mode, consumer, end)
			}
		}
	}
}

// wideBlur makes acme call every schedule unacceptable, though it would sign any.
const wideBlur = "objective: makespan\nblur: {due: 100000}\njobs: {axle: {latest: 20}}\n"

func TestAnObjectorWhosePersonDeclinedIsAskedAboutTheSameScheduleAgain(t *testing.T) {
	t.Parallel()
	// A second search would give a discreet result another commitment, even with the same rows.
	d := deploy(t, example(t, "tiny"), 1, "--discreet")
	overwrite(t, wideBlur, d.kit("acme"), "acme.yaml")
	d.blurAsRunDoes()
	d.start("broker")
	d.start("borg")
	acme := d.start("acme", "--approve")
	shop := d.start("jobshop", "--rounds=20")
	shop.logs("acme is waiting for a person's approval")
	parley(t, "decline", d.kit("acme")).exits(0)
	acme.exits(1)
	shop.exits(1, `consumer "acme": it has declined`)

	acme = d.start("acme")
	d.start("jobshop", "--rounds=20").exits(0)
	acme.exits(0)
}

func TestAShopPastItsOwnLimitCanChangeItAfterAnotherHasSigned(t *testing.T) {
	t.Parallel()
	d := deploy(t, example(t, "tiny"), 1)
	overwrite(t, wideBlur, d.kit("acme"), "acme.yaml")
	overwrite(t, "objective: makespan\nmax_cost: 1\n", d.kit("jobshop"), "jobshop.yaml")
	d.blurAsRunDoes()
	d.start("broker")
	d.startConsumers()
	d.start("jobshop", "--rounds=20").exits(1, "the job shop has declined")

	overwrite(t, "objective: makespan\nmax_cost: 100\n", d.kit("jobshop"), "jobshop.yaml")
	d.start("jobshop", "--rounds=20").exits(0)
}
