package report_test

import (
	"encoding/csv"
	"encoding/xml"
	"errors"
	"fmt"
	"html"
	"io"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/parley/parley/internal/report"
	"github.com/parley/parley/internal/testing/shoptest"
	"github.com/parley/parley/schedule"
)

var tags = regexp.MustCompile(`(?s)<script.*?</script>|<style.*?</style>|<[^>]*>`)

// wantWords checks the page's text for some phrases.
func wantWords(t *testing.T, dir folder, phrases ...string) {
	t.Helper()
	text := strings.Join(strings.Fields(html.UnescapeString(tags.ReplaceAllString(dir.read(t, report.PageFile), " "))), " ")
	for _, phrase := range phrases {
		if !strings.Contains(text, phrase) {
			t.Errorf("the page lacks %q:\n%s", phrase, text)
		}
	}
}

func TestEachReaderSeesOnlyItsOwnSecrets(t *testing.T) {
	n := smallOrder()
	n.Parties[0].Cost, n.Parties[1].Cost, n.Parties[2].Cost = 7001, 7002, 7003
	secrets := map[string][]string{"acme": {"7,001", "13:15"}, "borg": {"7,002", "14:45"}, schedule.ShopParty: {"7,003", "energy"}}
	everything := write(t, n)
	wantWords(t, everything, "Shows everything.")
	for reader := range secrets {
		dir := write(t, readBy(n, reader))
		wantWords(t, dir, "Private to ")
		for owner, own := range secrets {
			wantWords(t, everything, own...)
			for _, secret := range own {
				if shown := strings.Contains(dir.read(t, report.PageFile), secret); shown != (owner == reader) {
					t.Errorf("%s's page shows %s's %q: %v", reader, owner, secret, shown)
				}
			}
		}
		for _, name := range []string{report.TableFile, report.ChartFile} {
			if dir.read(t, name) != everything.read(t, name) {
				t.Errorf("%s's %s differs from everyone's, so it may hold a secret", reader, name)
			}
		}
	}
}

func TestRefusals(t *testing.T) {
	for message, spoil := range map[string]func(*report.Negotiation){
		`party "acme": its secrets do not belong in the report of "jobshop"`: func(n *report.Negotiation) { n.Reader = schedule.ShopParty },
		`rankings do not belong in the report of "acme"`:                     func(n *report.Negotiation) { n.Reader, n.Parties = "acme", n.Parties[:1] },
		`party "acme": job number 1 is not one of its jobs`:                  func(n *report.Negotiation) { n.Parties[0].Jobs = n.Parties[1].Jobs },
		`its reader "zed" is not a party`:                                    func(n *report.Negotiation) { n.Reader = "zed" },
		`party "zed": the shop has no such party`:                            func(n *report.Negotiation) { n.Parties[0].Name = "zed" },
		"the shop or the result is missing":                                  func(n *report.Negotiation) { n.Result = nil },
		"is missing from the schedule":                                       func(n *report.Negotiation) { n.Result.Schedule = nil },
		"1 makespans for 5 rounds":                                           func(n *report.Negotiation) { n.Makespans = []float64{1} },
		"1 costs for 5 rounds":                                               func(n *report.Negotiation) { n.Parties[0].Progress = []float64{1} },
		"1 costs for 6 finalists":                                            func(n *report.Negotiation) { n.Parties[0].Finalists = []float64{1} },
		"the winner is number 6 of 6":                                        func(n *report.Negotiation) { n.Decision.Winner = 6 },
		"0 rankings for 3 parties":                                           func(n *report.Negotiation) { n.Decision.Ranks = nil },
		`party "borg" ranks 0 of 6 finalists`:                                func(n *report.Negotiation) { n.Decision.Ranks[1] = nil },
	} {
		n, dir := smallOrder(), t.TempDir()
		spoil(&n)
		if err := n.Write(dir); err == nil || !strings.Contains(err.Error(), message) {
			t.Errorf("got %v, want %q", err, message)
		}
		if files, _ := os.ReadDir(dir); len(files) > 0 {
			t.Errorf("%s: files were written", message)
		}
	}
}

