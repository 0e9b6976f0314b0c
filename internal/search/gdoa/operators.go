package gdoa

import (
	"math/rand/v2"
	"slices"

	"github.com/parley/parley/internal/search/neighbour"
	"github.com/parley/parley/internal/timing"
	"github.com/parley/parley/schedule"
)

// rearranger brings one consumer's jobs to the front of a chromosome (figure 5).
type rearranger struct {
	shop    *schedule.Shop
	leading []uint16 // the parent's jobs in the order in which they first appear
	label   []uint16 // the job whose genes each job takes
	left    []int    // by job: the genes that it has yet to place
}

func (r *rearranger) use(parent schedule.Chromosome) {
	jobs := len(r.shop.Jobs)
	r.label, r.left = slices.Grow(r.label[:0], jobs)[:jobs], slices.Grow(r.left[:0], jobs)[:jobs]
	clear(r.left)
	r.leading = r.leading[:0]
	for _, job := range parent.Sequence {
		if r.left[job] == 0 {
			r.left[job], r.leading = 1, append(r.leading, job)
		}
	}
}

// rearrange writes to sequence the parent in use with the consumer's jobs in
// the place of those that appear first. Where two such jobs differ in length,
// each takes the other's genes until it has enough, and the rest go to the longer.
func (r *rearranger) rearrange(sequence []uint16, parent schedule.Chromosome, consumer int) {
	r.relabel(sequence, parent, consumer)
	r.shop.PutPartsFirst(sequence)
}

func (r *rearranger) relabel(sequence []uint16, parent schedule.Chromosome, consumer int) {
	jobs, count := r.shop.Jobs, len(r.shop.JobsOf(consumer))
	for job := range r.label {
		r.label[job] = uint16(job)
	}
	later, even := r.leading[count:], true
	for _, early := range r.leading[:count] {
		if jobs[early].Consumer == consumer {
			continue
		}
		at := slices.IndexFunc(later, func(job uint16) bool { return jobs[job].Consumer == consumer })
		own := later[at]
		later = later[at+1:]
		r.label[early], r.label[own] = own, early
		even = even && len(jobs[early].Operations) == len(jobs[own].Operations)
	}
	if label, sequence := r.label, sequence[:len(parent.Sequence)]; even {
		for at, job := range parent.Sequence {
			sequence[at] = label[job]
		}
		return
	}
	for job := range r.left {
		r.left[job] = len(jobs[job].Operations)
	}
	for at, job := range parent.Sequence {
		if job = r.label[job]; r.left[job] == 0 {
			job = r.label[job]
		}
		sequence[at] = job
		r.left[job]--
	}
}

// Cross is the precedence operation crossover, POX, on a random set of jobs.
func Cross(shop *schedule.Shop, a, b schedule.Chromosome, rng *rand.Rand) (schedule.Chromosome, schedule.Chromosome) {
	children := [2]schedule.Chromosome{a.Clone(), b.Clone()}
	newCrosser(shop).cross(&children, a, b, rng)
	return children[0], children[1]
}

// crosser holds the working memory of POX.
type crosser struct {
	shop   *schedule.Shop
	kept   []uint8 // by job: 1 if its genes stay where they are
	places []uint16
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
func (x *crosser) fill(child *schedule.Chromosome, other schedule.Chromosome) {
	kept, places, n := x.kept, x.places, 0
	for at, job := range child.Sequence {
		places[n] = uint16(at)
		n += int(1 - kept[job])
	}
	for at, filled := 0, 0; filled < n; at++ {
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

// Mutate is the single swap of two genes, in place. In a flexible shop it also
// draws one operation's machine anew, and in a version 2 shop one job's hold.
func Mutate(shop *schedule.Shop, c *schedule.Chromosome, rng *rand.Rand) {
	a, b := rng.IntN(len(c.Sequence)), rng.IntN(len(c.Sequence))
	c.Sequence[a], c.Sequence[b] = c.Sequence[b], c.Sequence[a]
	shop.PutPartsFirst(c.Sequence)
	if shop.Flexible() {
		op := rng.IntN(len(c.Choices))
		c.Choices[op] = uint16(rng.IntN(shop.NumChoices(op)))
	}
	if shop.Version >= 2 {
		mutateHold(shop, c, rng)
	}
}

// mutateHold releases a job, or moves its start either way by up to the length
// of the schedule, short moves being as likely as long ones.
func mutateHold(shop *schedule.Shop, c *schedule.Chromosome, rng *rand.Rand) {
	t := timing.Of(shop).NewTimeline()
	job := t.Jobs[rng.IntN(len(t.Jobs))]
	if rng.IntN(2) == 0 {
		setHold(c, int(job.First), 0)
		return
	}
	timing.Decode(t, c.Sequence, c.Choices, c.Holds)
	var length timing.Time
	for job := range t.Jobs {
		length = max(length, t.Completion(job))
	}
	by := neighbour.LogUniform(rng, t.Grain, length) * timing.Time(1-2*rng.IntN(2))
	setHold(c, int(job.First), schedule.Time(t.Rounded(max(0, min(t.Tasks[job.First].Start+by, t.LatestHold)))))
}

// insertBlock moves the first run of the consumer's genes that is at least as
// long as the consumer has jobs before its preceding gene, in place (algorithm 5).
func insertBlock(shop *schedule.Shop, sequence []uint16, consumer int) {
	least := len(shop.JobsOf(consumer))
	owns := func(at int) bool { return shop.Jobs[sequence[at]].Consumer == consumer }
	// Any run that is long enough holds one of these positions.
	for probe := least - 1; probe < len(sequence); probe += least {
		if !owns(probe) {
			continue
		}
		start, end := probe, probe+1
		for start > 0 && owns(start-1) {
			start--
		}
		for end < len(sequence) && owns(end) {
			end++
		}
		if end-start >= least && start > 0 {
			preceding := sequence[start-1]
			copy(sequence[start-1:], sequence[start:end])
			sequence[end-1] = preceding
			shop.PutPartsFirst(sequence)
			return
		}
		probe = end - 1
	}
}
