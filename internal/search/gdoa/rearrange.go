package gdoa

import (
	"slices"

	"github.com/parley/parley/schedule"
)

// rearranger brings one consumer's jobs to the front of a chromosome (figure 5).
//
// In 2 2 5 4 1 5 4 1, jobs 2 and 5 appear first. For the consumer of jobs 4 and 1,
// 4 trades labels with 2, and 1 with 5, which gives 4 4 1 2 5 1 2 5.
type rearranger struct {
	shop    *schedule.Shop
	leading []uint16 // the parent's jobs in the order in which they first appear
	label   []uint16 // the job whose genes each job takes
	left    []int    // by job: the genes that it has yet to place
}

func (r *rearranger) use(parent schedule.Chromosome) {
	jobs := len(r.shop.Jobs)
	r.label = slices.Grow(r.label[:0], jobs)[:jobs]
	r.left = slices.Grow(r.left[:0], jobs)[:jobs]
	clear(r.left)
	r.leading = r.leading[:0]
	for _, job := range parent.Sequence {
		if r.left[job] == 0 {
			r.left[job] = 1 // here it only marks the job as seen
			r.leading = append(r.leading, job)
		}
	}
}

// rearrange writes to sequence the parent in use with the consumer's jobs in
// the place of those that appear first. Where two such jobs differ in length,
// each takes the other's genes until it has enough, and the rest go to the longer.
func (r *rearranger) rearrange(sequence []uint16, parent schedule.Chromosome, consumer int) {
	sameLengths := r.tradeLabels(consumer)
	if sameLengths {
		r.relabel(sequence, parent.Sequence)
	} else {
		r.relabelUneven(sequence, parent.Sequence)
	}
	r.shop.PutPartsFirst(sequence)
}

// tradeLabels pairs the consumer's jobs with the others that appear first.
// It reports whether the two of each pair have equally many operations.
func (r *rearranger) tradeLabels(consumer int) (sameLengths bool) {
	jobs := r.shop.Jobs
	for job := range r.label {
		r.label[job] = uint16(job)
	}
	count := len(r.shop.JobsOf(consumer))
	later := r.leading[count:]
	sameLengths = true
	for _, early := range r.leading[:count] {
		if jobs[early].Consumer == consumer {
			continue
		}
		at := slices.IndexFunc(later, func(job uint16) bool { return jobs[job].Consumer == consumer })
		own := later[at]
		later = later[at+1:]
		r.label[early], r.label[own] = own, early
		if len(jobs[early].Operations) != len(jobs[own].Operations) {
			sameLengths = false
		}
	}
	return sameLengths
}

func (r *rearranger) relabel(sequence, parent []uint16) {
	label := r.label
	sequence = sequence[:len(parent)] // spares the loop a bounds check
	for at, job := range parent {
		sequence[at] = label[job]
	}
}

func (r *rearranger) relabelUneven(sequence, parent []uint16) {
	for job := range r.left {
		r.left[job] = len(r.shop.Jobs[job].Operations)
	}
	for at, was := range parent {
		job := r.label[was]
		if r.left[job] == 0 { // the shorter of the pair has all its genes
			job = was
		}
		sequence[at] = job
		r.left[job]--
	}
}
