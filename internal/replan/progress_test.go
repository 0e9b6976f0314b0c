package replan_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/parley/parley/agreement"
	"github.com/parley/parley/internal/replan"
	"github.com/parley/parley/scenarios"
	"github.com/parley/parley/schedule"
)

const workshop = `
version: 2
start: 2027-01-04 00:00
unit: hours
machines: [saw, mill, {name: lathe, count: 2}]
jobs: jobs.csv
`

const routings = `job,consumer,operation,machine,duration
axle,acme,10,saw,3
axle,acme,20,mill,4
axle,acme,30,lathe,2
bolt,borg,10,saw,2
bolt,borg,20,lathe,4
`

var monday = []schedule.Row{
	{Job: "axle", Operation: 1, Machine: "saw", Start: 0, End: 3},
	{Job: "axle", Operation: 2, Machine: "mill", Start: 3, End: 7},
	{Job: "axle", Operation: 3, Machine: "lathe-1", Start: 7, End: 9},
	{Job: "bolt", Operation: 1, Machine: "saw", Start: 3, End: 5},
	{Job: "bolt", Operation: 2, Machine: "lathe-2", Start: 5, End: 9},
	{Job: "cog", Operation: 1, Machine: "mill", Start: 0, End: 1},
}

const heading = "job,operation,machine,start,end,remaining\n"

// read assesses the workshop at a time, with more lines in its public file and a progress table.
func read(t testing.TB, now, more, progress string) (*replan.Situation, error) {
	dir := t.TempDir()
	for name, text := range map[string]string{"public.yaml": workshop + more, "jobs.csv": routings, "progress.csv": progress} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	previous := agreement.Result{Version: 2, Negotiation: "5f0c7a52-3a0e-4c59-9d0b-0f6f3c1f8a11", Schedule: monday}
	if err := previous.Keep(dir); err != nil {
		t.Fatal(err)
	}
	public, err := scenarios.ReadPublic(filepath.Join(dir, "public.yaml"))
	if err != nil {
		t.Fatal(err)
	}
	request := replan.Request{From: dir, Now: now}
	if progress != "" {
		request.Progress = filepath.Join(dir, "progress.csv")
	}
	return request.Read(public, nil)
}

func TestThePastIsWorkedOut(t *testing.T) {
	const asAgreed = "axle/1 saw 0-3, axle/2 mill 3-7, bolt/1 saw 3-5"
	for name, c := range map[string]struct{ now, more, progress, want, warns string }{
		"as agreed":                {now: "5", want: asAgreed},
		"now as a date":            {now: "2027-01-04 05:30", want: asAgreed + ", bolt/2 lathe-2 5-9"},
		"downtime pauses":          {now: "5", more: "downtime: [{machine: mill, from: 4, to: 10}]", want: "axle/1 saw 0-3, axle/2 mill 3-13, bolt/1 saw 3-5"},
		"downtime after the end":   {now: "5", more: "downtime: [{machine: mill, from: 7, to: 10}]", want: asAgreed},
		"downtime in the past":     {now: "5", more: "downtime: [{machine: saw, from: 4, to: 10}]", want: asAgreed, warns: `down at the agreed time: operation 1 of job "bolt"`},
		"work remains":             {now: "5", progress: "axle,2.0,,3,,2.25", want: "axle/1 saw 0-3, axle/2 mill 3-7.25, bolt/1 saw 3-5"},
		"what remains pauses":      {now: "5", more: "downtime: [{machine: mill, from: 6, to: 8}]", progress: "axle,2,,3,,2", want: "axle/1 saw 0-3, axle/2 mill 3-9, bolt/1 saw 3-5"},
		"the planner's numbers":    {now: "5", progress: "axle,20,,2027-01-04 03:20,,90 min", want: "axle/1 saw 0-3, axle/2 mill 3.333-6.5, bolt/1 saw 3-5"},
		"on the wrong machine":     {now: "5", progress: "axle,2,lathe,3,4,", want: "axle/1 saw 0-3, axle/2 lathe-1 3-4, bolt/1 saw 3-5"},
		"not begun":                {now: "6", progress: "bolt,1,,,,", want: "axle/1 saw 0-3, axle/2 mill 3-7", warns: `not begun, since by the progress table they cannot have started as agreed: operation 2 of job "bolt"`},
		"an overrun holds up more": {now: "5", progress: "axle,1,saw,0,,1", want: "axle/1 saw 0-6", warns: `operation 2 of job "axle", operation 1 of job "bolt"`},
		"ahead of the plan":        {now: "5", progress: "axle,2,,3,4,\naxle,3,,4,,1", want: "axle/1 saw 0-3, axle/2 mill 3-4, axle/3 lathe-1 4-6, bolt/1 saw 3-5"},
		"a lot moves on in parts":  {now: "5", progress: "axle,2,,2,,2", want: "axle/1 saw 0-3, axle/2 mill 2-7, bolt/1 saw 3-5", warns: "still at work"},
		"an expected end":          {now: "5", progress: "axle,2,,3,8,", want: "axle/1 saw 0-3, axle/2 mill 3-8, bolt/1 saw 3-5", warns: "still running"},
		"a cancelled job's row":    {now: "5", progress: "cog,1,,0,1,", want: asAgreed, warns: `progress.csv:2: cell A2: not used: the row of job "cog"`},
		"a cancelled job at work":  {now: "0.5", want: "axle/1 saw 0-3", warns: `taken as stopped, since they are no longer in the shop: job "cog"`},
	} {
		t.Run(name, func(t *testing.T) {
			if c.progress != "" {
				c.progress = heading + c.progress
			}
			s, err := read(t, c.now, c.more, c.progress)
			if err != nil {
				t.Fatal(err)
			}
			past, _ := s.Shop.Past()
			var got []string
			for _, row := range past.Started {
				got = append(got, fmt.Sprintf("%s %s %.4g-%.4g", nameOf(row), row.Machine, row.Start, row.End))
			}
			if got := strings.Join(got, ", "); got != c.want {
				t.Errorf("the past is %s, want %s", got, c.want)
			}
			if warnings := strings.Join(s.Warnings, "\n"); !strings.Contains(warnings, c.warns) || c.warns == "" && warnings != "" {
				t.Errorf("the warnings are %q, want %q", warnings, c.warns)
			}
		})
	}
}

