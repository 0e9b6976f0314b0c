package report_test

import (
	"math/rand/v2"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/parley/parley/agreement"
	"github.com/parley/parley/internal/report"
	"github.com/parley/parley/internal/testing/shoptest"
	"github.com/parley/parley/scenarios"
	"github.com/parley/parley/schedule"
)

// negotiation draws a schedule for a shop, and secrets for every party.
func negotiation(shop *schedule.Shop) report.Negotiation {
	rng := rand.New(rand.NewPCG(1, 2))
	plan := shop.Decode(shop.RandomChromosome(rng))
	ends := shop.Outcome(plan).JobEnd
	n := report.Negotiation{
		Title: "Week 1", Shop: shop, Rounds: []int{0, 100, 200, 300, 400},
		Result: &agreement.Result{
			Negotiation: "0b6f3c1e-8a57-4f0d-9c42-6d1e5a7b9f30", Problem: shop.Digest(), Mechanism: "ladder", Seed: 1,
			Rounds: 400, Candidates: 51200, Schedule: shop.Rows(plan), Signatures: map[string]string{},
		},
		Decision: &report.Decision{Parties: shop.Parties(), Grades: []float64{0.71, 0.78, 0.66, 0.61, 0.6, 0.52}, Winner: 1, Considered: 31},
	}
	falling := func(to float64) []float64 { return []float64{to + 90, to + 35, to + 41, to + 6, to} }
	n.Makespans = falling(shop.Clock.Units(slices.Max(ends)))
	for p, name := range shop.Parties() {
		n.Result.Signatures[name] = "signature"
		party := report.Party{Name: name, Aims: aim("energy"), Cost: float64(100+rng.IntN(800)) + 0.125}
		if name != schedule.ShopParty {
			party.Aims = aim("weighted-tardiness")
			for _, j := range shop.JobsOf(p) {
				due := shop.Clock.Units(ends[j] * schedule.Time(80+rng.IntN(50)) / 100)
				party.Jobs = append(party.Jobs, scenarios.JobTerms{Job: j, Weight: float64(1 + j%3), Due: due, HasDue: true})
			}
		}
		party.Progress = falling(party.Cost)
		ranks := rng.Perm(len(n.Decision.Grades))
		for f := range ranks {
			party.Finalists = append(party.Finalists, party.Cost+float64(7*(ranks[f]-ranks[n.Decision.Winner])))
		}
		for f := range ranks {
			ranks[f]++
		}
		n.Parties, n.Decision.Ranks = append(n.Parties, party), append(n.Decision.Ranks, ranks)
	}
	return n
}

func aim(objective scenarios.Objective) scenarios.Mix {
	return scenarios.Mix{{Objective: objective, Weight: 1}}
}

// readBy leaves what one party knows.
func readBy(n report.Negotiation, reader string) report.Negotiation {
	n.Reader = reader
	n.Parties = slices.DeleteFunc(slices.Clone(n.Parties), func(p report.Party) bool { return p.Name != reader })
	if reader != schedule.ShopParty {
		n.Decision = nil
	}
	return n
}

// workshop has 50 operations, dates, downtime and operations that take no time.
func workshop() *schedule.Shop {
	p := shoptest.Classic(10, 5, 4, 1).Problem
	p.Clock = schedule.Clock{PerUnit: 4, Unit: "hours", Start: time.Date(2027, 1, 4, 8, 0, 0, 0, time.UTC)}
	p.Machines = []string{"saw", "lathe", "five-axis mill", "grinder", "inspection"}
	p.Consumers = []string{"acme", "borg", "cora", "delta"}
	for j := range p.Jobs {
		p.Jobs[j].Name = []string{"blade-", "shaft-", "hub-", "gear-"}[j%4] + strconv.Itoa(1+j/4)
		for _, operation := range p.Jobs[j].Operations {
			operation[0].Duration = 10 + operation[0].Duration/4
		}
	}
	p.Jobs[2].Operations[1][0].Duration = 0
	p.Downtime = []schedule.Downtime{{Machine: 2, From: 96, To: 128}, {Machine: 0, From: 260, To: 300}}
	return shoptest.Must(p)
}

var awkwardNames = []string{"</script><script>document.title='run'</script>", "=1+1", "../x", "a.b", "*", "铣床", `"><img src=x>`, "{{.}} & ]]>"}

// awkwardShop has those names for jobs and machines, and some for consumers.
func awkwardShop() *schedule.Shop {
	p := shoptest.Classic(len(awkwardNames), len(awkwardNames), 4, 1).Problem
	p.Machines, p.Consumers = awkwardNames, []string{"=1+1", "a.b", "铣床", "&lt;b&gt;"}
	for j, name := range awkwardNames {
		p.Jobs[j].Name = name
	}
	return shoptest.Must(p)
}

// folder is where a report has been written.
type folder string

func write(t testing.TB, r interface{ Write(string) error }) folder {
	t.Helper()
	dir := filepath.Join(t.TempDir(), "out")
	if err := r.Write(dir); err != nil {
		t.Fatal(err)
	}
	return folder(dir)
}

func (f folder) read(t testing.TB, name string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(string(f), name))
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

// smallOrder is small enough to check by eye:
//
//	hours  0    2.5  3    4    5    6.5
//	saw    blade     down shaft
//	mill        blade          ◆ shaft
func smallOrder() report.Negotiation {
	step := func(machine int, ticks schedule.Time) schedule.Operation {
		return schedule.Operation{{Machine: machine, Duration: ticks}}
	}
	n := negotiation(shoptest.Must(schedule.Problem{
		Clock:     schedule.Clock{PerUnit: 2, Unit: "hours", Start: time.Date(2027, 1, 4, 8, 0, 0, 0, time.UTC)},
		Machines:  []string{"saw", "mill"},
		Consumers: []string{"acme", "borg"},
		Jobs: []schedule.Job{
			{Name: "blade", Operations: []schedule.Operation{step(0, 5), step(1, 8)}},
			{Name: "shaft", Consumer: 1, Operations: []schedule.Operation{step(0, 2), step(1, 0)}},
		},
		Downtime: []schedule.Downtime{{Machine: 0, From: 6, To: 8}},
	}))
	n.Result.Schedule = n.Shop.Rows(n.Shop.Decode(schedule.Chromosome{Sequence: []uint16{0, 0, 1, 1}}))
	n.Parties[0].Jobs = []scenarios.JobTerms{{Job: 0, Weight: 3, Due: 5.25, HasDue: true}}
	n.Parties[1].Jobs = []scenarios.JobTerms{{Job: 1, Weight: 1, Due: 6.75, HasDue: true}}
	return n
}

func fileURL(path string) string {
	return (&url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/")}).String()
}
