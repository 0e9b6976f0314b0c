package neighbour

import (
	"reflect"
	"testing"

	"pgregory.net/rapid"

	"github.com/parley/parley/internal/testing/shoptest"
)

func TestASketchGivesTheScheduleOfTheNeighbourMadeInFull(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		shop, rng := shoptest.Any(t)
		var m Maker
		m.Use(NewParent(shop, shoptest.Chromosome(shop, rng), rng.IntN(Latenesses)))
		for kind := range Kinds {
			if !kind.Suits(shop) {
				continue
			}
			wishes := m.Draw(nil, kind, rng)
			sketched, _ := m.Sketch(nil, wishes)
			made, _ := m.Make(nil, Recipe{Wishes: wishes})
			if got, want := shop.Decode(m.child(sketched)), shop.Decode(m.child(made)); !reflect.DeepEqual(got, want) {
				t.Fatalf("a move of kind %d gives %v, want %v", kind, got, want)
			}
		}
	})
}
