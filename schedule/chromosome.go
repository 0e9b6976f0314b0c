package schedule

import (
	"cmp"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
)

// Chromosome encodes a schedule (GDOA, section 3.2). Decoding takes the
// operations in the order of Sequence, and starts each as early as its job
// and the rules allow, after all that its machine has been given so far.
type Chromosome struct {
	// Sequence names each job once for each of its operations: the k-th
	// mention of a job stands for its k-th operation. An assembly's first
	// mention comes after the last of each of its parts.
	Sequence []uint16
	// Choices holds a number below [Shop.NumChoices] for each operation. Without
	// groups, it is the index of the alternative. It is empty unless the shop is flexible.
	Choices []uint16
	// Holds has, for each operation, a time before which it does not start. It is
	// empty if none is held back, and always in a version 1 shop.
	Holds []Time
	// StartLate, in a version 2 shop, then starts each job as late as it can without
	// changing a completion time, the order on a machine, or when a machine's queue ends.
	StartLate bool
}

// Clone returns a copy that shares no memory with c.
func (c Chromosome) Clone() Chromosome {
	c.Sequence = slices.Clone(c.Sequence)
	c.Choices = slices.Clone(c.Choices)
	c.Holds = slices.Clone(c.Holds)
	return c
}

// Equal reports whether c and other have the same genes.
func (c Chromosome) Equal(other Chromosome) bool {
	if c.StartLate != other.StartLate || !slices.Equal(c.Sequence, other.Sequence) || !slices.Equal(c.Choices, other.Choices) {
		return false
	}
	for op := range max(len(c.Holds), len(other.Holds)) {
		if c.Hold(op) != other.Hold(op) {
			return false
		}
	}
	return true
}

// Hold returns the time until which c holds operation op back, or 0.
func (c Chromosome) Hold(op int) Time {
	if op >= len(c.Holds) {
		return 0
	}
	return c.Holds[op]
}

// Choice returns what c picks for operation op.
func (c Chromosome) Choice(op int) int {
	if len(c.Choices) == 0 {
		return 0
	}
	return int(c.Choices[op])
}

// RandomChromosome draws one of the shop's chromosomes that hold nothing back.
// Without assemblies, each is equally likely.
func (s *Shop) RandomChromosome(rng *rand.Rand) Chromosome {
	c := Chromosome{Sequence: slices.Clone(s.jobOf)}
	rng.Shuffle(len(c.Sequence), func(a, b int) { c.Sequence[a], c.Sequence[b] = c.Sequence[b], c.Sequence[a] })
	s.PutPartsFirst(c.Sequence)
	if s.Flexible() {
		c.Choices = make([]uint16, len(s.operations))
		for op := range c.Choices {
			c.Choices[op] = uint16(rng.IntN(s.NumChoices(op)))
		}
	}
	return c
}

// PutPartsFirst makes a shuffled sequence valid, in place: it puts off each
// assembly's genes until those of its parts have come.
func (s *Shop) PutPartsFirst(sequence []uint16) { s.rules.PutPartsFirst(sequence) }

// CheckChromosome returns why c is not one of the shop's chromosomes, or nil if it is.
func (s *Shop) CheckChromosome(c Chromosome) error {
	if len(c.Sequence) != len(s.operations) {
		return fmt.Errorf("the chromosome has %d genes for %d operations", len(c.Sequence), len(s.operations))
	}
	mentions := make([]uint16, len(s.Jobs))
	for _, job := range c.Sequence {
		if int(job) >= len(mentions) {
			return fmt.Errorf("the chromosome names job number %d in a shop of %d jobs", job, len(s.Jobs))
		}
		mentions[job]++
	}
	for j, job := range s.Jobs {
		if int(mentions[j]) != len(job.Operations) {
			return fmt.Errorf("the chromosome names job %q %d times for its %d operations", job.Name, mentions[j], len(job.Operations))
		}
	}
	return cmp.Or(s.checkChoices(c), s.checkHolds(c), s.checkPartsComeFirst(c))
}

func (s *Shop) checkChoices(c Chromosome) error {
	choices := 0
	if s.Flexible() {
		choices = len(s.operations)
	}
	if len(c.Choices) != choices {
		return fmt.Errorf("the chromosome makes %d choices of machine, not %d", len(c.Choices), choices)
	}
	for op, choice := range c.Choices {
		if int(choice) >= s.NumChoices(op) {
			return fmt.Errorf("the chromosome picks a machine that %s does not have", s.describe(op))
		}
	}
	return nil
}

func (s *Shop) checkHolds(c Chromosome) error {
	switch {
	case s.Version == 0 && (len(c.Holds) > 0 || c.StartLate):
		return errors.New("the chromosome holds jobs back, which needs a version 2 shop")
	case len(c.Holds) > 0 && len(c.Holds) != len(s.operations):
		return fmt.Errorf("the chromosome has %d holds for %d operations", len(c.Holds), len(s.operations))
	}
	for op, hold := range c.Holds {
		if hold < 0 || hold > Time(s.rules.LatestHold) {
			return fmt.Errorf("the chromosome holds %s until a time out of range", s.describe(op))
		}
	}
	return nil
}

func (s *Shop) checkPartsComeFirst(c Chromosome) error {
	if !s.rules.HasAssemblies {
		return nil
	}
	mentions := make([]uint16, len(s.Jobs))
	for _, job := range c.Sequence {
		mentions[job]++
		if mentions[job] > 1 {
			continue
		}
		for _, part := range s.Jobs[job].After {
			if int(mentions[part]) < len(s.Jobs[part].Operations) {
				return fmt.Errorf("the chromosome starts job %q before its part %q is through", s.Jobs[job].Name, s.Jobs[part].Name)
			}
		}
	}
	return nil
}

func (s *Shop) describe(op int) string {
	return fmt.Sprintf("operation %d of job %q", s.numberOf(op), s.Jobs[s.JobOf(op)].Name)
}

// numberOf counts an operation from 1 within its whole job.
func (s *Shop) numberOf(op int) int {
	job := s.JobOf(op)
	number := op - s.first[job] + 1
	if s.skipped != nil {
		number += s.skipped[job]
	}
	return number
}
