package timing

import "slices"

// Runs says how an operation treats the end of working hours. Each kind starts within them.
type Runs uint8

// The ways to run.
const (
	Pausing    Runs = iota // works only in working hours, and keeps its machine in between
	Whole                  // fits within one stretch
	Unattended             // runs on by the clock
)

// Group is a run of machines that are alike but for their downtime.
type Group struct{ First, Count int32 }

// Has reports whether machine is one of the group's units.
func (g Group) Has(machine int) bool {
	return machine >= int(g.First) && machine < int(g.First+g.Count)
}

// Mode is one alternative of an operation.
//
// A chromosome's choice picks a mode, a unit of its group, and a unit for each
// need. The modes take up the numbers in turn. Within one, the number is read as
// digits, the machine's being the lowest. With 2 lathes and 3 setters, choice
// 5 = 1 + 2×2 is the second lathe and the third setter. A need's digit counts
// only the units that the operation does not hold yet.
type Mode struct {
	Work  Time
	Hours *Hours // those that the machine and the needs have in common
	// NotBefore is the earliest start that the past leaves it.
	NotBefore Time
	// Started is nil unless the work has begun. Its times then stand, whatever rule they break.
	Started *Interval
	// OutOfHours is when the last hours that suit the work have passed, as for
	// work that fits only into some overtime. It is Never for most.
	OutOfHours Time
	// Changeover holds the changeover to this work, by the Family before it. It is nil if all are 0.
	Changeover []Time
	Family     uint16 // among those that the machine's changeovers name, from 1
	Runs       Runs

	Machines Group
	// Needs is empty if there is no work. Their tasks in a [Timeline] start at FirstNeed.
	Needs     []Group
	FirstNeed int32
	Choices   int32
}

// Complete derives the mode's OutOfHours and Choices. A mode with more choices
// than limit gets limit + 1, and one whose needs cannot all be met gets 0.
func (m *Mode) Complete(machines []Machine, limit int32) {
	m.OutOfHours = Never
	if h := m.Hours; h != nil && m.Work > 0 && (h.weeklyWork == 0 || m.Runs == Whole && m.Work > h.longest) {
		m.OutOfHours = h.regular
	}
	m.Choices = m.Machines.Count
	for need := range m.Needs {
		m.Choices = min(limit+1, m.Choices*max(0, m.unitsLeft(machines, need)))
	}
}

// unitsLeft returns how many units a need can choose from.
func (m *Mode) unitsLeft(machines []Machine, need int) int32 {
	group := m.Needs[need]
	if machines[group.First].Unlimited {
		return 1
	}
	left := group.Count
	if group == m.Machines {
		left--
	}
	for _, earlier := range m.Needs[:need] {
		if group == earlier {
			left--
		}
	}
	return left
}

// freeUnits appends the units that a need can choose from, given those held already.
func (r *Rules) freeUnits(free []int, need Group, held []int) []int {
	for unit := int(need.First); need.Has(unit); unit++ {
		if r.Machines[unit].Unlimited || !slices.Contains(held, unit) {
			free = append(free, unit)
		}
	}
	return free
}

// modeOf returns the index of the mode that a choice picks, and the choice's number within it.
func (r *Rules) modeOf(op int, choice uint16) (mode, digits int32) {
	mode = r.Operations[op].FirstMode
	digits = int32(choice)
	for digits >= r.Modes[mode].Choices {
		digits -= r.Modes[mode].Choices
		mode++
	}
	return mode, digits
}

// ModeOf returns the mode that a choice picks.
func (r *Rules) ModeOf(op int, choice uint16) *Mode {
	mode, _ := r.modeOf(op, choice)
	return &r.Modes[mode]
}

// Units appends the machine that a choice picks, then the unit for each need.
func (r *Rules) Units(held []int, op int, choice uint16) []int {
	index, digits := r.modeOf(op, choice)
	mode := &r.Modes[index]
	held = append(held, int(mode.Machines.First+digits%mode.Machines.Count))
	digits /= mode.Machines.Count
	for _, need := range mode.Needs {
		var room [usualGroup]int
		free := r.freeUnits(room[:0], need, held)
		held = append(held, free[int(digits)%len(free)])
		digits /= int32(len(free))
	}
	return held
}

// usualGroup is the room for units that is kept on the stack.
const usualGroup = 16

// Choice is the inverse of [Rules.Units]. It reports false if no choice picks these units.
func (r *Rules) Choice(op int, held []int) (choice uint16, ok bool) {
	number := 0
	for i := range r.ModesOf(op) {
		mode := &r.ModesOf(op)[i]
		if !mode.Machines.Has(held[0]) {
			number += int(mode.Choices)
			continue
		}
		if len(held) != 1+len(mode.Needs) {
			return 0, false
		}
		number += held[0] - int(mode.Machines.First)
		base := int(mode.Machines.Count)
		for k, need := range mode.Needs {
			var room [usualGroup]int
			free := r.freeUnits(room[:0], need, held[:1+k])
			digit := slices.Index(free, held[1+k])
			if digit < 0 {
				return 0, false
			}
			number += digit * base
			base *= len(free)
		}
		return uint16(number), true
	}
	return 0, false
}

// ModeOn returns the mode in which an operation runs on a machine, or nil.
func (r *Rules) ModeOn(op, machine int) *Mode {
	for i := range r.ModesOf(op) {
		if mode := &r.ModesOf(op)[i]; mode.Machines.Has(machine) {
			return mode
		}
	}
	return nil
}
