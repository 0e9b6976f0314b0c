package e2e

import (
	"cmp"
	"encoding/json"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/parley/parley/agreement"
	"github.com/parley/parley/internal/objective"
	"github.com/parley/parley/internal/report/plan"
	"github.com/parley/parley/scenarios"
	"github.com/parley/parley/schedule"
)

var (
	realShop   = flag.String("real-shop", "../../search/ladder/testdata/mixed-6", "a version 2 shop in minutes, for the benchmarks of renegotiation")
	boundsFile = flag.String("bounds", "", "each party's best and worst cost in that shop (default: its bounds.json)")
	firstSeed  = flag.Int("seed", 1, "of the first run of BenchmarkRenegotiation")
)

const minutesPerDay = 24 * 60

type timeTaken struct{ wall, cpu time.Duration }

// timedRun returns the result of parley run and its folder, and how long it took.
func timedRun(b *testing.B, s *scenarios.Scenario, flags ...string) (*agreement.Result, string, timeTaken) {
	dir, out := b.TempDir(), b.TempDir()
	must(b, s.Write(dir))
	*s = *value(scenarios.Load(dir)) // in the files' own order
	began := time.Now()
	p := parley(b, append([]string{"run", dir, "--out", out}, flags...)...)
	<-p.done
	took := timeTaken{wall: time.Since(began), cpu: p.cmd.ProcessState.UserTime() + p.cmd.ProcessState.SystemTime()}
	p.exits(0)
	return value(agreement.Read(filepath.Join(out, agreement.File))), out, took
}

// addOrder repeats the first job from some index on that stands alone and has a due date. It is released on some day, and due three days later.
func addOrder(s *scenarios.Scenario, from, day int) {
	p := s.Shop.Problem
	for j := from; ; j++ {
		job := p.Jobs[j%len(p.Jobs)]
		consumer := &s.Consumers[job.Consumer]
		if job.After != nil || s.Shop.IsPart(j%len(p.Jobs)) || !consumer.Jobs[0].HasDue {
			continue
		}
		job.Name = fmt.Sprint("rush-", len(p.Jobs))
		job.Release = schedule.Time(int64(day) * minutesPerDay * p.Clock.PerUnit)
		job.Deadline = nil
		consumer.Jobs = append(consumer.Jobs, scenarios.JobTerms{Job: len(p.Jobs), Weight: 5, EarlyWeight: 1, Due: float64(day+3) * minutesPerDay, HasDue: true})
		p.Jobs = append(slices.Clone(p.Jobs), job)
		s.Shop = value(schedule.New(p))
		return
	}
}

func breakBottleneck(s *scenarios.Scenario, agreed []schedule.Row, day int) {
	p := s.Shop.Problem
	bottleneck, _ := plan.New(s.Shop, value(s.Shop.FromRows(agreed)), nil).Bottleneck()
	ticks := schedule.Time(minutesPerDay * p.Clock.PerUnit)
	p.Downtime = append(slices.Clone(p.Downtime), schedule.Downtime{Machine: bottleneck.First, From: schedule.Time(day) * ticks, To: schedule.Time(day+1) * ticks})
	s.Shop = value(schedule.New(p))
}

// resequenced counts the agreed operations that have another machine, or another predecessor on it.
func resequenced(before, after []schedule.Row) (count float64) {
	places := func(rows []schedule.Row) map[string]string {
		all, last := map[string]string{}, map[string]string{}
		for _, row := range slices.SortedStableFunc(slices.Values(rows), func(a, b schedule.Row) int { return cmp.Compare(a.Start, b.Start) }) {
			name := fmt.Sprint(row.Job, "/", row.Operation)
			all[name] = row.Machine + " after " + last[row.Machine]
			last[row.Machine] = name
		}
		return all
	}
	now := places(after)
	for name, place := range places(before) {
		if now[name] != place {
			count++
		}
	}
	return count
}

func meanUtility(s *scenarios.Scenario, result *agreement.Result) (mean float64) {
	var yardstick struct {
		Bounds map[string]struct{ Best, Worst float64 }
	}
	if err := json.Unmarshal(value(os.ReadFile(cmp.Or(*boundsFile, filepath.Join(*realShop, "bounds.json")))), &yardstick); err != nil {
		panic(err)
	}
	resumed := *s
	resumed.Shop = value(result.ShopOf(s.Shop))
	outcome := resumed.Shop.Outcome(value(result.Check(resumed.Shop)))
	for p, cost := range objective.All(&resumed) {
		switch bounds := yardstick.Bounds[s.Shop.Parties()[p]]; {
		case bounds.Worst > bounds.Best:
			mean += (bounds.Worst - cost(outcome)) / (bounds.Worst - bounds.Best)
		case cost(outcome) <= bounds.Best:
			mean++
		}
	}
	return mean / float64(len(s.Shop.Parties()))
}

