package neighbour

import (
	"math/rand/v2"
	"slices"
)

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
	by := m.drawShift(rng)
	for _, job := range moving {
		wishes = m.shift(wishes, int(jobs[job].First), int(jobs[job].Last)+1, by)
	}
	return wishes
}
