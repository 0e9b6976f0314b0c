package schedule

import (
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"slices"

	"github.com/parley/parley/internal/timing"
)

// Shop is a validated [Problem]. It is safe for concurrent use, and its fields
// must not be changed.
//
// Operations are numbered from 0 through the whole shop, job after job.
type Shop struct {
	Problem
	handle

	rules      *timing.Rules
	operations []Operation
	jobOf      []uint16
	first      []int // first[j] is job j's first operation; one more entry closes the last job
	jobsOf     [][]int
	groupOf    []Group      // by machine
	downtime   [][]Downtime // by machine, in order, none touching another
	horizon    Time
	digest     string
	resumed    *resumption // nil unless the shop comes from [Shop.Resume]
	skipped    []int       // only in a [Shop.Rest]: each job's operations that have started
}

// handle gives Parley's own packages the rules, through [timing.Of].
type handle = timing.Handle

// New validates p. The shop keeps p's slices.
func New(p Problem) (*Shop, error) {
	if err := p.validate(); err != nil {
		return nil, err
	}
	s := indexed(p)
	if err := s.build(); err != nil {
		return nil, err
	}
	if err := s.measureReach(); err != nil {
		return nil, err
	}
	canonical, err := json.Marshal(p)
	if err != nil {
		return nil, fmt.Errorf("encoding the problem: %w", err)
	}
	sum := sha256.Sum256(canonical)
	s.digest = hex.EncodeToString(sum[:])
	return s, nil
}

func indexed(p Problem) *Shop {
	s := &Shop{Problem: p}
	s.indexJobs()
	s.indexGroups()
	return s
}

// Digest identifies the problem: the SHA-256 of its JSON encoding, in hexadecimal.
// A resumed shop has that of its [Shop.Public] one.
func (s *Shop) Digest() string { return s.digest }

// NumOperations returns the number of operations of all jobs together.
func (s *Shop) NumOperations() int { return len(s.operations) }

// Operation returns the alternatives of operation op.
func (s *Shop) Operation(op int) Operation { return s.operations[op] }

// NumChoices returns the number of ways to pick op's machine and the units that it needs.
// Without groups, that is the number of its alternatives.
func (s *Shop) NumChoices(op int) int { return int(s.rules.Operations[op].Choices) }

// JobOf returns the job that operation op belongs to.
func (s *Shop) JobOf(op int) int { return int(s.jobOf[op]) }

// OperationsOf returns job's first operation and the one after its last.
func (s *Shop) OperationsOf(job int) (first, end int) { return s.first[job], s.first[job+1] }

// JobsOf returns a consumer's jobs, in order.
func (s *Shop) JobsOf(consumer int) []int { return s.jobsOf[consumer] }

// IsPart reports whether another job starts after this one.
func (s *Shop) IsPart(job int) bool {
	return s.Jobs[job].IsPart || len(s.rules.Jobs[job].Assemblies) > 0
}

// GroupOf returns a machine's group. A machine that is in none is a group of one, under its own name.
func (s *Shop) GroupOf(machine int) Group { return s.groupOf[machine] }

// Parties returns the consumers' names followed by [ShopParty].
func (s *Shop) Parties() []string { return append(slices.Clone(s.Consumers), ShopParty) }

// Flexible reports whether any operation has a choice of machine or of units.
func (s *Shop) Flexible() bool { return s.rules.MostChoices > 1 }

// Horizon returns a time by which every decoded schedule has ended, unless it holds an operation back.
func (s *Shop) Horizon() Time { return s.horizon }

// TransportTime returns the time that a job takes between two machines.
func (s *Shop) TransportTime(from, to int) Time { return Time(s.rules.Trip(from, to)) }

// DowntimeOf returns a machine's downtime in order, with overlaps merged.
func (s *Shop) DowntimeOf(machine int) []Downtime { return s.downtime[machine] }

// ClearOfDowntime returns the earliest start, from ready on, of work of the
// given duration by the clock that none of the machine's downtime interrupts.
func (s *Shop) ClearOfDowntime(machine int, ready, duration Time) Time {
	for {
		up := Time(s.rules.UpAgain(machine, timing.Time(ready), timing.Time(ready+duration)))
		if up == ready {
			return ready
		}
		ready = up
	}
}

func (s *Shop) units(t timing.Time) float64 { return s.Clock.Units(Time(t)) }

func (s *Shop) indexJobs() {
	s.jobsOf = make([][]int, len(s.Consumers))
	for j, job := range s.Jobs {
		s.first = append(s.first, len(s.operations))
		s.jobsOf[job.Consumer] = append(s.jobsOf[job.Consumer], j)
		for _, operation := range job.Operations {
			s.operations = append(s.operations, operation)
			s.jobOf = append(s.jobOf, uint16(j))
		}
	}
	s.first = append(s.first, len(s.operations))
}

func (s *Shop) indexGroups() {
	for m, name := range s.Machines {
		s.groupOf = append(s.groupOf, Group{Name: name, First: m, Count: 1})
	}
	for _, g := range s.Groups {
		for unit := range g.Count {
			s.groupOf[g.First+unit] = g
		}
	}
}

func (s *Shop) build() error {
	rules, err := s.compile()
	if err != nil {
		return err
	}
	s.rules = rules
	s.handle = timing.NewHandle(rules)
	s.downtime = make([][]Downtime, len(s.Machines))
	for m, machine := range rules.Machines {
		for _, down := range machine.Downtime {
			s.downtime[m] = append(s.downtime[m], Downtime{Machine: m, From: Time(down.From), To: Time(down.To)})
		}
	}
	return nil
}
