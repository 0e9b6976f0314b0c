// Package catalogue is the one table of the objectives that a private file can
// name. Readers, cost functions, reports, the generator and the audit consult it,
// so a new objective is one more entry.
package catalogue

import (
	"slices"

	"github.com/parley/parley/internal/timing"
	"github.com/parley/parley/schedule"
)

// Objective is something that a party may want as low as possible.
type Objective struct {
	Name    string
	Meaning string // in a planner's words
	// InPaper marks the objectives of the GDOA paper's equations 1 and 2.
	InPaper bool

	// JobCost is what one job costs a consumer if it is complete at end.
	// It is nil if no consumer can have the objective.
	JobCost func(job Job, end float64) float64
	// WorstJob takes the greatest of the jobs' costs, not their sum.
	WorstJob bool
	// CountsJobs says that JobCost is a weight alone, not a weight times a time.
	CountsJobs bool
	// These say which of a job's terms JobCost reads, and which side of the due date costs.
	Weighted, Windowed    bool
	MindsLate, MindsEarly bool

	// ShopCost is nil if the shop cannot have the objective.
	ShopCost func(shop Shop, out *schedule.Outcome) float64
	// NeedsRates says that ShopCost reads the machines' energy rates.
	NeedsRates bool
	// Reads is how much of an outcome ShopCost reads. JobCost reads only completions.
	Reads timing.Detail
}

// NeedsDueDates reports whether every job that counts must have a due date.
func (o *Objective) NeedsDueDates() bool { return o.MindsLate || o.MindsEarly }

// Job holds one job's terms. Its times may be in any unit, as long as the end is in the same.
type Job struct{ Weight, EarlyWeight, Due, Window float64 }

// Shop holds the shop's terms, for times in ticks.
type Shop struct {
	*timing.Rules
	Rates []Rates // by machine
}

// Rates is what a machine uses to start, and in each tick at work and idle.
type Rates struct{ Start, Processing, Idle float64 }

// The conversions to float64 below forbid fused multiply-add, which rounds
// differently on some processors. The order is that in which generated parties take turns.
var table = []*Objective{
	{
		Name: "energy", Meaning: "the energy that the machines use", InPaper: true,
		ShopCost: energy, NeedsRates: true, Reads: timing.Loads,
	},
	{
		Name: "makespan", Meaning: "the time until the last job is complete", InPaper: true,
		JobCost:  func(_ Job, end float64) float64 { return end },
		WorstJob: true,
		ShopCost: func(_ Shop, out *schedule.Outcome) float64 { return float64(slices.Max(out.JobEnd)) },
	},
	{
		Name: "weighted-completion", Meaning: "the time until each job is complete", InPaper: true,
		JobCost:  func(job Job, end float64) float64 { return float64(job.Weight * end) },
		Weighted: true,
	},
	{
		Name: "weighted-tardiness", Meaning: "the time by which jobs are late", InPaper: true,
		JobCost:  tardiness,
		Weighted: true, MindsLate: true,
	},
	{
		Name: "weighted-earliness", Meaning: "the time by which jobs are early", InPaper: true,
		JobCost:  func(job Job, end float64) float64 { return float64(job.Weight * max(0, job.Due-end)) },
		Weighted: true, MindsEarly: true,
	},
	{
		Name: "just-in-time", Meaning: "the time by which jobs are early or late",
		JobCost: func(job Job, end float64) float64 {
			return tardiness(job, end) + float64(job.EarlyWeight*max(0, job.Due-job.Window-end))
		},
		Weighted: true, Windowed: true, MindsLate: true, MindsEarly: true,
	},
	{
		Name: "late-jobs", Meaning: "the number of late jobs",
		JobCost: func(job Job, end float64) float64 {
			if IsLate(job.Due, end) {
				return job.Weight
			}
			return 0
		},
		CountsJobs: true, Weighted: true, MindsLate: true,
	},
	{
		Name: "maximum-tardiness", Meaning: "the time by which the latest job is late",
		JobCost:  tardiness,
		WorstJob: true, Weighted: true, MindsLate: true,
	},
	{
		Name: "changeovers", Meaning: "the time spent on changeovers",
		ShopCost: func(_ Shop, out *schedule.Outcome) float64 { return float64(out.Changeovers) },
		Reads:    timing.Starts,
	},
	{
		Name: "flow-time", Meaning: "the time that jobs spend in the shop",
		ShopCost: flowTime, Reads: timing.Starts,
	},
}

// IsLate reports whether end is past due by more than the rounding of a date into a number.
func IsLate(due, end float64) bool {
	const rounding = 1e-15
	return end-due > float64(rounding*end)
}

func tardiness(job Job, end float64) float64 { return float64(job.Weight * max(0, end-job.Due)) }

func energy(shop Shop, out *schedule.Outcome) (sum float64) {
	for machine, busy := range out.MachineBusy {
		if rates := &shop.Rates[machine]; busy > 0 {
			sum += rates.Start + float64(rates.Processing*float64(busy)) + float64(rates.Idle*float64(Idle(shop.Rules, out, machine)))
		}
	}
	return sum
}

// Idle returns how long a machine stands idle in its working hours before its last work ends.
func Idle(rules *timing.Rules, out *schedule.Outcome, machine int) schedule.Time {
	return timing.Idle(rules, (*timing.Outcome[schedule.Time])(out), machine)
}

func flowTime(_ Shop, out *schedule.Outcome) (sum float64) {
	for job, end := range out.JobEnd {
		sum += float64(end - out.JobStart[job])
	}
	return sum
}

// Named returns the objective of that name, or nil.
func Named[Name ~string](name Name) *Objective {
	for _, o := range table {
		if o.Name == string(name) {
			return o
		}
	}
	return nil
}

// OfConsumers returns the objectives that a consumer may have.
func OfConsumers() []*Objective { return where(func(o *Objective) bool { return o.JobCost != nil }) }

// OfShop returns the objectives that the shop may have.
func OfShop() []*Objective { return where(func(o *Objective) bool { return o.ShopCost != nil }) }

// InPaper keeps those of the objectives that the GDOA paper has.
func InPaper(objectives []*Objective) []*Objective {
	return slices.DeleteFunc(slices.Clone(objectives), func(o *Objective) bool { return !o.InPaper })
}

// Names returns the objectives' names.
func Names[Name ~string](objectives []*Objective) []Name {
	names := make([]Name, len(objectives))
	for i, o := range objectives {
		names[i] = Name(o.Name)
	}
	return names
}

func where(keep func(*Objective) bool) []*Objective {
	return slices.DeleteFunc(slices.Clone(table), func(o *Objective) bool { return !keep(o) })
}
