package gdoa

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/parley/parley/internal/search/mechanism"
	"github.com/parley/parley/internal/search/rank"
	"github.com/parley/parley/internal/testing/shoptest"
	"github.com/parley/parley/internal/timing"
	"github.com/parley/parley/protocol"
	"github.com/parley/parley/schedule"
)

// The tests follow the paper, on its example of section 3.2: six jobs of three
// operations, numbered from 1, in the sets {1, 4}, {3} and {2, 5, 6}.
func paperShop() *schedule.Shop {
	p := shoptest.Classic(6, 3, 3, 1).Problem
	for job, consumer := range []int{0, 2, 1, 0, 2, 2} {
		p.Jobs[job].Consumer = consumer
	}
	return shoptest.Must(p)
}

func genes(digits string) (c schedule.Chromosome) {
	for _, digit := range digits {
		c.Sequence = append(c.Sequence, uint16(digit-'1'))
	}
	return c
}

func digits(c schedule.Chromosome) (s string) {
	for _, gene := range c.Sequence {
		s += string(rune('1' + gene))
	}
	return s
}

// wantsEarly is an agent whose cost is the sum of the positions of its genes.
func wantsEarly(shop *schedule.Shop, consumer int) Agent {
	return Agent{Shop: shop, Consumer: consumer, Costs: func(all []schedule.Chromosome) []float64 {
		costs := make([]float64, len(all))
		for i, c := range all {
			for at, job := range c.Sequence {
				if shop.Jobs[job].Consumer == consumer {
					costs[i] += float64(at)
				}
			}
		}
		return costs
	}}
}

func TestSection32TheKthMentionIsTheKthOperation(t *testing.T) {
	shop := paperShop()
	plan := shop.Decode(genes("222111333444555666"))
	route := shop.Jobs[1].Operations
	a, b, c := plan[3], plan[4], plan[5]
	if a.Start != 0 || b.Start != a.End || c.Start != b.End || c.Machine != route[2][0].Machine {
		t.Errorf("job 2 runs as %v", plan[3:6])
	}
}

func TestEquation11FitnessFallsWithCost(t *testing.T) {
	if got, want := newWheel([]float64{0, 1, 3}, false), (wheel{1, 1.5, 1.75}); !slices.Equal(got, want) {
		t.Errorf("the wheel is %v, want %v", got, want)
	}
	w := newWheel([]float64{0, 1, 3}, false)
	rng := rand.New(rand.NewPCG(1, 1))
	first := 0.0
	for range 7000 {
		if w.spin(rng) == 0 {
			first++
		}
	}
	if math.Abs(first-4000) > 150 {
		t.Errorf("the fittest won %v of 7000 spins, want about 4000", first)
	}
}

func TestAlgorithm1KeepsTheFittest(t *testing.T) {
	late, early, middle := genes("222555666333111444"), genes("111444222555666333"), genes("222111444555666333")
	got := wantsEarly(paperShop(), 0).Select([]schedule.Chromosome{late, early, middle}, 2)
	if len(got) != 2 || !got[0].Equal(early) || !got[1].Equal(middle) {
		t.Errorf("got %v", got)
	}
}

func TestAlgorithm2SwapsWithTheJobsThatAppearFirst(t *testing.T) {
	parent := genes("222541146355364136")
	r := rearranger{shop: paperShop()}
	r.use(parent)
	for consumer, want := range []string{
		"444125526311362536", // 4 and 1 for 2 and 5
		"333541146255264126", // 3 for 2
		"222561164355346134", // 2 and 5 lead already; 6 for 4
	} {
		child := parent.Clone()
		r.rearrange(child.Sequence, parent, consumer)
		if digits(child) != want {
			t.Errorf("for consumer %d: got %s, want %s", consumer+1, digits(child), want)
		}
	}
	if got := wantsEarly(r.shop, 1).Rearrange([]schedule.Chromosome{parent}, 1); digits(got[0]) != "333541146255264126" {
		t.Errorf("consumer 2 keeps %s", digits(got[0]))
	}
}

func TestAlgorithm3CrossesWithEachPartner(t *testing.T) {
	shop := paperShop()
	a, b := genes("123456123456123456"), genes("666555444333222111")
	x := newCrosser(shop)
	child := a.Clone()
	x.kept = []uint8{1, 0, 0, 1, 0, 0}
	x.fill(&child, b)
	if digits(child) != "166465155433132422" {
		t.Errorf("POX that keeps jobs 1 and 4 gives %s", digits(child))
	}
	many := slices.Repeat([]schedule.Chromosome{a}, 50)
	request := &protocol.Breed{CrossoverRounds: 7, Reception: 1e6, Subpopulations: [][]schedule.Chromosome{many, {b}, {b}}}
	cross := func() int { return len(wantsEarly(shop, 0).crossBetweenAgents(request, rand.New(rand.NewPCG(1, 1)))) }
	if got := cross(); got != 7*2 {
		t.Errorf("%d children, want Q1 × (N − 1)", got)
	}
	request.CrossoverRounds = 40
	if cross() != len(many) {
		t.Errorf("%d children, want no more than the subpopulation", cross())
	}
	request.CrossoverRounds = 20
	request.Reception = 250_000
	if cross() < 4 || cross() > 18 {
		t.Errorf("%d of 40 children were received, want about a quarter", cross())
	}
}

