package weeks

import (
	"math"
	"slices"

	"github.com/parley/parley/internal/objective/catalogue"
	"github.com/parley/parley/internal/trials/trade"
	"github.com/parley/parley/scenarios"
)

// measure is one figure of a run. It is NaN if the run has nothing to take it from.
type measure struct {
	column, title  string
	decimals       int
	higherIsBetter bool
	of             func(*trade.Result) float64
}

// everyone stands for all the customers together.
const everyone scenarios.Objective = "all"

const percent = 100

// overall has the measures of a run as a whole.
func overall() []measure {
	return append([]measure{onTime(everyone), daysLate(everyone)}, ofShop...)
}

// ofCustomer has the measures of one customer.
func ofCustomer(customer scenarios.Objective) []measure {
	return []measure{onTime(customer), daysLate(customer), cost(customer)}
}

// costs has each customer's own cost, under its name.
func costs() (measures []measure) {
	for _, customer := range trade.Customers {
		m := cost(customer)
		m.title = string(customer)
		measures = append(measures, m)
	}
	return measures
}

var ofShop = []measure{
	{column: "days_to_clear", title: "Days to clear", decimals: 1, of: func(r *trade.Result) float64 {
		return (r.Makespan - r.EndOfTrade()) / trade.MinutesPerDay
	}},
	{column: "days_in_shop", title: "Days in shop", decimals: 2, of: func(r *trade.Result) float64 {
		return r.FlowTime / trade.MinutesPerDay
	}},
	{column: "moved_percent", title: "Moved %", of: func(r *trade.Result) float64 { return moved(measuredMornings(r)) }},
	{column: "redated_percent", title: "Redated %", of: func(r *trade.Result) float64 { return redated(measuredMornings(r)) }},
}

func onTime(customer scenarios.Objective) measure {
	return measure{column: "on_time_percent", title: "On time %", higherIsBetter: true, of: func(r *trade.Result) float64 {
		return completeWithin(r, customer, 0)
	}}
}

// daysLate is a mean in which an order that is on time counts as 0.
func daysLate(customer scenarios.Objective) measure {
	return measure{column: "days_late", title: "Days late", decimals: 2, of: func(r *trade.Result) float64 {
		return meanOfOrders(r, customer, func(late float64) float64 { return max(0, late) })
	}}
}

// cost is in days times weights, or in weights alone for a customer that counts its late orders.
func cost(customer scenarios.Objective) measure {
	return measure{column: "cost", title: "Own cost", decimals: 1, of: func(r *trade.Result) float64 {
		if catalogue.Named(customer).CountsJobs {
			return r.Costs[customer]
		}
		return r.Costs[customer] / trade.MinutesPerDay
	}}
}

// completeWithin returns the percentage of a customer's orders that were at most so many days late.
func completeWithin(r *trade.Result, customer scenarios.Objective, days float64) float64 {
	return meanOfOrders(r, customer, func(late float64) float64 {
		if late <= days {
			return percent
		}
		return 0
	})
}

func meanOfOrders(r *trade.Result, customer scenarios.Objective, value func(daysLate float64) float64) float64 {
	orders := ordersOf(r, customer)
	sum := 0.0
	for _, order := range orders {
		sum += value((order.Complete - order.Due) / trade.MinutesPerDay)
	}
	return mean(sum, len(orders))
}

func ordersOf(r *trade.Result, customer scenarios.Objective) []trade.Order {
	return slices.DeleteFunc(slices.Clone(r.Orders), func(o trade.Order) bool { return customer != everyone && o.Customer != customer })
}

// measuredMornings leaves out the warm-up, and the days after the last order, which bring little news.
func measuredMornings(r *trade.Result) []trade.Morning {
	return morningsBetween(r, trade.WarmUpWeeks*trade.WorkingDays, r.TradingDays())
}

func morningsBetween(r *trade.Result, first, end int) []trade.Morning {
	return r.Mornings[min(first, len(r.Mornings)):min(end, len(r.Mornings))]
}

func moved(mornings []trade.Morning) float64 {
	var sum float64
	var operations int
	for _, m := range mornings {
		sum += math.Round(m.Disturbance * float64(m.Operations))
		operations += m.Operations
	}
	return percent * mean(sum, operations)
}

func redated(mornings []trade.Morning) float64 {
	var sum, orders int
	for _, m := range mornings {
		sum += m.Redated
		orders += m.Orders
	}
	return percent * mean(float64(sum), orders)
}

func mean(sum float64, count int) float64 {
	if count == 0 {
		return math.NaN()
	}
	return sum / float64(count)
}
