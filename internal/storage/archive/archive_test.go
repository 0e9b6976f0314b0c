package archive

import (
	"slices"
	"testing"
	"time"
)

func TestAgreementsOfOneSecondAreSortedAlongTheirChain(t *testing.T) {
	noon := time.Date(2027, time.April, 5, 12, 0, 0, 0, time.UTC)
	a := Archive{
		{Negotiation: "ring", Previous: "ring", AgreedAt: noon.Add(time.Second)},
		{Negotiation: "third", Previous: "second", AgreedAt: noon},
		{Negotiation: "first", Previous: "lost", AgreedAt: noon},
		{Negotiation: "second", Previous: "first", AgreedAt: noon},
		{Negotiation: "older", AgreedAt: noon.Add(-time.Second)},
	}
	a.sort()

	var order []string
	for _, e := range a {
		order = append(order, e.Negotiation)
	}
	if want := []string{"older", "first", "second", "third", "ring"}; !slices.Equal(order, want) {
		t.Errorf("the order is %v, not %v", order, want)
	}
}
