package schedule

import (
	"slices"

	"github.com/parley/parley/internal/timing"
)

// Rest returns the work that is left to plan: a shop of the operations that have not started,
// in their order, and of the jobs that have any. It may have none. Without a past it is s itself.
//
// A negotiation's chromosomes are those of the rest, so finished work costs it no time.
// Yet an [Outcome] in the rest is that of the whole shop, and objectives need not know the difference.
func (s *Shop) Rest() *Shop {
	if s.resumed == nil {
		return s
	}
	return s.resumed.rest
}

// DecodeRest returns the whole shop's schedule, given a valid chromosome of its [Shop.Rest].
func (s *Shop) DecodeRest(c Chromosome) Schedule {
	rest := s.Rest().Decode(c)
	if s.resumed == nil {
		return rest
	}
	plan := slices.Clone(s.resumed.slots)
	for op := range plan {
		if !s.HasStarted(op) {
			plan[op] = rest[0]
			rest = rest[1:]
		}
	}
	return plan
}

// WithoutPast returns a schedule's slots for the operations of the [Shop.Rest].
func (s *Shop) WithoutPast(plan Schedule) (rest Schedule) {
	for op, slot := range plan {
		if !s.HasStarted(op) {
			rest = append(rest, slot)
		}
	}
	return rest
}

// cutter takes the past out of a resumed shop.
type cutter struct {
	whole *Shop
	done  *timing.Timeline // of the whole, with only the started work in its queues
	past  *timing.Past
	// restJobs has the rest's number for each job of the whole that is in it.
	restJobs map[int]int
}

func (s *Shop) cutRest() (*Shop, error) {
	c := cutter{whole: s, done: s.timelineOf(s.resumed.slots), past: new(timing.Past), restJobs: map[int]int{}}
	for _, op := range s.resumed.slots.byStart() {
		if s.HasStarted(op) {
			c.done.Enqueue(op)
		}
	}
	timing.SumStarted(&c.past.Outcome, c.done)

	rest := indexed(c.problem())
	rest.skipped = c.skippedOperations()
	if err := rest.build(); err != nil {
		return nil, err
	}
	c.carryOver(rest.rules)
	return rest, rest.measureReach()
}

func (c *cutter) problem() Problem {
	p := c.whole.Problem
	p.Jobs = nil
	for j := range c.whole.Jobs {
		if !c.whole.IsSettled(j) {
			c.restJobs[j] = len(p.Jobs)
			c.past.WholeJobs = append(c.past.WholeJobs, j)
			p.Jobs = append(p.Jobs, c.restOf(j))
		}
	}
	// To the rest, a unit is down until its last started work ends. Its changeover then counts from there.
	p.Downtime = slices.Clone(p.Downtime)
	for unit, last := range c.done.Last {
		if last != timing.None {
			p.Downtime = append(p.Downtime, Downtime{Machine: unit, To: Time(c.done.EndOf(last))})
		}
	}
	return p
}

// firstOpen returns the first of a job's operations that has not started.
func (c *cutter) firstOpen(job int) int {
	op := c.whole.first[job]
	for c.whole.HasStarted(op) {
		op++
	}
	return op
}

func (c *cutter) restOf(j int) Job {
	job := c.whole.Jobs[j]
	next := c.firstOpen(j)
	started := next - c.whole.first[j]
	job.Operations = job.Operations[started:]
	job.Steps = job.Steps[min(started, len(job.Steps)):]
	parts := job.After
	job.After = nil
	if started > 0 {
		job.Release = Time(c.done.Tasks[next-1].End + c.done.Operations[next-1].Wait)
		return job
	}
	for _, part := range parts {
		if c.whole.IsSettled(part) {
			job.Release = max(job.Release, Time(c.done.Completion(part)))
		} else {
			job.After = append(job.After, c.restJobs[part])
		}
	}
	return job
}

func (c *cutter) skippedOperations() (skipped []int) {
	for _, j := range c.past.WholeJobs {
		skipped = append(skipped, c.firstOpen(j)-c.whole.first[j])
	}
	return skipped
}

// carryOver tells the rest's rules what a [Problem] cannot: the present moment, where
// each job stands, and what each machine is set up for.
func (c *cutter) carryOver(rules *timing.Rules) {
	rules.Past = c.past
	rules.Past.Now = timing.Time(c.whole.resumed.now)
	rules.Classic = false
	rules.TracksOccupation = true
	for unit, last := range c.done.Last {
		rules.Machines[unit].SetUpFor = c.done.FamilyAfter(last, unit)
	}
	for i := range rules.Modes {
		rules.Modes[i].NotBefore = timing.Time(c.whole.resumed.now)
	}
	for job, j := range c.past.WholeJobs {
		next := c.firstOpen(j)
		if next == c.whole.first[j] {
			continue
		}
		rules.Jobs[job].Begun = true
		previous := c.done.Tasks[next-1]
		modes := rules.ModesOf(int(rules.Jobs[job].First))
		for i := range modes {
			arrival := previous.End + c.done.Handover(next, int(previous.Machine), int(modes[i].Machines.First))
			modes[i].NotBefore = max(modes[i].NotBefore, arrival)
		}
	}
}
