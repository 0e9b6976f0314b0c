package schedule

import (
	"maps"
	"slices"
)

// Excerpt returns the shop as a discreet negotiation shows it to one consumer: its own jobs, in
// their order, and the machines that those use. It has no changeovers, which turn on others' jobs
// too. So the consumer's rows of any feasible schedule are feasible in the excerpt.
//
// A signature covers the excerpt's digest, so what it holds never changes between releases.
func (s *Shop) Excerpt(consumer int) (*Shop, error) {
	if past, isResumed := s.Past(); isResumed {
		excerpt, err := s.Public().Excerpt(consumer)
		if err != nil {
			return nil, err
		}
		past.Started = excerpt.RowsOf(past.Started)
		return excerpt.Resume(past)
	}
	e := excerpt{whole: s, machines: map[int]int{}}
	e.Version = s.Version
	e.Clock = s.Clock
	e.Consumers = []string{s.Consumers[consumer]}
	e.takeMachines(s.jobsOf[consumer])
	for _, job := range s.jobsOf[consumer] {
		e.takeJob(job)
	}
	return New(e.Problem)
}

type excerpt struct {
	Problem
	whole    *Shop
	machines map[int]int // from a unit's index in the whole shop to that in the excerpt
}

// groupsUsedBy returns the first unit of each group that some jobs may use, in order.
func (s *Shop) groupsUsedBy(jobs []int) []int {
	used := map[int]bool{}
	for _, j := range jobs {
		job := &s.Jobs[j]
		for i, operation := range job.Operations {
			for _, alternative := range operation {
				used[alternative.Machine] = true
			}
			for _, need := range job.Step(i).Needs {
				used[need] = true
			}
		}
	}
	return slices.Sorted(maps.Keys(used))
}

func (e *excerpt) takeMachines(jobs []int) {
	whole := e.whole
	for _, first := range whole.groupsUsedBy(jobs) {
		// The fields are named one by one, so that a new rule stays out unless it is put here.
		from := whole.GroupOf(first)
		group := Group{Name: from.Name, First: len(e.Machines), Count: from.Count, Unlimited: from.Unlimited, Calendar: from.Calendar}
		for unit := first; unit < first+group.Count; unit++ {
			e.machines[unit] = len(e.Machines)
			e.Machines = append(e.Machines, whole.Machines[unit])
		}
		if group.Count > 1 || group.Unlimited || group.Calendar != "" {
			e.Groups = append(e.Groups, group)
		}
	}
	for _, calendar := range whole.Calendars {
		if slices.ContainsFunc(e.Groups, func(g Group) bool { return g.Calendar == calendar.Name }) {
			e.Calendars = append(e.Calendars, calendar)
		}
	}
	for _, trip := range whole.Transport {
		from, hasFrom := e.machines[trip.From]
		to, hasTo := e.machines[trip.To]
		if hasFrom && hasTo {
			e.Transport = append(e.Transport, Transport{From: from, To: to, Time: trip.Time})
		}
	}
	for _, down := range whole.Downtime {
		if machine, isUsed := e.machines[down.Machine]; isUsed {
			e.Downtime = append(e.Downtime, Downtime{Machine: machine, From: down.From, To: down.To})
		}
	}
}

func (e *excerpt) takeJob(j int) {
	from := &e.whole.Jobs[j]
	job := Job{Name: from.Name, Release: from.Release, Deadline: from.Deadline, Quantity: from.Quantity, IsPart: e.whole.IsPart(j)}
	for _, part := range from.After {
		if own, isOwn := slices.BinarySearch(e.whole.jobsOf[from.Consumer], part); isOwn {
			job.After = append(job.After, own)
		}
	}
	for _, operation := range from.Operations {
		operation = slices.Clone(operation)
		for i := range operation {
			operation[i].Machine = e.machines[operation[i].Machine]
		}
		job.Operations = append(job.Operations, operation)
	}
	for _, step := range from.Steps {
		step.Needs = slices.Clone(step.Needs)
		for i, need := range step.Needs {
			step.Needs[i] = e.machines[need]
		}
		job.Steps = append(job.Steps, step)
	}
	e.Jobs = append(e.Jobs, job)
}

// RowsOf returns those of the rows that belong to the shop's jobs, such as an excerpt's of a whole schedule.
func (s *Shop) RowsOf(rows []Row) []Row {
	names := map[string]bool{}
	for _, job := range s.Jobs {
		names[job.Name] = true
	}
	return slices.DeleteFunc(slices.Clone(rows), func(row Row) bool { return !names[row.Job] })
}
