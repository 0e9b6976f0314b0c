package neighbour

import (
	"math/rand/v2"
	"testing"

	"pgregory.net/rapid"

	"github.com/parley/parley/internal/testing/shoptest"
	"github.com/parley/parley/internal/timing"
)

func TestALoadedScheduleDecodesAsItWasBuilt(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		rng := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		shop := shoptest.Version2(rng, shoptest.Size{Jobs: 10, Operations: 5, Tight: true})
		loader, decoded := NewLoader(shop), timing.Of(shop).NewTimeline()
		for range 2 { // the second finds the memory used
			releases := make([]timing.Time, len(shop.Jobs))
			for job := range releases {
				releases[job] = timing.Time(rng.IntN(200) - 50)
			}
			c, overrun := loader.Load(releases, rng)
			if err := shop.CheckChromosome(c); err != nil {
				t.Fatal(err)
			}
			timing.Decode(decoded, c.Sequence, c.Choices, c.Holds)
			if decoded.Overrun() != overrun {
				t.Fatalf("the overrun is %d, and was given as %d", decoded.Overrun(), overrun)
			}
			for op := range decoded.Operations {
				if got, want := decoded.Tasks[op].Start, loader.timeline.Tasks[op].Start; got != want {
					t.Fatalf("operation %d starts at %d, and was loaded at %d", op, got, want)
				}
			}
			for job, j := range decoded.Jobs {
				if len(j.Assemblies) == 0 && decoded.Tasks[j.First].Start < releases[job] {
					t.Fatalf("job %d starts before its release", job)
				}
			}
		}
	})
}
