package scenarios

import (
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/parley/parley/internal/input"
	"github.com/parley/parley/schedule"
)

// ConsumerFile is a consumer's private file, as far as it can be understood
// without the public problem. It is safe for concurrent use.
type ConsumerFile struct {
	path     string
	version2 bool // so a due date alone is the end of its day
	aims     Mix
	aimsAt   input.Value
	list     input.Value // where a job that is left out is reported
	jobs     []namedTerms

	binding sync.Mutex // guards doc, in which binding records mistakes
	doc     *input.Document
}

type namedTerms struct {
	name     input.Value
	due      input.Moment
	windowAt input.Value
	JobTerms // but for the job and its due date, which take a shop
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
	doc, top, err := l.open(path, "objective", "jobs")
	if err != nil {
		return nil, err
	}
	f := &ConsumerFile{path: path, doc: doc, version2: top.Get("version").Int() == 2, aimsAt: top.Need("objective"), list: top.Get("jobs")}
	f.aims = readAims(f.aimsAt, consumerObjectives)
	if f.aims.needsDueDates() && !f.list.Present() {
		f.aimsAt.Errorf("%s needs a due date for each job, under the key \"jobs\"", f.aims)
	}
	for _, e := range readEntries(f.list, f.columns()) {
		f.jobs = append(f.jobs, f.readTerms(e))
	}
	return f, nil
}

func (f *ConsumerFile) columns() []input.Column {
	unread := ""
	if !f.aims.readsWindows() {
		unread = fmt.Sprintf("%s has no use for it", f.aims)
	}
	return []input.Column{
		jobColumn,
		{Name: "due", Aliases: []string{"due date", "due time"}, Optional: !f.aims.needsDueDates()},
		{Name: "weight", Optional: true},
		{Name: "early_weight", Optional: true, Unread: unread},
		{Name: "window", Optional: true, Unread: unread},
	}
}

func (f *ConsumerFile) readTerms(e entry) namedTerms {
	terms := namedTerms{name: e.name, due: e.Get("due").Moment()}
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
		terms.Window = terms.windowAt.NonNegative()
	}
	return terms
}

func weightOr(v input.Value, usual float64) float64 {
	if !v.Present() {
		return usual
	}
	return v.NonNegative()
}

// Bind matches the file with the jobs that the named consumer has in the shop.
// It opens no file. Errors may quote the file, so they are for its owner alone.
func (f *ConsumerFile) Bind(shop *schedule.Shop, name string) (Consumer, error) {
	f.binding.Lock()
	defer f.binding.Unlock()
	f.doc.Forget()
	return f.bind(shop, name, nil)
}

// bind also warns of doubtful due dates, if it is given the shop's outlook.
func (f *ConsumerFile) bind(shop *schedule.Shop, name string, o *outlook) (Consumer, error) {
	index := slices.Index(shop.Consumers, name)
	if index < 0 {
		return Consumer{}, errors.Join(
			fmt.Errorf("%s: consumer %q has no job in the shop%s", f.path, name, input.DidYouMean(name, shop.Consumers)), f.doc.Err())
	}
	f.warnOfDatesAlone(shop.Clock)
	if f.aims.readsWindows() && shop.Version == 0 {
		f.aimsAt.Warnf(`a shop of version 1 holds no job back, so jobs may end early; ask the shop to write "version: 2" in %s`, PublicFile)
	}
	listed := f.listedTerms(shop, index, o)
	consumer := Consumer{Name: name}
	consumer.Objective, consumer.Mix = f.aims.split()
	for _, job := range shop.JobsOf(index) {
		if terms, isListed := listed[job]; isListed {
			consumer.Jobs = append(consumer.Jobs, terms)
		} else if !shop.IsPart(job) {
			consumer.Jobs = append(consumer.Jobs, JobTerms{Job: job, Weight: 1})
			f.reportUnlisted(shop.Jobs[job].Name)
		}
	}
	if err := f.doc.Err(); err != nil {
		return Consumer{}, err
	}
	return consumer, nil
}

// listedTerms returns the terms that the file gives, by the job's index in the shop.
func (f *ConsumerFile) listedTerms(shop *schedule.Shop, consumer int, o *outlook) map[int]JobTerms {
	own := shop.JobsOf(consumer)
	ownNames := make([]string, len(own))
	for i, job := range own {
		ownNames[i] = shop.Jobs[job].Name
	}
	names := input.NewNames("job", ownNames...)
	listed := map[int]JobTerms{}
	for _, job := range f.jobs {
		terms := job.JobTerms
		terms.Due = job.due.Units(shop.Clock)
		terms.HasDue = job.due.Present()
		job.windowAt.CheckUnit(shop.Clock)
		i, found := names.FindOr(job.name, "is not one of "+shop.Consumers[consumer]+"'s jobs")
		if !found {
			continue
		}
		terms.Job = own[i]
		listed[terms.Job] = terms
		if o != nil && terms.HasDue {
			o.warnOfDueDate(job.due.Value, terms, f.aims)
		}
	}
	return listed
}

// warnOfDatesAlone warns once, since most people who write a day mean its end.
func (f *ConsumerFile) warnOfDatesAlone(clock schedule.Clock) {
	if f.version2 {
		return
	}
	for _, job := range f.jobs {
		if job.due.IsDateAlone(clock) {
			job.due.Warnf(`a due date with no time, such as %s, is read as the beginning of that day; add "version: 2" to %s to mean its end`,
				input.Quote(job.due.Spelling()), f.path)
			return
		}
	}
}

func (f *ConsumerFile) reportUnlisted(job string) {
	switch {
	case len(f.jobs) == 0 && (f.list.IsScalar() || !f.list.OK()):
		// The list is absent or unreadable, which has been reported if it matters.
	case f.aims.needsDueDates():
		f.list.AlsoErrorf("job %q is not listed, but %s needs its due date", job, f.aims)
	case f.aims.readsWeights():
		f.list.Warnf("job %q is not listed, so its weight is 1", job)
	}
}
