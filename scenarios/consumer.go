package scenarios

import (
	"fmt"
	"slices"
	"sync"

	"github.com/parley/parley/internal/input"
	"github.com/parley/parley/internal/input/consumerfile"
	"github.com/parley/parley/schedule"
)

// ConsumerFile is a consumer's private file, as far as it can be understood
// without the public problem. It is safe for concurrent use.
type ConsumerFile struct {
	path     string
	version2 bool // so a due date alone is the end of its day
	aims     Mix
	aimsAt   input.Value
	owner    input.Value // absent if the file does not say whose it is
	list     input.Value // where a job that is left out is reported
	jobs     []namedTerms
	maxCost  *number
	blur     blurValues

	binding sync.Mutex // guards doc, in which binding records mistakes
	doc     *input.Document
}

type namedTerms struct {
	name     input.Value
	due      input.Moment
	latest   input.Moment
	windowAt input.Value
	blur     blurValues
	JobTerms // but for the job and its dates, which take a shop
}

// ReadConsumer reads a consumer's private file and its table.
// Errors may quote the file, so they are for its owner alone.
func ReadConsumer(path string) (*ConsumerFile, error) {
	file, err := new(loader).consumerFile(path)
	if err == nil {
		err = file.doc.Err()
	}
	if err != nil {
		return nil, err
	}
	return file, nil
}

func (l *loader) consumerFile(path string) (*ConsumerFile, error) {
	doc, top, err := l.open(path, "objective", "jobs", maxCostKey, blurKey, consumerfile.Key)
	if err != nil {
		return nil, err
	}
	f := &ConsumerFile{path: path, doc: doc, version2: top.Get("version").Int() == 2, aimsAt: top.Need("objective"), list: top.Get("jobs")}
	f.owner = top.Get(consumerfile.Key)
	f.owner.Text()
	f.maxCost = readMaxCost(top)
	f.blur = readBlur(top.Get(blurKey), false)
	f.aims = readAims(f.aimsAt, consumerObjectives)
	if f.aims.needsDueDates() && !f.list.Present() {
		f.aimsAt.Errorf("%s needs a due date for each job, under the key \"jobs\"", f.aims)
	}
	for _, e := range readEntries(doc, f.list, f.jobsForm()) {
		f.jobs = append(f.jobs, f.readTerms(e))
	}
	return f, nil
}

func (f *ConsumerFile) jobsForm() input.Form {
	unread := ""
	if !f.aims.readsWindows() {
		unread = fmt.Sprintf("%s has no use for it", f.aims)
	}
	due := optional(dueColumn)
	if f.aims.needsDueDates() {
		due.Optional = false
		due.Guesses = []string{"deadline", "ship date", "date"}
	}
	return input.Form{
		Key:    "jobs",
		Sheets: []string{"orders", "due dates"},
		Columns: []input.Column{
			jobColumn,
			due,
			{Name: "weight", Aliases: []string{"tardiness weight", "lateness weight", "late weight"}, Optional: true, Guarded: true},
			{Name: "early_weight", Aliases: []string{"earliness weight"}, Optional: true, Guarded: true, Unread: unread},
			{Name: "window", Kind: input.OfLengths, Optional: true, Guarded: true, Unread: unread},
			{Name: "latest", Aliases: []string{"latest date", "latest delivery"}, Kind: input.OfMoments, Optional: true},
			{Name: blurKey, Kind: input.OfLengths, Optional: true},
		},
	}
}

func (f *ConsumerFile) readTerms(e entry) namedTerms {
	terms := namedTerms{name: e.name, due: e.Get("due").Moment()}
	terms.latest = e.Get("latest").Moment().ByEndOfDay()
	terms.blur = readBlur(e.Get(blurKey), true)
	terms.Weight = weightOr(e.Get("weight"), 1)
	if f.version2 {
		terms.due = terms.due.ByEndOfDay()
	}
	if f.aims.needsDueDates() && e.Lacks("due") && e.name.Present() {
		e.Errorf("job %s has no due date, which %s needs", input.Quote(e.name.Spelling()), f.aims)
	}
	if f.aims.readsWindows() {
		terms.EarlyWeight = weightOr(e.Get("early_weight"), terms.Weight)
		terms.windowAt = e.Get("window")
		terms.windowAt.LotLength(schedule.Clock{Unit: "hours"}) // any clock finds its mistakes
		terms.Window = terms.windowAt.Quietly().LotLength(schedule.Clock{}).Float()
	}
	return terms
}

func weightOr(v input.Value, usual float64) float64 {
	if !v.Present() {
		return usual
	}
	return v.NonNegative()
}

// HasBlur reports whether the file gives a blur, for all jobs or for some.
func (f *ConsumerFile) HasBlur() bool {
	return f.blur.isGiven() || slices.ContainsFunc(f.jobs, func(job namedTerms) bool { return job.blur.isGiven() })
}
