package scenarios

import (
	"slices"

	"github.com/parley/parley/internal/input"
	"github.com/parley/parley/schedule"
)

// orderJobs sorts the jobs by name, and then moves each part up to just before the first job that needs it.
func (r *publicReader) orderJobs() {
	if r.operations > schedule.MaxOperations {
		return // the jobs were not read to their end, so parts would be missed
	}
	slices.SortStableFunc(r.jobs, compareJobs)
	r.findParts()
	order := partsFirst{placed: map[*draftJob]bool{}}
	for _, job := range r.jobs {
		order.place(job)
	}
	r.jobs = order.jobs
}

func compareJobs(a, b *draftJob) int { return compareNames(a.name, b.name) }

// findParts looks up the names that each job comes after.
func (r *publicReader) findParts() {
	names := make([]string, len(r.jobs))
	for j, job := range r.jobs {
		names[j] = job.name
	}
	known := input.NewNames("job", names...)
	for _, job := range r.jobs {
		var parts []input.Value
		for _, item := range job.after {
			parts = append(parts, item.Split(known)...)
		}
		for _, name := range parts {
			r.parts++
			if r.parts > schedule.MaxParts {
				name.Errorf("the shop is past the limit of %d parts in all jobs together", schedule.MaxParts)
				return
			}
			if part, found := known.Find(name); found {
				job.parts = append(job.parts, r.jobs[part])
			}
		}
		slices.SortFunc(job.parts, compareJobs)
		job.parts = slices.Compact(job.parts)
	}
}

// partsFirst walks from each job down to its parts.
type partsFirst struct {
	jobs    []*draftJob
	placed  map[*draftJob]bool // false while a job waits for its parts to be placed
	waiting []*draftJob        // each for the next
	cyclic  bool
}

func (p *partsFirst) place(job *draftJob) {
	if placed, met := p.placed[job]; met {
		if !placed {
			p.reportCycle(job)
		}
		return
	}
	p.placed[job] = false
	p.waiting = append(p.waiting, job)
	for _, part := range job.parts {
		p.place(part)
	}
	p.waiting = p.waiting[:len(p.waiting)-1]
	p.placed[job] = true
	job.index = len(p.jobs)
	p.jobs = append(p.jobs, job)
}

// reportCycle reports only the first cycle, since one wrong name can make very many.
func (p *partsFirst) reportCycle(job *draftJob) {
	if p.cyclic {
		return
	}
	p.cyclic = true
	var names []string
	for _, member := range p.waiting[slices.Index(p.waiting, job):] {
		names = append(names, member.name)
	}
	if len(names) == 1 {
		job.after[0].AlsoErrorf("job %q comes after itself", job.name)
		return
	}
	job.after[0].AlsoErrorf("jobs %s come after each other in a cycle, so none of them can start", listNames(names))
}
