package report

import (
	"cmp"
	"slices"

	"github.com/parley/parley/internal/objective/catalogue"
	"github.com/parley/parley/internal/report/page"
	"github.com/parley/parley/internal/report/plan"
	"github.com/parley/parley/internal/report/scale"
	"github.com/parley/parley/scenarios"
)

// order is a job, with as much of its consumer's terms as the reader knows.
type order struct {
	*plan.Job
	index int
	aims  scenarios.Mix
	terms *scenarios.JobTerms // nil if they are another's secret, or the job is an unlisted part
	standing
	shift
}

// standing is how a completion time stands against a due date.
type standing struct {
	punctuality punctuality
	lateness    float64 // below 0 if early
	// miss is the time by which the job is late or too early, and else 0.
	miss float64
}

// punctuality orders jobs by how much they need their reader's attention.
type punctuality int

const (
	late     punctuality = iota // whether or not that costs its consumer
	tooEarly                    // so early that it costs
	onTime
	undated
)

// ordersOf lists the jobs that concern the reader: the late ones first, the latest on top.
func ordersOf(n Negotiation, p *plan.Plan) []order {
	orders := make([]order, len(p.Jobs))
	for j := range orders {
		orders[j] = order{Job: &p.Jobs[j], index: j}
	}
	for _, party := range n.Parties {
		for i, terms := range party.Jobs {
			orders[terms.Job].aims = party.Aims
			orders[terms.Job].terms = &party.Jobs[i]
		}
	}
	for j := range orders {
		orders[j].standing = orders[j].standingAt(orders[j].Complete)
	}
	orders = slices.DeleteFunc(orders, func(o order) bool { return !n.concerns(o.Consumer) })
	slices.SortStableFunc(orders, func(a, b order) int {
		return cmp.Or(cmp.Compare(a.punctuality, b.punctuality), cmp.Compare(b.miss, a.miss), cmp.Compare(a.Complete, b.Complete))
	})
	return orders
}

func (o order) standingAt(complete float64) standing {
	if o.terms == nil || !o.terms.HasDue {
		return standing{punctuality: undated}
	}
	s := standing{punctuality: onTime, lateness: scale.Difference(complete, o.terms.Due)}
	switch {
	case catalogue.IsLate(o.terms.Due, complete):
		s.punctuality = late
		s.lateness = cmp.Or(s.lateness, complete-o.terms.Due)
		s.miss = s.lateness
	case o.paysForBeing(-s.lateness):
		s.punctuality = tooEarly
		s.miss = scale.Difference(-s.lateness, o.window())
	}
	return s
}

// paysForBeing reports whether being so early costs the job's consumer anything.
func (o order) paysForBeing(early float64) bool {
	// Counted from the due date, the times are free of the rounding error of dates.
	job := catalogue.Job{Weight: o.terms.Weight, EarlyWeight: o.terms.EarlyWeight, Window: o.terms.Window}
	return slices.ContainsFunc(o.aims, func(aim scenarios.Aim) bool {
		entry := catalogue.Named(aim.Objective)
		return entry != nil && entry.MindsEarly && aim.Weight*entry.JobCost(job, min(0, -early)) > 0
	})
}

// window is how early the job may be at no cost, if its consumer minds earliness at all.
func (o order) window() float64 {
	if o.paysForBeing(o.terms.Window) || !o.paysForBeing(2*o.terms.Window) {
		return 0
	}
	return o.terms.Window
}

// verdict says how a job with a due date stands.
func (s standing) verdict(time scale.Time) string {
	switch {
	case s.punctuality == undated:
		return ""
	case s.punctuality == late:
		return time.Length(s.miss) + " late"
	case s.punctuality == tooEarly:
		return time.Length(s.miss) + " too early"
	case s.lateness < 0:
		return time.Length(-s.lateness) + " to spare"
	}
	return "on time"
}

func (s standing) tone() page.Tone {
	return [...]page.Tone{late: page.Bad, tooEarly: page.Warn, onTime: page.Good, undated: page.Quiet}[s.punctuality]
}

// tally counts jobs by their punctuality.
type tally struct {
	jobs     [undated + 1]int
	lateness float64 // of the late ones together
}

func (t *tally) add(s standing) {
	t.jobs[s.punctuality]++
	if s.punctuality == late {
		t.lateness += s.lateness
	}
}

func (t *tally) dated() int { return t.jobs[late] + t.jobs[tooEarly] + t.jobs[onTime] }
