package scenarios

import (
	"cmp"
	"slices"

	"github.com/parley/parley/internal/timing"
	"github.com/parley/parley/schedule"
)

// warnOfDeadlines points out deadlines that no schedule can meet, and says why.
func (d *draft) warnOfDeadlines(o *outlook) {
	var missed []missedDate
	for j := range o.shop.Jobs {
		if o.alone.Completion(j) > o.alone.Jobs[j].Deadline {
			missed = append(missed, missedDate{d.jobs[j].deadline.at, j})
		}
	}
	o.warnOfMissed(missed, "deadline")
	due := workDue(o.alone.Rules)
	for _, machine := range d.machines {
		if !machine.Unlimited {
			d.warnOfOverload(o, machine.Group, due[machine.First])
		}
	}
}

// dueWork is working time that a group must give to a job by a deadline.
type dueWork struct {
	job      int
	work     timing.Time
	deadline timing.Time
	setBy    int // the job that has the deadline: this one, or an assembly that it is part of
}

// workDue returns the work with a deadline that no other machine can take over, by each group's first unit.
func workDue(rules *timing.Rules) [][]dueWork {
	due := make([][]dueWork, len(rules.Machines))
	for j, deadline := range inheritedDeadlines(rules) {
		if deadline.deadline == timing.Never {
			continue
		}
		add := func(group timing.Group, work timing.Time) {
			if work > 0 {
				due[group.First] = append(due[group.First], dueWork{j, work, deadline.deadline, deadline.setBy})
			}
		}
		for op := rules.Jobs[j].First; op <= rules.Jobs[j].Last; op++ {
			modes := rules.ModesOf(int(op))
			quickest := slices.MinFunc(modes, func(a, b timing.Mode) int { return cmp.Compare(a.Work, b.Work) })
			held := quickest.Needs
			if len(modes) == 1 {
				held = append(slices.Clip(held), quickest.Machines)
			}
			for _, group := range held {
				// Unattended work may be done while its machine is closed.
				if quickest.Runs != timing.Unattended || rules.Machines[group.First].Hours == nil {
					add(group, quickest.Work)
				}
			}
		}
	}
	return due
}

type inheritedDeadline struct {
	deadline timing.Time
	setBy    int
}

// inheritedDeadlines returns the earliest of each job's own deadline and those of the assemblies that it goes into.
func inheritedDeadlines(rules *timing.Rules) []inheritedDeadline {
	deadlines := make([]inheritedDeadline, len(rules.Jobs))
	for j, job := range slices.Backward(rules.Jobs) { // assemblies come after their parts
		deadlines[j] = inheritedDeadline{job.Deadline, j}
		for _, assembly := range job.Assemblies {
			if deadlines[assembly].deadline < deadlines[j].deadline {
				deadlines[j] = deadlines[assembly]
			}
		}
	}
	return deadlines
}

// warnOfOverload points out the first deadline by which several jobs need more of a group than it has.
func (d *draft) warnOfOverload(o *outlook, group schedule.Group, due []dueWork) {
	slices.SortStableFunc(due, func(a, b dueWork) int { return cmp.Compare(a.deadline, b.deadline) })
	var work, available, counted timing.Time
	var jobs []string
	for i, item := range due {
		work += item.work
		if i == 0 || due[i-1].job != item.job {
			jobs = append(jobs, o.shop.Jobs[item.job].Name)
		}
		moreByThen := i+1 < len(due) && due[i+1].deadline == item.deadline
		if moreByThen || work <= available || len(jobs) == 1 {
			continue
		}
		for unit := range group.Count {
			available += o.alone.Available(group.First+unit, counted, item.deadline)
		}
		counted = item.deadline
		if work > available {
			d.jobs[item.setBy].deadline.at.Warnf("no schedule can meet all deadlines: by %s, jobs %s need %s of machine %q, which works only %s until then",
				o.date(item.deadline), listNames(jobs), o.length(work), group.Name, o.length(available))
			return
		}
	}
}
