package replan_test

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/parley/parley/agreement"
	"github.com/parley/parley/internal/objective"
	"github.com/parley/parley/internal/replan"
	"github.com/parley/parley/internal/search/ladder"
	"github.com/parley/parley/internal/search/mechanism"
	"github.com/parley/parley/internal/search/party"
	"github.com/parley/parley/internal/testing/shoptest"
	"github.com/parley/parley/internal/timing"
	"github.com/parley/parley/scenarios"
	"github.com/parley/parley/schedule"
)

func drawAgreement(t *rapid.T) (*schedule.Shop, *agreement.Result, *rand.Rand) {
	shop, rng := shoptest.Any(t)
	rows := shop.Rows(shop.Decode(shoptest.Chromosome(shop, rng)))
	if slices.ContainsFunc(rows, func(row schedule.Row) bool { return row.End > 1e6 }) {
		t.Skip("a third of a unit cannot be counted so far ahead")
	}
	return shop, &agreement.Result{Problem: shop.Digest(), Schedule: rows}, rng
}

// assess skips news that leaves some work no working hours at all.
func assess(t *rapid.T, shop *schedule.Shop, previous *agreement.Result, now float64, progress []scenarios.Progress) *replan.Situation {
	s, err := replan.Assess(shop, previous, now, progress)
	if err != nil && strings.HasPrefix(err.Error(), "progress.csv:") {
		s, err = replan.Assess(shop, previous, now, nil)
	}
	if err != nil && strings.Contains(err.Error(), "working time left") || err == nil && timing.Of(s.Shop.Rest()).CanOverrun {
		t.Skip("the hours run out")
	}
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func renegotiate(t *rapid.T, s *replan.Situation, costs []objective.Func, freeze float64, floor *schedule.Chromosome) *agreement.Result {
	anchor, err := s.Anchor(freeze, 1)
	if err != nil {
		t.Fatal(err)
	}
	winner := anchor.Start
	if rest := s.Shop.Rest(); rest.NumOperations() > 0 {
		params := ladder.Defaults(rest, 1).Anchored(anchor)
		params.Rounds = 12
		params.Batch = 16
		params.Floor = floor
		out, err := mechanism.Run(context.Background(), ladder.New(rest, party.Direct(s.Shop, costs, timing.Everything), new(ladder.Counter), params))
		if err != nil {
			t.Fatal(err)
		}
		winner = out.Winner
	}
	return &agreement.Result{Problem: s.Shop.Digest(), Renegotiation: s.Renegotiation, Schedule: s.Shop.Rows(s.Shop.DecodeRest(winner))}
}

// checkPlainly states what no schedule may do, without the shop's own rules.
func checkPlainly(t *rapid.T, public *schedule.Shop, result *agreement.Result) {
	started := byOperation(result.Past().Started)
	for i, row := range result.Schedule {
		units := append(row.With.All(), row.Machine)
		for _, other := range result.Schedule[:i] {
			for _, unit := range append(other.With.All(), other.Machine) {
				isShared := slices.Contains(units, unit) && !public.GroupOf(slices.Index(public.Machines, unit)).Unlimited
				if isShared && max(row.Start, other.Start) < min(row.End, other.End) {
					t.Fatalf("%v and %v overlap", row, other)
				}
			}
		}
		if _, isPast := started[nameOf(row)]; isPast {
			continue
		}
		if row.Start < result.Now || row.Operation > 1 && row.Start < result.Schedule[i-1].End {
			t.Fatalf("%v starts before now, %v, or before its job is there", row, result.Now)
		}
		for _, down := range public.Downtime {
			from, to := public.Clock.Units(down.From), public.Clock.Units(down.To)
			if slices.Contains(units, public.Machines[down.Machine]) && max(row.Start, from) < min(row.End, to) {
				t.Fatalf("%v lies across downtime", row)
			}
		}
	}
	resumed, err := result.ShopOf(public)
	if err == nil {
		_, err = resumed.FromRows(result.Schedule)
	}
	if err != nil {
		t.Fatal(err)
	}
}

func TestStartedWorkStandsAndTheRestIsFeasible(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		shop, previous, rng := drawAgreement(t)
		for range 3 {
			now := drawNow(previous, rng)
			shop = drawNews(shop, now, rng)
			s := assess(t, shop, previous, now, nil)
			result := renegotiate(t, s, drawCosts(s.Shop, rng), 0, nil)
			checkPlainly(t, shop, result)

			before := byOperation(previous.Schedule)
			for _, row := range result.Schedule {
				agreed, isAgreed := before[nameOf(row)]
				switch hadStarted := isAgreed && agreed.Start < now; {
				case !hadStarted && row.Start < now:
					t.Fatalf("%v starts before now, %v", row, now)
				case hadStarted && (row.Machine != agreed.Machine || row.Start != agreed.Start):
					t.Fatalf("%v had started by %v, and is now %v", agreed, now, row)
				case hadStarted && agreed.End <= now && row != agreed:
					t.Fatalf("%v had ended by %v, and is now %v", agreed, now, row)
				}
			}
			previous = result
		}
	})
}

func near(a, b float64) bool { return math.Abs(a-b) < 1e-9 }