func TestOneFileThatCannotBeWrittenDoesNotStopTheRest(t *testing.T) {
	dir := t.TempDir()
	if err := os.Mkdir(filepath.Join(dir, report.TableFile), 0o755); err != nil {
		t.Fatal(err)
	}
	if err := smallOrder().Write(dir); err == nil || !strings.Contains(err.Error(), report.TableFile) {
		t.Errorf("got %v, want an error that names the file", err)
	}
	want(t, "bars", []int{len(barTitles(t, folder(dir).read(t, report.ChartFile)))}, 4)
}

func TestPageSaysWhoSigned(t *testing.T) {
	n := smallOrder()
	wantWords(t, write(t, n), "Signed by 3 of 3", "Due dates met 1 of 2")
	delete(n.Result.Signatures, "borg")
	n.Result.Absent, n.Result.ClosedEarly = []string{"borg"}, true
	wantWords(t, write(t, n), "Signed by 2 of 3", "borg fell silent or declined", "acme ✓ signed", "borg ✗ absent", "Closed early.")
}

func TestPageExplainsTheDecision(t *testing.T) {
	n := smallOrder()
	for p := range n.Parties {
		n.Parties[p].Finalists = nil
	}
	for phrase, grades := range map[string][]float64{
		"has the highest, 0.800 against the runner-up's 0.700": {0.7, 0.8, 0.5},
		"shares the highest, 0.800":                            {0.7, 0.8, 0.8},
		"The winner's is 0.800, and the highest is 0.900":      {0.9, 0.8, 0.5},
	} {
		n.Decision = &report.Decision{Parties: n.Shop.Parties(), Ranks: [][]int{{2, 1, 3}, {1, 3, 2}, {3, 1, 1}}, Grades: grades, Winner: 1, Considered: 9}
		wantWords(t, write(t, n), phrase, "left 9 schedules", "the top 3", "Finalist 1 Winner Finalist 3 acme 2 1 3 borg 1 3 2",
			"first choice of acme and jobshop. Its lowest rank is 3, from borg.")
	}
	n.Decision = &report.Decision{Parties: n.Shop.Parties(), Ranks: [][]int{{1}, {1}, {1}}, Grades: []float64{1}, Considered: 1}
	wantWords(t, write(t, n), "ended with one finalist")

	n.Parties[0].Cost, n.Parties[0].Finalists = 5, []float64{5, 9, 2}
	wantWords(t, write(t, readBy(n, "acme")), "does not receive the others' rankings", "Worst finalist acme 2 5 9")
	n.Decision, n.Result.Blind = nil, true
	wantWords(t, write(t, n), "This negotiation was blind.")
}

func TestAnswer(t *testing.T) {
	answer := report.Answer{
		Title:   "Two agents",
		Rows:    []schedule.Row{{Job: "a1", Operation: 1, Machine: "m10", Start: 0.1, End: 0.3}, {Job: "b", Operation: 1, Machine: "m2", End: 2}},
		Owners:  map[string]string{"a1": "A"},
		Players: []report.Player{{Name: "A", Cost: 8.8}, {Name: "b", Cost: 4.2, Regret: 0.5}},
		Facts:   []report.Fact{{Label: "Equilibrium", Value: "no"}},
	}
	dir := write(t, answer)
	wantWords(t, dir, "Two agents", "Equilibrium no", "Player Cost Regret A 8.8 0 b 4.2 0.5", "m2 m10")
	want(t, "CSV", []string{dir.read(t, report.TableFile)},
		"\uFEFFjob,player,operation,machine,start,end,duration\r\na1,A,1,m10,0.1,0.3,0.2\r\nb,b,1,m2,0,2,2\r\n")

	wantWords(t, write(t, report.Answer{Summary: "No feasible answer."}), "No feasible answer.")
	for _, end := range []float64{-1, math.NaN(), math.Inf(1)} {
		answer.Rows[1].End = end
		if err := answer.Write(t.TempDir()); err == nil || !strings.Contains(err.Error(), `row 2: job "b"`) {
			t.Errorf("an end of %v: got %v", end, err)
		}
	}
}

func TestSpreadsheetSample(t *testing.T) {
	want(t, "lines", strings.Split(write(t, smallOrder()).read(t, report.TableFile), "\r\n"),
		"\uFEFFjob,consumer,operation,machine,start,end,duration,start date,end date",
		"blade,acme,1,saw,0,2.5,2.5,2027-01-04 08:00:00,2027-01-04 10:30:00",
		"blade,acme,2,mill,2.5,6.5,4,2027-01-04 10:30:00,2027-01-04 14:30:00",
		"shaft,borg,1,saw,4,5,1,2027-01-04 12:00:00,2027-01-04 13:00:00",
		"shaft,borg,2,mill,5,5,0,2027-01-04 13:00:00,2027-01-04 13:00:00",
		"")
}

