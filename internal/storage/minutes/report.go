package minutes

import (
	"fmt"
	"slices"

	"github.com/parley/parley/agreement"
	"github.com/parley/parley/internal/objective"
	"github.com/parley/parley/internal/objective/catalogue"
	"github.com/parley/parley/internal/report"
	"github.com/parley/parley/internal/timing"
	"github.com/parley/parley/scenarios"
	"github.com/parley/parley/schedule"
)

// Report returns the report for a reader who holds the minutes and the given secrets.
func (m *Minutes) Report(shop *schedule.Shop, result *agreement.Result, reader string, secrets ...report.Secret) (report.Negotiation, error) {
	n, err := report.New(shop, result, reader, secrets...)
	if err != nil {
		return report.Negotiation{}, err
	}
	if !m.fits(shop, secrets) {
		return report.Negotiation{}, fmt.Errorf("%s is not of this shop and its objectives", file)
	}
	n.Rounds = m.Rounds
	n.Makespans = each(m.Leaders, func(out *schedule.Outcome) float64 { return shop.Clock.Units(slices.Max(out.JobEnd)) })
	for i, secret := range secrets {
		n.Parties[i].Progress = each(m.Leaders, secret.Cost)
		n.Parties[i].Finalists = each(m.Finalists, secret.Cost)
		n.Parties[i].Rivals = each(m.Rivals, secret.Cost)
	}
	n.Decision = m.decision(shop.Parties())
	return n, nil
}

func (m *Minutes) decision(parties []string) *report.Decision {
	if len(m.Finalists) == 0 {
		return nil
	}
	d := &report.Decision{Grades: m.Grades, Considered: m.NonDominated}
	for p, name := range parties {
		if len(m.Ranks[p]) == 0 {
			continue
		}
		d.Parties = append(d.Parties, name)
		d.Ranks = append(d.Ranks, m.Ranks[p])
		if len(m.Rivals) > 1 {
			d.RivalRanks = append(d.RivalRanks, m.RivalRanks[p])
		}
	}
	return d
}

// fits reports whether the minutes hold all that a report on this shop reads.
func (m *Minutes) fits(shop *schedule.Shop, secrets []report.Secret) bool {
	parties := len(shop.Parties())
	if len(m.Finalists) > 0 && len(m.Ranks) != parties || len(m.Rivals) > 1 && len(m.RivalRanks) != parties {
		return false
	}
	readsStarts := slices.ContainsFunc(secrets, func(s report.Secret) bool { return slices.ContainsFunc(s.Aims, aimsAtStarts) })
	whole := shop.NewOutcome()
	return !slices.ContainsFunc(slices.Concat(m.Leaders, m.Finalists, m.Rivals), func(out *schedule.Outcome) bool {
		return out == nil ||
			len(out.JobEnd) != len(whole.JobEnd) ||
			len(out.MachineEnd) != len(whole.MachineEnd) ||
			len(out.MachineBusy) != len(whole.MachineBusy) ||
			len(out.MachineOccupied) != len(whole.MachineOccupied) ||
			readsStarts && len(out.JobStart) != len(whole.JobStart)
	})
}

func aimsAtStarts(aim scenarios.Aim) bool {
	entry := catalogue.Named(aim.Objective)
	return entry != nil && entry.Reads.Has(timing.Starts)
}

func each(outcomes []*schedule.Outcome, measure objective.Func) (values []float64) {
	for _, out := range outcomes {
		values = append(values, measure(out))
	}
	return values
}
