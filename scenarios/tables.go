package scenarios

import (
	"slices"

	"github.com/parley/parley/internal/input"
)

// tableKeys are the keys of a public file whose values may name a table.
var tableKeys = []string{"jobs", "routings", "machines", "calendars", "changeovers", "transport", "downtime"}

var settingsForm = input.Form{
	Key:    "settings",
	Sheets: []string{"general", "parameters"},
	Columns: []input.Column{
		{Name: "start", Aliases: []string{"start date", "plan start"}},
		{Name: "unit", Aliases: []string{"time unit", "units"}},
		{Name: "calendar", Aliases: []string{"default calendar"}},
		{Name: "consumer", Aliases: []string{"customer"}},
		{Name: "version"},
	},
}

// findTables fills in what the public file leaves to the sheets of its workbook.
func (r *publicReader) findTables(doc *input.Document, top input.Fields) {
	others := []input.Form{r.machinesForm(), calendarsForm(false), changeoversForm, r.transportForm(), r.downtimeForm()}
	if book := workbookOf(top); book.Present() {
		takeSettings(top, book.Settings(settingsForm))
		top.Default("jobs", book)
		if r.hasOrdersAndRoutings(book) {
			top.Default("routings", book)
		}
		for _, form := range others {
			if book.HasSheetFor(form) {
				top.Default(form.Key, book)
			}
		}
	}
	jobs := r.jobsForm()
	if top.Get("routings").Present() {
		jobs = r.ordersForm()
	}
	doc.Expect(slices.Concat([]input.Form{jobs, r.routingsForm(), settingsForm}, others)...)
}

// hasOrdersAndRoutings goes by the sheets' names, or by their columns if no sheet has whole jobs.
func (r *publicReader) hasOrdersAndRoutings(book input.Value) bool {
	if book.HasSheetFor(r.ordersForm()) && book.HasSheetFor(r.routingsForm()) {
		return true
	}
	orders := r.ordersForm()
	orders.Column("job").Guesses = nil
	return !book.HasSheetWith(r.routingsForm(), "job") && book.HasSheetWith(r.routingsForm(), "part") && book.HasSheetWith(orders, "job", "part")
}

// workbookOf returns the value that names a workbook of which every sheet counts. That of the
// jobs does only if there is no list of machines, since version 1 read one sheet of it.
func workbookOf(top input.Fields) input.Value {
	if top.Lookup("workbook").Present() {
		book := top.Need("workbook")
		if !book.IsWorkbook() {
			book.Errorf("%s is empty, or is no .xlsx workbook", input.Quote(book.Text()))
		}
		return book
	}
	if jobs := top.Get("jobs"); !top.Get("machines").Present() && jobs.IsWorkbook() {
		return jobs
	}
	return input.Value{}
}

func takeSettings(top, settings input.Fields) {
	for _, key := range settingsForm.Columns {
		if top.Get(key.Name).Present() {
			settings.Get(key.Name).LeaveOutf("%s, which %s gives too", key.Name, PublicFile)
		}
		top.Default(key.Name, settings.Get(key.Name))
	}
}

// knownMachine returns a column for the machines of the shop's list, if that has been read.
func (r *publicReader) knownMachine(column input.Column) input.Column {
	column.Known = r.machineNames.Names
	return column
}