func TestATableThatContradictsItselfIsRefusedByRow(t *testing.T) {
	for rows, want := range map[string]string{
		"axle,1,saw,3,2,":                "csv:2: cell E2: the operation ends before it starts",
		"axle,1,saw,,2,":                 "csv:2: cell E2: the operation has an end, but no start",
		"axle,1,saw,0,2,1":               "csv:2: cell F2: the operation has an end and also work that remains",
		"axle,1,saw,-1,2,":               `csv:2: cell D2: "-1" is before the start`,
		"axle,1,saw,0,,-1":               "csv:2: cell F2:",
		"axle,1,saw,0,2,\naxle,1,,0,3,":  `csv:3: cell B3: operation 1 of job "axle" is in row 2 already`,
		"axel,1,saw,0,2,":                `csv:2: cell A2: job "axel" is unknown (did you mean "axle"?)`,
		"axle,4,saw,0,2,":                `csv:2: cell B2: job "axle" has no operation "4"`,
		"axle,0,saw,0,2,":                `csv:2: cell B2: job "axle" has no operation "0"`,
		"axle,1,sow,0,2,":                `csv:2: cell C2: machine "sow" is unknown`,
		"axle,3,,7,,1":                   `csv:2: operation 3 of job "axle" starts at 2027-01-04 07:00, which is after now`,
		"axle,1,saw,0,,":                 `csv:2: operation 1 of job "axle" should have ended at 2027-01-04 03:00`,
		"axle,1,saw,0,4,\nbolt,1,,3,5,":  `csv:3: operation 1 of job "bolt" runs on machine "saw" at the same time as operation 1 of job "axle"`,
		"axle,1,,,,\naxle,2,mill,3,5,":   `csv:3: operation 2 of job "axle" has started, but operation 1 of job "axle" has not, by `,
		"axle,1,,2,3,\naxle,2,mill,1,5,": `csv:3: operation 2 of job "axle" starts before operation 1`,
		"axle,1,,0,,1\naxle,2,mill,3,5,": `csv:3: operation 2 of job "axle" ends before operation 1`,
		"bolt,2,,1,2,":                   `csv:2: operation 2 of job "bolt" starts before operation 1 of job "bolt", which starts at 2027-01-04 03:00 by the agreement; add a row`,
	} {
		if _, err := read(t, "6", "", heading+rows); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v, want %s", rows, err, want)
		}
	}
}

func TestNowIsChecked(t *testing.T) {
	for now, want := range map[string]string{
		"wednesday":  "--now: the value must be a finite number, or a date",
		"2027-01-01": "before the scenario's start",
		"9e14":       "too late",
	} {
		if _, err := read(t, now, "", ""); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v, want %s", now, err, want)
		}
	}
}

// Whatever a table holds, it is either refused by name or leaves a shop that can carry on.
func FuzzProgress(f *testing.F) {
	f.Add("axle,2,,3,,2.25\nbolt,1,,,,")
	f.Add("axle,20,lathe,2027-01-04 03:20,4,\naxle,30,,4,,1 h")
	f.Fuzz(func(t *testing.T, rows string) {
		s, err := read(t, "6", "", heading+rows)
		if err != nil {
			if text := err.Error(); !strings.Contains(text, "progress.csv") {
				t.Fatalf("the error does not name the table: %s", text)
			}
			return
		}
		if err := s.Shop.Check(s.Shop.DecodeRest(replan.CarryOn(s.Shop, monday).Chromosome)); err != nil {
			t.Fatal(err)
		}
	})
}
