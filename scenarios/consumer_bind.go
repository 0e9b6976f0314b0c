package scenarios

import (
	"errors"
	"fmt"
	"slices"

	"github.com/parley/parley/internal/input"
	"github.com/parley/parley/internal/input/consumerfile"
	"github.com/parley/parley/schedule"
)

// Bind matches the file with the jobs that the named consumer has in the shop.
// It opens no file. Errors may quote the file, so they are for its owner alone.
//
// In a resumed shop the file may list jobs that are gone, and leave out those that are settled.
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
	if owner, _ := consumerfile.Match(f.owner.Spelling(), shop.Consumers); f.owner.OK() && owner != name && !consumerfile.IsUnnamed(shop.Consumers) {
		f.owner.Errorf("the file is that of consumer %s, not of %q", input.Quote(f.owner.Spelling()), name)
	}
	f.warnOfDatesAlone(shop.Clock)
	if f.aims.readsWindows() && shop.Version == 0 {
		f.aimsAt.Warnf(`a shop of version 1 holds no job back, so jobs may end early; ask the shop to write "version: 2" in %s`, PublicFile)
	}
	consumer := Consumer{Name: name, Blur: f.blur.over(Blur{}, shop.Clock)}
	listed := f.listedTerms(shop, index, consumer.Blur, o)
	consumer.Objective, consumer.Mix = f.aims.split()
	consumer.MaxCost, consumer.HasMaxCost = f.maxCost.limit()
	var unlisted []string
	for _, job := range shop.JobsOf(index) {
		if terms, isListed := listed[job]; isListed {
			consumer.Jobs = append(consumer.Jobs, terms)
			continue
		}
		if shop.IsPart(job) || shop.IsSettled(job) && f.aims.needsDueDates() {
			continue
		}
		consumer.Jobs = append(consumer.Jobs, JobTerms{Job: job, Weight: 1, Blur: consumer.Blur})
		unlisted = append(unlisted, shop.Jobs[job].Name)
	}
	f.reportUnlisted(unlisted)
	if err := f.doc.Err(); err != nil {
		return Consumer{}, err
	}
	return consumer, nil
}

// listedTerms returns the terms that the file gives, by the job's index in the shop.
func (f *ConsumerFile) listedTerms(shop *schedule.Shop, consumer int, usual Blur, o *outlook) map[int]JobTerms {
	own := shop.JobsOf(consumer)
	ownNames := make([]string, len(own))
	for i, job := range own {
		ownNames[i] = shop.Jobs[job].Name
	}
	names := input.NewNames("job", ownNames...)
	listed := map[int]JobTerms{}
	var missed, missedLimits []missedDate
	isResumed := shop != shop.Public()
	for _, job := range f.jobs {
		if isResumed && !names.Has(job.name.Spelling()) {
			job.name.WarnOncef("job %s is not in the shop, so it counts as finished or cancelled", input.Quote(job.name.Spelling()))
			continue
		}
		terms := job.JobTerms
		terms.Due = job.due.Units(shop.Clock)
		terms.HasDue = job.due.Present()
		terms.Latest = job.latest.Units(shop.Clock)
		terms.HasLatest = job.latest.Present()
		terms.Blur = job.blur.over(usual, shop.Clock)
		terms.Window = job.windowAt.LotLength(shop.Clock).Float()
		i, found := names.FindOr(job.name, "is not one of "+shop.Consumers[consumer]+"'s jobs")
		if !found {
			continue
		}
		terms.Job = own[i]
		if shop.IsSettled(terms.Job) { // to decline would not bring it back
			terms.Latest = 0
			terms.HasLatest = false
		}
		if _, repeated := listed[terms.Job]; repeated {
			job.name.Errorf("job %q is given twice", ownNames[i])
		}
		listed[terms.Job] = terms
		if o != nil && terms.HasLatest && o.isTooSoon(terms.Job, terms.Latest) {
			missedLimits = append(missedLimits, missedDate{job.latest.Value, terms.Job})
		}
		if o != nil && terms.HasDue {
			if o.isTooSoon(terms.Job, terms.Due) {
				missed = append(missed, missedDate{job.due.Value, terms.Job})
			} else {
				o.warnOfFarDueDate(job.due.Value, terms, f.aims)
			}
		}
	}
	o.warnOfMissed(missedLimits, "latest date")
	o.warnOfMissed(missed, "due date")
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

func (f *ConsumerFile) reportUnlisted(jobs []string) {
	switch {
	case len(jobs) == 0:
	case len(f.jobs) == 0 && (f.list.IsScalar() || !f.list.OK()):
		// The list is absent or unreadable, which has been reported if it matters.
	case f.aims.needsDueDates():
		for _, job := range jobs {
			f.list.AlsoErrorf("job %q is not listed, but %s needs its due date", job, f.aims)
		}
	case f.aims.readsWeights() && len(jobs) == 1:
		f.list.Warnf("job %q is not listed, so its weight is 1", jobs[0])
	case f.aims.readsWeights():
		f.list.Warnf("jobs %s are not listed, so their weight is 1", listNames(jobs))
	}
}
