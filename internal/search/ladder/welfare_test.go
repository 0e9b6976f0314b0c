package ladder_test

import (
	"encoding/json"
	"os"
	"path/filepath"
	"testing"

	"github.com/parley/parley/internal/objective"
	"github.com/parley/parley/internal/search/ladder"
	"github.com/parley/parley/internal/search/party"
	"github.com/parley/parley/scenarios"
)

// yardstick is a scenario's bounds.json: what long runs of a
// central annealer found with every objective in hand.
type yardstick struct {
	Welfare float64
	Bounds  map[string]struct{ Best, Worst float64 }
}

func readYardstick(t *testing.T, dir string) (y yardstick) {
	data, err := os.ReadFile(filepath.Join(dir, "bounds.json"))
	if err == nil {
		err = json.Unmarshal(data, &y)
	}
	if err != nil {
		t.Fatal(err)
	}
	return y
}

// A search that is damaged still ends with a feasible schedule, so only its welfare shows the damage.
func TestAShortSearchComesCloseToTheBestKnownWelfare(t *testing.T) {
	const seeds = 3
	// Each least ratio is some way below the usual mean, so that other random numbers pass too.
	for name, least := range map[string]float64{"drawn-12x8": 0.96, "drawn-15x6": 0.96, "mixed-6": 0.94} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			dir := filepath.Join("testdata", name)
			s, err := scenarios.Load(dir)
			if err != nil {
				t.Fatal(err)
			}
			y := readYardstick(t, dir)
			costs := objective.All(s)
			welfare := 0.0
			for seed := range uint64(seeds) {
				params := ladder.Defaults(s.Shop, 1+seed)
				params.Rounds = 400
				params.Batch = 200
				winner := run(t, s.Shop, party.Direct(s.Shop, costs, objective.Reads(s.JobShop)), params).Winner
				for p, name := range s.Shop.Parties() {
					bounds := y.Bounds[name]
					welfare += (bounds.Worst - cost(s.Shop, costs[p], winner)) / (bounds.Worst - bounds.Best)
				}
			}
			// Written so that a ratio which is no number fails.
			if ratio := welfare / seeds / y.Welfare; !(ratio >= least) {
				t.Errorf("the mean welfare ratio is %.3f, want at least %.2f", ratio, least)
			}
		})
	}
}
