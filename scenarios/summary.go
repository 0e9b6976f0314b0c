package scenarios

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/parley/parley/internal/input"
	"github.com/parley/parley/schedule"
)

// String sums the reading up in a few lines: counts, rules, objectives, the span of the times,
// and what the columns of each table were taken for.
func (r *Reading) String() string {
	var text strings.Builder
	table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	line := func(label string, parts ...string) {
		if joined := joinParts(parts...); joined != "" {
			fmt.Fprintf(table, "%s\t%s\n", label, joined)
		}
	}
	clock := schedule.Clock{PerUnit: 1}
	if shop := r.shop; shop != nil {
		clock = shop.Clock
		line("Shop", count(len(shop.Consumers), "consumer"), count(len(shop.Jobs), "job"),
			count(shop.NumOperations(), "operation"), count(len(shop.Machines), "machine"))
		line("Rules", describeRules(shop))
		line("Groups", describeGroups(shop))
		line("Changeovers", describeChangeovers(shop))
		line("Shares", describeShares(shop))
		for _, calendar := range shop.Calendars {
			line("Calendar "+calendar.Name, describeCalendar(shop, calendar))
		}
		line("Time", describeClock(clock), span("releases", clock, releases(shop)),
			span("downtime", clock, downtimeEdges(shop)), span("deadlines", clock, deadlines(shop)))
	} else {
		line("Shop", "no public file found, so names were not matched with it")
	}
	if r.jobShop != nil {
		line("Job shop", r.jobShop.aims.String(), count(len(r.jobShop.Machines), "machine"), describeMaxCost(r.jobShop.MaxCost), describeRateBlur(r.jobShop.Blur))
	}
	for _, name := range slices.SortedFunc(maps.Keys(r.consumers), compareNames) {
		form := r.consumers[name]
		jobs := len(form.Jobs)
		if r.shop != nil {
			jobs = len(r.shop.JobsOf(slices.Index(r.shop.Consumers, name)))
		}
		line("Consumer "+name, form.aims.String(), count(jobs, "job"), describeDueDates(clock, form), describeLatest(form), describeMaxCost(form.MaxCost))
		line("", describeExposure(clock, form))
	}
	_ = table.Flush() // a strings.Builder does not fail
	for _, use := range r.uses {
		fmt.Fprintf(&text, "%s: %s\n", use.Table, strings.Join(use.Columns, ", "))
	}
	return text.String()
}

// joinParts puts commas between the parts that are not empty.
func joinParts(parts ...string) string {
	return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), ", ")
}

func describeClock(clock schedule.Clock) string {
	switch {
	case clock.Unit == "":
		return "plain numbers"
	case clock.Start.IsZero():
		return clock.Unit
	}
	return clock.Unit + " from " + input.FormatDate(clock.Start)
}

func releases(shop *schedule.Shop) (times []float64) {
	for _, job := range shop.Jobs {
		if job.Release > 0 {
			times = append(times, shop.Clock.Units(job.Release))
		}
	}
	return times
}

func deadlines(shop *schedule.Shop) (times []float64) {
	for _, job := range shop.Jobs {
		if job.Deadline != nil {
			times = append(times, shop.Clock.Units(*job.Deadline))
		}
	}
	return times
}

func downtimeEdges(shop *schedule.Shop) (times []float64) {
	for _, window := range shop.Downtime {
		times = append(times, shop.Clock.Units(window.From), shop.Clock.Units(window.To))
	}
	return times
}

func describeDueDates(clock schedule.Clock, form *consumerForm) string {
	var times []float64
	var dates []string
	for _, terms := range form.Jobs {
		if terms.Due != nil {
			times = append(times, float64(terms.Due.units))
		} else if terms.DueDate != "" {
			dates = append(dates, terms.DueDate)
		}
	}
	if len(dates) > 0 {
		return fromTo("due", slices.Min(dates), slices.Max(dates))
	}
	return span("due", clock, times)
}

func span(label string, clock schedule.Clock, times []float64) string {
	if len(times) == 0 {
		return ""
	}
	return fromTo(label, input.FormatTime(clock, slices.Min(times)), input.FormatTime(clock, slices.Max(times)))
}

func fromTo(label, first, last string) string {
	if first == last {
		return label + " " + first
	}
	return label + " " + first + " to " + last
}
