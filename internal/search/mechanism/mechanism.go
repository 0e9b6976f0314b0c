// Package mechanism is the meeting point of the algorithms and the network.
// A mechanism sees the parties only through [Parties], so the very same code
// runs over NATS and by direct calls.
package mechanism

import (
	"context"
	"math/rand/v2"

	"github.com/parley/parley/internal/search/gra"
	"github.com/parley/parley/schedule"
)

// Mechanism chairs a negotiation, a step at a time. It has no clock, disk or
// network, and its steps depend only on its parameters and the answers.
type Mechanism interface {
	// Step takes the next step of the search. After an error it can be tried again.
	Step(ctx context.Context) error
	// Progress tells how far the search has come. It is over when Round reaches Rounds.
	Progress() Progress
	// Hurry skips ahead, if it can, so that at most a share left of the search remains.
	Hurry(left float64)
	// Close decides among the schedules found so far. It may follow any step.
	Close(ctx context.Context) (*Outcome, error)
	// Save returns all that Restore needs to go on from here.
	Save() ([]byte, error)
	Restore(saved []byte) error
}

// Progress is a place in a search.
type Progress struct {
	Stage         string
	Round, Rounds int
}

// Done reports whether the search is over.
func (p Progress) Done() bool { return p.Round >= p.Rounds }

// Outcome is what a mechanism came to.
type Outcome struct {
	Winner schedule.Chromosome
	// Objectors are the parties that would not sign the winner, which then is the nearest miss.
	Objectors []int
	Floor     *schedule.Chromosome // nil if there is none

	Rounds     int
	Candidates int // the schedules that every party ranked
	History    []Milestone
	// Finalists are those of Decision, in its order. A blind negotiation has neither.
	Finalists []schedule.Chromosome
	Decision  *gra.Decision
	// Rivals are the winner, then some schedules that led the search before it.
	// RivalRanks has each party's ranks of them. Only an open ladder has either.
	Rivals     []schedule.Chromosome
	RivalRanks [][]int
	// Explored holds a wide sample of the schedules that the search came across.
	Explored []schedule.Chromosome
}

// Milestone is the leading schedule at some round.
type Milestone struct {
	Round  int
	Leader schedule.Chromosome
}

// Run takes a mechanism through its whole search.
func Run(ctx context.Context, m Mechanism) (*Outcome, error) {
	for !m.Progress().Done() {
		if err := m.Step(ctx); err != nil {
			return nil, err
		}
	}
	return m.Close(ctx)
}

// Seed derives an independent seed for the task that labels name. Drawing each
// task's numbers afresh leaves no random state to save, or to share among cores.
func Seed(seed uint64, labels ...int) uint64 {
	for _, label := range labels {
		// The finaliser of SplitMix64.
		seed += 0x9e3779b97f4a7c15 * (uint64(label) + 1)
		seed = (seed ^ seed>>30) * 0xbf58476d1ce4e5b9
		seed = (seed ^ seed>>27) * 0x94d049bb133111eb
		seed ^= seed >> 31
	}
	return seed
}

// Rand returns the random source of [Seed].
func Rand(seed uint64, labels ...int) *rand.Rand {
	return rand.New(rand.NewPCG(Seed(seed, labels...), seed))
}
