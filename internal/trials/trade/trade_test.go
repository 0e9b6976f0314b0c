package trade

import (
	"context"
	"errors"
	"flag"
	"reflect"
	"slices"
	"testing"

	"github.com/parley/parley/internal/timing"
	"github.com/parley/parley/scenarios"
	"github.com/parley/parley/schedule"
)

var seeds = flag.Uint64("seeds", 4, "seeds for each dispatching rule in TestRoughWeeks")

// rough has a mishap on most days, and searches only enough to change the plan.
func rough(policy Policy, seed uint64) Setting {
	return Setting{Policy: policy, Seed: seed, Weeks: 1, Load: 0.7, Mishaps: 3, Effort: 0.01}
}

func begin(t *testing.T, setting Setting) *simulation {
	t.Helper()
	s, err := newSimulation(setting)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func passDay(t *testing.T, s *simulation) {
	t.Helper()
	if err := s.passDay(t.Context()); err != nil {
		t.Fatalf("seed %d, day %d: %v", s.Seed, s.day, err)
	}
}

func TestRoughWeeks(t *testing.T) {
	for _, policy := range Policies {
		t.Run(string(policy), func(t *testing.T) {
			runs := *seeds
			if policy.Negotiates() {
				runs = 1
			}
			for seed := range runs {
				s := begin(t, rough(policy, seed+1))
				delayed := 0
				for !s.isOver() {
					checkKnowledge(t, s)
					delayed += passCheckedDay(t, s)
				}
				checkExecution(t, s)
				if delayed == 0 {
					t.Errorf("seed %d: no mishap delayed anything", s.Seed)
				}
			}
		})
	}
}

// checkKnowledge holds a morning's briefing against the floor, and against the future.
func checkKnowledge(t *testing.T, s *simulation) {
	t.Helper()
	b, err := s.brief()
	if err != nil {
		t.Fatalf("seed %d, day %d: %v", s.Seed, s.day, err)
	}
	now := schedule.Time(morningOf(s.day))
	if b.situation != nil && len(b.situation.Warnings) > 0 {
		t.Errorf("seed %d, day %d: a complete table left doubts: %q", s.Seed, s.day, b.situation.Warnings)
	}
	for op := range b.Shop.NumOperations() {
		if b.Shop.HasStarted(op) != s.floor.started[op] {
			t.Fatalf("seed %d, day %d: the planner and the floor disagree on whether operation %d has started", s.Seed, s.day, op)
		}
	}
	for _, o := range s.world.orders {
		if isKnown := o.terms.Job < len(b.Shop.Jobs); isKnown != (o.placed <= s.day) {
			t.Fatalf("day %d: an order of day %d is known: %v", s.day, o.placed, isKnown)
		}
	}
	for _, down := range b.Shop.Downtime {
		if down.From > now {
			t.Fatalf("at %d, the planner foresees %+v", now, down)
		}
	}
}

// passCheckedDay returns how many operations started later than planned.
func passCheckedDay(t *testing.T, s *simulation) (delayed int) {
	t.Helper()
	now := float64(morningOf(s.day))
	hadStarted := slices.Clone(s.floor.started)
	before := s.world.shop.Rows(s.floor.slots)
	passDay(t, s)
	after := s.world.shop.Rows(s.floor.slots)
	for op, planned := range s.inForce.Schedule {
		done := after[op]
		switch {
		case hadStarted[op]:
			if done.End > now && planned.End <= done.End { // it may yet meet a breakdown
				planned.End = done.End
			}
			if done != before[op] || planned != done {
				t.Fatalf("seed %d, day %d: %+v had started, but is planned as %+v and done as %+v", s.Seed, s.day, before[op], planned, done)
			}
		case planned.Start < now:
			t.Fatalf("seed %d: at %v, %+v is planned in the past", s.Seed, now, planned)
		case !s.floor.started[op]:
		case done.Machine != planned.Machine || done.With != planned.With || done.Start < planned.Start:
			t.Fatalf("seed %d: %+v was done as %+v", s.Seed, planned, done)
		case done.Start > planned.Start:
			delayed++
		}
	}
	return delayed
}

func checkExecution(t *testing.T, s *simulation) {
	t.Helper()
	w := s.world
	slots := s.floor.slots
	truth := w.rulesBy(timing.Never)
	free := make([]schedule.Time, len(w.shop.Machines))
	for _, op := range byStart(slots, s.floor.started, true) {
		slot := slots[op]
		start := timing.Time(slot.Start)
		if slot.Start < w.shop.Arrival(slots, op, slot.Machine) {
			t.Errorf("seed %d: operation %d starts before its job is there", s.Seed, op)
		}
		for _, unit := range unitsOf(slot) {
			if slot.Start < free[unit] && !truth.Machines[unit].Unlimited || truth.Available(unit, start, start+1) == 0 {
				t.Errorf("seed %d: operation %d starts while %s is busy, closed or down", s.Seed, op, w.shop.Machines[unit])
			}
			free[unit] = slot.End
		}
		worked := truth.Worked(unitsOf(slot), s.floor.hoursOf(op, slot), start, timing.Time(slot.End))
		if want := w.trueWork(op, truth.ModeOn(op, slot.Machine)); worked != want {
			t.Errorf("seed %d: operation %d got %d minutes of work, want %d", s.Seed, op, worked, want)
		}
	}
}

func TestWithoutMishapsThePlansComeTrue(t *testing.T) {
	for _, policy := range []Policy{EDD, Lean} {
		setting := rough(policy, 2)
		setting.Mishaps = 0
		s := begin(t, setting)
		for !s.isOver() {
			if delayed := passCheckedDay(t, s); delayed > 0 {
				t.Fatalf("%s, day %d: %d operations started late", policy, s.day, delayed)
			}
		}
		if err := s.world.shop.Check(s.floor.slots); err != nil {
			t.Errorf("%s: %v", policy, err)
		}
	}
}

func TestEveryPolicyMeetsTheSameEvents(t *testing.T) {
	type events struct {
		problem    string
		orders     []order
		breakdowns [][]timing.Interval
		overruns   []timing.Time
	}
	eventsOf := func(w *world) events { return events{w.shop.Digest(), w.orders, w.breakdowns, w.overruns} }
	want := eventsOf(begin(t, rough(FIFO, 1)).world)
	for _, policy := range Policies {
		s := begin(t, rough(policy, 1))
		for range 3 { // planning and working must leave them alone too
			passDay(t, s)
		}
		if !reflect.DeepEqual(eventsOf(s.world), want) {
			t.Errorf("%s met other events", policy)
		}
	}
	other := eventsOf(begin(t, rough(FIFO, 2)).world)
	if other.problem == want.problem || reflect.DeepEqual(other.breakdowns, want.breakdowns) {
		t.Error("another seed has the same orders or breakdowns")
	}
}

func TestNoOrderIsDropped(t *testing.T) {
	s := begin(t, rough(FIFO, 1))
	s.world.lastDay = s.TradingDays() // the last plan must then be worked to its end
	for !s.isOver() {
		passDay(t, s)
	}
	checkExecution(t, s)
	result := s.result()
	warmUp := slices.IndexFunc(s.world.orders, func(o order) bool { return o.placed >= WarmUpWeeks*WorkingDays })
	if len(result.Mornings) != s.TradingDays() || warmUp < 1 || len(result.Orders) != len(s.world.orders)-warmUp {
		t.Fatalf("%d mornings gave %d of %d orders, with %d in the warm-up", len(result.Mornings), len(result.Orders), len(s.world.orders), warmUp)
	}
	if !slices.ContainsFunc(result.Orders, func(o Order) bool { return o.Complete > s.EndOfTrade() }) {
		t.Error("no order was open at the end")
	}
}

func TestAMarginIsStatedButNotMeasured(t *testing.T) {
	monday := scenarios.JobTerms{Due: float64(week + untilMidnight)}
	if got, friday := Margin.stated(monday).Due, float64(4*day+untilMidnight); got != friday || Parley.stated(monday) != monday {
		t.Errorf("with a margin, Monday is stated as %v, want %v", got, friday)
	}
	dues := func(policy Policy) (all []float64) {
		result, err := Run(t.Context(), rough(policy, 1))
		if err != nil {
			t.Fatal(err)
		}
		for _, o := range result.Orders {
			all = append(all, o.Due)
		}
		return all
	}
	if got, want := dues(Margin), dues(FIFO); len(got) == 0 || !slices.Equal(got, want) {
		t.Errorf("orders are measured against %v, want %v", got, want)
	}
}

func TestRunStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Run(ctx, rough(FIFO, 1)); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
