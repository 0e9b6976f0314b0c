package customer

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/parley/parley/internal/objective"
	"github.com/parley/parley/internal/search/mechanism"
	"github.com/parley/parley/internal/search/neighbour"
	"github.com/parley/parley/scenarios"
	"github.com/parley/parley/schedule"
)

// Customer is a consumer with its true objective.
type Customer struct {
	Shop   *schedule.Shop
	Index  int // among the shop's consumers
	Cost   objective.Func
	Limits objective.Limits
	// Leave is called when a dropping customer has had enough, and on each cost after that.
	Leave func()
}

// New returns the customer that has these terms.
func New(shop *schedule.Shop, terms scenarios.Consumer, leave func()) Customer {
	return Customer{
		Shop:   shop,
		Index:  slices.Index(shop.Consumers, terms.Name),
		Cost:   objective.Consumer(shop, terms),
		Limits: objective.ConsumerLimits(shop, terms),
		Leave:  leave,
	}
}

// Declare returns the cost function by which a customer answers. It is a fixed
// function of the outcome, so a request that is sent again gets the same answer.
// Only a colluding customer needs a partner.
func (b Behaviour) Declare(c, partner Customer, seed uint64) objective.Func {
	switch b.Kind {
	case Random:
		return func(out *schedule.Outcome) float64 { return hash(out, seed) }
	case Noisy:
		_, span := c.gauge()
		return func(out *schedule.Outcome) float64 {
			return c.Cost(out) + b.Strength*span*distuv.UnitNormal.Quantile(hash(out, seed))
		}
	case Exaggerating:
		best, span := c.gauge()
		return func(out *schedule.Outcome) float64 { return best + span*bend((c.Cost(out)-best)/span, b.Strength) }
	case Vetoing:
		best, span := c.gauge()
		return func(out *schedule.Outcome) float64 { return min(c.Cost(out), best+(1-b.Strength)*span) }
	case Dropping:
		judged := 0.0
		return func(out *schedule.Outcome) float64 {
			judged++
			if judged > b.Strength {
				c.Leave()
			}
			return c.Cost(out)
		}
	case Colluding:
		_, span := c.gauge()
		_, partnerSpan := partner.gauge()
		return func(out *schedule.Outcome) float64 {
			return (1-b.Strength)*c.Cost(out) + b.Strength*span/partnerSpan*partner.Cost(out)
		}
	}
	return c.Cost
}

// DeclareLimits returns the limits by which a customer answers. They bound its true cost.
func (b Behaviour) DeclareLimits(c Customer) objective.Limits {
	if b.Kind != Demanding {
		return c.Limits
	}
	best, span := c.gauge()
	return c.Limits.AtMost(best+b.Strength*span, "its made-up limit")
}

// bend keeps the order of losses, but makes the first part of one look large and
// the rest small: the slope falls as exp(−strength × loss), though never quite to 0.
func bend(loss, strength float64) float64 {
	const straight = 1e-3
	if loss <= 0 || strength == 0 {
		return loss
	}
	return straight*loss - (1-straight)*math.Expm1(-strength*loss)/strength
}

// gauge returns what a customer can work out alone: about its best cost, and how
// far its worst lies above that, from schedules with its jobs first and last.
func (c Customer) gauge() (best, span float64) {
	const samples = 16
	rng := mechanism.Rand(0, c.Index)
	costs := make([]float64, samples)
	for i := range costs {
		jobs := neighbour.Favouring(c.Shop, c.Index, rng)
		if i%2 == 1 {
			slices.Reverse(jobs)
		}
		// One that cannot be made to meet the deadlines still tells roughly where the range ends.
		extreme, _ := neighbour.Repair(c.Shop, neighbour.Dispatch(c.Shop, jobs, rng), rng)
		costs[i] = c.Cost(c.Shop.Outcome(c.Shop.Decode(extreme)))
	}
	best = slices.Min(costs)
	span = slices.Max(costs) - slices.Min(costs)
	if span == 0 {
		span = 1
	}
	return best, span
}

// hash maps an outcome to a number that looks uniform between 0 and 1, and is neither.
func hash(out *schedule.Outcome, seed uint64) float64 {
	for _, end := range out.JobEnd {
		seed = mechanism.Seed(seed, int(end))
	}
	return (float64(seed>>12) + 0.5) / (1 << 52)
}
