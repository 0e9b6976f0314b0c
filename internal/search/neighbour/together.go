package neighbour

import (
	"math/rand/v2"
	"slices"

	"github.com/parley/parley/internal/timing"
)

// familyReach is how many places along its unit an operation looks for its family.
const familyReach = 12

// joinFamily saves a changeover: the operation on one side of it goes next to another of its family.
func (p *Parent) joinFamily(wishes []Wish, rng *rand.Rand) []Wish {
	if len(p.afterChangeover) == 0 {
		return wishes
	}
	op := p.afterChangeover[rng.IntN(len(p.afterChangeover))]
	if before := p.tasks[op].Before; rng.IntN(2) == 0 && before != none {
		op = int(before)
	}
	kin := p.findSameFamily(op, rng)
	if kin == none {
		return wishes
	}
	to := p.timeOf(kin) + timing.Time(rng.IntN(2)) // just before it, or just after
	first, end := op, op+1
	if rng.IntN(2) == 0 {
		first, end = p.shop.OperationsOf(p.shop.JobOf(op))
	}
	wishes = p.shift(wishes, first, end, to-p.timeOf(op))
	if unit := p.tasks[kin].Machine; unit != p.tasks[op].Machine {
		units := p.rules.Units(nil, op, p.tasks[op].Choice)
		units[0] = int(unit)
		if choice, ok := p.rules.Choice(op, units); ok {
			wishes[len(wishes)-(end-op)].Choice = choice
		}
	}
	return wishes
}

// findSameFamily draws an operation of op's family that runs near it on a unit of the same group, or none.
func (p *Parent) findSameFamily(op int, rng *rand.Rand) int {
	mode := p.timeline.Mode(op)
	at, step := int(p.position[op]), 1-2*rng.IntN(2)
	kin, passed := none, 0
	for at += step; at >= 0 && at < len(p.order) && passed < familyReach; at += step {
		other := int(p.order[at])
		if its := p.timeline.Mode(other); its.Machines == mode.Machines {
			passed++
			if its.Family == mode.Family {
				kin = other
			}
			if kin == other && rng.IntN(2) == 0 { // the nearer, the likelier
				break
			}
		}
	}
	return kin
}

// mostPartsMoved keeps a move of a deep assembly about as cheap as any other.
const mostPartsMoved = 16

// shiftAssembly shifts the assembly that a job belongs to, or else the next one, with its parts and theirs.
func (m *Maker) shiftAssembly(wishes []Wish, job int, rng *rand.Rand) []Wish {
	jobs := m.rules.Jobs
	if assemblies := jobs[job].Assemblies; len(assemblies) > 0 {
		job = int(assemblies[rng.IntN(len(assemblies))])
	}
	for len(jobs[job].Parts) == 0 {
		job = (job + 1) % len(jobs)
	}
	moving := m.path[:0]
	moving = append(moving, int32(job))
	for i := 0; i < len(moving); i++ { //nolint:intrange // moving grows meanwhile
		for _, part := range jobs[moving[i]].Parts {
			if len(moving) <= mostPartsMoved && !slices.Contains(moving, part) {
				moving = append(moving, part)
			}
		}
	}
	m.path = moving
	by := m.distance(rng)
	for _, job := range moving {
		wishes = m.shift(wishes, int(jobs[job].First), int(jobs[job].Last)+1, by)
	}
	return wishes
}
