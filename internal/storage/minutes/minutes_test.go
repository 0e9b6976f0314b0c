package minutes_test

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/parley/parley/agreement"
	"github.com/parley/parley/internal/report"
	"github.com/parley/parley/internal/storage/minutes"
	"github.com/parley/parley/scenarios"
)

// sample is a finished negotiation as it was stored.
type sample struct {
	*scenarios.Scenario
	result  *agreement.Result
	minutes *minutes.Minutes
}

func openSample(t *testing.T) (s sample) {
	t.Helper()
	const dir = "testdata/version2"
	var err error
	if s.Scenario, err = scenarios.Load(dir); err != nil {
		t.Fatal(err)
	}
	if s.result, err = agreement.Read(filepath.Join(dir, agreement.File)); err != nil {
		t.Fatal(err)
	}
	if s.minutes, err = minutes.Read(dir); err != nil {
		t.Fatal(err)
	}
	return s
}

func (s sample) report() (report.Negotiation, error) {
	return s.minutes.Report(s.Shop, s.result, "", report.Secrets(s.Scenario)...)
}

func TestAResultOfVersion2StillVerifies(t *testing.T) {
	s := openSample(t)
	if err := s.result.Verify(s.Shop, nil); err != nil {
		t.Fatal(err)
	}
	if with := s.result.Schedule[0].With.All(); s.result.Version != 2 || !slices.Equal(with, []string{"setter"}) {
		t.Errorf("it has version %d, and its first operation holds %v", s.result.Version, with)
	}
}

// The shop pays for changeovers and flow time, which minutes of version 1 have no room for.
func TestMinutesOfVersion2GiveEveryCost(t *testing.T) {
	n, err := openSample(t).report()
	if err != nil {
		t.Fatal(err)
	}
	for p, want := range []float64{162, 0, 90} {
		party := n.Parties[p]
		if party.Cost != want || party.Finalists[0] != want || len(party.Progress) != len(n.Rounds) {
			t.Errorf("got %+v, want a cost of %v for the result and the winner alike", party, want)
		}
	}
	if err := n.Write(t.TempDir()); err != nil {
		t.Error(err)
	}
}

func TestMinutesThatDoNotFitAreRefused(t *testing.T) {
	for name, spoil := range map[string]func(*minutes.Minutes){
		"no starts":       func(m *minutes.Minutes) { m.Leaders[0].JobStart = nil },
		"a job missing":   func(m *minutes.Minutes) { m.Finalists[0].JobEnd = m.Finalists[0].JobEnd[1:] },
		"no loads":        func(m *minutes.Minutes) { m.Leaders[0].MachineOccupied = nil },
		"an empty leader": func(m *minutes.Minutes) { m.Leaders[0] = nil },
		"a party missing": func(m *minutes.Minutes) { m.Ranks = m.Ranks[1:] },
	} {
		s := openSample(t)
		spoil(s.minutes)
		if _, err := s.report(); err == nil || !strings.Contains(err.Error(), "minutes.json") {
			t.Errorf("%s: got %v, want an error that names the file", name, err)
		}
	}
}
