package trial

import (
	"context"
	"math"

	"github.com/parley/parley/internal/search/gdoa"
	"github.com/parley/parley/internal/search/ladder"
	"github.com/parley/parley/internal/search/mechanism"
	"github.com/parley/parley/internal/trials/baseline"
)

// Mechanism is a way to choose a schedule. Of its outcome, only Winner and Explored are read.
type Mechanism struct {
	Name string
	Run  func(context.Context, *Trial) (*mechanism.Outcome, error)
}

// The names of the built-in mechanisms.
const (
	Ladder  = "ladder"
	GDOA    = "gdoa"
	GNMS    = "gnms"
	GTNA    = "gtna"
	NSGA3   = "nsga3"
	Central = "central"
)

// Builtin returns Parley's mechanisms at their defaults, and the baselines as in table 2 of the GDOA paper.
func Builtin() []Mechanism {
	return []Mechanism{
		{Ladder, func(ctx context.Context, t *Trial) (*mechanism.Outcome, error) {
			return mechanism.Run(ctx, ladder.New(t.Shop, t.parties, &ladder.Counter{}, t.ladder()))
		}},
		{GDOA, func(ctx context.Context, t *Trial) (*mechanism.Outcome, error) {
			params := gdoa.Defaults(t.Shop, t.Seed)
			params.Generations = t.scaled(params.Generations)
			return mechanism.Run(ctx, gdoa.New(t.Shop, t.parties, params))
		}},
		{GNMS, func(ctx context.Context, t *Trial) (*mechanism.Outcome, error) {
			return baseline.GNMS(ctx, t.Shop, t, t.genetic(50, 100))
		}},
		{GTNA, func(ctx context.Context, t *Trial) (*mechanism.Outcome, error) {
			return baseline.GTNA(ctx, t.Shop, t, t.genetic(50, 100*len(t.declared)))
		}},
		{NSGA3, func(ctx context.Context, t *Trial) (*mechanism.Outcome, error) {
			return baseline.NSGA3(ctx, t.Shop, t.judge(), t.genetic(200, 100))
		}},
		{Central, func(ctx context.Context, t *Trial) (*mechanism.Outcome, error) {
			operations := t.Shop.NumOperations()
			neighbours := min(700_000, 200*operations*min(operations, 50))
			return baseline.Central(ctx, t.Shop, t.judge(), t.ladder(), t.scaled(neighbours))
		}},
	}
}

func (t *Trial) scaled(usual int) int { return int(math.Ceil(t.Effort * float64(usual))) }

func (t *Trial) ladder() ladder.Params {
	params := ladder.Defaults(t.Shop, t.Seed)
	params.Rounds = t.scaled(params.Rounds)
	return params
}

func (t *Trial) genetic(generations, population int) baseline.Params {
	return baseline.Params{Seed: t.Seed, Generations: t.scaled(generations), Population: population}
}
