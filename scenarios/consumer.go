package scenarios

import (
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/parley/parley/internal/input"
	"github.com/parley/parley/internal/objective/catalogue"
	"github.com/parley/parley/schedule"
)

var consumerObjectives = catalogue.Names[Objective](catalogue.InPaper(catalogue.OfConsumers()))

func (o Objective) needsDueDates() bool {
	return aimsOf(o, nil).any((*catalogue.Objective).NeedsDueDates)
}

// ConsumerFile is a consumer's private file, as far as it can be understood
// without the public problem. It is safe for concurrent use.
type ConsumerFile struct {
	path      string
	objective Objective
	list      input.Value // where a job that is left out is reported
	jobs      []namedTerms

	binding sync.Mutex // guards doc, in which binding records mistakes
	doc     *input.Document
}

type namedTerms struct {
	name   input.Value
	due    input.Moment
	weight float64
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
	f := &ConsumerFile{path: path, doc: doc, objective: input.OneOf(top.Need("objective"), consumerObjectives...), list: top.Get("jobs")}
	if f.objective.needsDueDates() && !f.list.Present() {
		top.Get("objective").Errorf("%s needs a due date for each job, under the key \"jobs\"", f.objective)
	}
	columns := []input.Column{
		jobColumn,
		{Name: "due", Aliases: []string{"due date", "due time"}, Optional: !f.objective.needsDueDates()},
		{Name: "weight", Optional: true},
	}
	for _, e := range readEntries(f.list, columns) {
		terms := namedTerms{name: e.name, due: e.Get("due").Moment(), weight: 1}
		if weight := e.Get("weight"); weight.Present() {
			terms.weight = weight.NonNegative()
		}
		if f.objective.needsDueDates() && e.Lacks("due") && e.name.Present() {
			e.Errorf("job %s has no due date, which %s needs", input.Quote(e.name.Spelling()), f.objective)
		}
		f.jobs = append(f.jobs, terms)
	}
	return f, nil
}

// Bind matches the file with the jobs that the named consumer has in the shop.
// It opens no file. Errors may quote the file, so they are for its owner alone.
func (f *ConsumerFile) Bind(shop *schedule.Shop, name string) (Consumer, error) {
	f.binding.Lock()
	defer f.binding.Unlock()
	f.doc.Forget()
	return f.bind(shop, name)
}

func (f *ConsumerFile) bind(shop *schedule.Shop, name string) (Consumer, error) {
	index := slices.Index(shop.Consumers, name)
	if index < 0 {
		return Consumer{}, errors.Join(
			fmt.Errorf("%s: consumer %q has no job in the shop%s", f.path, name, input.DidYouMean(name, shop.Consumers)), f.doc.Err())
	}
	consumer := Consumer{Name: name, Objective: f.objective}
	var own []string
	for _, job := range shop.JobsOf(index) {
		own = append(own, shop.Jobs[job].Name)
		consumer.Jobs = append(consumer.Jobs, JobTerms{Job: job, Weight: 1})
	}
	names, listed := input.NewNames("job", own...), make([]bool, len(own))
	for _, job := range f.jobs {
		due := job.due.Units(shop.Clock)
		if i, ok := names.FindOr(job.name, "is not one of "+name+"'s jobs"); ok {
			terms := &consumer.Jobs[i]
			terms.Weight, terms.Due, terms.HasDue, listed[i] = job.weight, due, job.due.Present(), true
			warnIfOutOfReach(job.due.Value, shop, *terms, f.objective)
		}
	}
	f.reportUnlisted(own, listed)
	if err := f.doc.Err(); err != nil {
		return Consumer{}, err
	}
	return consumer, nil
}

func (f *ConsumerFile) reportUnlisted(own []string, listed []bool) {
	if len(f.jobs) == 0 && (f.list.IsScalar() || !f.list.OK()) {
		return // the list is absent or unreadable, which has been reported if it matters
	}
	for i, name := range own {
		switch {
		case listed[i]:
		case f.objective.needsDueDates():
			f.list.AlsoErrorf("job %q is not listed, but %s needs its due date", name, f.objective)
		case f.objective == WeightedCompletion:
			f.list.Warnf("job %q is not listed, so its weight is 1", name)
		}
	}
}
