package report_test

import (
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/parley/parley/agreement"
	"github.com/parley/parley/internal/report"
	"github.com/parley/parley/internal/report/plan"
	"github.com/parley/parley/internal/search/fifo"
	"github.com/parley/parley/internal/testing/shoptest"
	"github.com/parley/parley/internal/testing/viewers"
	"github.com/parley/parley/scenarios"
	"github.com/parley/parley/schedule"
)

// tuesday replaces the plan of [works] at hour 25, which is 09:00.
func tuesday(t testing.TB) report.Negotiation {
	t.Helper()
	n := renegotiated(t, "testdata/tuesday", 25, []schedule.Row{
		{Job: "00123", Operation: 1, Machine: "lathe-1", Start: 0, End: 28, With: schedule.NamesOf("setter")},
		{Job: "00123", Operation: 2, Machine: "paint", Start: 28, End: 49},
		{Job: "pump", Operation: 1, Machine: "lathe-1", Start: 52, End: 54},
		{Job: "@rush", Operation: 1, Machine: "paint", Start: 25, End: 26},
		{Job: "sleeve", Operation: 1, Machine: "coater", Start: 5, End: 17},
	})
	n.Result.Running = []agreement.Running{{Job: "00123", Operation: 1, Remaining: 1}}
	return n
}

// renegotiated returns some rows of a scenario, in place of the plan of [works].
func renegotiated(t testing.TB, scenario string, now float64, rows []schedule.Row) report.Negotiation {
	t.Helper()
	s, err := scenarios.Load(scenario)
	if err != nil {
		t.Fatal(err)
	}
	result := &agreement.Result{Schedule: rows, Renegotiation: &agreement.Renegotiation{Now: now, Previous: "monday", PerUnit: s.Shop.Clock.PerUnit}}
	shop, err := s.Shop.Resume(result.Past())
	if err != nil {
		t.Fatal(err)
	}
	monday := works(t)
	n := report.Negotiation{Shop: shop, Result: result, Before: monday.Result.Schedule, BeforeShop: monday.Shop, Baseline: report.FirstCome(shop)}
	for _, secret := range report.Secrets(s) {
		n.Parties = append(n.Parties, report.Party{Name: secret.Name, Aims: secret.Aims, Jobs: secret.Jobs})
	}
	return n
}

// wantLines checks that some lines begin as they should, however their columns are spaced.
func wantLines(t *testing.T, of func() ([]string, error), first ...string) {
	t.Helper()
	lines, err := of()
	if err != nil {
		t.Fatal(err)
	}
	for i, line := range lines {
		lines[i] = strings.Join(strings.Fields(line), " ")
	}
	want(t, "lines", lines[:min(len(lines), len(first))], first...)
}

func TestABuyerSeesItsDatesBeforeAndAfter(t *testing.T) {
	n := readBy(tuesday(t), "acme")
	wantWords(t, write(t, n),
		"Your jobs have changed: 2 later 00123 18 h later pump 4 h later",
		"00123 quantity 10 18 h later part of pump Tue 5 Jan 2027, 18:00 Wed 6 Jan 2027, 12:00", // both with the wait for the paint
		"pump 4 h later 1 day 14 h late Wed 6 Jan 2027, 10:00 1 day 10 h late Wed 6 Jan 2027, 14:00 end of Mon 4 Jan 2027",
		"Replaces monday")
	wantLines(t, n.Summary,
		"Your jobs have changed: 2 later.",
		"Your job with a due date is late.",
		"job was to be complete complete change",
		"00123 Tue 5 Jan 2027, 18:00 Wed 6 Jan 2027, 12:00 18 h later",
		"pump Wed 6 Jan 2027, 10:00 Wed 6 Jan 2027, 14:00 4 h later 1 day 14 h late")
	wantWords(t, write(t, readBy(tuesday(t), "borg")), "@rush new =1+1 cancelled sleeve finished 2 h later")
}

func TestABuyerLearnsNothingOfARivalsChanges(t *testing.T) {
	for _, earlier := range []*schedule.Shop{works(t).Shop, nil} {
		n := readBy(tuesday(t), "acme")
		n.BeforeShop = earlier
		dir := write(t, n)
		tabs, sheets := sheetsOf(t, dir)
		want(t, "tabs", tabs, "Changes", "Orders", "Plan")
		glimpse, err := n.Glimpse()
		if err != nil {
			t.Fatal(err)
		}
		all := tags.ReplaceAllString(dir.read(t, report.PageFile)+string(glimpse.Headline+glimpse.Jobs+glimpse.Changes), " ") + sheets
		for _, rivals := range []string{"=1+1", "=1&#43;1", "2 h later", "resequenced"} {
			if strings.Contains(all, rivals) {
				t.Errorf("acme is told of %q", rivals)
			}
		}
		if warns := strings.Contains(all, "Any job that you have cancelled is left out"); warns != (earlier == nil) {
			t.Errorf("with the earlier shop %v, it warns: %v", earlier != nil, warns)
		}
		for _, name := range []string{report.TableFile, report.ChartFile} {
			if dir.read(t, name) != write(t, tuesday(t)).read(t, name) {
				t.Errorf("%s differs between readers, so it may hold a secret", name)
			}
		}
	}
}

