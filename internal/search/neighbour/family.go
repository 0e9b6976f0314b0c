package neighbour

import (
	"math/rand/v2"

	"github.com/parley/parley/internal/timing"
)

// familyReach is how many places along its unit an operation looks for its family. It keeps the look short in a long queue.
const familyReach = 12

// joinFamily saves a changeover: the operation on one side of it goes next to another of its family.
func (p *Parent) joinFamily(wishes []Wish, rng *rand.Rand) []Wish {
	if len(p.afterChangeover) == 0 {
		return wishes
	}
	op := p.afterChangeover[rng.IntN(len(p.afterChangeover))]
	before := p.tasks[op].Before
	if coinToss(rng) && before != none {
		op = int(before)
	}
	partner := p.findSameFamily(op, rng)
	if partner == none {
		return wishes
	}
	to := p.timeOf(partner) + timing.Time(rng.IntN(2)) // just before it, or just after
	first, end := op, op+1
	if coinToss(rng) {
		first, end = p.shop.OperationsOf(p.shop.JobOf(op))
	}
	wishes = p.shift(wishes, first, end, to-p.timeOf(op))

	machine := p.tasks[partner].Machine
	if machine == p.tasks[op].Machine {
		return wishes
	}
	units := p.rules.Units(nil, op, p.tasks[op].Choice)
	units[0] = int(machine)
	if choice, ok := p.rules.Choice(op, units); ok {
		own := wishes[len(wishes)-(end-first):]
		own[op-first].Choice = choice
	}
	return wishes
}

// findSameFamily draws an operation of op's family that runs near it on a unit of the same group, or none.
func (p *Parent) findSameFamily(op int, rng *rand.Rand) int {
	mode := p.timeline.Mode(op)
	step := randomSign(rng)
	found := none
	passed := 0
	for at := int(p.position[op]) + step; at >= 0 && at < len(p.order) && passed < familyReach; at += step {
		other := int(p.order[at])
		otherMode := p.timeline.Mode(other)
		if otherMode.Machines != mode.Machines {
			continue
		}
		passed++
		if otherMode.Family != mode.Family {
			continue
		}
		found = other
		if coinToss(rng) { // the nearer, the likelier
			break
		}
	}
	return found
}
