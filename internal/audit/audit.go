// Package audit measures what one party's recording gives away. It fits the
// built-in objectives to whatever the party could read, as a curious party would.
//
// Both fits are conditional logits with a cost in straight pieces for each job: one
// of a consumer's own rankings, the other of the winners of the contests. What
// they find is a lower bound on the leak. docs/privacy.md has the definitions.
package audit

import (
	"context"
	"fmt"
	"runtime"

	"golang.org/x/sync/errgroup"

	"github.com/parley/parley/internal/storage/recording"
	"github.com/parley/parley/protocol"
)

// Run audits the recording in dir. If truth is not empty, it is a scenario, a
// kit or a private file, against which the estimates are scored once they are made.
func Run(ctx context.Context, dir, truth string) (*Report, error) {
	rec, err := recording.Open(dir)
	if err != nil {
		return nil, err
	}
	e, err := gather(ctx, rec)
	if err != nil {
		return nil, err
	}
	report := &Report{Version: Version, Party: rec.Party, Negotiation: rec.Negotiation, Parties: []Party{}}
	switch {
	case rec.Party == protocol.TallyParty && e.shop == nil:
		report.Blind = true
		return report, nil
	case e.schedules == 0:
		return nil, fmt.Errorf("%s: the recording ends before its first schedule", dir)
	}
	var private secrets
	if truth != "" {
		if private, err = loadSecrets(truth, e.shop); err != nil {
			return nil, err
		}
	}
	report.Blind, report.Concluded, report.Schedules, report.Contests = e.blind, e.final != nil, e.schedules, e.contests
	report.clock = e.shop.Clock
	if report.Parties, err = e.estimate(ctx, rec); err != nil {
		return nil, err
	}
	if truth != "" {
		report.Score = e.score(report.Parties, private)
	}
	return report, nil
}

// estimate fits each party from the best evidence that there is of it. The shop does not audit itself.
func (e *evidence) estimate(ctx context.Context, rec *recording.Recording) ([]Party, error) {
	names := e.shop.Parties()
	parties, fromWinners := make([]Party, len(names)), make([]*theory, len(names))
	if e.contests > 0 {
		var err error
		if fromWinners, err = fitWinners(ctx, rec, e); err != nil {
			return nil, err
		}
	}
	var fits errgroup.Group
	fits.SetLimit(runtime.GOMAXPROCS(0))
	for p, name := range names {
		party, c := &parties[p], e.comparisons[p]
		switch *party = (Party{Name: name, Evidence: Nothing}); {
		case fromWinners[p] != nil:
			party.Evidence, party.Estimate = Winners, e.describe(p, fromWinners[p])
		case c != nil && c.prefers:
			fits.Go(func() error {
				if ctx.Err() == nil {
					party.Evidence, party.Estimate = Rankings, e.explain(p)
				}
				return context.Cause(ctx)
			})
		case c != nil && len(c.choices) > 0:
			party.Evidence, party.Estimate = Rankings, &Terms{Objective: Indifferent}
		}
	}
	if e.isShop() {
		parties = parties[:e.self]
	}
	return parties, fits.Wait()
}
