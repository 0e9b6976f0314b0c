package report

import (
	"slices"
	"strings"

	"github.com/parley/parley/internal/report/change"
	"github.com/parley/parley/internal/report/page"
	"github.com/parley/parley/internal/report/scale"
)

// mostNewsJobs leaves room on a phone's first screen for what is late.
const mostNewsJobs = 8

func (o outcome) isRenegotiation() bool { return o.plan.Now != nil }

// compare sets the plan beside the one that it replaces. A consumer learns only of its own jobs.
func (o *outcome) compare() {
	if !o.isRenegotiation() || o.Before == nil {
		o.noteFinished()
		return
	}
	comparison := change.Compare(o.plan, o.Before, o.BeforeShop)
	o.compareDatesWith(comparison.Jobs())
	if !o.readByConsumer() {
		o.lists = comparison.Lists()
	}
}

// news says what a renegotiation has changed for the reader. It is empty for a first negotiation.
func (o outcome) news() page.Headline {
	switch {
	case !o.isRenegotiation():
		return page.Headline{}
	case o.Before == nil:
		return page.Headline{Text: "What has changed is not known", Note: "Your agent has no copy of the agreement that this one replaces."}
	case o.readByConsumer():
		return o.newsOfDates()
	}
	return o.newsOfLists()
}

func (o outcome) newsOfDates() page.Headline {
	h := page.Headline{Tone: page.Good, Text: "None of your dates has changed"}
	changed := o.changedOrders()
	if len(changed) > 0 {
		h.Tone = page.Warn
		h.Text = "Your jobs have changed: " + countShifts(changed)
	}
	for _, job := range changed[:min(len(changed), mostNewsJobs)] {
		h.Items = append(h.Items, page.Item{Name: job.Name, Text: o.shiftText(job), Tone: job.shiftTone()})
	}
	h.Note = o.lostOwnersNote()
	if more := len(changed) - len(h.Items); more > 0 {
		h.Note = strings.TrimSpace(o.moreJobs(more) + " " + h.Note)
	}
	return h
}

// noteBesideJobs is the note of the news for a place that lists the jobs itself.
func (o outcome) noteBesideJobs() string {
	if o.Before != nil && o.readByConsumer() {
		return o.lostOwnersNote()
	}
	return o.news().Note
}

func (o outcome) lostOwnersNote() string {
	if !o.lostOwners {
		return ""
	}
	return "Any job that you have cancelled is left out, since your agent has no copy of the earlier orders."
}

func (o outcome) newsOfLists() page.Headline {
	dates := "No job's date has changed."
	changed := o.changedOrders()
	if len(changed) > 0 {
		dates = "Jobs: " + countShifts(changed) + "."
	}
	lists := o.changedLists()
	switch {
	case len(lists) == 0 && len(changed) == 0:
		return page.Headline{Tone: page.Good, Text: "Nothing has changed"}
	case len(lists) == 0:
		return page.Headline{Text: "No machine's list has changed", Note: dates}
	}
	h := page.Headline{Tone: page.Warn, Text: "The work has changed on " + whole(len(lists)) + " of " + scale.Count(len(o.lists), "machine"), Note: dates}
	counts := o.countOperations()
	for _, kind := range listedKinds {
		if count := counts[kind.kind]; count > 0 && kind.total != "" {
			h.Items = append(h.Items, page.Item{Name: kind.total, Text: scale.Count(count, "operation")})
		}
	}
	return h
}

// countOperations counts an operation once, by its greatest change, however many units' lists it is on.
func (o outcome) countOperations() map[change.Kind]int {
	type operation struct {
		job  string
		step int
	}
	kinds := map[operation]change.Kind{}
	for _, list := range o.lists {
		for _, entry := range list.Entries {
			var key operation
			key.job, key.step = o.identify(entry)
			if known, isMet := kinds[key]; !isMet || entry.Kind < known {
				kinds[key] = entry.Kind
			}
		}
	}
	counts := map[change.Kind]int{}
	for _, kind := range kinds {
		counts[kind]++
	}
	return counts
}

func (o outcome) changedLists() []change.List {
	return slices.DeleteFunc(slices.Clone(o.lists), func(l change.List) bool { return !l.HasChanged() })
}
