package report

import (
	"slices"

	"github.com/parley/parley/internal/report/page"
)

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
