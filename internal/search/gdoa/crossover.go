package gdoa

import (
	"math/rand/v2"

	"github.com/parley/parley/schedule"
)

// Cross is the precedence operation crossover, POX, on a random set of jobs.
func Cross(shop *schedule.Shop, a, b schedule.Chromosome, rng *rand.Rand) (schedule.Chromosome, schedule.Chromosome) {
	children := [2]schedule.Chromosome{a.Clone(), b.Clone()}
	newCrosser(shop).cross(&children, a, b, rng)
	return children[0], children[1]
}

// crosser holds the working memory of POX.
type crosser struct {
	shop   *schedule.Shop
	kept   []uint8  // by job: 1 if its genes stay where they are
	places []uint16 // the positions of the other genes
}

func newCrosser(shop *schedule.Shop) *crosser {
	return &crosser{shop: shop, kept: make([]uint8, len(shop.Jobs)), places: make([]uint16, shop.NumOperations()+1)}
}

// cross turns copies of a and b into their children.
func (x *crosser) cross(copies *[2]schedule.Chromosome, a, b schedule.Chromosome, rng *rand.Rand) {
	for job := range x.kept {
		x.kept[job] = uint8(rng.IntN(2))
	}
	x.fill(&copies[0], b)
	x.fill(&copies[1], a)
}

// fill puts the genes of the jobs that are not kept in the other's order, with
// their machines and holds. Whether a gene is kept is a coin toss, so the loops count and do not branch.
//
// With job 1 kept, the child 1 2 3 1 2 3 has the open places 1 _ _ 1 _ _.
// The other's 3 3 1 2 1 2 fills them as 1 3 3 1 2 2.
func (x *crosser) fill(child *schedule.Chromosome, other schedule.Chromosome) {
	kept := x.kept
	places := x.places
	// Each loop writes for every gene, and moves on only after one that is not kept.
	open := 0
	for at, job := range child.Sequence {
		places[open] = uint16(at)
		open += int(1 - kept[job])
	}
	filled := 0
	for at := 0; filled < open; at++ {
		job := other.Sequence[at]
		child.Sequence[places[filled]] = job
		filled += int(1 - kept[job])
	}
	for op := range child.Choices {
		if kept[x.shop.JobOf(op)] == 0 {
			child.Choices[op] = other.Choices[op]
		}
	}
	for op := range max(len(child.Holds), len(other.Holds)) {
		if kept[x.shop.JobOf(op)] == 0 {
			setHold(child, op, other.Hold(op))
		}
	}
	x.shop.PutPartsFirst(child.Sequence)
}

func setHold(c *schedule.Chromosome, op int, hold schedule.Time) {
	if len(c.Holds) == 0 {
		c.Holds = make([]schedule.Time, len(c.Sequence))
	}
	c.Holds[op] = hold
}
