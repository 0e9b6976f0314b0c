// Package rowindex matches the rows of an earlier schedule with a shop that may have changed since.
package rowindex

import "github.com/parley/parley/schedule"

// Index finds a shop's jobs and operations as a [schedule.Row] names them.
type Index struct {
	shop *schedule.Shop
	jobs map[string]int
}

// New returns the index of a shop.
func New(shop *schedule.Shop) Index {
	index := Index{shop: shop, jobs: make(map[string]int, len(shop.Jobs))}
	for j, job := range shop.Jobs {
		index.jobs[job.Name] = j
	}
	return index
}

// Job returns the number of the job with a name.
func (x Index) Job(name string) (job int, exists bool) {
	job, exists = x.jobs[name]
	return job, exists
}

// Operation returns the shop's number for an operation, given its job's name and its place there from 1.
func (x Index) Operation(jobName string, place int) (op int, exists bool) {
	job, exists := x.jobs[jobName]
	if !exists {
		return 0, false
	}
	first, end := x.shop.OperationsOf(job)
	return first + place - 1, place >= 1 && place <= end-first
}
