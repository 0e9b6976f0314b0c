package report_test

import (
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/parley/parley/internal/report"
	"github.com/parley/parley/internal/testing/shoptest"
	"github.com/parley/parley/internal/testing/viewers"
	"github.com/parley/parley/scenarios"
	"github.com/parley/parley/schedule"
)

// convert has LibreOffice open a report's workbook and save it in another format.
func convert(t *testing.T, dir folder, format string) folder {
	t.Helper()
	out := t.TempDir()
	// With a profile of its own, it does not hand the work to an instance that is running.
	profile := "-env:UserInstallation=" + fileURL(t.TempDir())
	run(t, viewers.Find(t, "soffice", "libreoffice"), profile, "--headless", "--convert-to", format, "--outdir", out, filepath.Join(string(dir), report.WorkbookFile))
	return folder(out)
}

func run(t *testing.T, program string, args ...string) string {
	t.Helper()
	out, err := exec.CommandContext(t.Context(), program, args...).CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v\n%s", program, err, out)
	}
	return string(out)
}

func TestLibreOfficeShowsNamesAsTypedAndDatesAsDates(t *testing.T) {
	t.Parallel()
	// Every sheet as it is shown, in UTF-8, with quotes around text cells and no others.
	const format = "csv:Text - txt - csv (StarCalc):44,34,76,1,,1033,true,true,true,false,false,-1"
	sheets := convert(t, write(t, works(t)), format)
	for sheet, lines := range map[string][]string{
		"Plan": {`"00123","acme","007","Casing",10,"0010","Turn the bore",,"lathe-1","setter",Mon 4 Jan 2027 08:00,Tue 5 Jan 2027 10:00,10,,`},
		"Orders": {
			`"pump","acme",,,,,Wed 6 Jan 2027 08:00,Wed 6 Jan 2027 10:00,,end of Mon 4 Jan 2027,"1 day 10 h late",34,`,
			`"=1+1","borg","1e3","Prototype",`,
		},
		"paint": {
			`Tue 5 Jan 2027 10:00,Tue 5 Jan 2027 15:00,5,"00123","acme","007","Casing",10,"0020","@prime","white",`,
			`Wed 6 Jan 2027 09:00,Wed 6 Jan 2027 13:00,4,"=1+1","borg","1e3","Prototype",,"2",,"black","2 h, from white"`,
		},
		"setter":  {`"0010","Turn the bore","lathe-1","paint"`},
		"lathe-2": {`"Down from Mon 4 Jan 2027, 10:00 to Mon 4 Jan 2027, 12:00."`},
	} {
		shown := sheets.read(t, "schedule-"+sheet+".csv")
		for _, line := range lines {
			if !strings.Contains(shown, line) {
				t.Errorf("sheet %s lacks\n%s\nin\n%s", sheet, line, shown)
			}
		}
	}
}

func TestLibreOfficePrintsEachWorkListOnOnePage(t *testing.T) {
	t.Parallel()
	n := negotiation(shoptest.Classic(45, 3, 4, 1))
	n.Labels = make(scenarios.Labels, len(n.Shop.Jobs))
	n.Labels[0].Description = "Bracket for the left hinge of the rear door, galvanised, to drawing revision C"
	printed := filepath.Join(string(convert(t, write(t, n), "pdf")), "schedule.pdf")
	pages := strings.Split(run(t, viewers.Find(t, "pdftotext"), "-layout", printed, "-"), "\f")
	for _, machine := range n.Shop.Machines {
		own := slices.DeleteFunc(slices.Clone(pages), func(page string) bool { return !strings.Contains(page, "Work list: "+machine) })
		if len(own) != 1 {
			t.Fatalf("the work list of %s takes %d pages", machine, len(own))
		}
		words := strings.Fields(own[0])
		for _, job := range n.Shop.Jobs {
			if !slices.Contains(words, job.Name) {
				t.Errorf("the work list of %s lacks %s", machine, job.Name)
			}
		}
		if !slices.Contains(words, "revision") || strings.Contains(own[0], "###") {
			t.Errorf("a cell is cut off:\n%s", own[0])
		}
	}
}

// sheetsOf returns a workbook's tabs, and all that it says.
func sheetsOf(t *testing.T, dir folder) (tabs []string, text string) {
	t.Helper()
	book, err := excelize.OpenReader(strings.NewReader(dir.read(t, report.WorkbookFile)))
	if err != nil {
		t.Fatal(err)
	}
	defer book.Close()
	for _, tab := range book.GetSheetList() {
		rows, err := book.GetRows(tab)
		if err != nil {
			t.Fatal(err)
		}
		text += strings.Join(slices.Concat(rows...), "|") + "\n"
	}
	return book.GetSheetList(), text
}

func TestAWorkbookHoldsOnlyWhatConcernsItsReader(t *testing.T) {
	everything := []string{"Plan", "Orders", "coater", "lathe-1", "lathe-2", "paint", "setter"}
	for reader, c := range map[string]struct{ tabs, has, lacks []string }{
		"":                 {everything, []string{"10 h late", "too early", "Casing", "Prototype"}, nil},
		schedule.ShopParty: {everything, []string{"Casing", "Prototype", "Deadline"}, []string{"Due", " late", "too early"}},
		"acme":             {[]string{"Orders", "Plan"}, []string{"10 h late", "Casing"}, []string{"borg", "=1+1", "sleeve", "Prototype", "too early"}},
	} {
		n := works(t)
		if reader != "" {
			n = readBy(n, reader)
		}
		tabs, text := sheetsOf(t, write(t, n))
		want(t, "tabs for "+reader, tabs, c.tabs...)
		for _, phrase := range slices.Concat(c.has, c.lacks) {
			if holds := strings.Contains(text, phrase); holds != slices.Contains(c.has, phrase) {
				t.Errorf("the workbook of %q holds %q: %v", reader, phrase, holds)
			}
		}
	}
}

func TestAnyMachineNameGetsATab(t *testing.T) {
	long := strings.Repeat("five-axis ", 5)
	p := shoptest.Classic(2, 7, 1, 1).Problem
	p.Machines = []string{"plan", "History", "a/b", "a:b", "'x'", long + "1", long + "2"}
	tabs, _ := sheetsOf(t, write(t, negotiation(shoptest.Must(p))))
	want(t, "tabs", tabs, "Plan", "Orders", "plan (2)", "History (2)", "a_b", "a_b (2)", "_x_", "five-axis five-…xis five-axis 1", "five-axis five-…xis five-axis 2")
}
