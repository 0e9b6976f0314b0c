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

// Print writes the report for people.
func (r *Report) Print(to io.Writer) error {
	w := tabwriter.NewWriter(to, 0, 0, 3, ' ', 0)
	if r.Party == protocol.TallyParty {
		fmt.Fprint(w, tallyText)
		return w.Flush()
	}
	mode := "an open"
	if r.Blind {
		mode = "a blind"
	}
	fmt.Fprintf(w, "What %s could learn from %s negotiation, in which it saw %s.\n", r.Party, mode, scale.Count(r.Schedules, "schedule"))
	if !r.Concluded {
		fmt.Fprintln(w, "The recording ends before the final schedule.")
	}
	for _, party := range r.Parties {
		r.printParty(w, party)
	}
	if slices.ContainsFunc(r.Parties, func(p Party) bool { return p.Evidence == Winners }) {
		fmt.Fprint(w, winnersText)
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
	if misfit := p.Estimate.Misfit; misfit != nil {
		fmt.Fprintf(w, misfitText, misfit.Nearest, 100*misfit.Contradicted)
	}
	what := "weight"
	if p.Name == schedule.ShopParty {
		what = "idle rate"
	}
	for i, item := range p.Estimate.Items {
		truth := p.Truth.item(i)
		cell := func(label, estimate, truly string) string {
			if truth.Name == "" {
				return label + " " + estimate
			}
			return label + " " + estimate + " (" + truly + ")"
		}
		cells := []string{"  " + item.Name, cell(what, percent(item.Share), percent(truth.Share))}
		if item.Due != nil || truth.Due != nil {
			cells = append(cells, cell("due", r.moment(item.Due), r.moment(truth.Due)))
		}
		fmt.Fprintln(w, strings.Join(cells, "\t"))
		if item.EarlyShare == 0 && truth.EarlyShare == 0 {
			continue
		}
		cells = []string{"    if early", cell(what, percent(item.EarlyShare), percent(truth.EarlyShare))}
		if item.WindowStart != nil || truth.WindowStart != nil {
			cells = append(cells, cell("before", r.moment(item.WindowStart), r.moment(truth.WindowStart)))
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

func (r *Report) printScore(w io.Writer, title string, s *Score) {
	if s == nil || *s == (Score{}) {
		return
	}
	fmt.Fprintf(w, "\n%s\tto find\tfound by the audit\tby the final schedule alone\n", title)
	line := func(name string, c Count) {
		if c.Of == 0 {
			return
		}
		found := func(n int) string { return fmt.Sprintf("%d (%.0f%%)", n, 100*float64(n)/float64(c.Of)) }
		guess := "not recorded"
		if r.Concluded {
			guess = found(c.Guess)
		}
		fmt.Fprintf(w, "%s\t%d\t%s\t%s\n", name, c.Of, found(c.Audit), guess)
	}
	line("kinds of objective", s.Objectives)
	line("due dates in range, within 1%", s.DueDates)
	line("starts of windows in range, within 1%", s.WindowStarts)
	line("weights, within 10%", s.Weights)
	line("idle rates, within 10%", s.IdleRates)
}
