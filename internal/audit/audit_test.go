package audit

import (
	"encoding/json"
	"io"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/parley/parley/internal/search/ladder"
	"github.com/parley/parley/internal/search/mechanism"
	"github.com/parley/parley/internal/storage/recording"
	"github.com/parley/parley/internal/testing/shoptest"
	"github.com/parley/parley/protocol"
	"github.com/parley/parley/scenarios"
	"github.com/parley/parley/schedule"
)

// fourKinds has a consumer of each kind.
func fourKinds() *scenarios.Scenario {
	return must(scenarios.Generate(shoptest.Classic(12, 4, 4, 1).Problem, 4, 1, scenarios.GenerateOptions{}))
}

func params(rounds int, blind bool) ladder.Params {
	return ladder.Params{Seed: 1, Rounds: rounds, Batch: 48, Rungs: 512, Blind: blind}
}

func TestRankingsGiveNearlyEverythingAway(t *testing.T) {
	t.Parallel()
	v := record(t.TempDir(), fourKinds(), params(100, false))
	report := must(Run(t.Context(), Request{Dirs: []string{v.shop}, Truth: v.scenario}))
	for name, c := range map[string]Count{"objectives": report.Score.Objectives, "due dates": report.Score.DueDates} {
		if c.Of < 4 || c.Audit != c.Of || c.Guess == c.Of {
			t.Errorf("%s: %+v", name, c)
		}
	}
	// One weight that is off moves the shares of all three of its consumer's jobs.
	if c := report.Score.Weights; c.Of != 9 || c.Audit < 6 {
		t.Errorf("weights: %+v", c)
	}
	unscored := must(Run(t.Context(), Request{Dirs: []string{v.shop}}))
	for p, party := range report.Parties {
		if !reflect.DeepEqual(party.Estimate, unscored.Parties[p].Estimate) {
			t.Errorf("the truth changes the estimate of %s", party.Name)
		}
	}
}

// A weak fit would make the blind tally look better than it is.
func TestEnoughWinnersGiveMuchAway(t *testing.T) {
	t.Parallel()
	blind := record(t.TempDir(), fourKinds(), params(600, true))
	if c := must(Run(t.Context(), Request{Dirs: []string{blind.shop}, Truth: blind.scenario})).Score.Objectives; c.Audit != 4 {
		t.Errorf("the shop's objectives: %+v", c)
	}
	early := must(scenarios.Generate(shoptest.Classic(8, 8, 4, 1).Problem, 4, 1, scenarios.GenerateOptions{Objective: scenarios.WeightedEarliness}))
	for _, consumer := range early.Consumers {
		for i := range consumer.Jobs {
			consumer.Jobs[i].Due = float64(900 + 130*consumer.Jobs[i].Job)
		}
	}
	open := record(t.TempDir(), early, params(1500, false))
	if c := must(Run(t.Context(), Request{Dirs: []string{open.consumer}, Truth: open.scenario})).Score.DueDates; c.Of != 6 || c.Audit < c.Guess+2 {
		t.Errorf("a rival's due dates: %+v", c)
	}
}

func TestAConsumerInfersTheWinnersThatTheShopIsTold(t *testing.T) {
	v := record(t.TempDir(), fourKinds(), params(100, true))
	winners := func(dir string) (all [][]float64) {
		r := replay{onContest: func(c contest) {
			if c.phase.rule == protocol.Walk || c.phase.number != comparison {
				all = append(all, c.rows[c.winner][:12])
			}
		}}
		check(r.run(t.Context(), must(recording.Open(dir))))
		return all
	}
	told, inferred := winners(v.shop), winners(v.consumer)
	// The last walks have no next round, and a review may take the chain back to its best.
	agreed := 0
	for _, winner := range inferred {
		if slices.ContainsFunc(told, func(w []float64) bool { return slices.Equal(w, winner) }) {
			agreed++
		}
	}
	if len(told) < 100 || agreed < len(told)*9/10 || len(inferred)-agreed > 2 {
		t.Errorf("of %d winners it infers %d, and %d rightly", len(told), len(inferred), agreed)
	}
}

