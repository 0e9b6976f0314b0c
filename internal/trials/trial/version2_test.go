package trial

import (
	"context"
	"encoding/json"
	"slices"
	"strings"
	"testing"

	"github.com/parley/parley/internal/objective"
	"github.com/parley/parley/internal/search/mechanism"
	"github.com/parley/parley/internal/storage/jsonfile"
	"github.com/parley/parley/internal/testing/shoptest"
	"github.com/parley/parley/internal/timing"
	"github.com/parley/parley/internal/trials/customer"
	"github.com/parley/parley/internal/trials/pareto"
	"github.com/parley/parley/scenarios"
	"github.com/parley/parley/schedule"
)

func TestEveryMechanismReturnsOnlyFeasibleSchedules(t *testing.T) {
	behaviours := []string{"truthful", "noisy", "random", "exaggerating", "vetoing"}
	found := 0
	for seed, tight := uint64(0), 0; tight < 15; seed++ {
		drawn := shoptest.Version2(mechanism.Rand(seed), shoptest.Size{Jobs: 6, Operations: 3, Tight: true})
		if !timing.Of(drawn).CanOverrun {
			continue
		}
		tight++
		for _, m := range Builtin() {
			checked := Mechanism{"checked", func(ctx context.Context, trial *Trial) (*mechanism.Outcome, error) {
				out, err := m.Run(ctx, trial)
				if err != nil {
					return nil, err
				}
				for _, c := range append(out.Explored, out.Winner) {
					if err := trial.Shop.Check(trial.Shop.Decode(c)); err != nil {
						t.Fatalf("seed %d, %s: %v", seed, m.Name, err)
					}
				}
				return out, nil
			}}
			if untimed(t, newJob(t, drawn, "checked", behaviours[tight%len(behaviours)], 0.04), checked).Infeasible == "" {
				found++
			}
		}
	}
	if found < 8*len(Builtin()) {
		t.Errorf("only %d runs found a schedule", found)
	}
}

// queue has three jobs of 10 on one machine, and a deadline for each of the first.
func queue(deadlines ...schedule.Time) *schedule.Shop {
	p := shoptest.Classic(3, 1, 1, 1).Problem
	p.Version = 2
	for j := range p.Jobs {
		p.Jobs[j].Operations[0][0].Duration = 10
	}
	for j := range deadlines {
		p.Jobs[j].Deadline = &deadlines[j]
	}
	return shoptest.Must(p)
}

func TestARunSaysThatItFoundNoSchedule(t *testing.T) {
	for _, m := range Builtin() {
		job := newJob(t, queue(5), m.Name, "truthful", 0.04)
		r := untimed(t, job)
		if !strings.Contains(r.Infeasible, `job "j0" is late by 5`) || r.Winner != nil || r.Check(job.Setting, 2) != nil {
			t.Errorf("%s: %+v", m.Name, r)
		}
	}
}

func TestSchedulesThatMissADeadlineAreNotMeasured(t *testing.T) {
	onTime, late := schedule.Chromosome{Sequence: []uint16{0, 1, 2}}, schedule.Chromosome{Sequence: []uint16{2, 1, 0}}
	run := func(winner, other schedule.Chromosome) *Result {
		job := newJob(t, queue(10), "own", "truthful", 1)
		job.Consumers[0] = scenarios.Consumer{Objective: scenarios.WeightedCompletion, Jobs: []scenarios.JobTerms{{Job: 2, Weight: 1}}}
		return untimed(t, job, Mechanism{"own", func(context.Context, *Trial) (*mechanism.Outcome, error) {
			return &mechanism.Outcome{Winner: winner, Explored: []schedule.Chromosome{other}}, nil
		}})
	}
	if r := run(onTime, late); r.Infeasible != "" || !slices.EqualFunc(r.Front, []pareto.Point{r.Winner}, slices.Equal) {
		t.Errorf("beside a winner that is on time: %+v", r)
	}
	if r := run(late, onTime); !strings.Contains(r.Infeasible, `job "j0" is complete at 30, after its deadline`) {
		t.Errorf("as the winner: %+v", r)
	}
}

func TestEveryBaselineHoldsJobsBackForAPartyThatGains(t *testing.T) {
	s := &scenarios.Scenario{Shop: queue(), JobShop: scenarios.JobShop{Objective: scenarios.FlowTime}}
	s.Consumers = []scenarios.Consumer{{Objective: scenarios.JustInTime}}
	for job := range s.Shop.Jobs {
		s.Consumers[0].Jobs = append(s.Consumers[0].Jobs, scenarios.JobTerms{Job: job, Weight: 1, EarlyWeight: 1, Due: float64(60 + 10*job), HasDue: true})
	}
	unheld := objective.All(s)[0](s.Shop.Outcome(s.Shop.Decode(schedule.Chromosome{Sequence: []uint16{0, 1, 2}})))
	for _, name := range []string{GNMS, GTNA, NSGA3, Central} {
		job := NewJob(Setting{Mechanism: name, Customer: customer.Behaviour{Kind: customer.Truthful}, Seed: 1, Effort: 0.3}, s)
		if cost := untimed(t, job).Winner[0]; cost > unheld/4 {
			t.Errorf("%s costs the consumer %v, and no hold at all %v", name, cost, unheld)
		}
	}
}

func TestAReleasedWorkerRefusesJustTheJobsThatItWouldMisread(t *testing.T) {
	const released = 1
	classic := shoptest.Classic(4, 2, 2, 1)
	for name, c := range map[string]struct {
		shop    *schedule.Shop
		options scenarios.GenerateOptions
		refused bool
	}{
		"a version 1 scenario":    {classic, scenarios.GenerateOptions{}, false},
		"a version 2 shop":        {queue(), scenarios.GenerateOptions{}, true},
		"a consumer's later wish": {classic, scenarios.GenerateOptions{Objective: scenarios.LateJobs}, true},
		"the shop's later wish":   {classic, scenarios.GenerateOptions{ShopObjective: scenarios.FlowTime}, true},
	} {
		s, err := scenarios.Generate(c.shop.Problem, 1, 1, c.options)
		if err != nil {
			t.Fatal(err)
		}
		data, err := json.Marshal(NewJob(Setting{Customer: customer.Behaviour{Kind: customer.Truthful}}, s))
		if err != nil {
			t.Fatal(err)
		}
		if _, err := jsonfile.Parse[Job]("the job", data, released); (err != nil) != c.refused {
			t.Errorf("%s: got %v", name, err)
		}
	}
}
