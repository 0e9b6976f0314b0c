package schedule_test

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/parley/parley/internal/testing/shoptest"
)

func TestAConsumersRowsAreFeasibleInItsExcerptAndEndAlike(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		shop, rng := shoptest.Any(t)
		plan := shop.Decode(shoptest.Chromosome(shop, rng))
		whole := shop.Outcome(plan).JobEnd
		for consumer, name := range shop.Consumers {
			excerpt, err := shop.Excerpt(consumer)
			if err != nil {
				t.Fatal(err)
			}
			own, err := excerpt.FromRows(excerpt.RowsOf(shop.Rows(plan)))
			if err != nil {
				t.Fatal(err)
			}
			if !slices.Equal(excerpt.Consumers, []string{name}) || len(excerpt.Jobs) != len(shop.JobsOf(consumer)) {
				t.Fatalf("the excerpt is %+v", excerpt.Problem)
			}
			for i, job := range shop.JobsOf(consumer) {
				if end := excerpt.Outcome(own).JobEnd[i]; end != whole[job] || excerpt.IsPart(i) != shop.IsPart(job) {
					t.Fatalf("job %d ends at %d, not %d, or is another kind of job", job, end, whole[job])
				}
			}
		}
	})
}
