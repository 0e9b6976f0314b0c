package experiment_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"

	"github.com/parley/parley/experiment"
	"github.com/parley/parley/schedule"
)

// leastMisery draws schedules at random, and picks the one whose worst rank is best.
func leastMisery(ctx context.Context, t experiment.Trial) (schedule.Chromosome, []schedule.Chromosome, error) {
	rng := rand.New(rand.NewPCG(t.Seed, 0))
	drawn := make([]schedule.Chromosome, 500)
	for i := range drawn {
		drawn[i] = t.Shop.RandomChromosome(rng)
	}
	ranks, err := t.Rank(ctx, drawn)
	worst := make([]int, len(drawn))
	for _, party := range ranks {
		for i, rank := range party {
			worst[i] = max(worst[i], rank)
		}
	}
	return drawn[slices.Index(worst, slices.Min(worst))], drawn, err
}

// A mechanism of one's own is compared with the ladder, on one drawn shop with two consumers and with three.
func ExampleRun() {
	dir, err := os.MkdirTemp("", "parley")
	if err != nil {
		panic(err)
	}
	defer os.RemoveAll(dir)
	config := experiment.Config{
		File:       filepath.Join(dir, "grid.yaml"),
		Out:        filepath.Join(dir, "results"),
		Mechanisms: []experiment.Mechanism{{Name: "least-misery", Run: leastMisery}},
	}
	const grid = `
shops: [{jobs: 6, machines: 3, consumers: 2-3, count: 1}]
mechanisms: [ladder, least-misery]
effort: 0.1
`
	if err := os.WriteFile(config.File, []byte(grid), 0o644); err != nil {
		panic(err)
	}
	if err := experiment.Run(context.Background(), config); err != nil {
		panic(err)
	}

	for _, mechanism := range []string{"ladder", "least-misery"} {
		runs, err := os.ReadDir(filepath.Join(config.Out, "runs", mechanism))
		if err != nil {
			panic(err)
		}
		fmt.Println(len(runs), "runs of", mechanism)
	}
	// Output:
	// 2 runs of ladder
	// 2 runs of least-misery
}
