package neighbour

import (
	"github.com/parley/parley/internal/timing"
	"github.com/parley/parley/schedule"
)

// Kind is a kind of move.
type Kind uint8

// The kinds of move.
const (
	ShiftJob      Kind = iota // a job earlier or later
	ShiftPart                 // the head or tail of a job earlier or later
	ShiftConsumer             // all of a consumer's jobs earlier or later
	SwapJobs                  // two jobs, mostly near ones, change places
	Overtake                  // an operation passes one or two on its machine
	Gather                    // the head or tail of a job closes up
	HurryJob                  // a step on the critical path of some job or machine
	HurryShop                 // a step on the critical path of the whole schedule
	Reassign                  // an operation changes machine
	HoldJob                   // a job is held back until a later or an earlier time
	ReleaseJob                // a job that is held back goes ahead
	RunFamily                 // an operation joins another of its family
	ShiftAssembly             // an assembly earlier or later, with its parts
	Return                    // an operation or its job goes back to its place in the agreement in force
	Kinds
)

// Suits reports whether the kind of move can change anything in a shop.
func (k Kind) Suits(shop *schedule.Shop) bool {
	rules := timing.Of(shop)
	switch k {
	case Reassign:
		return shop.Flexible()
	case HoldJob, ReleaseJob:
		return rules.LatestHold > 0
	case RunFamily:
		return rules.HasChangeovers
	case ShiftAssembly:
		return rules.HasAssemblies
	case Return:
		return rules.Past != nil
	}
	return true
}
