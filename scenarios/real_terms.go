package scenarios

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/parley/parley/internal/timing"
	"github.com/parley/parley/schedule"
)

// slackShare is the most slack that a due date gets, as a share of the time that the
// busiest machine needs for all its work. Below 1, orders compete for that machine.
const slackShare = 0.8

// GenerateReal draws a metalworking shop of version 2, and every party's terms.
// It has shifts, groups of machines, a setter, an outside step, changeovers and
// assemblies, whose parts count among the jobs. Its due dates are tight for its load.
func GenerateReal(jobs, consumers int, seed uint64, options GenerateOptions) (*Scenario, error) {
	if most := schedule.MaxOperations / longestRoute; jobs < 1 || jobs > most {
		return nil, fmt.Errorf("a real shop is drawn with 1 to %d jobs, not %d", most, jobs)
	}
	if err := options.validate(jobs, consumers); err != nil {
		return nil, err
	}
	drawn := drawRealShop(jobs, consumers, seed)
	rng := rand.New(rand.NewPCG(seed, partyStream))
	drawn.Consumers = numbered("c", consumers)
	for turn, order := range rng.Perm(len(drawn.orders)) {
		for _, job := range drawn.orders[order] {
			drawn.Jobs[job].Consumer = turn % consumers
		}
	}
	shop, err := schedule.New(drawn.Problem)
	if err != nil {
		return nil, err
	}

	s := &Scenario{Shop: shop}
	s.JobShop.Objective = cmp.Or(options.ShopObjective, shopObjectives[rng.IntN(len(shopObjectives))])
	terms := realTerms{rng: rng, outlook: newOutlook(shop), mostSlack: slackShare * float64(bottleneckEnd(timing.Of(shop)))}
	for c, objective := range options.takeTurns(rng, consumerObjectives, consumers) {
		s.Consumers = append(s.Consumers, terms.drawConsumer(c, objective))
	}
	s.JobShop.Machines = drawRates(rng, shop, s.JobShop.Aims())
	return s, nil
}

// bottleneckEnd returns when the busiest group would be done, by the clock, if it never
// waited. An operation with alternatives gives each an equal share of its work.
func bottleneckEnd(rules *timing.Rules) (end timing.Time) {
	loads := make([]timing.Time, len(rules.Machines)) // of one unit, by the group's first
	for op := range rules.Operations {
		modes := rules.ModesOf(op)
		for _, mode := range modes {
			for _, group := range append([]timing.Group{mode.Machines}, mode.Needs...) {
				loads[group.First] += mode.Work / timing.Time(len(modes)*int(group.Count))
			}
		}
	}
	for m, load := range loads {
		if machine := rules.Machines[m]; load > 0 && !machine.Unlimited {
			end = max(end, machine.Hours.After(0, load))
		}
	}
	return end
}

// realTerms draws the consumers' terms for a real shop, in minutes.
type realTerms struct {
	rng *rand.Rand
	*outlook
	mostSlack float64
}

func (r realTerms) drawConsumer(c int, objective Objective) Consumer {
	consumer := Consumer{Name: r.shop.Consumers[c], Objective: objective}
	for _, job := range r.shop.JobsOf(c) {
		if r.shop.IsPart(job) {
			continue
		}
		drawn := JobTerms{
			Job:         job,
			Due:         endOfDay(r.units(r.alone.Completion(job)) + uniform(r.rng, 0, r.mostSlack)),
			Weight:      between(r.rng, 1, 5),
			EarlyWeight: 1,             // storing goods costs no more than lacking them
			Window:      minutesPerDay, // any time on the day itself will do
		}
		consumer.Jobs = append(consumer.Jobs, termsReadBy(consumer.Aims(), drawn))
	}
	return consumer
}

// endOfDay returns the first midnight from a time on.
func endOfDay(minutes float64) float64 {
	sinceMidnight := float64(minutesPerHour * realStart.Hour())
	return float64(math.Ceil((minutes+sinceMidnight)/minutesPerDay)*minutesPerDay) - sinceMidnight
}
