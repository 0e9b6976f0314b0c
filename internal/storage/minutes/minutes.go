// Package minutes is the chair's record of how a negotiation went: what a report
// needs beyond the result. It holds rankings, so it stays with the shop, but no cost.
package minutes

import (
	"fmt"
	"path/filepath"
	"slices"

	"github.com/parley/parley/agreement"
	"github.com/parley/parley/internal/objective"
	"github.com/parley/parley/internal/report"
	"github.com/parley/parley/internal/search/mechanism"
	"github.com/parley/parley/internal/storage/jsonfile"
	"github.com/parley/parley/schedule"
)

const (
	version = 1
	file    = "minutes.json"

	mostFinalists  = 8
	mostMilestones = 60
)

// Minutes are the content of minutes.json. Schedules stand in it as their outcomes.
type Minutes struct {
	Version int `json:"version"`
	Traffic
	Rounds  []int               `json:"rounds"`
	Leaders []*schedule.Outcome `json:"leaders"` // at each of Rounds
	// The rest is empty after a blind negotiation. The winner comes first.
	Finalists    []*schedule.Outcome `json:"finalists,omitempty"`
	Ranks        [][]int             `json:"ranks,omitempty"` // party × finalist; null for the absent
	Grades       []float64           `json:"grades,omitempty"`
	NonDominated int                 `json:"non_dominated,omitempty"`
	Rivals       []*schedule.Outcome `json:"rivals,omitempty"` // the winner and earlier leaders
	RivalRanks   [][]int             `json:"rival_ranks,omitempty"`
}

// Traffic is what the shop sent and received since it last started, from the end of the lobby.
type Traffic struct {
	Seconds       float64 `json:"seconds"`
	RoundTrips    int     `json:"round_trips"`
	BytesSent     uint64  `json:"bytes_sent"`
	BytesReceived uint64  `json:"bytes_received"`
}

// Take writes up a mechanism's outcome.
func Take(shop *schedule.Shop, out *mechanism.Outcome) *Minutes {
	m := &Minutes{Version: version}
	stride := 1 + len(out.History)/mostMilestones
	for i, milestone := range out.History {
		if next := i + 1; next == len(out.History) || i%stride == 0 && out.History[next].Round > milestone.Round {
			m.Rounds, m.Leaders = append(m.Rounds, milestone.Round), append(m.Leaders, shop.Outcome(shop.Decode(milestone.Leader)))
		}
	}
	if out.Decision == nil {
		return m
	}
	shown := min(len(out.Finalists), mostFinalists)
	m.Grades, m.NonDominated = out.Decision.Grades[:shown], len(out.Finalists)
	for _, finalist := range out.Finalists[:shown] {
		m.Finalists = append(m.Finalists, shop.Outcome(shop.Decode(finalist)))
	}
	for _, rival := range out.Rivals {
		m.Rivals = append(m.Rivals, shop.Outcome(shop.Decode(rival)))
	}
	m.RivalRanks = out.RivalRanks
	for _, ranks := range out.Decision.Ranks {
		m.Ranks = append(m.Ranks, ranks[:min(shown, len(ranks))])
	}
	return m
}

// Write stores the minutes in dir.
func (m *Minutes) Write(dir string) error { return jsonfile.Write(filepath.Join(dir, file), m, 0o600) }

// Read returns the minutes in dir.
func Read(dir string) (*Minutes, error) {
	return jsonfile.Read[Minutes](filepath.Join(dir, file), version)
}

// Secret is one party's private side, which a report's reader holds.
type Secret struct {
	report.Party // without its costs
	Cost         objective.Func
}

// Report returns the report for a reader who holds the minutes and the given secrets.
func (m *Minutes) Report(shop *schedule.Shop, result *agreement.Result, reader string, secrets []Secret) (report.Negotiation, error) {
	plan, err := result.Check(shop)
	if err != nil {
		return report.Negotiation{}, fmt.Errorf("%s: %w", agreement.File, err)
	}
	n := report.Negotiation{Title: "Agreed schedule", Shop: shop, Result: result, Reader: reader, Rounds: m.Rounds}
	n.Makespans = each(m.Leaders, func(out *schedule.Outcome) float64 { return shop.Clock.Units(slices.Max(out.JobEnd)) })
	for _, secret := range secrets {
		p := secret.Party
		p.Cost, p.Progress, p.Finalists = secret.Cost(shop.Outcome(plan)), each(m.Leaders, secret.Cost), each(m.Finalists, secret.Cost)
		p.Rivals = each(m.Rivals, secret.Cost)
		n.Parties = append(n.Parties, p)
	}
	if len(m.Finalists) > 0 {
		n.Decision = &report.Decision{Grades: m.Grades, Considered: m.NonDominated}
		for p, name := range shop.Parties() {
			if len(m.Ranks[p]) > 0 {
				n.Decision.Parties, n.Decision.Ranks = append(n.Decision.Parties, name), append(n.Decision.Ranks, m.Ranks[p])
				if len(m.Rivals) > 1 {
					n.Decision.RivalRanks = append(n.Decision.RivalRanks, m.RivalRanks[p])
				}
			}
		}
	}
	return n, nil
}

func each(outcomes []*schedule.Outcome, measure objective.Func) (values []float64) {
	for _, out := range outcomes {
		values = append(values, measure(out))
	}
	return values
}
