package neighbour

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/parley/parley/internal/testing/shoptest"
	"github.com/parley/parley/internal/timing"
	"github.com/parley/parley/protocol"
	"github.com/parley/parley/schedule"
)

// sameAsMade checks that a change passes the wire, and decodes to the schedule that the maker has in mind.
func sameAsMade(t *rapid.T, m *Maker, change protocol.Change, fingerprint uint64) schedule.Schedule {
	family := protocol.Family{Parent: m.Chromosome(), Changes: []protocol.Change{change}}
	if _, err := protocol.Decode(m.shop, protocol.Encode(m.shop, &protocol.Rank{Families: []protocol.Family{family}})); err != nil {
		t.Fatal(err)
	}
	child := family.Child(m.shop, 0)
	if err := m.shop.CheckChromosome(child); err != nil {
		t.Fatal(err)
	}
	plan := m.shop.Decode(child)
	decoded := m.rules.NewTimeline()
	for _, op := range timing.Decode(decoded, child.Sequence, child.Choices, child.Holds) {
		if decoded.Tasks[op] != m.made.Tasks[op] {
			t.Fatalf("operation %d decodes to %v, but was made as %v", op, decoded.Tasks[op], m.made.Tasks[op])
		}
	}
	was := m.shop.Outcome(m.shop.Decode(m.Chromosome()))
	now := m.shop.Outcome(plan)
	jobsDiffer := !slices.Equal(was.JobEnd, now.JobEnd)
	machinesDiffer := m.shop.Version == 0 && !slices.Equal(was.MachineEnd, now.MachineEnd)
	if fingerprint == 0 && (jobsDiffer || machinesDiffer || was.Changeovers != now.Changeovers) {
		t.Fatal("a neighbour with another outcome has the parent's fingerprint")
	}
	return plan
}

func TestEveryMoveGivesAValidChange(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		shop, rng := shoptest.Any(t)
		if rng.IntN(4) == 0 {
			shop = shoptest.Version2(rng, shoptest.Size{Jobs: 12, Operations: 5, Tight: true})
		}
		c := shoptest.Chromosome(shop, rng)
		var m Maker
		m.Use(NewParent(shop, c, rng.IntN(Latenesses)))
		if !slices.Equal(shop.Decode(m.Chromosome()), shop.Decode(c)) {
			t.Fatal("reordering the parent changed its schedule")
		}
		for kind := range Kinds {
			for fill := FillNone; fill <= FillAll && kind.Suits(shop); fill++ {
				wishes := m.Draw(nil, kind, rng)
				if second := Kind(rng.IntN(int(Kinds))); second.Suits(shop) && rng.IntN(2) == 0 {
					wishes = m.Draw(wishes, second, rng)
				}
				change, fingerprint := m.Make(nil, Recipe{Wishes: wishes, Fill: fill})
				sameAsMade(t, &m, change, fingerprint)
			}
		}
		change, fingerprint := m.Tighten(nil, 200, rng)
		sameAsMade(t, &m, change, fingerprint)
	})
}

func TestWholeSchedulesAreValid(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		shop, rng := shoptest.Any(t)
		dispatched := Dispatch(shop, rng.Perm(len(shop.Jobs)), rng)
		for _, c := range []schedule.Chromosome{dispatched, Blend(shop, dispatched, shoptest.Chromosome(shop, rng), rng)} {
			if err := shop.CheckChromosome(c); err != nil {
				t.Fatal(err)
			}
		}
	})
}

func TestPositionAtIsTheFirstGeneNotEarlier(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		shop, rng := shoptest.Any(t)
		p := NewParent(shop, shop.RandomChromosome(rng), 0)
		at := timing.Time(rapid.IntRange(-2, 90).Draw(t, "time"))
		if want, _ := slices.BinarySearch(p.times, at); int(p.positionAt(at)) != want {
			t.Fatalf("positionAt(%d) = %d in %v, want %d", at, p.positionAt(at), p.times, want)
		}
	})
}

func TestTightenShortensARandomSchedule(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		_, rng := shoptest.Any(t)
		shop := shoptest.Classic(6, 6, 1, rng.Uint64())
		var m Maker
		m.Use(NewParent(shop, shop.RandomChromosome(rng), 0))
		change, fingerprint := m.Tighten(nil, 200, rng)
		plan := sameAsMade(t, &m, change, fingerprint)
		if got := slices.Max(shop.Outcome(plan).JobEnd); timing.Time(got) >= m.makespan {
			t.Fatalf("the makespan went from %d to %d", m.makespan, got)
		}
	})
}
