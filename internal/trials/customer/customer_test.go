package customer

import (
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/parley/parley/internal/objective"
	"github.com/parley/parley/internal/search/mechanism"
	"github.com/parley/parley/internal/search/rank"
	"github.com/parley/parley/internal/testing/shoptest"
	"github.com/parley/parley/schedule"
)

func TestParseRefuses(t *testing.T) {
	for text, want := range map[string]string{
		"":            "a customer is one of",
		"lying":       `not "lying"`,
		"random:2":    "takes no strength",
		"noisy:":      "a number from 0 to 100",
		"noisy:NaN":   "a number from 0 to 100",
		"vetoing:1.5": "a number from 0 to 1,",
	} {
		if _, err := Parse(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}

func FuzzBehavioursSurviveBeingWritten(f *testing.F) {
	for _, text := range []string{"truthful", "noisy", "noisy:1e-9", "dropping:2e9", "colluding:-0"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		b, err := Parse(text)
		if err != nil {
			return
		}
		stored, _ := b.MarshalText()
		for _, written := range []string{b.String(), string(stored)} {
			if again, err := Parse(written); err != nil || again != b {
				t.Errorf("%q was written as %q, and read as %v, %v", text, written, again, err)
			}
		}
	})
}

// sample has two customers, who want their first jobs done, and outcomes for them to judge.
type sample struct {
	own, partner Customer
	outcomes     []*schedule.Outcome
}

func newSample() *sample {
	shop, s := shoptest.Classic(12, 4, 3, 1), new(sample)
	wanting := func(c int, weight float64) Customer {
		return Customer{Shop: shop, Index: c, Cost: func(out *schedule.Outcome) float64 { return weight * float64(out.JobEnd[shop.JobsOf(c)[0]]) }}
	}
	s.own, s.partner = wanting(0, 1), wanting(1, 1000)
	for rng := mechanism.Rand(1); len(s.outcomes) < 2000; {
		s.outcomes = append(s.outcomes, shop.Outcome(shop.Decode(shop.RandomChromosome(rng))))
	}
	return s
}

func (s *sample) costs(cost objective.Func) (costs []float64) {
	for _, out := range s.outcomes {
		costs = append(costs, cost(out))
	}
	return costs
}

func (s *sample) declared(kind Kind, strength float64) []float64 {
	return s.costs(Behaviour{kind, strength}.Declare(s.own, s.partner, 1))
}

func TestEveryCustomerAnswersARepeatedRequestAlike(t *testing.T) {
	s := newSample()
	for kind, strength := range strengths {
		cost := Behaviour{kind, strength.usual}.Declare(s.own, s.partner, 1)
		if !slices.Equal(s.costs(cost), s.costs(cost)) {
			t.Errorf("a %s customer changes its mind", kind)
		}
	}
}

func TestNoiseHasTheStatedSize(t *testing.T) {
	s := newSample()
	truth, noise := s.costs(s.own.Cost), s.declared(Noisy, 0.2)
	_, span := s.own.gauge()
	for i := range noise {
		noise[i] = (noise[i] - truth[i]) / span
	}
	if mean, deviation := stat.MeanStdDev(noise, nil); math.Abs(mean) > 0.02 || math.Abs(deviation-0.2) > 0.02 {
		t.Errorf("the noise is %.3f ± %.3f of the span", mean, deviation)
	}
	if r := stat.Correlation(truth, s.declared(Random, 0), nil); math.Abs(r) > 0.08 {
		t.Errorf("a random customer's costs correlate with the truth by %.2f", r)
	}
}

func TestExaggeratingKeepsTheOrderAndMagnifiesSmallLosses(t *testing.T) {
	s := newSample()
	if !slices.Equal(rank.Of(s.declared(Exaggerating, 100)), rank.Of(s.costs(s.own.Cost))) {
		t.Error("the ranks changed")
	}
	if share := bend(0.25, 4) / bend(1, 4); math.Abs(share-0.64) > 0.01 {
		t.Errorf("the first quarter of the range counts as %.2f of it", share)
	}
}

func TestVetoingTiesTheWorseSchedulesOnly(t *testing.T) {
	s := newSample()
	truth, ranks := rank.Of(s.costs(s.own.Cost)), rank.Of(s.declared(Vetoing, 0.5))
	last := slices.Max(ranks)
	for i := range ranks {
		if ranks[i] != min(truth[i], last) {
			t.Fatalf("true rank %d became %d of %d", truth[i], ranks[i], last)
		}
	}
	if last == 1 || last == slices.Max(truth) {
		t.Errorf("%d of %d ranks are left", last, slices.Max(truth))
	}
}

func TestColludersRankAlikeWhateverTheirUnits(t *testing.T) {
	s := newSample()
	ours, theirs := s.declared(Colluding, 0.5), s.costs(Behaviour{Colluding, 0.5}.Declare(s.partner, s.own, 1))
	if r := stat.Correlation(ours, theirs, nil); r < 0.999999 {
		t.Errorf("their costs correlate by %v", r)
	}
	if r := stat.Correlation(ours, s.costs(s.own.Cost), nil); r < 0.4 || r > 0.95 {
		t.Errorf("the common cost correlates with one's own by %.2f", r)
	}
}

func TestCulpritsTakeTurns(t *testing.T) {
	pair := Behaviour{Kind: Colluding}
	got := slices.Concat(Behaviour{Kind: Truthful}.Culprits(3, 1), Behaviour{Kind: Noisy}.Culprits(3, 2), pair.Culprits(3, 3))
	if !slices.Equal(got, []int{1, 2, 0}) {
		t.Errorf("culprits %v", got)
	}
}
