package neighbour

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/parley/parley/internal/testing/shoptest"
	"github.com/parley/parley/protocol"
	"github.com/parley/parley/schedule"
)

// sameAsMade checks that a change passes the wire, and decodes to the schedule that the maker has in mind.
func sameAsMade(t *rapid.T, m *Maker, change protocol.Change, fingerprint uint64) schedule.Schedule {
	family := protocol.Family{Parent: m.Chromosome(), Changes: []protocol.Change{change}}
	if _, err := protocol.Decode(m.shop, protocol.Encode(m.shop, &protocol.Rank{Families: []protocol.Family{family}})); err != nil {
		t.Fatal(err)
	}
	plan := m.shop.Decode(family.Child(m.shop, 0))
	for op, task := range m.tasks {
		if made := (schedule.Slot{Machine: int(task.machine), Start: task.start, End: task.end}); plan[op] != made {
			t.Fatalf("operation %d decodes to %v, but was made as %v", op, plan[op], made)
		}
	}
	was, now := m.shop.Outcome(m.shop.Decode(m.Chromosome())), m.shop.Outcome(plan)
	if fingerprint == 0 && (!slices.Equal(was.JobEnd, now.JobEnd) || !slices.Equal(was.MachineEnd, now.MachineEnd)) {
		t.Fatal("a neighbour with another outcome has the parent's fingerprint")
	}
	return plan
}

func TestEveryMoveGivesAValidChange(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		shop, rng := shoptest.Version1(t)
		c := shop.RandomChromosome(rng)
		var m Maker
		m.Use(NewParent(shop, c, rng.IntN(17)))
		if !slices.Equal(shop.Decode(m.Chromosome()), shop.Decode(c)) {
			t.Fatal("reordering the parent changed its schedule")
		}
		for kind := range Kinds {
			for fill := range FillAll + 1 {
				wishes := m.Draw(nil, kind, rng)
				if rng.IntN(2) == 0 {
					wishes = m.Draw(wishes, Kind(rng.IntN(int(Kinds))), rng)
				}
				change, fingerprint := m.Make(nil, Recipe{Wishes: wishes, Fill: fill})
				sameAsMade(t, &m, change, fingerprint)
			}
		}
		change, fingerprint := m.Tighten(nil, rng)
		sameAsMade(t, &m, change, fingerprint)
	})
}

func TestWholeSchedulesAreValid(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		shop, rng := shoptest.Version1(t)
		dispatched := Dispatch(shop, rng.Perm(len(shop.Jobs)), rng)
		for _, c := range []schedule.Chromosome{dispatched, Blend(shop, dispatched, shop.RandomChromosome(rng), rng)} {
			if err := shop.CheckChromosome(c); err != nil {
				t.Fatal(err)
			}
		}
	})
}

func TestPositionAtIsTheFirstGeneNotEarlier(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		shop, rng := shoptest.Version1(t)
		p := NewParent(shop, shop.RandomChromosome(rng), 0)
		at := schedule.Time(rapid.IntRange(-2, 90).Draw(t, "time"))
		if want, _ := slices.BinarySearch(p.times, at); int(p.positionAt(at)) != want {
			t.Fatalf("positionAt(%d) = %d in %v, want %d", at, p.positionAt(at), p.times, want)
		}
	})
}

func TestTightenShortensARandomSchedule(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		_, rng := shoptest.Version1(t)
		shop := shoptest.Classic(6, 6, 1, rng.Uint64())
		var m Maker
		m.Use(NewParent(shop, shop.RandomChromosome(rng), 0))
		change, fingerprint := m.Tighten(nil, rng)
		if got := slices.Max(shop.Outcome(sameAsMade(t, &m, change, fingerprint)).JobEnd); got >= m.makespan {
			t.Fatalf("the makespan went from %d to %d", m.makespan, got)
		}
	})
}