func TestAnyRecordingCutAnywhereGivesAReportOrAnError(t *testing.T) {
	t.Parallel()
	problems := rapid.Custom(func(t *rapid.T) schedule.Problem {
		shop, _ := shoptest.Any(t)
		return shop.Problem
	})
	for seed := range 40 {
		problem, rng := problems.Example(seed), mechanism.Rand(uint64(seed))
		problem.Clock.PerUnit = min(problem.Clock.PerUnit, 10) // a file cannot spell sixtieths
		s := must(scenarios.Generate(problem, len(problem.Consumers), rng.Uint64(), scenarios.GenerateOptions{}))
		v := record(t.TempDir(), s, ladder.Params{Seed: 1, Rounds: 1 + rng.IntN(20), Batch: 8, Rungs: 16, Blind: rng.IntN(2) == 0})
		dir, whole := []string{v.shop, v.consumer}[rng.IntN(2)], rng.IntN(4) > 0
		if path := filepath.Join(dir, recording.Folder, "000001.rec"); !whole {
			check(os.Truncate(path, rng.Int64N(must(os.Stat(path)).Size())))
		}
		report, err := Run(t.Context(), Request{Dirs: []string{dir}, Truth: v.scenario})
		if err == nil {
			_, err = json.Marshal(report) // which refuses a number that is not finite
			check(err)
			check(report.Print(io.Discard))
		}
		if whole && (err != nil || !report.Concluded) {
			t.Errorf("seed %d: %+v, %v", seed, report, err)
		}
	}
}

func TestTheScanAgreesWithThePlainLikelihood(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var s sample
		times := rapid.SliceOfN(rapid.Map(rapid.IntRange(40, 200), func(quarters int) float64 { return float64(quarters) / 4 }), 2, 6)
		for _, ends := range rapid.SliceOfN(times, 1, 5).Draw(t, "choices") {
			var rows []row
			for _, end := range ends {
				rows = append(rows, row{end, 60 - end})
			}
			s.add(rows, rapid.SliceOfN(rapid.Float64Range(-3, 3), len(rows), len(rows)).Draw(t, "offsets"), 0, []int{0, 1})
		}
		hinge := &term{shape: rapid.SampledFrom([]shape{late, early, missed}).Draw(t, "shape"), weight: rapid.Float64Range(0.01, 2).Draw(t, "weight"), level: 3}
		if hinge.shape == late && rapid.Bool().Draw(t, "only the worst counts") {
			hinge.worst = &worstOf{[]*term{hinge, {column: 1, shape: late, weight: 0.25, due: 25}}}
		}
		odds, g := s.without(s.plus(s.offset, 1, hinge), hinge), grid{interval{10, 50}, 17}
		without := s.loss(odds)
		for i, got := range s.profile(odds, *hinge, g) {
			hinge.due = g.at(i)
			if want := s.loss(s.plus(s.offset, 1, hinge)) - without; math.Abs(got-want) > 1e-6 {
				t.Fatalf("at %v the scan has %v, want %v", hinge.due, got, want)
			}
		}
	})
}

func TestWhatCountsAsFound(t *testing.T) {
	shop := shoptest.Classic(6, 1, 2, 1) // jobs 0, 2 and 4 are the first consumer's
	e := newEvidence(shop, shop, 2)
	e.ranges, e.final = slices.Repeat([]interval{{100, 1000}}, e.width()), slices.Repeat(row{505}, e.width())
	tardy := func(consumer int, dues ...float64) *theory {
		terms := scenarios.Consumer{Objective: scenarios.WeightedTardiness}
		for i, job := range shop.JobsOf(consumer) {
			terms.Jobs = append(terms.Jobs, scenarios.JobTerms{Job: job, Weight: 1, Due: dues[i]})
		}
		return consumerTheory(e.layout, consumer, terms)
	}
	parties := []Party{{Estimate: e.describe(0, tardy(0, 202, 505.1, 100))}, {}}
	got := e.score(parties, secrets{0: {truth: tardy(0, 200, 500, 100)}, 1: {truth: tardy(1, 1000, 2000, 3000)}})
	hits := func(c Count) [3]int { return [3]int{c.Of, c.Audit, c.Guess} }
	if hits(got.Objectives) != [3]int{1, 1, 0} || hits(got.DueDates) != [3]int{2, 1, 1} || hits(got.Weights) != [3]int{3, 3, 3} {
		t.Errorf("got %+v", *got)
	}
	if parties[1].Truth.Objective != Indifferent {
		t.Errorf("the second consumer is truly %s", parties[1].Truth.Objective)
	}
}

func TestAccuracyCountsHitsAndTakesTheMedian(t *testing.T) {
	var c Count
	for _, estimate := range []*float64{new(101.0), new(96.0), new(110.0), nil} {
		c.noteDate(new(100.0), estimate, nil)
	}
	const want = `{"of":4,"audit":1,"guess":0,` +
		`"audit_accuracy":{"within_1":1,"within_5":2,"within_10":3,"median_error":0.07},` +
		`"guess_accuracy":{"within_1":0,"within_5":0,"within_10":0}}`
	if got := string(must(json.Marshal(c))); got != want {
		t.Errorf("got %s", got)
	}
}