func TestABuyerWithoutACopyIsToldSo(t *testing.T) {
	n := readBy(tuesday(t), "borg")
	n.Before = nil
	n.BeforeShop = nil
	wantWords(t, write(t, n), "What has changed is not known Your agent has no copy", "sleeve finished")
	wantLines(t, n.News, "What has changed is not known.", "Your agent has no copy of the agreement that this one replaces.")
}

func TestTheShopSeesEachMachinesList(t *testing.T) {
	n := readBy(tuesday(t), schedule.ShopParty)
	wantWords(t, write(t, n),
		"New 1 operation On another machine 1 operation Resequenced 1 operation Only at another time 1 operation Cancelled 1 operation",
		"coater no work",
		"Running 00123 until Tue 5 Jan 2027, 12:00",
		"00123 operation 1, running, 1 h left ends 2 h later",
		"pump operation 1 moved here from lathe-2",
		"pump operation 1 moved away to lathe-1",
		"@rush operation 1 new",
		"00123 operation 2 was next to start",
		"=1+1 operation 2 cancelled",
		"paint the bottleneck 46% 6 h 13 h 2", // from now on
		"The same past")
	wantLines(t, n.News,
		"The work has changed on 4 of 5 machines.",
		"lathe-1 1 moved here, 1 at another time",
		"lathe-2 1 moved away",
		"paint 1 new, 1 resequenced, 1 cancelled",
		"setter 1 at another time",
		"Jobs: 2 later, 1 new, 1 cancelled and 1 finished at another time.")
}

func TestWorkLeavesAMachineThatIsGone(t *testing.T) {
	n := tuesday(t)
	n.Before = append(slices.Clone(n.Before),
		schedule.Row{Job: "pump", Operation: 7, Machine: "sold", Start: 60, End: 61},
		schedule.Row{Job: "shipped", Operation: 1, Machine: "sold", Start: 0, End: 1})
	wantWords(t, write(t, n), "sold 1 cancelled", "shipped finished")
}

func TestNoChangeIsOneLine(t *testing.T) {
	n := renegotiated(t, "testdata/works", 25, works(t).Result.Schedule)
	for reader, line := range map[string]string{schedule.ShopParty: "Nothing has changed.", "acme": "None of your dates has changed."} {
		news, err := readBy(n, reader).News()
		if err != nil {
			t.Fatal(err)
		}
		want(t, "news", news, line)
		dir := write(t, readBy(n, reader))
		if _, sheets := sheetsOf(t, dir); !strings.HasPrefix(sheets, line+"\n") {
			t.Errorf("the workbook of %s begins otherwise:\n%s", reader, sheets)
		}
		if strings.Contains(dir.read(t, report.PageFile), "Was to") {
			t.Errorf("the page of %s compares what is the same", reader)
		}
	}
}

func TestRunningWorkMayMissItsDeadline(t *testing.T) {
	rows := slices.Clone(works(t).Result.Schedule)
	rows[4].End = 120 // the last of =1+1, which has until 112
	wantWords(t, write(t, readBy(renegotiated(t, "testdata/works", 51, rows), schedule.ShopParty)), "will miss a deadline =1+1 (borg) 8 h late")
}

func TestOvertimeIsNotDrawnAsAPause(t *testing.T) {
	for end, pauses := range map[float64]bool{26: true, 11: false, 24.5: false} {
		shop := works(t).Shop
		casing := schedule.Row{Job: "00123", Operation: 1, Machine: "lathe-1", End: end}
		resumed, err := shop.Resume(schedule.Past{Now: 27, PerUnit: 2 * shop.Clock.PerUnit, Started: []schedule.Row{casing}})
		if err != nil {
			t.Fatal(err)
		}
		first, _ := resumed.OperationsOf(jobNamed(works(t), "00123"))
		op := plan.New(resumed, resumed.DecodeRest(fifo.Dispatch(resumed).Chromosome), nil).Operations[first]
		if (op.Pausing != nil) != pauses {
			t.Errorf("10 hours of work that end at %v pause: %v", end, !pauses)
		}
	}
}

// wayward resumes a plan at a drawn moment. Some started work was longer or shorter, or on a machine that the shop lacks.
func wayward(rng *rand.Rand, shop *schedule.Shop, slots schedule.Schedule) (*schedule.Shop, error) {
	now := slots[rng.IntN(len(slots))].End
	past := schedule.Past{Now: shop.Clock.Units(now), PerUnit: shop.Clock.PerUnit}
	for op, row := range shop.Rows(slots) {
		if slots[op].Start >= now {
			continue
		}
		switch rng.IntN(4) {
		case 0:
			row.End = shop.Clock.Units(slots[op].Start + 1 + schedule.Time(rng.Int64N(int64(1+2*(slots[op].End-slots[op].Start)))))
		case 1:
			row.Machine = "hired"
		}
		past.Started = append(past.Started, row)
	}
	return shop.Resume(past)
}

