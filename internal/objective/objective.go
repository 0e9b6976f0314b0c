// Package objective turns a party's private terms into its cost function, by
// the formulas of package catalogue.
//
// Sums are taken over whole numbers where the terms are decimals, so that
// equal costs are equal to the last bit, and get equal ranks, on any machine.
package objective

import (
	"math"
	"slices"

	"github.com/parley/parley/internal/objective/catalogue"
	"github.com/parley/parley/internal/timing"
	"github.com/parley/parley/scenarios"
	"github.com/parley/parley/schedule"
)

// Func gives a party's cost of an outcome. It must not keep the outcome.
type Func func(*schedule.Outcome) float64

// All returns every party's cost function, the shop's last.
func All(s *scenarios.Scenario) []Func {
	var all []Func
	for _, terms := range s.Consumers {
		all = append(all, Consumer(s.Shop, terms))
	}
	return append(all, JobShop(s.Shop, s.JobShop))
}

// Reads returns how much of an outcome the job shop's cost function reads.
// That of a consumer's file reads only [timing.Completions].
func Reads(terms scenarios.JobShop) (detail timing.Detail) {
	for _, aim := range terms.Aims() {
		detail |= catalogue.Named(aim.Objective).Reads
	}
	return detail
}

// Consumer returns a consumer's cost function.
func Consumer(shop *schedule.Shop, terms scenarios.Consumer) Func {
	return mix(terms.Aims(), func(o *catalogue.Objective) wholeCost { return consumerCost(shop, o, terms.Jobs) })
}

// JobShop returns the job shop's cost function.
func JobShop(shop *schedule.Shop, terms scenarios.JobShop) Func {
	return mix(terms.Aims(), func(o *catalogue.Objective) wholeCost { return shopCost(shop, o, terms.Machines) })
}

// wholeCost is a cost as a fraction: a whole number, where the terms allow, over a constant.
type wholeCost struct {
	numerator Func
	divisor   float64
}

// mix puts the aims' costs over one divisor, so that it too adds whole numbers.
func mix(aims scenarios.Mix, costOf func(*catalogue.Objective) wholeCost) Func {
	costs := make([]wholeCost, len(aims))
	factors := make([]float64, len(aims))
	divisor := 1.0
	for i, aim := range aims {
		costs[i] = costOf(catalogue.Named(aim.Objective))
		divisor = max(divisor, costs[i].divisor)
	}
	for i, aim := range aims {
		factors[i] = aim.Weight * (divisor / costs[i].divisor)
	}
	divisor *= makeWhole(factors)
	return func(out *schedule.Outcome) float64 {
		sum := 0.0
		for i, cost := range costs {
			sum += float64(factors[i] * cost.numerator(out))
		}
		return sum / divisor
	}
}

func consumerCost(shop *schedule.Shop, o *catalogue.Objective, terms []scenarios.JobTerms) wholeCost {
	perUnit := float64(shop.Clock.PerUnit)
	// Each job has two weights and two times. Those that the objective does not read stay 0.
	weights := make([]float64, 2*len(terms))
	times := make([]float64, 2*len(terms))
	for i, job := range terms {
		if o.Weighted {
			weights[2*i] = job.Weight
		}
		if o.NeedsDueDates() {
			times[2*i] = job.Due * perUnit
		}
		if o.Windowed {
			weights[2*i+1] = job.EarlyWeight
			times[2*i+1] = job.Window * perUnit
		}
	}
	perTick := makeWhole(times)
	divisor := makeWhole(weights)
	if !o.CountsJobs {
		divisor = divisor * perTick * perUnit
	}
	indexes := make([]int, len(terms))
	jobs := make([]catalogue.Job, len(terms))
	for i := range terms {
		indexes[i] = terms[i].Job
		jobs[i] = catalogue.Job{Weight: weights[2*i], EarlyWeight: weights[2*i+1], Due: times[2*i], Window: times[2*i+1]}
	}
	return wholeCost{divisor: divisor, numerator: func(out *schedule.Outcome) (total float64) {
		for i, job := range jobs {
			cost := o.JobCost(job, float64(float64(out.JobEnd[indexes[i]])*perTick))
			if o.WorstJob {
				total = max(total, cost)
			} else {
				total += cost
			}
		}
		return total
	}}
}

func shopCost(shop *schedule.Shop, o *catalogue.Objective, machines []scenarios.EnergyRates) wholeCost {
	terms := catalogue.Shop{Rules: timing.Of(shop)}
	divisor := float64(shop.Clock.PerUnit)
	if o.NeedsRates {
		var rates []float64
		for _, m := range machines {
			rates = append(rates, m.Start*divisor, m.Processing, m.Idle)
		}
		divisor *= makeWhole(rates)
		for machine := range slices.Chunk(rates, 3) {
			terms.Rates = append(terms.Rates, catalogue.Rates{Start: machine[0], Processing: machine[1], Idle: machine[2]})
		}
	}
	return wholeCost{divisor: divisor, numerator: func(out *schedule.Outcome) float64 {
		return o.ShopCost(terms, out)
	}}
}

// Idle returns how long a machine stands idle in its working hours before its last work ends.
func Idle(shop *schedule.Shop, out *schedule.Outcome, machine int) schedule.Time {
	return catalogue.Idle(timing.Of(shop), out, machine)
}

// makeWhole multiplies the values by the least power of ten, up to a million,
// that makes all of them whole, and returns it. If none does, it returns 1.
func makeWhole(values []float64) float64 {
	for factor := 1.0; factor <= 1e6; factor *= 10 {
		fractional := func(v float64) bool {
			v *= factor
			return !(math.Abs(v-math.Round(v)) <= 1e-14*math.Abs(v))
		}
		if !slices.ContainsFunc(values, fractional) {
			for i, v := range values {
				values[i] = math.Round(v * factor)
			}
			return factor
		}
	}
	return 1
}
