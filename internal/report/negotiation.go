package report

import (
	"errors"
	"fmt"
	"slices"

	"github.com/parley/parley/agreement"
	"github.com/parley/parley/scenarios"
	"github.com/parley/parley/schedule"
)

// Negotiation is what one reader knows of a finished negotiation.
type Negotiation struct {
	Title  string
	Shop   *schedule.Shop
	Result *agreement.Result
	// Reader is a consumer's name, [schedule.ShopParty], or empty for someone
	// who holds every party's file.
	Reader string
	// Labels may be nil. A consumer's report shows only those of its own jobs.
	Labels scenarios.Labels
	// Before is the schedule that a renegotiation replaces, as far as the reader knows it.
	// It is nil for a first negotiation, and for a consumer that has no copy of that agreement.
	Before []schedule.Row
	// BeforeShop is the public problem of that agreement, or nil. Only it tells whose a cancelled job was.
	BeforeShop *schedule.Shop
	// Baseline is nil if the reader cannot work it out.
	Baseline *Baseline
	// Parties are those whose secrets the reader holds.
	Parties []Party
	// Rounds are the rounds at which progress was sampled, in order.
	Rounds []int
	// Makespans holds the makespan at each of Rounds, or nothing.
	Makespans []float64
	// Decision is nil for a consumer and in a blind negotiation.
	Decision *Decision
}

// Party is one party's private side of the outcome.
type Party struct {
	Name         string
	Aims         scenarios.Mix
	Cost         float64
	BaselineCost float64 // NaN if the party gave none
	Jobs         []scenarios.JobTerms
	Progress     []float64 // its cost at each of the negotiation's Rounds, or nothing
	Finalists    []float64 // its cost of each finalist, in the decision's order, or nothing
	Rivals       []float64 // likewise, of each of the decision's rivals
}

// Decision is the closing choice among the finalists.
type Decision struct {
	Parties    []string
	Ranks      [][]int   // party × finalist; 1 is best, and ties are equal
	Grades     []float64 // each finalist's grey relational grade
	Winner     int       // index of the finalist that won
	Considered int       // size of the non-dominated set that the finalists are the top of
	// RivalRanks is party × schedule for the winner, then the earlier leaders; or nothing.
	RivalRanks [][]int
}

// Write puts the report's files into dir, which it makes if need be.
// It refuses to write a secret that is not the reader's own.
func (n Negotiation) Write(dir string) error {
	o, err := newOutcome(n)
	if err != nil {
		return fmt.Errorf("cannot write the report: %w", err)
	}
	chart := o.chart()
	return content{page: o.page(chart), chart: chart, sheets: o.sheets(), version2: n.Shop.Version > 0}.write(dir)
}

func (n Negotiation) check() error {
	switch {
	case n.Shop == nil || n.Result == nil:
		return errors.New("the shop or the result is missing")
	case n.Reader != "" && !slices.Contains(n.Shop.Parties(), n.Reader):
		return fmt.Errorf("its reader %q is not a party", n.Reader)
	case len(n.Makespans) != 0 && len(n.Makespans) != len(n.Rounds):
		return fmt.Errorf("there are %d makespans for %d rounds", len(n.Makespans), len(n.Rounds))
	}
	if err := n.checkDecision(); err != nil {
		return err
	}
	for _, party := range n.Parties {
		if err := n.checkParty(party); err != nil {
			return fmt.Errorf("party %q: %w", party.Name, err)
		}
	}
	return nil
}

func (n Negotiation) checkParty(p Party) error {
	switch {
	case !slices.Contains(n.Shop.Parties(), p.Name):
		return errors.New("the shop has no such party")
	case n.Reader != "" && p.Name != n.Reader:
		return fmt.Errorf("its secrets do not belong in the report of %q", n.Reader)
	case len(p.Progress) != 0 && len(p.Progress) != len(n.Rounds):
		return fmt.Errorf("it has %d costs for %d rounds", len(p.Progress), len(n.Rounds))
	case len(p.Finalists) != 0 && n.Decision != nil && len(p.Finalists) != len(n.Decision.Grades):
		return fmt.Errorf("it has %d costs for %d finalists", len(p.Finalists), len(n.Decision.Grades))
	}
	for _, terms := range p.Jobs {
		if terms.Job < 0 || terms.Job >= len(n.Shop.Jobs) || n.Shop.Consumers[n.Shop.Jobs[terms.Job].Consumer] != p.Name {
			return fmt.Errorf("job number %d is not one of its jobs", terms.Job)
		}
	}
	return nil
}

func (n Negotiation) checkDecision() error {
	d := n.Decision
	switch {
	case d == nil:
		return nil
	case n.readByConsumer():
		return fmt.Errorf("the other parties' rankings do not belong in the report of %q", n.Reader)
	case d.Winner < 0 || d.Winner >= len(d.Grades):
		return fmt.Errorf("the winner is number %d of %d finalists", d.Winner, len(d.Grades))
	case len(d.Ranks) != len(d.Parties) || len(d.Ranks) == 0:
		return fmt.Errorf("there are %d rankings for %d parties", len(d.Ranks), len(d.Parties))
	}
	for p, ranks := range d.Ranks {
		if len(ranks) != len(d.Grades) {
			return fmt.Errorf("party %q ranks %d of %d finalists", d.Parties[p], len(ranks), len(d.Grades))
		}
	}
	return nil
}

func (n Negotiation) readByConsumer() bool { return n.Reader != "" && n.Reader != schedule.ShopParty }

// concerns reports whether a consumer's jobs are the reader's business.
func (n Negotiation) concerns(consumer string) bool {
	return !n.readByConsumer() || consumer == n.Reader
}

func (n Negotiation) ownLabels() scenarios.Labels {
	own := make(scenarios.Labels, min(len(n.Labels), len(n.Shop.Jobs)))
	for j := range own {
		if n.concerns(n.Shop.Consumers[n.Shop.Jobs[j].Consumer]) {
			own[j] = n.Labels[j]
		}
	}
	return own
}
