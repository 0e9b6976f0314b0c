package trade

import (
	"fmt"
	"slices"

	"github.com/parley/parley/internal/search/mechanism"
	"github.com/parley/parley/internal/timing"
	"github.com/parley/parley/scenarios"
	"github.com/parley/parley/schedule"
)

// Customers has one organisation for each objective that minds lateness. Each goes by its objective's name.
var Customers = []scenarios.Objective{scenarios.WeightedTardiness, scenarios.LateJobs, scenarios.MaximumTardiness, scenarios.JustInTime}

const (
	// jobsPerDraw is the most for which [scenarios.GenerateReal] draws just one set of machines.
	jobsPerDraw = 60
	// An order is due so many working days after the one on which an empty shop would complete it.
	leastSlack, mostSlack = 1, 5
)

// order is a job, or an assembly and its parts, which come just before it.
type order struct {
	terms    scenarios.JobTerms // of its last job
	firstJob int
	customer int
	placed   int // the working day
}

// orderBook collects orders from drawn real shops, which all have the same machines.
type orderBook struct {
	problem schedule.Problem
	orders  []order
	// asked has the share of each group's hours that the orders take, by its first unit.
	asked []float64
	until timing.Time // the end of the trading weeks
}

// drawOrders draws until the busiest group has its load, and spreads the orders over the trading days.
func drawOrders(s Setting) (*schedule.Shop, []order, error) {
	days := s.TradingDays()
	book := orderBook{until: morningOf(days)}
	for draw := 0; !book.isFull(s.Load); draw++ {
		// This objective reads every term, so all of them are drawn.
		options := scenarios.GenerateOptions{Objective: scenarios.JustInTime}
		drawn, err := scenarios.GenerateReal(jobsPerDraw, len(Customers), mechanism.Seed(s.Seed, forOrders, draw), options)
		if err != nil {
			return nil, nil, err
		}
		if draw == 0 {
			book.open(drawn.Shop.Problem)
		}
		if err := book.takeFrom(drawn, s.Load); err != nil {
			return nil, nil, err
		}
	}
	book.spread(s.Seed, days)
	shop, err := schedule.New(book.problem)
	if err != nil {
		return nil, nil, err
	}
	book.setDueDates(s.Seed, timing.Of(shop).Alone())
	return shop, book.orders, nil
}

// open takes a drawn shop's machines without its holiday and its services, so that all weeks are alike.
func (b *orderBook) open(drawn schedule.Problem) {
	b.problem = drawn
	b.problem.Jobs = nil
	b.problem.Downtime = nil
	b.problem.Consumers = nil
	for _, customer := range Customers {
		b.problem.Consumers = append(b.problem.Consumers, string(customer))
	}
	b.problem.Calendars = slices.Clone(drawn.Calendars)
	for i := range b.problem.Calendars {
		b.problem.Calendars[i].Closed = nil
	}
	b.asked = make([]float64, len(drawn.Machines))
}

// isFull also waits for every customer to have ordered, as a shop demands.
func (b *orderBook) isFull(load float64) bool {
	for customer := range Customers {
		if !slices.ContainsFunc(b.orders, func(o order) bool { return o.customer == customer }) {
			return false
		}
	}
	return slices.Max(b.asked) >= load
}

func (b *orderBook) takeFrom(drawn *scenarios.Scenario, load float64) error {
	onOwnMachines := b.problem
	onOwnMachines.Jobs = drawn.Shop.Jobs
	shop, err := schedule.New(onOwnMachines)
	if err != nil {
		return err
	}
	offset := len(b.problem.Jobs)
	firstJob := offset
	for j, job := range shop.Jobs {
		job.Name = fmt.Sprint("job-", offset+j+1)
		job.After = slices.Clone(job.After)
		for i := range job.After {
			job.After[i] += offset
		}
		b.problem.Jobs = append(b.problem.Jobs, job)
		b.addWork(timing.Of(shop), j)
		if shop.IsPart(j) {
			continue
		}
		listed := drawn.Consumers[job.Consumer].Jobs
		terms := listed[slices.IndexFunc(listed, func(t scenarios.JobTerms) bool { return t.Job == j })]
		terms.Job += offset
		b.orders = append(b.orders, order{terms: terms, firstJob: firstJob, customer: job.Consumer})
		firstJob = len(b.problem.Jobs)
		if b.isFull(load) {
			break
		}
	}
	return nil
}

// addWork gives each alternative an equal share of an operation. Work that runs unattended asks for no working hours.
func (b *orderBook) addWork(rules *timing.Rules, job int) {
	for op := rules.Jobs[job].First; op <= rules.Jobs[job].Last; op++ {
		modes := rules.ModesOf(int(op))
		for _, mode := range modes {
			for _, group := range append([]timing.Group{mode.Machines}, mode.Needs...) {
				if rules.Machines[group.First].Unlimited || mode.Runs == timing.Unattended {
					continue
				}
				hours := timing.Time(group.Count) * rules.Available(int(group.First), 0, b.until)
				b.asked[group.First] += float64(mode.Work) / float64(len(modes)) / float64(hours)
			}
		}
	}
}

// spread gives each order a day at random, so some days bring many and some none. Trade opens with the first.
func (b *orderBook) spread(seed uint64, days int) {
	rng := mechanism.Rand(seed, forArrivals)
	placed := make([]int, len(b.orders))
	for i := 1; i < len(placed); i++ {
		placed[i] = rng.IntN(days)
	}
	slices.Sort(placed)
	for i := range b.orders {
		o := &b.orders[i]
		o.placed = placed[i]
		for j := o.firstJob; j <= o.terms.Job; j++ {
			b.problem.Jobs[j].Release += schedule.Time(morningOf(o.placed))
		}
	}
}

func (b *orderBook) setDueDates(seed uint64, alone *timing.Timeline) {
	rng := mechanism.Rand(seed, forDueDates)
	for i := range b.orders {
		terms := &b.orders[i].terms
		dueDay := workingDayOf(alone.Completion(terms.Job)) + int(between(rng, leastSlack, mostSlack))
		terms.Due = float64(endOf(dueDay))
	}
}
