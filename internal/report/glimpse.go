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
	// Changes has each machine's list, for the shop of a renegotiation that changes any.
	Changes template.HTML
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
	if n.Shop.Rest().NumOperations() <= mostGlimpsedOperations {
		g.Chart, err = o.chart().Picture()
	}
	newsErr := o.addNews(&g)
	return g, errors.Join(headlineErr, factsErr, jobsErr, err, newsErr)
}

func (o outcome) addNews(g *Glimpse) error {
	if !o.isRenegotiation() {
		return nil
	}
	news, err := o.news().Render()
	g.Headline = news.HTML + g.Headline
	for _, block := range o.listsSection().Blocks {
		lists, listsErr := block.Render()
		g.Changes += lists.HTML
		err = errors.Join(err, listsErr)
	}
	return err
}