func TestNamesStayText(t *testing.T) {
	cells := map[string]string{
		"=1+1": "'=1+1", "+1": "'+1", "-a": "'-a", "@a": "'@a", "a; =1": "a;' =1", "＝1": "'＝1", "a;=1": "a;'=1", "'a": "''a",
		"010": "'010", "1e3": "'1e3", "1-2": "'1-2", "1.50": "'1.50", "123456789012345678": "'123456789012345678",
	}
	for _, name := range []string{"10", "blade-1", "a=1", `a,"b"`, "../x", "a.b", "*", "铣床", "<script>", "&amp;"} {
		cells[name] = name
	}
	var answer report.Answer
	for name := range cells {
		answer.Rows = append(answer.Rows, schedule.Row{Job: name, Operation: 1, Machine: name, End: 1})
	}
	dir := write(t, answer)
	titles := "\n" + strings.Join(barTitles(t, dir.read(t, report.ChartFile)), "\n")
	for i, record := range records(t, dir.read(t, report.TableFile)) {
		name := answer.Rows[i].Job
		want(t, "cells", record[:4], cells[name], cells[name], "1", cells[name])
		if !strings.Contains(titles, "\n"+name+", operation 1") {
			t.Errorf("the picture lacks %q", name)
		}
	}
}

func TestAnyScheduleIsWrittenWhole(t *testing.T) {
	dir := folder(t.TempDir())
	rapid.Check(t, func(r *rapid.T) {
		shop, _ := shoptest.Version1(r)
		if rapid.Bool().Draw(r, "dated") {
			p := shop.Problem
			p.Clock.Unit, p.Clock.Start = "days", smallOrder().Shop.Clock.Start
			shop = shoptest.Must(p)
		}
		n := negotiation(shop)
		n.Title = rapid.String().Draw(r, "title")
		if err := n.Write(string(dir)); err != nil {
			r.Fatal(err)
		}
		var rows []schedule.Row
		for _, record := range records(r, dir.read(t, report.TableFile)) {
			row := schedule.Row{Job: record[0], Machine: record[3]}
			row.Operation, _ = strconv.Atoi(record[2])
			row.Start, _ = strconv.ParseFloat(record[4], 64)
			row.End, _ = strconv.ParseFloat(record[5], 64)
			rows = append(rows, row)
		}
		want(r, "rows of the CSV", rows, n.Result.Schedule...)
		want(r, "bars of the picture", []int{len(barTitles(r, dir.read(t, report.ChartFile)))}, len(rows))
		page := dir.read(t, report.PageFile)
		want(r, "bars of the page", []int{strings.Count(page, `class="bar`)}, 2*len(rows))
		if strings.Contains(page, "NaN%") || strings.Contains(page, "ZgotmplZ") {
			r.Error("the page holds a value that could not be drawn")
		}
	})
}

func records(t rapid.TB, table string) [][]string {
	t.Helper()
	all, err := csv.NewReader(strings.NewReader(table)).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	return all[1:]
}

// barTitles parses a picture as strict XML and returns its operations' tooltips.
func barTitles(t rapid.TB, svg string) []string {
	t.Helper()
	var titles []string
	for decoder := xml.NewDecoder(strings.NewReader(svg)); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return titles
		} else if err != nil {
			t.Fatal(err)
		}
		if text, ok := token.(xml.CharData); ok && strings.Contains(string(text), ", operation ") {
			titles = append(titles, string(text))
		}
	}
}

func BenchmarkWrite(b *testing.B) {
	for _, jobs := range []int{50, 2500} {
		n := negotiation(shoptest.Classic(jobs, 20, min(jobs, 256), 1))
		b.Run(fmt.Sprint(20*jobs, " operations"), func(b *testing.B) {
			var dir folder
			for b.Loop() {
				dir = write(b, n)
			}
			b.ReportMetric(float64(len(dir.read(b, report.PageFile)))/1e6, "MB/page")
		})
	}
}

func TestHeadlineSaysBothOfTwoJobs(t *testing.T) {
	n := smallOrder()
	n.Parties[0].Jobs[0].Due = 7
	wantWords(t, write(t, n), "Nothing is late: both of the jobs are on time")
}
