package scenarios_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"
	"github.com/xuri/excelize/v2"

	"github.com/parley/parley/scenarios"
)

// readBook reads a public file beside book.xlsx, whose sheets are the files of a txtar archive, with commas between cells.
func readBook(t *testing.T, public, sheets string) (*scenarios.Public, error) {
	book := excelize.NewFile()
	for _, sheet := range txtar.Parse([]byte(sheets)).Files {
		must(book.NewSheet(sheet.Name))(t)
		for i, line := range strings.Split(string(sheet.Data), "\n") {
			noError(t, book.SetSheetRow(sheet.Name, fmt.Sprint("A", i+1), new(strings.Split(line, ","))))
		}
	}
	dir := t.TempDir()
	noError(t, book.SaveAs(filepath.Join(dir, "book.xlsx")))
	noError(t, os.WriteFile(filepath.Join(dir, "public.yaml"), []byte(public), 0o600))
	return scenarios.ReadPublic(filepath.Join(dir, "public.yaml"))
}

const (
	pinRows      = "job,consumer,operation,machine,duration\npin,acme,1,saw,2\n"
	machineRows  = "machine,count\nsaw,2\n"
	downtimeRows = "machine,from,to\nsaw,1,2\n"
	pinJobs      = "jobs: [{name: pin, consumer: acme, operations: [{machine: saw, duration: 2}]}]\n"
	wholeShop    = pinJobs + "machines: [{name: saw, count: 2}]\ndowntime: [{machine: saw, from: 1, to: 2}]"
)

func TestEachTableFindsItsSheet(t *testing.T) {
	const (
		named     = "-- Downtime --\n" + downtimeRows + "-- Orders --\n" + pinRows + "-- Machines --\n" + machineRows
		unnamed   = "-- A --\n" + downtimeRows + "-- B --\n" + pinRows + "-- C --\n" + machineRows
		eachKey   = "{jobs: book.xlsx, machines: book.xlsx, downtime: book.xlsx}"
		jobsAlone = "{machines: [saw], jobs: book.xlsx}"
	)
	for name, test := range map[string]struct{ public, sheets, means, warns string }{
		"by its name":               {"workbook: book.xlsx", named, wholeShop, ""},
		"from the workbook of jobs": {"jobs: book.xlsx", named, wholeShop, ""},
		"by its key and name":       {eachKey, named, wholeShop, ""},
		"by its columns":            {eachKey, unnamed, wholeShop, ""},
		"by choice": {"{workbook: book.xlsx, sheet: {jobs: b, machines: c, downtime: a}}", unnamed + "-- D --\n" + pinRows, wholeShop,
			`not used: sheet "D"`},
		"unless the file has it": {"{workbook: book.xlsx, downtime: []}", named, pinJobs + "machines: [{name: saw, count: 2}]", `not used: sheet "Downtime"`},
		"orders and routings":    {"workbook: book.xlsx", "-- Routings --\npart,machine,time\np,saw,2\n-- Jobs --\njob,customer,part\npin,acme,p", pinJobs, ""},
		"by the end of its name": {"workbook: book.xlsx", "-- Machine downtime --\n" + downtimeRows + "-- Open orders --\n" + pinRows + "-- Machine list --\n" + machineRows +
			"-- Notes on transport --\nhello\n-- Costs by machine --\n" + machineRows, wholeShop, `not used: sheets "Notes on transport" and "Costs by machine"`},
		"by its whole name first":           {"workbook: book.xlsx", "-- Old orders --\n" + strings.ReplaceAll(pinRows, "pin", "rod") + "-- Orders --\n" + pinRows, pinJobs, `not used: sheet "Old orders"`},
		"orders and routings without names": {"workbook: book.xlsx", "-- A --\njob,customer,part\npin,acme,p\n-- B --\npart,machine,time\np,saw,2", pinJobs, ""},
		"operations alone":                  {"workbook: book.xlsx", "-- Notes --\nhello\n-- Operations --\n" + pinRows, pinJobs, `not used: sheet "Notes"`},
		"with settings": {"{workbook: book.xlsx, unit: hours}", "-- Jobs --\n" + pinRows + "-- Settings --\nStart date,46391\nunit,days\nOwner,me",
			pinJobs + "start: 2027-01-04\nunit: hours", `not used: unit, which public.yaml gives too`},
		"as in version 1":                   {jobsAlone, named, pinJobs, `"Downtime" (add "downtime: book.xlsx" if it should be)`},
		"as in version 1, beside a summary": {jobsAlone, "-- Jobs --\njob,machine,hours\npin,saw,9\n-- Data --\n" + pinRows, pinJobs, `not used: sheet "Jobs"`},
		"as in version 1, under another's name": {jobsAlone, "-- Orders --\njob,customer\npin,acme\n-- Routing --\n" + pinRows, pinJobs,
			`not used: sheet "Orders"`},
	} {
		t.Run(name, func(t *testing.T) {
			got := must(readBook(t, test.public, test.sheets))(t)
			if got.Shop.Digest() != must(loadPublic(t, test.means))(t).Digest() {
				t.Errorf("read %+v", got.Shop.Problem)
			}
			if test.warns != "" {
				wantWarning(t, got.Warnings, test.warns)
			} else if len(got.Warnings) > 0 {
				t.Errorf("warnings %q", got.Warnings)
			}
		})
	}
}

func TestAWorkbookThatWillNotDoIsToldWhy(t *testing.T) {
	const public = "workbook: book.xlsx"
	for want, test := range map[string]struct{ public, sheets string }{
		`sheets "May" and "June" both have the columns`:             {public, "-- May --\n" + pinRows + "-- June --\n" + pinRows},
		`book.xlsx[May]:1: the table has no column headed duration`: {public, "-- May --\njob,machine\npin,saw\n-- June --\njob,machine\npin,saw"},
		`book.xlsx[Downtime]:1: the table has no column headed to`:  {public, "-- Jobs --\n" + pinRows + "-- Downtime --\nmachine,from\nsaw,1"},
		`the workbook has no visible sheet "July"`:                  {"{workbook: book.xlsx, sheet: July}", "-- May --\n" + pinRows},
		`the format .ods is not supported`:                          {"workbook: book.ods", ""},
		`version must be from 1 to 2`:                               {public, "-- Jobs --\n" + pinRows + "-- Settings --\nversion,3"},
	} {
		_, err := readBook(t, test.public, test.sheets)
		wantRefusal(t, err, want)
	}
}

func TestAKitGetsEveryTable(t *testing.T) {
	dir := folder(t, "-- public.yaml --\n{workbook: w.xlsx, jobs: w.xlsx, routings: r.csv, downtime: d.csv, calendars: c.csv, machines: [saw]}")
	if got := must(scenarios.Files(filepath.Join(dir, "public.yaml")))(t); !slices.Equal(got, []string{"c.csv", "d.csv", "r.csv", "w.xlsx"}) {
		t.Errorf("got %q", got)
	}
}
