package report_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/parley/parley/agreement"
	"github.com/parley/parley/internal/objective/catalogue"
	"github.com/parley/parley/internal/report"
	"github.com/parley/parley/internal/search/fifo"
	"github.com/parley/parley/internal/testing/shoptest"
	"github.com/parley/parley/scenarios"
	"github.com/parley/parley/schedule"
)

// works is testdata/works with a plan, as one who holds every file knows it.
// The shop works from hour 0 to 8, 24 to 32, and 48 to 56.
func works(t testing.TB) report.Negotiation {
	t.Helper()
	s, err := scenarios.Load("testdata/works")
	if err != nil {
		t.Fatal(err)
	}
	n := agreed(t, s, []schedule.Row{
		{Job: "00123", Operation: 1, Machine: "lathe-1", Start: 0, End: 26, With: schedule.NamesOf("setter")},
		{Job: "00123", Operation: 2, Machine: "paint", Start: 26, End: 31},
		{Job: "pump", Operation: 1, Machine: "lathe-2", Start: 48, End: 50},
		{Job: "=1+1", Operation: 1, Machine: "coater", Start: 0, End: 20},
		{Job: "=1+1", Operation: 2, Machine: "paint", Start: 49, End: 53},
		{Job: "sleeve", Operation: 1, Machine: "coater", Start: 5, End: 15},
	})
	n.Labels = make(scenarios.Labels, len(s.Shop.Jobs))
	n.Labels[jobNamed(n, "00123")] = scenarios.JobLabels{
		Part: "007", Description: "Casing",
		Operations: []scenarios.OperationLabels{{Number: "0010", Description: "Turn the bore"}, {Number: "0020", Description: "@prime"}},
	}
	n.Labels[jobNamed(n, "=1+1")] = scenarios.JobLabels{Part: "1e3", Description: "Prototype"}
	return n
}

func agreed(t testing.TB, s *scenarios.Scenario, rows []schedule.Row) report.Negotiation {
	t.Helper()
	result := &agreement.Result{Version: agreement.VersionFor(s.Shop), Problem: s.Shop.Digest(), Mechanism: "ladder", Schedule: rows}
	result.Keys = map[string]string{}
	for _, party := range s.Shop.Parties() {
		result.Keys[party] = "key of " + party
	}
	n, err := report.New(s.Shop, result, "", report.Secrets(s)...)
	if err != nil {
		t.Fatal(err)
	}
	return n
}

func jobNamed(n report.Negotiation, name string) int {
	return slices.IndexFunc(n.Shop.Jobs, func(job schedule.Job) bool { return job.Name == name })
}

func TestSpreadsheetOfAVersion2Shop(t *testing.T) {
	lines := strings.Split(write(t, works(t)).read(t, report.TableFile), "\r\n")
	slices.Sort(lines)
	want(t, "lines", lines[1:],
		"'00123,acme,1,lathe-1,0,26,26,2027-01-04 08:00:00,2027-01-05 10:00:00,setter,10,0,0",
		"'00123,acme,2,paint,26,31,5,2027-01-05 10:00:00,2027-01-05 15:00:00,,5,0,3",
		"'=1+1,borg,1,coater,0,20,20,2027-01-04 08:00:00,2027-01-05 04:00:00,,20,0,0",
		"'=1+1,borg,2,paint,49,53,4,2027-01-06 09:00:00,2027-01-06 13:00:00,,4,2,0",
		"pump,acme,1,lathe-2,48,50,2,2027-01-06 08:00:00,2027-01-06 10:00:00,,2,0,0",
		"sleeve,borg,1,coater,5,15,10,2027-01-04 13:00:00,2027-01-04 23:00:00,,10,0,0",
		"\uFEFFjob,consumer,operation,machine,start,end,duration,start date,end date,with,work,changeover,wait")
}

func TestPageOfAVersion2Shop(t *testing.T) {
	wantWords(t, write(t, works(t)),
		"1 of the 3 jobs with a due date is late, and 1 too early pump (acme) 1 day 10 h late =1+1 (borg) 23 h too early",
		"Due dates met 1 of 3",
		"sleeve 1 h to spare Mon 4 Jan 2027, 23:00 end of Mon 4 Jan 2027 or up to 2 h before",
		"00123 007 · Casing · quantity 10 part of pump Tue 5 Jan 2027, 18:00",
		"paint the bottleneck 52% 9 h 21 h 2 2 h", // with its changeover, 11 of the 21 working hours
		"lathe-2 11% 2 h 19 h 1", // less its downtime
		"setter 48% 10 h",
		"coater unlimited 30 h",
		"Cost to acme weighted-tardiness + 20 × late-jobs better by 6% 162 174",
		"The last job is complete earlier by 1 h",
		"Changeovers worse by 2 h 2 h 0 min",
	)
}

func TestTheShopsOwnPageTellsOnlyOfDeadlines(t *testing.T) {
	wantWords(t, write(t, readBy(works(t), schedule.ShopParty)),
		"Every deadline is met =1+1 (borg) 2 days 11 h to spare Due dates are the consumers' secrets.")
	wantWords(t, write(t, readBy(smallOrder(), schedule.ShopParty)), "Only the consumers know what is late")
}

