package audit

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/parley/parley/internal/report/scale"
	"github.com/parley/parley/protocol"
	"github.com/parley/parley/schedule"
)

const tallyText = `This is the tally's recording. It holds rankings, but no schedule and no public
problem, so there is nothing to fit an objective to. Together with another
party's recording it would give away as much as an open negotiation.
`

const misfitText = `  The audit found no built-in objective, and no mix of two, that explains them.
  The nearest is %s, which gets %.1f%% of the compared pairs wrong.
`

const winnersText = `
Winners give the likeliest single objective. They cannot confirm it, or show a mix.
`

const noSecretText = `
To see the blurred terms too, give --truth the party's kit, which holds the blur's
secret. For a recording of parley run, add that run's --seed instead.
`

// Print writes the report for people.
func (r *Report) Print(to io.Writer) error {
	w := tabwriter.NewWriter(to, 0, 0, 3, ' ', 0)
	if r.Party == protocol.TallyParty {
		fmt.Fprint(w, tallyText)
		return w.Flush()
	}
	r.printOpening(w)
	for _, party := range r.Parties {
		r.printParty(w, party)
	}
	if slices.ContainsFunc(r.Parties, func(p Party) bool { return p.Evidence == Winners }) {
		fmt.Fprint(w, winnersText)
	}
	if slices.ContainsFunc(r.Parties, func(p Party) bool { return p.Blur != nil && p.Blurred == nil }) {
		fmt.Fprint(w, noSecretText)
	}
	r.printScore(w, "Secrets of others", r.Score)
	for _, party := range r.Parties {
		if party.Name == r.Party {
			r.printScore(w, "Own secrets", party.Score)
		}
	}
	if r.Score == nil {
		fmt.Fprintln(w, "\nThese are estimates; add --truth with the private files that you hold to score them.")
	}
	return w.Flush()
}

func (r *Report) printOpening(w io.Writer) {
	schedules := scale.Count(r.Schedules, "schedule")
	if r.Crafting != nil {
		fmt.Fprintf(w, "What a shop that crafts its candidates could learn from %s, with %s in %s.\n",
			r.negotiations(), schedules, scale.Count(r.Crafting.Requests, "request"))
		return
	}
	fmt.Fprintf(w, "What %s could learn from %s, in which it saw %s.\n", r.Party, r.negotiations(), schedules)
	for _, reason := range r.LeftOut {
		fmt.Fprintf(w, "Left out is %s.\n", reason)
	}
	if !r.Concluded {
		fmt.Fprintln(w, "The recording ends before the final schedule.")
	}
}

func (r *Report) negotiations() string {
	article := "a"
	var mode string
	switch {
	case r.Blind:
		mode = "blind"
	case r.Crafting != nil && r.Crafting.Discreet:
		mode = "discreet"
	case r.Crafting == nil && r.Negotiations > 1: // some may be blind
		return scale.Count(r.Negotiations, "negotiation")
	default:
		article = "an"
		mode = "open"
	}
	if r.Negotiations > 1 {
		return scale.Count(r.Negotiations, mode+" negotiation")
	}
	return article + " " + mode + " negotiation"
}

func (r *Report) printBlur(w io.Writer, p Party) {
	if p.Blur == nil {
		return
	}
	var moves []string
	if p.Blur.Due > 0 {
		moves = append(moves, "due dates by up to "+scale.Time{Clock: r.clock}.Length(p.Blur.Due))
	}
	if p.Blur.Weight > 0 {
		moves = append(moves, "weights and rates by a factor of up to "+scale.Number(p.Blur.Weight))
	}
	fmt.Fprintf(w, "  It blurs %s.\n", strings.Join(moves, ", and "))
}

func (r *Report) printParty(w io.Writer, p Party) {
	if p.Estimate == nil {
		fmt.Fprintf(w, "\n%s: the recording holds nothing to fit\n", p.Name)
		return
	}
	fmt.Fprintf(w, "\n%s: %s, from %s", p.Name, p.Estimate.kind(), r.source(p))
	if p.Truth != nil {
		fmt.Fprintf(w, " (truly %s)", p.Truth.kind())
	}
	fmt.Fprintln(w)
	r.printBlur(w, p)
	if misfit := p.Estimate.Misfit; misfit != nil {
		fmt.Fprintf(w, misfitText, misfit.Nearest, 100*misfit.Contradicted)
	}
	what := "weight"
	if p.Name == schedule.ShopParty {
		what = "idle rate"
	}
	for i, item := range p.Estimate.Items {
		truth := p.Truth.item(i)
		blurred := p.Blurred.item(i)
		cell := func(label string, show func(Item) string) string {
			switch {
			case truth.Name == "":
				return label + " " + show(item)
			case blurred.Name == "":
				return fmt.Sprintf("%s %s (%s)", label, show(item), show(truth))
			}
			return fmt.Sprintf("%s %s (%s, blurred to %s)", label, show(item), show(truth), show(blurred))
		}
		cells := []string{"  " + item.Name, cell(what, func(of Item) string { return percent(of.Share) })}
		if item.Due != nil || truth.Due != nil {
			cells = append(cells, cell("due", func(of Item) string { return r.moment(of.Due) }))
		}
		fmt.Fprintln(w, strings.Join(cells, "\t"))
		if item.EarlyShare == 0 && truth.EarlyShare == 0 {
			continue
		}
		cells = []string{"    if early", cell(what, func(of Item) string { return percent(of.EarlyShare) })}
		if item.WindowStart != nil || truth.WindowStart != nil {
			cells = append(cells, cell("before", func(of Item) string { return r.moment(of.WindowStart) }))
		}
		fmt.Fprintln(w, strings.Join(cells, "\t"))
	}
}

func (t *Terms) kind() string {
	if len(t.Mix) == 0 {
		return string(t.Objective)
	}
	var names []string
	for _, objective := range t.Mix {
		names = append(names, string(objective))
	}
	return "a mix of " + strings.Join(names, " and ")
}

func percent(share float64) string { return fmt.Sprintf("%.1f%%", 100*share) }

func (r *Report) source(p Party) string {
	switch {
	case p.Evidence == Winners:
		return "the winners of " + scale.Count(r.Contests, "contest")
	case r.Crafting != nil && r.Blind:
		return "its rankings, which the tally gave away pair by pair"
	case p.Name != r.Party:
		return "its rankings"
	case r.Blind:
		return "its own rankings, which only the tally read, without the schedules"
	}
	return "its own rankings, which the shop read"
}

// moment rounds to a tick, and for a date to a minute.
func (r *Report) moment(units *float64) string {
	if units == nil {
		return "out of range"
	}
	clock := scale.Time{Clock: r.clock}
	steps := cmp.Or(r.clock.UnitLength().Minutes(), float64(r.clock.PerUnit))
	if !clock.Dated() {
		steps = float64(r.clock.PerUnit)
	}
	return clock.Moment(math.Round(*units*steps) / steps)
}
