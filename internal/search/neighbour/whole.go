package neighbour

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/parley/parley/internal/timing"
	"github.com/parley/parley/schedule"
)

// Dispatch returns a schedule that takes up the jobs in the given order, each after its parts,
// with no hole left that an operation fits. Of two machines drawn, each takes the faster.
// It may miss deadlines.
func Dispatch(shop *schedule.Shop, jobs []int, rng *rand.Rand) schedule.Chromosome {
	rules := timing.Of(shop)
	times, choices := make([]timing.Time, shop.NumOperations()), make([]uint16, shop.NumOperations())
	var work timing.Time
	for _, job := range partsFirst(rules, jobs) {
		// A job enters when the shop, fully loaded, would be through with those before it.
		t := max(rules.Jobs[job].Release, work/timing.Time(len(shop.Machines)))
		for op, end := shop.OperationsOf(job); op < end; op++ {
			choice, other := uint16(rng.IntN(shop.NumChoices(op))), uint16(rng.IntN(shop.NumChoices(op)))
			if rules.ModeOf(op, other).Work < rules.ModeOf(op, choice).Work {
				choice = other
			}
			times[op] = t
			choices[op] = choice
			t += rules.ModeOf(op, choice).Work / 2
			work += rules.ModeOf(op, choice).Work
		}
	}
	var m Maker
	m.Use(NewParent(shop, inOrderOf(shop, times, choices), 0))
	change, _ := m.Make(nil, Recipe{Fill: FillAll})
	return m.child(change)
}

// partsFirst keeps the order of the jobs that are no parts, and puts each part right before the first that needs it.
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

// Blend returns a schedule between two others: it orders the operations by their
// start times, a random share of the way from a's to b's. Choices come from the
// nearer of the two, and so does which operations are held. It may miss deadlines.
func Blend(shop *schedule.Shop, a, b schedule.Chromosome, rng *rand.Rand) schedule.Chromosome {
	const whole = 256
	share := timing.Time(1 + rng.IntN(whole-1))
	times := make([]timing.Time, shop.NumOperations())
	t := timing.Of(shop).NewTimeline()
	addStarts := func(c schedule.Chromosome, weight timing.Time) {
		timing.Decode(t, c.Sequence, c.Choices, c.Holds)
		for op := range times {
			times[op] += weight * t.Tasks[op].Start
		}
	}
	addStarts(a, whole-share)
	addStarts(b, share)

	nearer := a
	if share > whole/2 {
		nearer = b
	}
	blend := inOrderOf(shop, times, slices.Clone(nearer.Choices))
	blend.Holds = slices.Clone(nearer.Holds)
	for op, hold := range blend.Holds {
		if hold > 0 {
			blend.Holds[op] = schedule.Time(t.Rounded(min(times[op]/whole, t.LatestHold)))
		}
	}
	return blend
}
