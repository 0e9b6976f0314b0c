package report

import (
	"slices"

	"github.com/parley/parley/internal/objective/catalogue"
	"github.com/parley/parley/internal/report/page"
	"github.com/parley/parley/internal/report/scale"
	"github.com/parley/parley/scenarios"
)

func (o outcome) partiesSection() page.Section {
	table := page.Table{
		Stacked: true,
		Columns: []page.Column{
			{Title: "Party"}, {Title: "Signature"}, {Title: "Objective"}, {Title: "Cost", Number: true},
			{Title: "Jobs", Number: true}, {Title: "Last job complete", Number: true},
		},
		Caption: "A lower cost is better, and each is in its party's own terms." + o.either(" To check the signatures, run parley verify on result.json.", ""),
	}
	for p, name := range o.Shop.Parties() {
		objective := page.Cell{Text: "private", Tone: page.Quiet}
		cost := objective
		if party, held := o.party(name); held {
			objective = page.Cell{Text: party.Aims.String(), Note: meaning(party.Aims)}
			cost = page.Cell{Text: scale.Number(party.Cost)}
		}
		jobs, end := o.workOf(p)
		table.Rows = append(table.Rows, []page.Cell{
			{Text: name}, o.signatureCell(name), objective, cost, {Text: whole(jobs)}, {Text: o.time.Moment(end)},
		})
	}
	return page.Section{ID: "parties", Title: "Parties", Blocks: []page.Block{table}}
}

// meaning puts a party's objectives into a planner's words.
func meaning(aims scenarios.Mix) string {
	var meanings []string
	for _, aim := range aims {
		if entry := catalogue.Named(aim.Objective); entry != nil {
			meanings = append(meanings, entry.Meaning)
		}
	}
	return list(meanings)
}

// party returns a party's secrets, if the reader holds them.
func (o outcome) party(name string) (Party, bool) {
	if at := slices.IndexFunc(o.Parties, func(p Party) bool { return p.Name == name }); at >= 0 {
		return o.Parties[at], true
	}
	return Party{}, false
}

// workOf counts a party's jobs and finds their last completion. Every job is the shop's.
func (o outcome) workOf(party int) (jobs int, last float64) {
	ends := o.plan.Outcome.JobEnd
	if party == len(o.Shop.Consumers) {
		return len(ends), o.Shop.Clock.Units(slices.Max(ends))
	}
	own := o.Shop.JobsOf(party)
	for _, j := range own {
		last = max(last, o.plan.Jobs[j].Complete)
	}
	return len(own), last
}

func (o outcome) signed(party string) bool { return o.Result.Signatures[party] != "" }

func (o outcome) signatureCell(party string) page.Cell {
	switch {
	case o.signed(party) && !o.unsigned:
		return page.Cell{Text: "✓ signed", Tone: page.Good}
	case slices.Contains(o.Result.Absent, party):
		return page.Cell{Text: "✗ absent", Tone: page.Bad}
	case o.unsigned:
		return page.Cell{Text: "to be asked", Tone: page.Quiet}
	}
	return page.Cell{Text: "✗ not signed", Tone: page.Bad}
}

func (o outcome) signaturesFact() page.Fact {
	parties := o.Shop.Parties()
	missing := len(slices.DeleteFunc(slices.Clone(parties), o.signed))
	fact := page.Fact{Label: "Signed by", Value: outOf(len(parties)-missing, len(parties)), Note: "the shop and every consumer"}
	if at := o.agreedAt(); at != "" {
		fact.Note = "on " + at
	}
	if missing > 0 {
		fact.Note = scale.Count(missing, "signature") + " missing"
	}
	return fact
}
