package objective

import (
	"fmt"
	"math"

	"github.com/parley/parley/internal/input"
	"github.com/parley/parley/scenarios"
	"github.com/parley/parley/schedule"
)

// Limits says what a party will not sign. The zero Limits allows everything.
type Limits struct {
	latest   []latest
	ceilings []ceiling
}

// latest is the last moment at which a job may be complete.
type latest struct {
	job int
	by  schedule.Time
}

// ceiling is a cost that may not be passed, and where that comes from.
type ceiling struct {
	cost   float64
	source string
}

// ConsumerLimits returns the limits in a consumer's private file.
func ConsumerLimits(shop *schedule.Shop, terms scenarios.Consumer) (l Limits) {
	// A time that falls on a tick must not lose that tick to rounding.
	const allowance = 1e-6
	for _, job := range terms.Jobs {
		if job.HasLatest {
			ticks := math.Floor(job.Latest*float64(shop.Clock.PerUnit) + allowance)
			l.latest = append(l.latest, latest{job: job.Job, by: schedule.Time(ticks)})
		}
	}
	if terms.HasMaxCost {
		l = l.AtMost(terms.MaxCost, "its max_cost")
	}
	return l
}

// JobShopLimits returns the limits in the shop's private file.
func JobShopLimits(terms scenarios.JobShop) (l Limits) {
	if terms.HasMaxCost {
		l = l.AtMost(terms.MaxCost, "its max_cost")
	}
	return l
}

// None reports whether the limits allow everything.
func (l Limits) None() bool { return l.latest == nil && l.ceilings == nil }

// AtMost adds a limit on the cost. Its source completes "more than", as in "its max_cost".
func (l Limits) AtMost(cost float64, source string) Limits {
	l.ceilings = append([]ceiling{{cost: cost, source: source}}, l.ceilings...)
	return l
}

// Excess returns [Appraisal.Excess] of an outcome with that cost.
func (l Limits) Excess(shop *schedule.Shop, out *schedule.Outcome, cost float64) float64 {
	return l.lateness(shop, out) + l.overspend(cost)
}

func (l Limits) lateness(shop *schedule.Shop, out *schedule.Outcome) float64 {
	var ticks schedule.Time
	for _, limit := range l.latest {
		ticks += max(0, out.JobEnd[limit.job]-limit.by)
	}
	return float64(ticks) / float64(shop.Clock.PerUnit)
}

func (l Limits) overspend(cost float64) (most float64) {
	for _, limit := range l.ceilings {
		most = max(most, cost-limit.cost)
	}
	return most
}

// Breaches says, for the party's own eyes, which limits an outcome is past.
func (l Limits) Breaches(shop *schedule.Shop, out *schedule.Outcome, a Appraisal) (breaches []string) {
	moment := func(t schedule.Time) string { return input.FormatTime(shop.Clock, shop.Clock.Units(t)) }
	for _, limit := range l.latest {
		if end := out.JobEnd[limit.job]; end > limit.by {
			name := shop.Jobs[limit.job].Name
			breaches = append(breaches, fmt.Sprintf("job %q would be complete at %s, and its latest is %s", name, moment(end), moment(limit.by)))
		}
	}
	for _, limit := range l.ceilings {
		if !a.Unpriced && a.Cost > limit.cost {
			breaches = append(breaches, fmt.Sprintf("it would cost %.10g, more than %s of %.10g", a.Cost, limit.source, limit.cost))
		}
	}
	return breaches
}

// Over returns a judge that also holds outcomes to the limits.
func (l Limits) Over(shop *schedule.Shop, judge Judge) Judge {
	if l.None() {
		return judge
	}
	return &limited{Judge: judge, shop: shop, limits: l}
}

type limited struct {
	Judge
	shop     *schedule.Shop
	limits   Limits
	lateness []float64 // of the batch
}

func (j *limited) Note(out *schedule.Outcome) {
	j.lateness = append(j.lateness, j.limits.lateness(j.shop, out))
	j.Judge.Note(out)
}

func (j *limited) Appraise() ([]Appraisal, error) {
	lateness := j.lateness
	j.lateness = j.lateness[:0]
	appraisals, err := j.Judge.Appraise()
	for i, a := range appraisals {
		appraisals[i].Excess += lateness[i]
		if !a.Unpriced {
			appraisals[i].Excess += j.limits.overspend(a.Cost)
		}
	}
	return appraisals, err
}

// Judges returns every party's judge, with its limits, the shop's last.
func Judges(s *scenarios.Scenario) (judges []Judge) {
	for _, terms := range s.Consumers {
		judges = append(judges, ConsumerLimits(s.Shop, terms).Over(s.Shop, ByCost(Consumer(s.Shop, terms))))
	}
	return append(judges, JobShopLimits(s.JobShop).Over(s.Shop, ByCost(JobShop(s.Shop, s.JobShop))))
}
