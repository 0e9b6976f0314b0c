// Package minutes is the chair's record of how a negotiation went: what a report
// needs beyond the result. It holds rankings, so it stays with the shop, but no cost.
package minutes

import (
	"path/filepath"

	"github.com/parley/parley/internal/search/mechanism"
	"github.com/parley/parley/internal/storage/jsonfile"
	"github.com/parley/parley/schedule"
)

const (
	// version 2 added to each outcome what the objectives of a version 2 shop read.
	version = 2
	file    = "minutes.json"

	mostFinalists  = 8
	mostMilestones = 60
	// mostTimes bounds the numbers in all milestones together, at about 20 bytes
	// each, so that the largest shop's minutes stay within the limit on a file.
	mostTimes = 500_000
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
	timesEach := 2*len(shop.Jobs) + 3*len(shop.Machines)
	stride := 1 + len(out.History)/min(mostMilestones, mostTimes/timesEach)
	for i, milestone := range out.History {
		if next := i + 1; next == len(out.History) || i%stride == 0 && out.History[next].Round > milestone.Round {
			m.Rounds = append(m.Rounds, milestone.Round)
			m.Leaders = append(m.Leaders, shop.Outcome(shop.DecodeRest(milestone.Leader)))
		}
	}
	if out.Decision == nil {
		return m
	}
	shown := min(len(out.Finalists), mostFinalists)
	m.Grades = out.Decision.Grades[:shown]
	m.NonDominated = len(out.Finalists)
	for _, finalist := range out.Finalists[:shown] {
		m.Finalists = append(m.Finalists, shop.Outcome(shop.DecodeRest(finalist)))
	}
	for _, rival := range out.Rivals {
		m.Rivals = append(m.Rivals, shop.Outcome(shop.DecodeRest(rival)))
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
