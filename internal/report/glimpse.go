package report

import (
	"errors"
	"html/template"

	"github.com/parley/parley/internal/report/page"
)

// mostGlimpsedOperations keeps a chart small enough to be drawn and sent again at each change.
const mostGlimpsedOperations = 5000

// Glimpse is a schedule in brief, for a page that keeps changing. It needs no script.
type Glimpse struct {
	Headline, Facts, Jobs template.HTML
	// Chart is empty for a schedule that is too large.
	Chart template.HTML
}

// Glimpse draws the result as its reader may see it, and says nothing of signatures.
func (n Negotiation) Glimpse() (Glimpse, error) {
	o, err := newOutcome(n)
	if err != nil {
		return Glimpse{}, err
	}
	o.unsigned = true
	headline, headlineErr := o.headline().Render()
	facts, factsErr := page.Facts(o.facts()).Render()
	jobs, jobsErr := o.jobsTable().Render()
	g := Glimpse{Headline: headline.HTML, Facts: facts.HTML, Jobs: jobs.HTML}
	if n.Shop.NumOperations() <= mostGlimpsedOperations {
		g.Chart, err = o.chart().Picture()
	}
	return g, errors.Join(headlineErr, factsErr, jobsErr, err)
}
