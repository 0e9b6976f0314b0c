// Package audit measures what one party's recordings give away, and what a shop
// that crafts its candidates could find. It fits the built-in objectives to
// whatever the party could read, as a curious party would.
//
// Both fits are conditional logits with a cost in straight pieces for each job: one
// of a consumer's own rankings, the other of the winners of the contests. What
// they find is a lower bound on the leak. docs/privacy.md has the definitions.
package audit

import (
	"context"
	"fmt"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/parley/parley/protocol"
)

// Request says what to audit.
type Request struct {
	// Dirs hold one party's recordings, which are pooled. The report is about the parties and jobs of the last.
	Dirs []string
	// Latest takes only the latest negotiation of each folder.
	Latest bool
	// Truth, unless empty, is a scenario, a kit or a private file, against which the estimates are scored once they are made.
	Truth string
	// Seed, if set, is that of the simulation which made the recordings, and gives the secrets of the blur.
	Seed *uint64
}

// Run audits recordings.
func Run(ctx context.Context, request Request) (*Report, error) {
	all, err := findRecordings(request.Dirs, request.Latest)
	if err != nil {
		return nil, err
	}
	recordings, leftOut, err := poolable(all)
	if err != nil {
		return nil, err
	}
	switch last := all[len(all)-1]; {
	case len(recordings) == 0 && last.Party == protocol.TallyParty:
		return &Report{Version: Version, Party: last.Party, Negotiation: last.Negotiation, Negotiations: len(all), Blind: true, Parties: []Party{}}, nil
	case len(recordings) == 0:
		return nil, fmt.Errorf("%s: the recording ends before its first schedule", last.Dir)
	}

	e, err := gather(ctx, recordings)
	if err != nil {
		return nil, err
	}
	var private secrets
	if request.Truth != "" {
		if private, err = e.loadSecrets(request.Truth, request.Seed); err != nil {
			return nil, err
		}
	}
	last := recordings[len(recordings)-1]
	report := &Report{
		Version: Version, Party: last.Party, Negotiation: last.Negotiation, Negotiations: len(recordings), LeftOut: leftOut,
		Blind: !slices.ContainsFunc(e.sources, func(s *source) bool { return !s.blind }),
	}
	return report, e.complete(ctx, report, private)
}

// complete adds the estimates to a report, and then their scores if there are secrets to find.
func (e *evidence) complete(ctx context.Context, report *Report, private secrets) error {
	report.Concluded = e.final != nil
	report.Schedules = e.schedules
	report.Contests = e.contests
	report.clock = e.shop.Clock
	parties, err := e.estimate(ctx)
	if err != nil {
		return err
	}
	if private != nil {
		report.Score = e.score(parties, private)
	}
	report.Parties = slices.DeleteFunc(parties, func(p Party) bool { return !slices.Contains(e.subject.Parties(), p.Name) })
	return nil
}

// estimate fits each party from the best evidence that there is of it. The shop does not audit itself.
func (e *evidence) estimate(ctx context.Context) ([]Party, error) {
	names := e.shop.Parties()
	parties := make([]Party, len(names))
	fromWinners := make([]*theory, len(names))
	if e.contests > 0 {
		var err error
		if fromWinners, err = fitWinners(ctx, e); err != nil {
			return nil, err
		}
	}
	var fits errgroup.Group
	fits.SetLimit(runtime.GOMAXPROCS(0))
	for p, name := range names {
		party := &parties[p]
		*party = Party{Name: name, Evidence: Nothing}
		c := e.comparisons[p]
		// The shop's rankings are whole ones. A rival has only a few favourites, which say less than the winners.
		hasRankings := c != nil && e.isShop()
		switch {
		case !slices.Contains(e.subject.Parties(), name):
		case fromWinners[p] != nil && !hasRankings:
			party.Evidence = Winners
			party.Estimate = e.describe(p, fromWinners[p])
		case c != nil && c.prefers:
			party.Evidence = Rankings
			fits.Go(func() error {
				if ctx.Err() == nil {
					party.Estimate = e.explain(p)
				}
				return context.Cause(ctx)
			})
		case c != nil && len(c.choices) > 0:
			party.Evidence = Rankings
			party.Estimate = &Terms{Objective: Indifferent}
		}
	}
	if e.isShop() {
		parties = parties[:e.self]
	}
	return parties, fits.Wait()
}
