package report

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/parley/parley/internal/report/change"
	"github.com/parley/parley/internal/report/gantt"
	"github.com/parley/parley/internal/report/page"
	"github.com/parley/parley/internal/report/plan"
	"github.com/parley/parley/internal/report/scale"
)

// outcome is a checked [Negotiation] with its schedule worked out.
type outcome struct {
	Negotiation
	plan     *plan.Plan
	time     scale.Time
	orders   []order // the jobs that concern the reader, and are not finished
	tally    tally   // of those
	finished []order
	// listed has the finished and cancelled jobs too, and puts those that have changed first.
	listed []order
	// lists has each machine's changes, for a reader who is no consumer and knows the earlier agreement.
	lists []change.List
	// lostOwners says that jobs were cancelled, and that the consumer who reads cannot tell whose.
	lostOwners bool
	// unsigned marks a schedule that is still a proposal, or only leads the search.
	unsigned bool
}

func newOutcome(n Negotiation) (outcome, error) {
	if err := n.check(); err != nil {
		return outcome{}, err
	}
	slots, err := n.Shop.FromRows(n.Result.Schedule)
	if err != nil {
		return outcome{}, err
	}
	o := outcome{Negotiation: n, plan: plan.New(n.Shop, slots, n.ownLabels()), time: scale.Time{Clock: n.Shop.Clock}}
	o.listed = ordersOf(n, o.plan)
	for _, job := range o.listed {
		if o.plan.IsFinished(job.index) {
			o.finished = append(o.finished, job)
			continue
		}
		o.orders = append(o.orders, job)
		o.tally.add(job.standing)
	}
	o.compare()
	return o, nil
}

// page opens with the chart for a planner, and with its own jobs for a buyer.
func (o outcome) page(chart gantt.Chart) page.Page {
	sections := []page.Section{o.listsSection(), scheduleSection(chart), o.jobsSection(), o.machinesSection(), o.baselineSection()}
	if o.readByConsumer() {
		sections = []page.Section{o.jobsSection(), o.baselineSection(), scheduleSection(chart), o.machinesSection()}
	}
	sections = append(sections, o.partiesSection(), o.decisionSection(), o.progressSection())
	kind := "Negotiated schedule"
	if o.isRenegotiation() {
		kind = "Renegotiated schedule"
	}
	return page.Page{
		Kind:     kind,
		Title:    chart.Title,
		Lead:     o.lead(),
		News:     o.news(),
		Headline: o.headline(),
		Notices:  o.notices(),
		Facts:    o.facts(),
		Sections: slices.DeleteFunc(sections, func(s page.Section) bool { return s.ID == "" }),
		Details:  o.details(),
	}
}

func (o outcome) lead() string {
	jobs := scale.Count(len(o.Shop.Jobs), "job")
	work := scale.Count(o.Shop.NumOperations(), "operation") + " on " + scale.Count(len(o.Shop.Machines), "machine")
	if o.isRenegotiation() {
		work += ", renegotiated " + o.fromNow()
	}
	if o.Result.IsPart() {
		return fmt.Sprintf("Your %s: %s. The negotiation is discreet, so no customer sees another's orders.", jobs, work)
	}
	return fmt.Sprintf("%s for %s: %s.", jobs, scale.Count(len(o.Shop.Consumers), "consumer"), work)
}

func (o outcome) details() []page.Fact {
	var details []page.Fact
	if at := o.agreedAt(); at != "" {
		details = append(details, page.Fact{Label: "Agreed", Value: at + ", by the job shop's clock"})
	}
	if o.Result.Renegotiation != nil {
		details = append(details, page.Fact{Label: "Replaces", Value: o.Result.Previous})
	}
	return append(details,
		page.Fact{Label: "Mechanism", Value: o.mechanism() + ", seed " + strconv.FormatUint(o.Result.Seed, 10)},
		page.Fact{Label: "Search", Value: scale.Count(o.Result.Candidates, "schedule") + " ranked in " + scale.Count(o.Result.Rounds, o.roundNoun())},
		page.Fact{Label: "Negotiation", Value: o.Result.Negotiation},
		page.Fact{Label: "Problem digest", Value: o.Result.Problem},
	)
}

// agreedAt is empty for a proposal, whatever the shop has put into it, and for a result that does not say.
func (o outcome) agreedAt() string {
	if o.unsigned || o.Result.AgreedAt.IsZero() {
		return ""
	}
	return o.Result.AgreedAt.UTC().Format("Mon 2 Jan 2006, 15:04 MST")
}

// either picks the words for an agreement, or for a schedule that is not signed.
func (o outcome) either(agreed, unsigned string) string {
	if o.unsigned {
		return unsigned
	}
	return agreed
}

func (o outcome) mechanism() string {
	if o.Result.Blind {
		return o.Result.Mechanism + " with a blind tally"
	}
	return o.Result.Mechanism
}

func (o outcome) roundNoun() string {
	if o.Result.Mechanism == "gdoa" {
		return "generation"
	}
	return "round"
}
