package plan_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/parley/parley/internal/report/plan"
	"github.com/parley/parley/internal/testing/shoptest"
)

// forDrawnPlans draws shops whose times are whole hours, so that sums are exact.
func forDrawnPlans(t *testing.T, check func(*plan.Plan)) {
	rng := rand.New(rand.NewPCG(1, 2))
	for drawn := range 500 {
		shop := shoptest.Version2(rng, shoptest.Size{Jobs: 6, Operations: 3})
		check(plan.New(shop, shop.Decode(shoptest.Chromosome(shop, rng)), nil))
		if t.Failed() {
			t.Fatalf("in shop %d: %+v", drawn, shop.Problem)
		}
	}
}

func common(within plan.Interval, others []plan.Interval) (total float64) {
	for _, i := range others {
		total += max(0, min(i.End, within.End)-max(i.Start, within.Start))
	}
	return total
}

func TestAnOperationIsItsWorkAndItsPauses(t *testing.T) {
	forDrawnPlans(t, func(p *plan.Plan) {
		for _, op := range p.Operations {
			if paused := common(op.Interval, slices.Collect(op.Pausing.Closed(op.Interval))); op.Work+paused != op.End-op.Start {
				t.Errorf("%+v pauses for %v", op, paused)
			}
		}
	})
}

func TestLoadsAddUpToTheOutcome(t *testing.T) {
	forDrawnPlans(t, func(p *plan.Plan) {
		var changeovers float64
		for _, machine := range p.Machines {
			var work float64
			for _, op := range machine.Operations {
				work += p.Operations[op].Work
			}
			if work != machine.Work || machine.Share() < 0 || machine.Share() > 1 {
				t.Errorf("%s has the load %+v, and operations with %v of work", machine.Name, machine.Load, work)
			}
			changeovers += machine.Changeovers
		}
		if want := p.Shop.Clock.Units(p.Outcome.Changeovers); changeovers != want {
			t.Errorf("changeovers take %v, want %v", changeovers, want)
		}
	})
}

func TestAChangeoverHasItsMachineToItself(t *testing.T) {
	forDrawnPlans(t, func(p *plan.Plan) {
		for _, op := range p.Operations {
			change := op.Changeover
			if change.Work > 0 && (change.End > op.Start || change.End-change.Start < change.Work) {
				t.Errorf("%+v does not fit before its operation", op)
			}
			for _, other := range p.Machines[op.Machine].Operations {
				if common(change.Interval, []plan.Interval{p.Operations[other].Interval}) > 0 {
					t.Errorf("%+v overlaps %+v", change, p.Operations[other])
				}
			}
		}
	})
}

func TestNoOperationVanishesIntoALull(t *testing.T) {
	folded := 0
	forDrawnPlans(t, func(p *plan.Plan) {
		lulls := p.Lulls(p.Span, 1000)
		folded += len(lulls)
		for _, op := range p.Operations {
			if op.Work > 0 && common(op.Interval, lulls) == op.End-op.Start {
				t.Errorf("%+v lies within the lulls %v", op, lulls)
			}
		}
	})
	if folded == 0 {
		t.Error("no shop had a lull")
	}
}
