package report

import (
	"fmt"

	"github.com/parley/parley/agreement"
	"github.com/parley/parley/internal/objective"
	"github.com/parley/parley/internal/search/fifo"
	"github.com/parley/parley/scenarios"
	"github.com/parley/parley/schedule"
)

// Secret is one party's private side, which a report's reader holds.
type Secret struct {
	Name string
	Aims scenarios.Mix
	Jobs []scenarios.JobTerms
	Cost objective.Func
}

// Secrets returns every party's secret, the shop's last.
func Secrets(s *scenarios.Scenario) []Secret {
	costs := objective.All(s)
	var secrets []Secret
	for i, c := range s.Consumers {
		secrets = append(secrets, Secret{Name: c.Name, Aims: c.Aims(), Jobs: c.Jobs, Cost: costs[i]})
	}
	return append(secrets, Secret{Name: schedule.ShopParty, Aims: s.JobShop.Aims(), Cost: costs[len(s.Consumers)]})
}

// New returns what a reader can tell from a result and the secrets that it holds:
// what the schedule costs them, and what first come, first served would.
func New(shop *schedule.Shop, result *agreement.Result, reader string, secrets ...Secret) (Negotiation, error) {
	return Against(FirstCome(shop), shop, result, reader, secrets...)
}

// FirstCome works out the baseline of a whole shop.
func FirstCome(shop *schedule.Shop) *Baseline {
	dispatched := fifo.Dispatch(shop)
	return &Baseline{Outcome: shop.Outcome(shop.DecodeRest(dispatched.Chromosome)), Overruns: dispatched.Overruns}
}

// Against is [New] for a reader that already has the baseline.
func Against(baseline *Baseline, shop *schedule.Shop, result *agreement.Result, reader string, secrets ...Secret) (Negotiation, error) {
	slots, err := result.Check(shop)
	if err != nil {
		return Negotiation{}, fmt.Errorf("%s: %w", agreement.File, err)
	}
	agreed := shop.Outcome(slots)
	n := Negotiation{Title: "Agreed schedule", Shop: shop, Result: result, Reader: reader, Baseline: baseline}
	if n.readByConsumer() {
		n.Title += " for " + reader
	}
	for _, s := range secrets {
		n.Parties = append(n.Parties, Party{Name: s.Name, Aims: s.Aims, Jobs: s.Jobs, Cost: s.Cost(agreed), BaselineCost: s.Cost(baseline.Outcome)})
	}
	return n, nil
}
