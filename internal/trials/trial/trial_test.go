package trial

import (
	"context"
	"encoding/json"
	"errors"
	"reflect"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/parley/parley/internal/search/mechanism"
	"github.com/parley/parley/internal/storage/jsonfile"
	"github.com/parley/parley/internal/testing/shoptest"
	"github.com/parley/parley/internal/trials/customer"
	"github.com/parley/parley/internal/trials/pareto"
	"github.com/parley/parley/protocol"
	"github.com/parley/parley/scenarios"
	"github.com/parley/parley/schedule"
)

// failer is a testing.T or a rapid.T.
type failer interface{ Fatal(...any) }

func newJob(t failer, shop *schedule.Shop, name, behaviour string, effort float64) *Job {
	s, badShop := scenarios.Generate(shop.Problem, min(len(shop.Consumers), len(shop.Jobs)), 1, scenarios.GenerateOptions{})
	b, badBehaviour := customer.Parse(behaviour)
	if err := errors.Join(badShop, badBehaviour); err != nil {
		t.Fatal(err)
	}
	return NewJob(Setting{Mechanism: name, Customer: b, Seed: 1, Effort: effort}, s)
}

func untimed(t failer, job *Job, own ...Mechanism) *Result {
	result, err := job.Run(context.Background(), append(Builtin(), own...))
	if err != nil {
		t.Fatal(job.Mechanism, job.Customer, err)
	}
	result.Seconds, result.CPUSeconds = 0, 0
	return result
}

func TestAnyRunIsRepeatedExactlyFromItsJobsBytes(t *testing.T) {
	behaviours := []string{"truthful", "noisy", "random", "exaggerating", "vetoing", "colluding", "dropping:150"}
	rapid.Check(t, func(t *rapid.T) {
		shop, _ := shoptest.Any(t)
		job := newJob(t, shop, rapid.SampledFrom(Builtin()).Draw(t, "mechanism").Name, rapid.SampledFrom(behaviours).Draw(t, "behaviour"), 0.04)
		if len(job.Consumers) == 1 && job.Customer.NeedsCompany() {
			job.Customer = customer.Behaviour{Kind: customer.Truthful}
		}
		data, err := json.Marshal(job)
		sent, unread := jsonfile.Parse[Job]("job", data, Version)
		if err := errors.Join(err, unread); err != nil {
			t.Fatal(err)
		}
		if here, there := untimed(t, job), untimed(t, sent); !reflect.DeepEqual(here, there) {
			t.Fatalf("%+v\nis not\n%+v", here, there)
		}
	})
}

func TestEveryMechanismSearches(t *testing.T) {
	shop := shoptest.Classic(10, 5, 3, 1)
	// It draws as many schedules as gnms sees at this effort, and takes the best.
	draw := Mechanism{"draw", func(ctx context.Context, t *Trial) (*mechanism.Outcome, error) {
		drawn := make([]schedule.Chromosome, 2100)
		for i := range drawn {
			drawn[i] = shop.RandomChromosome(mechanism.Rand(1, i))
		}
		points, err := t.Costs(ctx, drawn)
		return &mechanism.Outcome{Winner: drawn[pareto.BoundsOf(pareto.Front(points)).Fittest(points)], Explored: drawn}, err
	}}
	results := map[string]*Result{}
	var fronts [][]pareto.Point
	for _, m := range append(Builtin(), draw) {
		results[m.Name] = untimed(t, newJob(t, shop, m.Name, "truthful", 0.4), draw)
		fronts = append(fronts, results[m.Name].Front)
	}
	reference := pareto.NewReference(fronts...)
	for _, m := range Builtin() {
		if got, chance := reference.GD(results[m.Name].Front), reference.GD(results["draw"].Front); got >= chance {
			t.Errorf("%s has a GD of %.3f, and chance %.3f", m.Name, got, chance)
		}
	}
	for _, name := range []string{Ladder, Central} {
		if rsw := reference.RSW(results[name].Winner); rsw < 0.95 {
			t.Errorf("%s has an RSW of %.3f", name, rsw)
		}
	}
}

func TestTrafficIsCountedForThoseWhoAnswer(t *testing.T) {
	shop := shoptest.Classic(6, 3, 3, 1)
	one := []schedule.Chromosome{shop.RandomChromosome(mechanism.Rand(1))}
	thrice := Mechanism{"thrice", func(ctx context.Context, t *Trial) (_ *mechanism.Outcome, err error) {
		for i := 0; i < 3 && err == nil; i++ {
			_, err = t.Rank(ctx, one)
		}
		return &mechanism.Outcome{Winner: one[0]}, err
	}}
	exchange := len(protocol.Encode(shop, &protocol.Rank{Families: protocol.Singles(one)})) + len(protocol.Encode(shop, &protocol.Ranking{Ranks: []int{1}}))
	for behaviour, answers := range map[string]int{"truthful": 9, "dropping:0": 7} {
		if r := untimed(t, newJob(t, shop, "thrice", behaviour, 1), thrice); r.Rounds != 3 || r.Bytes != int64(answers*exchange) {
			t.Errorf("%s: %d rounds and %d bytes, want 3 and %d", behaviour, r.Rounds, r.Bytes, answers*exchange)
		}
	}
}

func TestAForeignScheduleIsAnError(t *testing.T) {
	empty := Mechanism{"empty", func(context.Context, *Trial) (*mechanism.Outcome, error) { return new(mechanism.Outcome), nil }}
	_, err := newJob(t, shoptest.Classic(6, 3, 3, 1), "empty", "truthful", 1).Run(t.Context(), []Mechanism{empty})
	if err == nil || !strings.Contains(err.Error(), "schedule 1 is not one of this shop's") {
		t.Errorf("got %v", err)
	}
}

func TestEveryMechanismStopsWhenAsked(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, m := range Builtin() {
		if _, err := newJob(t, shoptest.Classic(6, 3, 3, 1), m.Name, "truthful", 1).Run(ctx, Builtin()); !errors.Is(err, context.Canceled) {
			t.Errorf("%s: got %v", m.Name, err)
		}
	}
}

func TestReadsAResultOfVersion1(t *testing.T) {
	got, err := jsonfile.Read[Result]("testdata/result-v1.json", Version)
	want := &Result{
		Version: 1, Setting: Setting{GTNA, customer.Behaviour{Kind: customer.Noisy, Strength: 0.1}, 2, 0.5},
		Winner: pareto.Point{3, 40.5}, Front: []pareto.Point{{1, 70}, {3, 40.5}}, Rounds: 27, Bytes: 9000, Seconds: 0.25, CPUSeconds: 0.125,
	}
	if err != nil || !reflect.DeepEqual(got, want) {
		t.Fatalf("got %+v, %v", got, err)
	}
	if got.Check(want.Setting, 2) != nil || got.Check(want.Setting, 3) == nil || got.Check(Setting{}, 2) == nil {
		t.Error("the result should fit its own setting with two parties, and nothing else")
	}
}
