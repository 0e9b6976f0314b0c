package trade

import (
	"math/rand/v2"
	"slices"

	"github.com/parley/parley/internal/search/mechanism"
	"github.com/parley/parley/internal/timing"
	"github.com/parley/parley/schedule"
)

// At the usual rate of mishaps, the twelve units have about three breakdowns a week, and overruns add about 12% to the work.
const (
	meanUptime                    = 160 * hour // in a unit's working hours, as are the repairs
	shortestRepair, longestRepair = 2 * hour, 10 * hour
	overrunChance                 = 0.2
	leastOverrun, mostOverrun     = 20, 100 // percent of an operation's work
)

// runOutWeeks bounds the planning after the last order. The floor then works its last plan to the end.
const runOutWeeks = 8

// world is all that will happen to a shop, whoever plans it.
type world struct {
	// shop has every job that will be ordered, oldest first, and no downtime.
	// So a morning's shop numbers its jobs and operations as this one does.
	shop       *schedule.Shop
	orders     []order
	breakdowns [][]timing.Interval // by unit, in order
	overruns   []timing.Time       // by operation, in percent of its work
	// lastDay is the first working day that is no longer planned.
	lastDay int
}

// drawWorld reads neither the policy nor the effort.
func drawWorld(s Setting) (*world, error) {
	shop, orders, err := drawOrders(s)
	if err != nil {
		return nil, err
	}
	w := &world{shop: shop, orders: orders, lastDay: s.TradingDays() + runOutWeeks*WorkingDays}
	for unit, machine := range timing.Of(shop).Machines {
		rng := mechanism.Rand(s.Seed, forBreakdowns, unit)
		w.breakdowns = append(w.breakdowns, drawBreakdowns(rng, machine, s.Mishaps, morningOf(w.lastDay)))
	}
	rng := mechanism.Rand(s.Seed, forOverruns)
	for range shop.NumOperations() {
		percent := between(rng, leastOverrun, mostOverrun)
		if rng.Float64() >= s.Mishaps*overrunChance {
			percent = 0
		}
		w.overruns = append(w.overruns, percent)
	}
	return w, nil
}

// drawBreakdowns spares an outside supplier, which is no one machine.
func drawBreakdowns(rng *rand.Rand, machine timing.Machine, mishaps float64, until timing.Time) (breakdowns []timing.Interval) {
	var up timing.Time
	for mishaps > 0 && !machine.Unlimited {
		uptime := min(float64(until), rng.ExpFloat64()*float64(meanUptime)/mishaps)
		down := machine.Hours.After(up, 1+timing.Time(uptime))
		if down >= until {
			break
		}
		up = machine.Hours.After(down, between(rng, shortestRepair, longestRepair))
		breakdowns = append(breakdowns, timing.Interval{From: down, To: up})
	}
	return breakdowns
}

func between(rng *rand.Rand, low, high timing.Time) timing.Time {
	return low + timing.Time(rng.Int64N(int64(high-low)+1))
}

// breakdownsBy returns those of a unit that have begun by a moment.
func (w *world) breakdownsBy(unit int, moment timing.Time) []timing.Interval {
	all := w.breakdowns[unit]
	if next := slices.IndexFunc(all, func(down timing.Interval) bool { return down.From > moment }); next >= 0 {
		return all[:next]
	}
	return all
}

// rulesBy returns the shop's rules, with the breakdowns that have begun by a moment. The caller may change its machines.
func (w *world) rulesBy(moment timing.Time) *timing.Rules {
	rules := *timing.Of(w.shop)
	rules.Machines = slices.Clone(rules.Machines)
	for unit := range rules.Machines {
		rules.Machines[unit].Downtime = w.breakdownsBy(unit, moment)
	}
	return &rules
}

// trueWork returns what an operation really takes in a mode.
func (w *world) trueWork(op int, mode *timing.Mode) timing.Time {
	return mode.Work + mode.Work*w.overruns[op]/100
}
