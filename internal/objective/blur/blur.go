// Package blur moves a party's terms by secret amounts. A party that answers from the
// moved terms alone gives away no more than those, whatever it is asked and however often.
package blur

import (
	"math"
	"slices"
	"strconv"

	"github.com/parley/parley/internal/objective/catalogue"
	"github.com/parley/parley/scenarios"
	"github.com/parley/parley/schedule"
)

// Results are rounded, so that costs stay sums of whole numbers. It is the result that is
// rounded and never the amount, which would leave the true term's last digits showing.
const (
	datesPerUnit = 100
	weightDigits = 3
)

// Consumer returns the terms by which a consumer negotiates. They have no blur of their own.
func (s Secret) Consumer(shop *schedule.Shop, terms scenarios.Consumer) scenarios.Consumer {
	mindsLate, mindsEarly := sides(terms.Aims())
	moved := terms
	moved.Blur = scenarios.Blur{}
	moved.Jobs = slices.Clone(terms.Jobs)
	var jobs, aims shrinkage
	for i := range moved.Jobs {
		job := &moved.Jobs[i]
		name := shop.Jobs[job.Job].Name
		by := job.Blur
		job.Blur = scenarios.Blur{}
		job.Weight = s.scale(job.Weight, by.Weight, &jobs, "weight", name)
		job.EarlyWeight = s.scale(job.EarlyWeight, by.Weight, &jobs, "early weight", name)
		if job.HasDue {
			job.Due = s.moveDue(job.Due, by.Due, mindsLate, mindsEarly, name)
		}
		if job.HasLatest {
			job.Latest = s.earlier(job.Latest, by.Due, "latest", name)
		}
	}
	moved.Mix = s.mix(terms.Mix, terms.Blur.Weight, &aims)
	moved.MaxCost *= jobs.factorFor(terms.Aims(), readsWeights) * aims.factor()
	return moved
}

// JobShop is [Secret.Consumer] for the shop. The units of a group keep the same rates.
func (s Secret) JobShop(shop *schedule.Shop, terms scenarios.JobShop) scenarios.JobShop {
	moved := terms
	moved.Blur = scenarios.Blur{}
	moved.Machines = slices.Clone(terms.Machines)
	by := terms.Blur.Weight
	var rates, aims shrinkage
	for m := range moved.Machines {
		machine := &moved.Machines[m]
		name := shop.GroupOf(m).Name
		machine.Start = s.scale(machine.Start, by, &rates, "start", name)
		machine.Processing = s.scale(machine.Processing, by, &rates, "processing", name)
		machine.Idle = s.scale(machine.Idle, by, &rates, "idle", name)
	}
	moved.Mix = s.mix(terms.Mix, by, &aims)
	moved.MaxCost *= rates.factorFor(terms.Aims(), readsRates) * aims.factor()
	return moved
}

// Wanted reports whether a consumer's terms ask for any blur.
func Wanted(terms scenarios.Consumer) bool {
	isBlurred := func(job scenarios.JobTerms) bool { return job.Blur != scenarios.Blur{} }
	return terms.Blur != scenarios.Blur{} || slices.ContainsFunc(terms.Jobs, isBlurred)
}

// ShowsDueDates reports whether a consumer ranks by due dates, none of which is blurred.
func ShowsDueDates(terms scenarios.Consumer) bool {
	mindsLate, mindsEarly := sides(terms.Aims())
	isBlurred := func(job scenarios.JobTerms) bool { return job.Blur.Due > 0 }
	return (mindsLate || mindsEarly) && len(terms.Jobs) > 0 && !slices.ContainsFunc(terms.Jobs, isBlurred)
}

// Scenario returns every party's terms as they are negotiated with in a simulation with that seed.
func Scenario(s *scenarios.Scenario, seed uint64) *scenarios.Scenario {
	moved := *s
	moved.JobShop = FromSeed(seed, schedule.ShopParty).JobShop(s.Shop, s.JobShop)
	moved.Consumers = nil
	for _, terms := range s.Consumers {
		moved.Consumers = append(moved.Consumers, FromSeed(seed, terms.Name).Consumer(s.Shop, terms))
	}
	return &moved
}

func sides(aims scenarios.Mix) (mindsLate, mindsEarly bool) {
	for _, aim := range aims {
		if entry := catalogue.Named(aim.Objective); entry != nil {
			mindsLate = mindsLate || entry.MindsLate
			mindsEarly = mindsEarly || entry.MindsEarly
		}
	}
	return mindsLate, mindsEarly
}

// Drift returns how far the blur moves a due date on average, as a share of its width: earlier if below 0.
func Drift(aims scenarios.Mix) float64 {
	switch mindsLate, mindsEarly := sides(aims); {
	case mindsLate == mindsEarly:
		return 0
	case mindsLate:
		return -0.5
	}
	return 0.5
}

// moveDue goes to the safe side, if there is one.
func (s Secret) moveDue(due, by float64, mindsLate, mindsEarly bool, job string) float64 {
	switch {
	case mindsLate && mindsEarly:
		return s.earlier(due+by/2, by, "due, either way", job)
	case mindsEarly:
		return -s.earlier(-due, by, "due, later", job)
	}
	return s.earlier(due, by, "due, earlier", job)
}

func (s Secret) earlier(date, by float64, term, job string) float64 {
	if by == 0 {
		return date
	}
	exact := date - float64(s.draw(by, term, job)*by)
	if down := math.Floor(exact*datesPerUnit) / datesPerUnit; down >= date-by {
		return down
	}
	return min(date, math.Ceil(exact*datesPerUnit)/datesPerUnit)
}

func (s Secret) scale(weight, by float64, least *shrinkage, term, name string) float64 {
	if weight == 0 {
		return 0
	}
	moved := weight
	if by > 1 {
		exact := weight * math.Pow(by, float64(2*s.draw(by, term, name))-1)
		moved, _ = strconv.ParseFloat(strconv.FormatFloat(exact, 'g', weightDigits, 64), 64)
	}
	least.note(moved / weight)
	return moved
}

func (s Secret) mix(aims scenarios.Mix, by float64, least *shrinkage) scenarios.Mix {
	aims = slices.Clone(aims)
	for i := range aims {
		aims[i].Weight = s.scale(aims[i].Weight, by, least, "factor", string(aims[i].Objective))
	}
	return aims
}

// shrinkage is the least factor by which any of some weights was multiplied. No cost has shrunk
// by more, so a moved cost within a max_cost that is scaled by it is truly within the max_cost.
type shrinkage struct{ least float64 }

func (s *shrinkage) note(factor float64) {
	if s.least == 0 || factor < s.least {
		s.least = factor
	}
}

func (s *shrinkage) factor() float64 {
	if s.least == 0 {
		return 1
	}
	return s.least
}

// factorFor is the factor for some aims, of which only those that read the weights have moved with them.
func (s *shrinkage) factorFor(aims scenarios.Mix, reads func(*catalogue.Objective) bool) float64 {
	var all shrinkage
	for _, aim := range aims {
		if entry := catalogue.Named(aim.Objective); entry != nil && reads(entry) {
			all.note(s.factor())
		} else {
			all.note(1)
		}
	}
	return all.factor()
}

func readsWeights(o *catalogue.Objective) bool { return o.Weighted }
func readsRates(o *catalogue.Objective) bool   { return o.NeedsRates }