func TestLabelsReachOnlyTheirOwnConsumer(t *testing.T) {
	dir := write(t, readBy(works(t), "acme"))
	wantWords(t, dir, "Casing")
	for _, name := range []string{report.PageFile, report.TableFile, report.ChartFile} {
		if strings.Contains(dir.read(t, name), "Prototype") {
			t.Errorf("acme's %s describes a job of borg", name)
		}
	}
	for _, name := range []string{report.TableFile, report.ChartFile} {
		if dir.read(t, name) != write(t, readBy(works(t), "borg")).read(t, name) {
			t.Errorf("%s differs between consumers, so it may hold a secret", name)
		}
	}
}

func TestALateJobIsNeverGoodNews(t *testing.T) {
	for _, objective := range catalogue.Names[scenarios.Objective](catalogue.OfConsumers()) {
		n := readBy(smallOrder(), "acme")
		n.Parties[0].Aims = aim(objective)
		n.Parties[0].Jobs[0].Due = 6.5 - 108.167
		dir := write(t, n)
		wantWords(t, dir, "Your job is late blade 4 days 12 h late", "Due dates met 0 of 1")
		if page := dir.read(t, report.PageFile); !strings.Contains(page, `<td class="bad">4 days 12 h late`) {
			t.Errorf("%s: the table does not show the delay as bad news", objective)
		}
	}
}

func TestEarlinessIsAMissOnlyWhereItCosts(t *testing.T) {
	for objective, verdict := range map[scenarios.Objective]string{
		"weighted-tardiness": "blade 10 h to spare",
		"weighted-earliness": "blade 10 h too early",
		"just-in-time":       "blade 6 h too early",
	} {
		n := readBy(smallOrder(), "acme")
		n.Parties[0].Aims = aim(objective)
		n.Parties[0].Jobs[0] = scenarios.JobTerms{Weight: 1, EarlyWeight: 1, Window: 4, Due: 16.5, HasDue: true}
		wantWords(t, write(t, n), "Nothing is late", verdict)
	}
}

func TestABaselineThatMissesADeadlineIsCalledThat(t *testing.T) {
	p := smallOrder().Shop.Problem
	p.Version = 2
	p.Jobs = slices.Clone(p.Jobs)
	p.Jobs[1].Deadline = new(schedule.Time(2))
	shop := shoptest.Must(p)
	rows := shop.Rows(shop.Decode(schedule.Chromosome{Sequence: []uint16{1, 1, 0, 0}}))
	n := agreed(t, &scenarios.Scenario{Shop: shop, JobShop: scenarios.JobShop{Objective: scenarios.Makespan}}, rows)
	wantWords(t, write(t, n), "would miss the deadline of shaft, which the agreement meets", "misses its deadline")
}

func TestAnyVersion2ScheduleIsWrittenWhole(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	dir := folder(t.TempDir())
	for drawn := 0; drawn < 100; {
		shop := shoptest.Version2(rng, shoptest.Size{Jobs: 5, Operations: 3, Tight: true})
		slots := shop.Decode(shoptest.Chromosome(shop, rng))
		if _, err := shop.FromRows(shop.Rows(slots)); err != nil {
			continue // it overran a deadline or the working hours
		}
		drawn++
		s, err := scenarios.Generate(shop.Problem, len(shop.Consumers), rng.Uint64(), scenarios.GenerateOptions{})
		if err != nil {
			t.Fatal(err)
		}
		n := agreed(t, s, shop.Rows(slots))
		if err := n.Write(string(dir)); err != nil {
			t.Fatal(err)
		}
		bars := len(slots)
		for op, record := range records(t, dir.read(t, report.TableFile)) {
			row := n.Result.Schedule[op]
			want(t, "units", []string{record[3], record[9]}, row.Machine, strings.Join(row.With.All(), ", "))
			bars += len(row.With.All())
		}
		want(t, "bars of the picture", []int{len(barTitles(t, dir.read(t, report.ChartFile)))}, bars)
		for _, undrawn := range []string{"NaN", "Inf%", `width="-`, "ZgotmplZ"} {
			if strings.Contains(dir.read(t, report.PageFile), undrawn) {
				t.Fatalf("the page of shop %d holds %q", drawn, undrawn)
			}
		}
	}
}

// BenchmarkRealShop times the comparison with first come, first served, and the files.
func BenchmarkRealShop(b *testing.B) {
	for _, jobs := range []int{250, 7000} {
		s, err := scenarios.GenerateReal(jobs, 16, 1, scenarios.GenerateOptions{})
		if err != nil {
			b.Fatal(err)
		}
		rows := s.Shop.Rows(s.Shop.Decode(fifo.Dispatch(s.Shop).Chromosome))
		b.Run(fmt.Sprint(len(rows), " operations"), func(b *testing.B) {
			var dir folder
			for b.Loop() {
				dir = write(b, agreed(b, s, rows))
			}
			b.ReportMetric(float64(len(dir.read(b, report.PageFile)))/1e6, "MB/page")
		})
	}
}
