package report

import (
	"fmt"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/parley/parley/internal/report/page"
	"github.com/parley/parley/internal/report/scale"
)

// mostSummaryJobs keeps a summary and its question on one screen of 24 lines.
const mostSummaryJobs = 12

// Question is what a proposal's page asks of a person. It is zero if a program decides.
type Question struct {
	// Code tells the proposal from any other that its reader may have seen.
	Code string
	// Approve and Decline are the commands that answer.
	Approve, Decline string
	// Replaces says that an earlier proposal went unanswered.
	Replaces bool
}

// ProposalPage returns what a person needs in order to approve or decline the result.
func (n Negotiation) ProposalPage(q Question) ([]byte, error) {
	o, err := newOutcome(n)
	if err != nil {
		return nil, err
	}
	o.unsigned = true
	o.Title = "Proposed schedule"
	if o.readByConsumer() {
		o.Title += " for " + o.Reader
	}
	p := o.page(o.chart())
	p.Kind = "Proposal, not yet signed"
	p.Notices = slices.Concat(q.notices(), p.Notices)
	return p.HTML()
}

func (q Question) notices() []page.Notice {
	notices := []page.Notice{{Tone: page.Warn, Label: "Not yet signed.", Text: "Your agent signs this schedule only if it is approved."}}
	if q.Code == "" {
		return notices
	}
	notices[0].Text += " Its code is " + q.Code + ". Answer in the agent's terminal, on its live page, or with one of these commands:"
	notices[0].Commands = []string{q.Approve, q.Decline}
	if q.Replaces {
		notices = append(notices, page.Notice{Tone: page.Bad, Label: "A new proposal.", Text: "It replaces one that nobody answered, so read it afresh."})
	}
	return notices
}

// Summary returns the reader's own dates and cost as lines for a terminal, the late jobs first.
func (n Negotiation) Summary() ([]string, error) {
	o, err := newOutcome(n)
	if err != nil {
		return nil, err
	}
	var text strings.Builder
	table := tabwriter.NewWriter(&text, 0, 0, 3, ' ', 0)
	fmt.Fprintf(table, "%s.\n", o.headline().Text)
	heading := "  job\tcomplete"
	if o.tally.dated() > 0 {
		heading += "\tdue\t"
	}
	fmt.Fprintln(table, heading)
	shown := o.orders[:min(len(o.orders), mostSummaryJobs)]
	for _, job := range shown {
		fmt.Fprintf(table, "  %s\t%s", o.nameAndOwner(job), o.time.Moment(job.Complete))
		if o.tally.dated() > 0 {
			fmt.Fprintf(table, "\t%s\t%s", o.dueCell(job).Text, o.verdictCell(job).Text)
		}
		fmt.Fprintln(table)
	}
	if more := len(o.orders) - len(shown); more > 0 {
		fmt.Fprintf(table, "  and %s\n", scale.Count(more, "more job"))
	}
	for _, own := range o.Parties {
		cost := o.costFact(own)
		fmt.Fprintf(table, "%s: %s (%s).\n", cost.Label, cost.Value, cost.Note)
	}
	err = table.Flush()
	return strings.Split(strings.TrimSpace(text.String()), "\n"), err
}
