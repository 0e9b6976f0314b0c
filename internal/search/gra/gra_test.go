package gra

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func TestAlgorithm7(t *testing.T) {
	ranks := [][]int{
		{1, 2, 4, 3},
		{4, 2, 1, 3},
		nil, // absent
		{3, 1, 2, 4},
	}
	d := Decide(ranks, []float64{1, 1, 1, 1}, []int{0, 1, 2, 3})
	// Candidate 1 dominates 3. Without 3, η is 3/(r+2) for the first two parties, and 2.5/(r+1.5) for the last.
	want := []float64{(0.75 + 0.75 + 1) / 3, (0.5 + 1 + 2.5/3.5) / 3, (1 + 0.5 + 2.5/4.5) / 3}
	if !slices.Equal(d.Finalists, []int{1, 2, 0}) || d.Winner() != 1 {
		t.Errorf("the finalists are %v", d.Finalists)
	}
	if !slices.EqualFunc(d.Grades, want, func(a, b float64) bool { return math.Abs(a-b) < 1e-12 }) {
		t.Errorf("the grades are %v, want %v", d.Grades, want)
	}
}

func TestEquation15WeighsTheParties(t *testing.T) {
	// η is 1 for a party's first choice and 2/3 for its second.
	d := Decide([][]int{{1, 2}, nil, {2, 1}}, []float64{1, 5, 3}, []int{0, 1})
	want := []float64{(2.0/3 + 3) / 4, (1 + 3*2.0/3) / 4}
	if d.Winner() != 1 || !slices.EqualFunc(d.Grades, want, func(a, b float64) bool { return math.Abs(a-b) < 1e-12 }) {
		t.Errorf("the winner is %d, and the grades are %v, want 1 and %v", d.Winner(), d.Grades, want)
	}
}

func TestTiesGoToTheFirst(t *testing.T) {
	if got := Decide([][]int{{2, 1, 1}, {1, 2, 2}}, []float64{1, 1}, []int{0, 1, 2}).Winner(); got != 0 {
		t.Errorf("the winner is %d", got)
	}
}

func TestFrontMatchesTheDefinition(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		ranks := rapid.SliceOfN(rapid.SliceOfN(rapid.IntRange(1, 4), 6, 6), 1, 4).Draw(t, "ranks")
		all := []int{0, 1, 2, 3, 4, 5}
		want := slices.DeleteFunc(slices.Clone(all), func(c int) bool {
			return slices.ContainsFunc(all, func(o int) bool { return Respects(ranks, o, c) && !Respects(ranks, c, o) })
		})
		if got := Front(ranks, all); !slices.Equal(got, want) {
			t.Fatalf("got %v, want %v", got, want)
		}
	})
}
