package report

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/parley/parley/internal/report/page"
	"github.com/parley/parley/internal/report/scale"
	"github.com/parley/parley/schedule"
)

// mostHeadlineJobs is how many jobs fit into the first screen of a phone.
const mostHeadlineJobs = 18

// headline says what is late and by how much, as far as the reader may know.
func (o outcome) headline() page.Headline {
	count := o.tally.jobs
	misses := count[late] + count[tooEarly]
	var h page.Headline
	switch {
	case len(o.orders) == 0 && o.isRenegotiation():
		return page.Headline{Text: "No job is left to finish"}
	case o.tally.dated() == 0:
		return o.headlineWithoutDueDates()
	case count[late] > 0:
		h.Tone = page.Bad
		h.Text = capital(o.someJobsAre(count[late])) + " late"
		if count[tooEarly] > 0 {
			h.Text += fmt.Sprintf(", and %s too early", whole(count[tooEarly]))
		}
	case count[tooEarly] > 0:
		h.Tone = page.Warn
		h.Text = "Nothing is late, but " + o.someJobsAre(count[tooEarly]) + " too early"
	default:
		h.Tone = page.Good
		h.Text = "Nothing is late: " + o.someJobsAre(count[onTime]) + " on time"
	}
	for _, job := range o.orders[:min(misses, mostHeadlineJobs)] {
		h.Items = append(h.Items, page.Item{Name: o.nameAndOwner(job), Text: job.verdict(o.time), Tone: job.tone()})
	}
	if more := misses - len(h.Items); more > 0 {
		h.Note = o.moreJobs(more)
	}
	return h
}

func (o outcome) moreJobs(more int) string {
	if o.isRenegotiation() {
		return "And " + whole(more) + " more, in the report's list of jobs."
	}
	return "And " + whole(more) + " more, at the top of the report's list of jobs."
}

// jobNoun tells the reader that finished jobs are not counted, where there are any.
func (o outcome) jobNoun() string {
	if len(o.finished) > 0 {
		return "unfinished job"
	}
	return "job"
}

// someJobsAre begins a sentence about so many of the reader's jobs that have a due date.
func (o outcome) someJobsAre(some int) string {
	whose := "the "
	if o.readByConsumer() {
		whose = "your "
	}
	var jobs string
	switch all := o.tally.dated(); all {
	case 1:
		jobs = whose + o.jobNoun()
	case some:
		jobs = "all of " + whose + scale.Count(all, o.jobNoun())
		if all == 2 {
			jobs = "both of " + whose + o.jobNoun() + "s"
		}
	default:
		jobs = whole(some) + " of " + whose + scale.Count(all, o.jobNoun())
	}
	if o.tally.jobs[undated] > 0 {
		jobs += " with a due date"
	}
	return jobs + " " + isOrAre(some)
}

func (o outcome) nameAndOwner(job order) string {
	if o.readByConsumer() || job.Consumer == "" {
		return job.Name
	}
	return job.Name + " (" + job.Consumer + ")"
}

// headlineWithoutDueDates turns to the public deadlines, which an agreed schedule meets unless the past has decided otherwise.
func (o outcome) headlineWithoutDueDates() page.Headline {
	h := page.Headline{Text: "Nothing can be late: no " + o.jobNoun() + " has a due date or a deadline"}
	if o.readByConsumer() {
		h.Text = "Nothing can be late: none of your " + o.jobNoun() + "s has a due date or a deadline"
	}
	if o.blindToDueDates() {
		h.Text = "This page cannot tell what is late"
		h.Note = "Your objective keeps its due dates to itself."
	}
	if o.Reader == schedule.ShopParty {
		h.Text = "Only the consumers know what is late"
		h.Note = "Due dates are the consumers' secrets. Each one's own page says which of its jobs are late, and by how much."
	}
	bound := slices.DeleteFunc(slices.Clone(o.orders), func(job order) bool { return !job.HasDeadline })
	if len(bound) == 0 {
		return h
	}
	slack := func(job order) float64 { return scale.Difference(job.Deadline, job.Complete) }
	slices.SortStableFunc(bound, func(a, b order) int { return cmp.Compare(slack(a), slack(b)) })
	h.Tone = page.Good
	h.Text = "Every deadline is met"
	if o.isRenegotiation() {
		h.Text = "Every deadline ahead is met"
	}
	if slack(bound[0]) < 0 {
		h.Tone = page.Bad
		h.Text = "Work that is under way will miss a deadline"
	}
	for _, job := range bound[:min(len(bound), mostHeadlineJobs)] {
		met := standing{punctuality: onTime, lateness: -slack(job)}
		if met.lateness > 0 {
			met.punctuality = late
			met.miss = met.lateness
		}
		h.Items = append(h.Items, page.Item{Name: o.nameAndOwner(job), Text: met.verdict(o.time), Tone: met.tone()})
	}
	return h
}

// blindToDueDates reports whether there may be due dates of which the page knows nothing.
func (o outcome) blindToDueDates() bool {
	return !slices.ContainsFunc(o.orders, func(job order) bool { return job.terms != nil })
}
