package report

// Highlights are the gist of a report, for a terminal.
type Highlights struct {
	// Verdict says what is late, and Jobs by how much, for the worst of them.
	Verdict string
	Jobs    []Fact
	Note    string
	// Facts are the page's headline figures.
	Facts []Fact
	// Caveat says which rules first come, first served would break, if any.
	Caveat string
}

// Highlights returns what the first screen of the page says.
func (n Negotiation) Highlights() (Highlights, error) {
	o, err := newOutcome(n)
	if err != nil {
		return Highlights{}, err
	}
	headline := o.headline()
	h := Highlights{Verdict: headline.Text, Note: headline.Note, Facts: []Fact{o.lastJobFact()}, Caveat: o.baselineOverruns()}
	for _, item := range headline.Items {
		h.Jobs = append(h.Jobs, Fact{Label: item.Name, Value: item.Text})
	}
	if fact, ok := o.bottleneckFact(); ok {
		h.Facts = append(h.Facts, fact)
	}
	return h, nil
}
