package jobshop

import (
	"cmp"
	"errors"
	"fmt"
	"time"

	"github.com/parley/parley/internal/search/gdoa"
	"github.com/parley/parley/protocol"
	"github.com/parley/parley/schedule"
)

// The mechanisms.
const (
	Ladder = "ladder"
	GDOA   = "gdoa"
)

// Search is all that, with the parties' files, determines the schedule.
// A zero field takes its default, which follows the size of the shop.
type Search struct {
	Mechanism string // Ladder, the default, or GDOA
	Seed      uint64
	Rounds    int // the ladder's rounds, or GDOA's generations
	Batch     int // the neighbours that the ladder draws in a round
	Rungs     int // on each party's ladder
	// Delay is the round trip to the slowest consumer. Unless Rounds is set, the longer it is, the fewer and
	// fuller the ladder's rounds. If it is nil the shop measures it, and rounds that to 0, 25, 50 or 100 ms.
	Delay *time.Duration
	// Blind has a tally count the rankings, so that the shop sees none. It needs the Ladder.
	Blind bool
	// Discreet tells each consumer only of its own jobs. [Run] takes it from the kit. It needs the Ladder.
	Discreet bool
	// Floor is a schedule under which no party may be better off than under the agreement.
	Floor []schedule.Row
	// FloorGDOA makes that floor the schedule that GDOA reaches with the same seed.
	FloorGDOA bool
	// FloorFIFO makes it first come, first served: whenever a machine is free, it takes the job that has waited longest.
	FloorFIFO bool
	// Evolution replaces the GDOA paper's parameters, for that mechanism and that floor.
	Evolution *Evolution
}

// Evolution holds the parameters of the GDOA paper's table 2.
type Evolution struct {
	Subpopulation   int     // P/N
	CrossoverRounds int     // Q1
	MutationRounds  int     // Q2; 0 for 100 times the consumers
	Reception       float64 // pr
	Crossover       float64 // pc
	Mutation        float64 // pm
}

// PaperEvolution returns the parameters that the paper uses.
func PaperEvolution() Evolution {
	p := gdoa.Paper
	return Evolution{
		Subpopulation:   p.Subpopulation,
		CrossoverRounds: p.CrossoverRounds,
		Reception:       p.Reception,
		Crossover:       p.Crossover,
		Mutation:        p.Mutation,
	}
}

// These bounds only catch a slip of the finger: each is far above what any search gains from.
const (
	mostRounds   = 10_000_000
	largestBatch = 1 << 14
)

// fewestRungs are a party's best schedule and its worst.
const fewestRungs = 2

// Check returns why the search cannot be run on a shop, or nil if it can.
func (s Search) Check(shop *schedule.Shop) error {
	if err := s.checkModes(); err != nil {
		return err
	}
	_, badFloor := s.floor(shop)
	return errors.Join(
		within("rounds", s.Rounds, 0, mostRounds),
		within("batch", s.Batch, 0, largestBatch),
		within("rungs", cmp.Or(s.Rungs, fewestRungs), fewestRungs, protocol.MaxRungs),
		s.checkEvolution(shop),
		badFloor,
	)
}

// checkModes returns why the settings do not go together, whatever the shop.
func (s Search) checkModes() error {
	const showsFavourites = "GDOA's evolution shows each consumer's favourite schedules to the shop, which a blind negotiation exists to hide"
	switch {
	case s.Mechanism != "" && s.Mechanism != Ladder && s.Mechanism != GDOA:
		return fmt.Errorf("mechanism %q is neither %s nor %s", s.Mechanism, Ladder, GDOA)
	case s.Blind && s.Mechanism == GDOA:
		return errors.New("the gdoa mechanism cannot be blind: " + showsFavourites)
	case s.Discreet && (s.Mechanism == GDOA || s.FloorGDOA):
		return errors.New("gdoa cannot be the mechanism or the floor of a discreet negotiation: in GDOA each consumer evolves whole schedules, and so needs its rivals' orders")
	case s.Blind && s.FloorGDOA:
		return errors.New("a blind negotiation needs fifo or a result file as its floor: " + showsFavourites)
	case s.Delay != nil && *s.Delay < 0:
		return errors.New("the delay cannot be negative")
	case s.FloorGDOA && s.Floor != nil, s.FloorFIFO && (s.FloorGDOA || s.Floor != nil):
		return errors.New("there can be only one floor")
	}
	return nil
}

func (s Search) checkEvolution(shop *schedule.Shop) error {
	if s.Mechanism != GDOA && !s.FloorGDOA {
		return nil
	}
	p := s.gdoa(shop)
	const room = protocol.MaxMessageBytes / 2 // the other half is for what goes with the chromosomes
	chromosomesInAMessage := min(protocol.MaxCandidates, room/max(1, protocol.ChromosomeSize(shop)))
	subpopulationsInAMessage := max(len(shop.Consumers), p.Generations)
	return errors.Join(
		within("subpopulation", p.Subpopulation, 1, min(protocol.MaxKeep, chromosomesInAMessage/subpopulationsInAMessage)),
		within("crossover rounds", p.CrossoverRounds, 0, protocol.MaxCandidates),
		within("mutation rounds", p.MutationRounds, 1, protocol.MaxCandidates),
		within("reception probability", p.Reception, 0, 1),
		within("crossover probability", p.Crossover, 0, 1),
		within("mutation probability", p.Mutation, 0, 1),
	)
}

func (s Search) hasFloor() bool { return s.Floor != nil || s.FloorGDOA || s.FloorFIFO }

func within[T int | float64](name string, value, least, most T) error {
	if value >= least && value <= most {
		return nil
	}
	return fmt.Errorf("%s must be from %v to %v here, not %v", name, least, most, value)
}

func (s Search) gdoa(shop *schedule.Shop) gdoa.Params {
	p := gdoa.Defaults(shop.Rest(), s.Seed)
	if s.Mechanism == GDOA {
		p.Generations = cmp.Or(s.Rounds, p.Generations)
	}
	if e := s.Evolution; e != nil {
		p.Subpopulation = e.Subpopulation
		p.CrossoverRounds = e.CrossoverRounds
		p.MutationRounds = cmp.Or(e.MutationRounds, p.MutationRounds)
		p.Reception = e.Reception
		p.Crossover = e.Crossover
		p.Mutation = e.Mutation
	}
	return p
}