// BenchmarkRenegotiation has the bottleneck down for a day, and a rush order come in. Each run has another seed, day and order.
func BenchmarkRenegotiation(b *testing.B) {
	var times, moves, welfare float64
	seed := *firstSeed
	for b.Loop() {
		s, day, seedFlag := value(scenarios.Load(*realShop)), 1+seed%3, fmt.Sprint("--seed=", seed)
		first, monday, firstTook := timedRun(b, s, seedFlag)
		b.Logf("seed %d: the first takes %.1f s, for a mean utility of %.4f", seed, firstTook.wall.Seconds(), meanUtility(s, first))
		breakBottleneck(s, first.Schedule, day)
		addOrder(s, 3*seed, day)
		flags := []string{seedFlag, "--from", monday, "--now", fmt.Sprint(day * minutesPerDay)}
		calm, _, calmTook := timedRun(b, s, flags...)
		fresh, _, _ := timedRun(b, s, append(flags, "--afresh")...)

		time := calmTook.wall.Seconds() / firstTook.wall.Seconds()
		moved := resequenced(first.Schedule, calm.Schedule) / resequenced(first.Schedule, fresh.Schedule)
		gained := meanUtility(s, calm) - meanUtility(s, fresh)
		b.Logf("seed %d: %.2f of the first's time, %.2f of the fresh plan's moves, %+.3f a party", seed, time, moved, gained)
		times += time
		moves += moved
		welfare += gained
		seed++
	}
	b.ReportMetric(times/float64(b.N), "x-first's-time")
	b.ReportMetric(moves/float64(b.N), "x-fresh-moves")
	b.ReportMetric(welfare/float64(b.N), "utility-over-fresh")
}

// BenchmarkTwentiethRenegotiation has two orders come in each day. It sets the twentieth
// renegotiation, with all finished jobs in the files, against the same one without them.
func BenchmarkTwentiethRenegotiation(b *testing.B) {
	const days = 20
	for b.Loop() {
		s := value(scenarios.Load(*realShop))
		jobs := len(s.Shop.Jobs)
		previous, out, _ := timedRun(b, s, "--rounds=30")
		for day := 1; day < days; day++ {
			addOrder(s, 2*day%jobs, day)
			addOrder(s, (2*day+1)%jobs, day)
			previous, out, _ = timedRun(b, s, "--from", out, "--now", fmt.Sprint(day*minutesPerDay), "--rounds=10")
		}
		for order := range 20 { // enough work to take some time
			addOrder(s, order, days)
		}
		flags := []string{"--now", fmt.Sprint(days * minutesPerDay), "--from"}
		last, lastOut, withPast := timedRun(b, s, append(flags, out)...)
		dir := b.TempDir()
		must(b, s.Write(dir))
		parley(b, "verify", dir, lastOut, "--chain").exits(0)

		alone := b.TempDir()
		must(b, previous.Keep(alone))
		dropFinished(s, last)
		_, _, withoutPast := timedRun(b, s, append(flags, alone)...)
		b.ReportMetric(withPast.cpu.Seconds()/withoutPast.cpu.Seconds(), "x-CPU-without-finished-work")
		b.ReportMetric(float64(len(last.Schedule)), "operations")
		b.ReportMetric(float64(s.Shop.NumOperations()), "operations-without")
	}
}

func dropFinished(s *scenarios.Scenario, result *agreement.Result) {
	p := s.Shop.Problem
	p.Jobs = nil
	kept := map[int]int{}
	for j, job := range s.Shop.Jobs {
		isItsConsumersFirst := s.Consumers[job.Consumer].Jobs[0].Job == j // no consumer can be without a job
		if completion(result.Schedule, job.Name) <= result.Now && !isItsConsumersFirst {
			continue
		}
		parts := job.After
		job.After = nil
		for _, part := range parts {
			if index, isKept := kept[part]; isKept {
				job.After = append(job.After, index)
			}
		}
		kept[j] = len(p.Jobs)
		p.Jobs = append(p.Jobs, job)
	}
	s.Shop = value(schedule.New(p))
	for c := range s.Consumers {
		var jobs []scenarios.JobTerms
		for _, terms := range s.Consumers[c].Jobs {
			if index, isKept := kept[terms.Job]; isKept {
				terms.Job = index
				jobs = append(jobs, terms)
			}
		}
		s.Consumers[c].Jobs = jobs
	}
}