func TestWhatIsReportedStands(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		shop, previous, rng := drawAgreement(t)
		for range 3 {
			now := drawNow(previous, rng)
			shop = drawNews(shop, now, rng)
			progress := drawProgress(shop, previous, now, rng)
			if _, err := replan.Assess(shop, previous, now, progress); err != nil {
				progress = nil // and assess sees to it that the error names a row
			}
			s := assess(t, shop, previous, now, progress)
			result := renegotiate(t, s, drawCosts(s.Shop, rng), 0, nil)
			checkPlainly(t, shop, result)

			for _, report := range progress {
				switch row := result.Schedule[report.Op]; {
				case report.Start == nil && row.Start < now:
					t.Fatalf("%v had not begun by %v", row, now)
				case report.Start == nil || *report.Start == now && !s.Shop.HasStarted(report.Op):
				case !near(row.Start, *report.Start) || row.Machine != cmp.Or(report.Machine, row.Machine):
					t.Fatalf("%v had started at %v on %q", row, *report.Start, report.Machine)
				case report.End != nil && *report.End <= now && !near(row.End, *report.End):
					t.Fatalf("%v had ended at %v", row, *report.End)
				case report.Remaining != nil && row.End < now+*report.Remaining-1e-9:
					t.Fatalf("%v had %v left at %v", row, *report.Remaining, now)
				}
			}
			previous = result
		}
	})
}

func TestTheRestSumsUpToTheWhole(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		shop, previous, rng := drawAgreement(t)
		now := drawNow(previous, rng)
		shop = drawNews(shop, now, rng)
		whole := assess(t, shop, previous, now, drawProgress(shop, previous, now, rng)).Shop
		rest := whole.Rest()
		if rest.NumOperations() == 0 {
			return
		}
		c := shoptest.Chromosome(rest, rng)
		plan := whole.DecodeRest(c)
		if err := whole.Check(plan); err != nil {
			t.Fatal(err)
		}
		if got, want := rest.Outcome(rest.Decode(c)), whole.Outcome(plan); !reflect.DeepEqual(got, want) {
			t.Fatalf("the rest comes to %+v, the whole to %+v", got, want)
		}
		// The whole's own rule must not let anything start sooner than the rest's does.
		c.Holds = nil
		c.StartLate = false
		plan = whole.DecodeRest(c)
		if again := whole.Encode(plan); len(again.Holds) > 0 || !slices.Equal(whole.Decode(again), plan) {
			t.Fatalf("the rest keeps something waiting: %v", plan)
		}
	})
}

func TestWithNoNewsNothingMoves(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		shop, previous, rng := drawAgreement(t)
		// A renegotiation with news first, so that work is running, and has paused.
		now := drawNow(previous, rng)
		shop = drawNews(shop, now, rng)
		s := assess(t, shop, previous, now, drawProgress(shop, previous, now, rng))
		previous = renegotiate(t, s, drawCosts(s.Shop, rng), 0, nil)

		s = assess(t, shop, previous, drawNow(previous, rng), nil)
		carriedOn := s.Shop.Rows(s.Shop.DecodeRest(replan.CarryOn(s.Shop, previous.Schedule).Chromosome))
		if s.HasNews() || !slices.Equal(carriedOn, previous.Schedule) {
			t.Fatalf("at %v there is news: %v; the schedule is\n%v\nand was\n%v", s.Renegotiation.Now, s.HasNews(), carriedOn, previous.Schedule)
		}
	})
}

func TestFrozenWorkKeepsItsMachineAndItsOrder(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		shop, previous, rng := drawAgreement(t)
		now, freeze := drawNow(previous, rng), float64(1+rng.IntN(40))
		p := shop.Problem
		rush := p.Jobs[0]
		rush.Name = "rush"
		p.Jobs = append(slices.Clone(p.Jobs), rush)
		from := schedule.Time(math.Ceil(now)) * schedule.Time(p.Clock.PerUnit)
		p.Downtime = append(slices.Clone(p.Downtime), schedule.Downtime{Machine: rng.IntN(len(p.Machines)), From: from, To: from + 24})
		s := assess(t, shoptest.Must(p), previous, now, nil)
		after := byOperation(renegotiate(t, s, drawCosts(s.Shop, rng), freeze, nil).Schedule)

		frozen := slices.DeleteFunc(slices.Clone(previous.Schedule), func(row schedule.Row) bool { return row.Start >= now+freeze })
		for _, a := range frozen {
			if after[nameOf(a)].Machine != a.Machine {
				t.Fatalf("%v is now %v", a, after[nameOf(a)])
			}
			for _, b := range frozen {
				queues := a.End > a.Start && b.End > b.Start && !shop.GroupOf(slices.Index(shop.Machines, a.Machine)).Unlimited
				if queues && a.Machine == b.Machine && a.Start < b.Start && after[nameOf(a)].Start > after[nameOf(b)].Start {
					t.Fatalf("%v has overtaken %v", after[nameOf(b)], after[nameOf(a)])
				}
			}
		}
	})
}

func TestNobodyIsWorseOffThanByCarryingOn(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		shop, previous, rng := drawAgreement(t)
		now := drawNow(previous, rng)
		s := assess(t, drawNews(shop, now, rng), previous, now, nil)
		floor, costs := replan.CarryOn(s.Shop, previous.Schedule).Chromosome, drawCosts(s.Shop, rng)
		plan, err := s.Shop.FromRows(renegotiate(t, s, costs, 0, &floor).Schedule)
		if err != nil {
			t.Fatal(err)
		}
		for p, cost := range costs {
			if got, most := cost(s.Shop.Outcome(plan)), cost(s.Shop.Outcome(s.Shop.DecodeRest(floor))); got > most {
				t.Fatalf("party %d pays %v, and would pay %v by carrying on", p, got, most)
			}
		}
	})
}
