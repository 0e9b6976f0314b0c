// Package experiment runs a mechanism of your own beside Parley's, with the
// grids, measures and reports of `parley experiment`. See docs/experiments.md.
package experiment

import (
	"context"
	"fmt"
	"io"
	"math/rand/v2"

	"github.com/parley/parley/broker"
	"github.com/parley/parley/internal/search/mechanism"
	"github.com/parley/parley/internal/search/neighbour"
	"github.com/parley/parley/internal/trials/study"
	"github.com/parley/parley/internal/trials/trial"
	"github.com/parley/parley/schedule"
)

// Mechanism is a way to choose a schedule.
type Mechanism struct {
	// Name is a small letter, then small letters, digits, - and _. Finished runs
	// are kept under it, so delete runs/NAME when the mechanism changes.
	Name string
	// Run returns the schedule chosen, and any others that it has found. Those
	// that are non-dominated are its set for GD and spacing. For runs to be
	// repeatable, it must draw its random numbers from the trial's Seed.
	// Schedules that miss a deadline are left out, and a run whose winner does is reported as having found none.
	Run func(ctx context.Context, t Trial) (winner schedule.Chromosome, others []schedule.Chromosome, err error)
}

// Trial is one run's shop and parties. The parties are in the order of [schedule.Shop.Parties].
type Trial struct {
	Shop *schedule.Shop
	Seed uint64
	// Effort is the multiple of its usual work that the mechanism is asked to do.
	Effort float64

	parties *trial.Trial
}

// Rank takes one round, and returns ranks[party][schedule], 1 being best. The
// row of a party that has dropped out is nil. Calls must not overlap.
func (t Trial) Rank(ctx context.Context, schedules []schedule.Chromosome) ([][]int, error) {
	return t.parties.Rank(ctx, schedules)
}

// Costs takes one round, and returns costs[schedule][party] as the parties
// declare them. It is for mechanisms that give up privacy: no real party answers it.
func (t Trial) Costs(ctx context.Context, schedules []schedule.Chromosome) ([][]float64, error) {
	return t.parties.Costs(ctx, schedules)
}

// Repair returns a schedule like c, a valid one, that meets every deadline, or false if
// a short search finds none. One that meets them comes back as it is. Deadlines are public, so it takes no round.
func (t Trial) Repair(c schedule.Chromosome, rng *rand.Rand) (schedule.Chromosome, bool) {
	return neighbour.Repair(t.Shop, c, rng)
}

// Config says what to run, and where.
type Config struct {
	// File is the experiment's YAML file.
	File string
	// Out is the folder for the runs and the reports. An experiment resumes from it.
	Out string
	// Mechanisms are yours. The file may name them as it does the built-in ones.
	Mechanisms []Mechanism
	// BrokerURL, if set, lets processes that call [Work] with Out/kits/worker share the runs.
	BrokerURL string
	// Tables, if set, receives the main tables as text.
	Tables io.Writer
}

// Run does the runs that Out lacks, one at a time, and writes the reports.
// It logs its progress to the zerolog logger of ctx.
func Run(ctx context.Context, c Config) error {
	mechanisms, err := withBuiltin(c.Mechanisms)
	if err != nil {
		return err
	}
	spec, err := study.ReadSpec(c.File, mechanisms)
	if err != nil {
		return err
	}
	plan, err := study.NewPlan(ctx, spec, mechanisms)
	if err != nil {
		return err
	}
	summary, err := plan.Run(ctx, study.Options{Dir: c.Out, BrokerURL: c.BrokerURL, Mechanisms: mechanisms, Progress: study.LogProgress(ctx)})
	if err != nil || c.Tables == nil {
		return err
	}
	return summary.Print(c.Tables)
}

// Work is `parley worker` with your mechanisms. It returns nil when ctx ends.
func Work(ctx context.Context, kit *broker.Kit, own ...Mechanism) error {
	mechanisms, err := withBuiltin(own)
	if err != nil {
		return err
	}
	return study.Work(ctx, kit, mechanisms)
}

func withBuiltin(own []Mechanism) ([]trial.Mechanism, error) {
	all := trial.Builtin()
	for _, m := range own {
		if m.Run == nil {
			return nil, fmt.Errorf("the mechanism %q has no Run function", m.Name)
		}
		all = append(all, trial.Mechanism{Name: m.Name, Run: func(ctx context.Context, t *trial.Trial) (*mechanism.Outcome, error) {
			winner, others, err := m.Run(ctx, Trial{Shop: t.Shop, Seed: t.Seed, Effort: t.Effort, parties: t})
			return &mechanism.Outcome{Winner: winner, Explored: others}, err
		}})
	}
	return all, nil
}