func TestAlgorithm4CrossesAndSwapsByChance(t *testing.T) {
	x := newCrosser(paperShop())
	rng := rand.New(rand.NewPCG(3, 1))
	a, b := genes("123456123456123456"), genes("666555444333222111")
	changed := func(request protocol.Breed) (n int) {
		children := [2]schedule.Chromosome{b.Clone(), b.Clone()}
		x.mutateWithin(&children, a, b, &request, rng)
		for at, gene := range children[0].Sequence {
			if gene != a.Sequence[at] {
				n++
			}
		}
		return n
	}
	copied := changed(protocol.Breed{})
	swapped := changed(protocol.Breed{Mutation: 1e6})
	crossed := changed(protocol.Breed{Crossover: 1e6})
	if copied != 0 || swapped != 2 || crossed <= 2 {
		t.Errorf("a copy changes %d genes, a swap %d and a crossover %d", copied, swapped, crossed)
	}
}

func TestAlgorithm5MovesABlockBeforeItsPrecedingGene(t *testing.T) {
	for before, want := range map[string]string{
		"222541146355364136": "222411456355364136", // figure 8's block {4, 1, 1, 4}
		"212524353146564136": "212524351436564136",
		"121242534515643636": "121242534515643636", // no block
		"141222535564166343": "141222535541666343", // the first has no preceding gene
	} {
		c := genes(before)
		insertBlock(paperShop(), c.Sequence, 0)
		if digits(c) != want {
			t.Errorf("%s became %s, want %s", before, digits(c), want)
		}
	}
}

// scripted is an agent that also notes what it was asked.
type scripted struct {
	Agent
	asked []protocol.Kind
}

func (s *scripted) Answer(request protocol.Message) (protocol.Message, error) {
	s.asked = append(s.asked, request.Kind())
	switch r := request.(type) {
	case *protocol.Select:
		return &protocol.Chromosomes{Fittest: s.Select(r.Population, r.Keep)}, nil
	case *protocol.Rearrange:
		return &protocol.Chromosomes{Fittest: s.Rearrange(r.Parents, r.Keep)}, nil
	case *protocol.Breed:
		fittest, err := s.Breed(r)
		return &protocol.Chromosomes{Fittest: fittest}, err
	case *protocol.Nominate:
		return &protocol.Nomination{Ranks: []int{1}, Rungs: make([]int, r.Rungs)}, nil
	}
	var all []schedule.Chromosome
	for _, f := range request.(*protocol.Rank).Families {
		all = append(all, f.Parent)
	}
	return &protocol.Ranking{Ranks: rank.Of(s.Costs(all)), Steps: make([]int, len(all))}, nil
}

func TestAlgorithms6And7(t *testing.T) {
	shop := paperShop()
	first := &scripted{Agent: wantsEarly(shop, 0)}
	jobShop := &scripted{Agent: wantsEarly(shop, 1)}
	consumers := mechanism.Direct{first, &scripted{Agent: wantsEarly(shop, 1)}, &scripted{Agent: wantsEarly(shop, 2)}}
	params := Defaults(shop, 1)
	params.Generations = 2
	params.Subpopulation = 5
	chair := New(shop, mechanism.Parties{Consumers: consumers, Shop: jobShop}, params)
	out, err := mechanism.Run(context.Background(), chair)
	if err != nil {
		t.Fatal(err)
	}
	generation := []protocol.Kind{protocol.KindSelect, protocol.KindRearrange, protocol.KindBreed}
	if want := slices.Concat(generation, generation, []protocol.Kind{protocol.KindNominate, protocol.KindRank}); !slices.Equal(first.asked, want) {
		t.Errorf("a consumer was asked %v", first.asked)
	}
	if want := []protocol.Kind{protocol.KindSelect, protocol.KindSelect, protocol.KindNominate, protocol.KindRank}; !slices.Equal(jobShop.asked, want) {
		t.Errorf("the shop was asked %v", jobShop.asked)
	}
	if len(chair.Population) != 3*5 || out.Candidates != len(mechanism.Distinct(chair.Elite)) || out.Candidates > 2*5 {
		t.Errorf("%d submissions and %d in the elite set", len(chair.Population), out.Candidates)
	}
	if !slices.ContainsFunc(chair.Elite, out.Winner.Equal) || out.Decision.Grades[0] != slices.Max(out.Decision.Grades) {
		t.Error("the winner is not the elite schedule with the highest grade")
	}
}

func TestEveryOperatorKeepsAChromosomeValid(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		shop, rng := shoptest.Any(t)
		consumer := rng.IntN(len(shop.Consumers))
		a, b := shoptest.Chromosome(shop, rng), shoptest.Chromosome(shop, rng)
		crossedA, crossedB := Cross(shop, a, b, rng)
		mutated, inserted, rearranged := a.Clone(), a.Clone(), a.Clone()
		r := rearranger{shop: shop}
		Mutate(shop, &mutated, rng)
		insertBlock(shop, inserted.Sequence, consumer)
		r.use(a)
		r.rearrange(rearranged.Sequence, a, consumer)
		for i, c := range []schedule.Chromosome{crossedA, crossedB, mutated, inserted, rearranged} {
			if err := shop.CheckChromosome(c); err != nil {
				t.Fatalf("operator %d: %v", i, err)
			}
		}
		if shop.Jobs[rearranged.Sequence[0]].Consumer != consumer && !timing.Of(shop).HasAssemblies {
			t.Fatal("the rearrangement does not start with the consumer's job")
		}
	})
}
