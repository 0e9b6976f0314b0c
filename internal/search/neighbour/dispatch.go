package neighbour

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/parley/parley/internal/timing"
	"github.com/parley/parley/schedule"
)

// overlap lets a job's operations follow each other in the sequence after 1/overlap of their work.
const overlap = 2

// Dispatch returns a schedule that takes up the jobs in the given order, each after its parts,
// with no hole left that an operation fits. Of two machines drawn, each takes the faster.
// It may miss deadlines.
func Dispatch(shop *schedule.Shop, jobs []int, rng *rand.Rand) schedule.Chromosome {
	rules := timing.Of(shop)
	times := make([]timing.Time, shop.NumOperations())
	choices := make([]uint16, shop.NumOperations())
	var workSoFar timing.Time
	for _, job := range partsFirst(rules, jobs) {
		// A job enters when the shop, fully loaded, would be through with those before it.
		t := max(rules.Jobs[job].Release, workSoFar/timing.Time(len(shop.Machines)))
		first, end := shop.OperationsOf(job)
		for op := first; op < end; op++ {
			a := uint16(rng.IntN(shop.NumChoices(op)))
			b := uint16(rng.IntN(shop.NumChoices(op)))
			choices[op] = faster(rules, op, a, b)
			times[op] = t
			work := rules.ModeOf(op, choices[op]).Work
			t += work / overlap
			workSoFar += work
		}
	}
	var m Maker
	m.Use(NewParent(shop, inOrderOf(shop, times, choices), 0))
	change, _ := m.Make(nil, Recipe{Fill: FillAll})
	return m.child(change)
}

// partsFirst keeps the order of the jobs that are no parts, and puts each part right before the first that needs it.
// A part with a deadline of its own keeps its place, if that is earlier.
func partsFirst(rules *timing.Rules, jobs []int) (ordered []int) {
	listed := make([]bool, len(rules.Jobs))
	var list func(job int)
	list = func(job int) {
		if listed[job] {
			return
		}
		listed[job] = true
		for _, part := range rules.Jobs[job].Parts {
			list(int(part))
		}
		ordered = append(ordered, job)
	}
	for _, job := range jobs {
		if len(rules.Jobs[job].Assemblies) == 0 || rules.Jobs[job].Deadline != timing.Never {
			list(job)
		}
	}
	return ordered
}

// inOrderOf returns the chromosome that takes the operations in the order of their times.
func inOrderOf(shop *schedule.Shop, times []timing.Time, choices []uint16) schedule.Chromosome {
	sequence := make([]uint16, len(times))
	for op := range sequence {
		sequence[op] = uint16(op)
	}
	slices.SortFunc(sequence, func(a, b uint16) int { return cmp.Or(cmp.Compare(times[a], times[b]), cmp.Compare(a, b)) })
	for at, op := range sequence {
		sequence[at] = uint16(shop.JobOf(int(op)))
	}
	shop.PutPartsFirst(sequence)
	if !shop.Flexible() {
		choices = nil
	}
	// Starting late harms nobody's completions, so a search does it throughout, and undoes it at last if nobody minds.
	return schedule.Chromosome{Sequence: sequence, Choices: choices, StartLate: shop.Version >= 2}
}

// Favouring returns the jobs in random order, the consumer's first.
func Favouring(shop *schedule.Shop, consumer int, rng *rand.Rand) []int {
	var own, others []int
	for _, job := range rng.Perm(len(shop.Jobs)) {
		if shop.Jobs[job].Consumer == consumer {
			own = append(own, job)
		} else {
			others = append(others, job)
		}
	}
	return append(own, others...)
}
