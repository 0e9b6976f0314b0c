package change

import (
	"cmp"

	"github.com/parley/parley/internal/rowindex"
	"github.com/parley/parley/schedule"
)

// Job is a job as it was agreed.
type Job struct {
	Name string
	// Consumer is empty without the earlier shop, since a row does not say whose it is.
	Consumer string
	Complete float64
	// WasThrough says that its last operation was to end by now.
	WasThrough bool
}

// Jobs returns the agreed jobs that the plan still has, by their number in it, and those that are gone.
func (c *Comparison) Jobs() (kept map[int]Job, gone []Job) {
	// Without the earlier shop, the wait after a job's last operation is taken to be today's.
	shop := cmp.Or(c.earlier, c.plan.Shop)
	index := rowindex.New(shop)
	kept = map[int]Job{}
	for _, last := range c.lastRows() {
		job := Job{Name: last.Job, Complete: last.End, WasThrough: last.End <= c.now}
		if j, isKnown := index.Job(last.Job); isKnown {
			job.Consumer = shop.Consumers[shop.Jobs[j].Consumer]
			job.Complete += waitAfter(shop, j, last.Operation)
		}
		if j, isKept := c.index.Job(last.Job); isKept {
			kept[j] = job
		} else {
			gone = append(gone, job)
		}
	}
	return kept, gone
}

// waitAfter is 0 for an operation that the job does not have.
func waitAfter(shop *schedule.Shop, job, operation int) float64 {
	if operation < 1 || operation > len(shop.Jobs[job].Operations) {
		return 0
	}
	return shop.Clock.Units(shop.Jobs[job].Step(operation - 1).Wait)
}

// lastRows returns each agreed job's last operation.
func (c *Comparison) lastRows() (last []schedule.Row) {
	places := map[string]int{}
	for _, row := range c.rows {
		switch at, isMet := places[row.Job]; {
		case !isMet:
			places[row.Job] = len(last)
			last = append(last, row)
		case row.Operation > last[at].Operation:
			last[at] = row
		}
	}
	return last
}
