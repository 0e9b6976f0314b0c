package jobshop

import (
	"cmp"
	"errors"
	"fmt"
	"time"

	"github.com/parley/parley/agreement"
	"github.com/parley/parley/broker"
	"github.com/parley/parley/internal/search/gdoa"
	"github.com/parley/parley/protocol"
	"github.com/parley/parley/schedule"
)

// The mechanisms.
const (
	Ladder = "ladder"
	GDOA   = "gdoa"
)

// The patience of a [Config] that sets none.
const (
	DefaultPatience         = 10 * time.Minute
	DefaultApprovalPatience = 96 * time.Hour // a long weekend
)

// Config describes the job shop's side of a negotiation. Only Kit is required.
type Config struct {
	// Kit must also hold public.yaml and jobshop.yaml.
	Kit *broker.Kit
	Search
	// Renegotiation, if set, makes the negotiation replace an agreement.
	Renegotiation *Renegotiation

	// Out receives the checkpoint, the result and the shop's report. By default
	// it is the folder "out" in the kit. An unfinished negotiation there is resumed.
	Out string
	// Record stores, in Out, all that the shop sends and can read.
	Record bool
	// Patience is how long a party may leave one request unanswered.
	Patience time.Duration
	// ApprovalPatience replaces it for a consumer that has said that a person must approve.
	ApprovalPatience time.Duration
	// ContinueWithout goes on without a consumer that is silent for that long, refuses
	// or declines, and records it as absent. Otherwise the negotiation ends.
	ContinueWithout bool
	// Approve, if set, has the last word before the shop signs. By then the
	// proposal is in Out. The consumers are asked at the same time.
	Approve agreement.Approver
	// AskPerson leaves that word to a person, who answers with parley approve or on the live page.
	AskPerson bool
	// HTTP is where to serve the live page, /metrics and /healthz, such as "127.0.0.1:8080".
	// Without a host it is loopback. The page's secret address is printed on standard error.
	HTTP string
	// TimeLimit closes the search with the best so far, this long after the lobby.
	TimeLimit time.Duration
	// Close does the same when it is closed.
	Close <-chan struct{}
	// Progress, if set, is called after each step of the search, and with no
	// rounds as each stage begins.
	Progress func(stage string, round, rounds int)
}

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
	return Evolution{Subpopulation: p.Subpopulation, CrossoverRounds: p.CrossoverRounds, Reception: p.Reception, Crossover: p.Crossover, Mutation: p.Mutation}
}

// Check returns why the search cannot be run on a shop, or nil if it can.
func (s Search) Check(shop *schedule.Shop) error {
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
	// Half of a message is left for what goes with the chromosomes.
	fits := min(protocol.MaxCandidates, protocol.MaxMessageBytes/2/max(1, protocol.ChromosomeSize(shop)))
	faults := []error{
		within("rounds", s.Rounds, 0, 10_000_000), within("batch", s.Batch, 0, 1<<14),
		within("rungs", cmp.Or(s.Rungs, 2), 2, protocol.MaxRungs),
	}
	if p := s.gdoa(shop); s.Mechanism == GDOA || s.FloorGDOA {
		faults = append(faults,
			within("subpopulation", p.Subpopulation, 1, min(protocol.MaxKeep, fits/max(len(shop.Consumers), p.Generations))),
			within("crossover rounds", p.CrossoverRounds, 0, protocol.MaxCandidates),
			within("mutation rounds", p.MutationRounds, 1, protocol.MaxCandidates),
			within("reception probability", p.Reception, 0, 1),
			within("crossover probability", p.Crossover, 0, 1),
			within("mutation probability", p.Mutation, 0, 1))
	}
	_, err := s.floor(shop)
	return errors.Join(append(faults, err)...)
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
		p.Subpopulation, p.CrossoverRounds, p.MutationRounds = e.Subpopulation, e.CrossoverRounds, cmp.Or(e.MutationRounds, p.MutationRounds)
		p.Reception, p.Crossover, p.Mutation = e.Reception, e.Crossover, e.Mutation
	}
	return p
}