func TestAnyPastIsWrittenWhole(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	dir := folder(t.TempDir())
	for drawn := 0; drawn < 60; {
		public := shoptest.Version2(rng, shoptest.Size{Jobs: 5, Operations: 3, Tight: true})
		before := public.Decode(shoptest.Chromosome(public, rng))
		shop, err := wayward(rng, public, before)
		if err != nil {
			continue // two operations hold one unit
		}
		slots := shop.DecodeRest(fifo.Dispatch(shop).Chromosome)
		if shop.Check(slots) != nil {
			continue // it overran a deadline or the working hours
		}
		drawn++
		n := report.Negotiation{Shop: shop, Result: &agreement.Result{Schedule: shop.Rows(slots)}, Before: public.Rows(before), Baseline: report.FirstCome(shop)}
		if err := n.Write(string(dir)); err != nil {
			t.Fatal(err)
		}
		want(t, "rows of the table", []int{len(records(t, dir.read(t, report.TableFile)))}, len(slots))
		for _, undrawn := range []string{"NaN", "Inf%", `width="-`, "ZgotmplZ"} {
			if strings.Contains(dir.read(t, report.PageFile), undrawn) {
				t.Fatalf("the page of shop %d holds %q", drawn, undrawn)
			}
		}
		for _, machine := range plan.New(shop, slots, nil).Machines {
			if share := machine.Share(); share < 0 || share > 1 {
				t.Fatalf("in shop %d, %s has a load of %v", drawn, machine.Name, share)
			}
		}
	}
}

// nearlyThrough has a past that is twenty times as long as the rest.
func nearlyThrough(t testing.TB) report.Negotiation {
	t.Helper()
	n := negotiation(shoptest.Classic(60, 3, 4, 1))
	last := slices.MaxFunc(n.Result.Schedule, func(a, b schedule.Row) int { return int(a.End - b.End) })
	n.Result.Renegotiation = &agreement.Renegotiation{Now: float64(int(last.End * 20 / 21)), PerUnit: n.Shop.Clock.PerUnit}
	n.Before = n.Result.Schedule
	var err error
	if n.Shop, err = n.Shop.Resume(n.Result.Past()); err != nil {
		t.Fatal(err)
	}
	return n
}

func TestRenegotiationInBrowser(t *testing.T) {
	browser := viewers.StartBrowser(t)
	t.Run("lists on a phone", func(t *testing.T) {
		p := open(browser, t, write(t, tuesday(t)))
		p.do(chromedp.EmulateViewport(390, 800))
		want(t, "first verdict", p.texts(".verdict")[:1], "The work has changed on 4 of 5 machines")
		want(t, "overflow", each[bool](p, "html", "e.scrollWidth > e.clientWidth"), false)
		const paint = `.folder[data-name="paint"]`
		p.scrollTo(paint)
		want(t, "list", p.texts(paint+" tbody td:nth-child(2)"), "new", "was next to start", "cancelled")
		p.click(paint + " summary")
		want(t, "open after a click", each[bool](p, paint, "e.open"), false)
	})
	t.Run("a long past", func(t *testing.T) {
		p := open(browser, t, write(t, nearlyThrough(t)))
		p.scrollTo("#schedule")
		axis := p.box(".view.shown thead td")
		now, _ := p.box(".view.shown .lane .now").centre()
		if share := (now - axis.X) / axis.Width; share < 0.1 || share > 0.3 {
			t.Errorf("the past takes %.2f of the chart", share)
		}
		p.hover(".view.shown .bar")
		if tip := p.tooltip(); !strings.Contains(tip, "of 3") || !strings.Contains(tip, "state|finished") {
			t.Errorf("the first bar's tooltip is %q", tip)
		}
	})
}

func TestLibreOfficePrintsWorkListsFromNow(t *testing.T) {
	t.Parallel()
	printed := filepath.Join(string(convert(t, write(t, tuesday(t)), "pdf")), "schedule.pdf")
	pages := strings.Split(run(t, viewers.Find(t, "pdftotext"), "-layout", printed, "-"), "\f")
	if !strings.Contains(pages[0], "What changed, from Tue 5 Jan 2027, 09:00") {
		t.Errorf("the first page is:\n%s", pages[0])
	}
	for machine, phrases := range map[string][]string{
		"coater":  {"No work is planned."}, // though it has had some
		"lathe-1": {"running, 1 h left ends 2 h later", "moved here from lathe-2", "Down from Tue 5 Jan 2027, 09:00"},
		"paint":   {"new Tue 5 Jan 2027 09:00 Tue 5 Jan 2027 10:00 1 @rush", "Off this list: =1+1, operation 2, cancelled."},
	} {
		at := slices.IndexFunc(pages, func(page string) bool { return strings.Contains(page, "Work list: "+machine+", from Tue") })
		if at < 0 {
			t.Fatalf("%s has no work list", machine)
		}
		for _, phrase := range phrases {
			if !strings.Contains(strings.Join(strings.Fields(pages[at]), " "), phrase) {
				t.Errorf("the work list of %s lacks %q:\n%s", machine, phrase, pages[at])
			}
		}
	}
}
