// Package timing owns the rule by which an operation gets its start and its end.
//
// [Timeline.Place] is that rule. Decoding, checking a schedule, making
// neighbours and explaining a date all call it, so a new rule of the shop is
// written there and nowhere else. The only other statements of it are fast paths,
// here for [Rules.Classic] shops, and in package batch for the rules that it knows.
//
// Package schedule compiles a public problem into [Rules], and [Of] returns them.
package timing

import (
	"iter"
	"math"
)

// Time is a moment or a duration in whole ticks. It converts to and from
// schedule.Time, which this package cannot import.
type Time int64

// Never is later than any time in a shop, and can be added to one without overflow.
const Never Time = math.MaxInt64 / 4

// Rules is a shop in the form in which it is quickest to time. It is read-only once built.
//
// Operations are numbered job after job, and a part's job comes before its
// assembly's. So an operation waits only for ones with lower numbers, machines aside.
type Rules struct {
	Jobs       []Job
	Operations []Operation
	Modes      []Mode // each operation's, one operation after the other
	Machines   []Machine
	// Transport holds the trip from one machine to another at from × machines + to.
	// It is nil if every trip takes 0.
	Transport []Time
	// Bookings counts the tasks of a [Timeline]: one for each operation, then one for each need.
	Bookings int
	// MostChoices is the greatest Choices of any operation.
	MostChoices int

	// Classic shops have no rule but releases, the order of a job, and one operation at a time.
	Classic bool
	// LatestHold is the latest time until which an operation may be held. It is 0 if none may be.
	LatestHold Time
	// Grain is the step in which a search draws holds: a minute, where ticks are finer, so that people can read the times.
	Grain Time
	// CanOverrun says that some orders of work miss a deadline or run out of working hours.
	CanOverrun bool
	// These tell which moves are worth trying, and which work can be skipped.
	HasAssemblies, HasChangeovers, HasGroups bool
	// TracksOccupation says that an operation's working time on a machine can differ from its work.
	TracksOccupation bool

	// Past is nil unless these are the rules for the rest of a shop whose work has begun.
	Past *Past
}

// Job is a chain of operations.
type Job struct {
	First, Last int32 // its operations
	Release     Time
	Deadline    Time    // Never if it has none
	Parts       []int32 // the jobs that it starts after
	Assemblies  []int32 // the jobs that start after it
	// Begun says that the job had operations before First, which belong to the [Past].
	Begun bool
}

// Operation is one step of a job.
type Operation struct {
	Job         int32
	First, Last bool // of its job
	// Its modes are Rules.Modes[FirstMode:EndMode].
	FirstMode, EndMode int32
	Choices            int32 // of all its modes together
	Wait               Time  // after it, by the clock
}

// Machine is one unit: a machine, a person or a tool.
type Machine struct {
	Hours     *Hours
	Downtime  []Interval // in order, none touching another
	Unlimited bool
	// SetUpFor is the [Mode.Family] of its last work in the [Past].
	SetUpFor uint16
}

// Handle lets a public type carry its Rules without exporting them.
type Handle struct{ rules *Rules }

// NewHandle wraps r.
func NewHandle(r *Rules) Handle { return Handle{r} }

func (h Handle) timingRules() *Rules { return h.rules }

// Of returns the rules of a *schedule.Shop, which embeds a [Handle].
func Of(shop interface{ timingRules() *Rules }) *Rules { return shop.timingRules() }

// Trip returns the time that a job takes between two machines.
func (r *Rules) Trip(from, to int) Time {
	if r.Transport == nil {
		return 0
	}
	return r.Transport[from*len(r.Machines)+to]
}

// Rounded rounds a hold down to the grain.
func (r *Rules) Rounded(hold Time) Time { return hold - hold%r.Grain }

// ModesOf returns an operation's modes, one for each of its alternatives.
func (r *Rules) ModesOf(op int) []Mode {
	return r.Modes[r.Operations[op].FirstMode:r.Operations[op].EndMode]
}

// Predecessors yields the operations that op's job must be through before op: its previous one, or its parts' last.
func (r *Rules) Predecessors(op int) iter.Seq[int] {
	return func(yield func(int) bool) {
		if !r.Operations[op].First {
			yield(op - 1)
			return
		}
		for _, part := range r.Jobs[r.Operations[op].Job].Parts {
			if !yield(int(r.Jobs[part].Last)) {
				return
			}
		}
	}
}

// Successors yields the operations of which op is a predecessor.
func (r *Rules) Successors(op int) iter.Seq[int] {
	return func(yield func(int) bool) {
		if !r.Operations[op].Last {
			yield(op + 1)
			return
		}
		for _, assembly := range r.Jobs[r.Operations[op].Job].Assemblies {
			if !yield(int(r.Jobs[assembly].First)) {
				return
			}
		}
	}
}

// Available returns a machine's working time between two moments, outside its downtime.
func (r *Rules) Available(machine int, from, to Time) Time {
	return r.Worked([]int{machine}, r.Machines[machine].Hours, from, to)
}

// PutPartsFirst puts off the genes of each assembly until its parts' have all
// come. It changes the sequence in place, and one that is in order not at all.
func (r *Rules) PutPartsFirst(sequence []uint16) {
	if !r.HasAssemblies {
		return
	}
	type progress struct{ partsLeft, genesLeft, putOff int }
	jobs := make([]progress, len(r.Jobs))
	for j, job := range r.Jobs {
		jobs[j] = progress{partsLeft: len(job.Parts), genesLeft: int(job.Last-job.First) + 1}
	}
	// Writing never overtakes reading, since only genes that were read are written.
	ordered := sequence[:0]
	var write func(job int32)
	write = func(job int32) {
		ordered = append(ordered, uint16(job))
		jobs[job].genesLeft--
		if jobs[job].genesLeft > 0 {
			return
		}
		for _, assembly := range r.Jobs[job].Assemblies {
			waiting := &jobs[assembly]
			waiting.partsLeft--
			for ; waiting.partsLeft == 0 && waiting.putOff > 0; waiting.putOff-- {
				write(assembly)
			}
		}
	}
	for _, job := range sequence {
		if jobs[job].partsLeft > 0 {
			jobs[job].putOff++
		} else {
			write(int32(job))
		}
	}
}
