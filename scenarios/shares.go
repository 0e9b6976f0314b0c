package scenarios

import (
	"fmt"
	"slices"
	"strings"

	"github.com/parley/parley/internal/input"
	"github.com/parley/parley/internal/input/consumerfile"
	"github.com/parley/parley/schedule"
)

// readShares reads how many times each party's utility counts. It needs the jobs' consumers.
func (r *publicReader) readShares(v input.Value) {
	parties := append(r.consumers(), schedule.ShopParty)
	names := input.NewNames("party", parties...)
	shares := slices.Repeat([]float64{1}, len(parties))
	given := make([]bool, len(parties))
	for _, pair := range v.Pairs() {
		value := pair.Value.Called("a share")
		share := value.Number()
		if value.OK() && (share < schedule.MinShare || share > schedule.MaxShare) {
			value.Errorf("a share must be from %v to %v, not %v", schedule.MinShare, schedule.MaxShare, share)
		}
		party, found := names.LookUp(consumerfile.PartyName(pair.Key.Text()))
		if !found {
			party, found = names.FindOr(pair.Key, "has no job in the shop, and is not "+schedule.ShopParty)
		}
		if !found {
			continue
		}
		if given[party] {
			pair.Key.Errorf("the share of %q is given twice", parties[party])
		}
		given[party] = true
		shares[party] = share
	}
	if slices.ContainsFunc(shares, func(share float64) bool { return share != 1 }) {
		r.shares = shares
	}
}

func formOfShares(shop *schedule.Shop) map[string]number {
	form := map[string]number{}
	for p, share := range shop.Shares {
		form[shop.Parties()[p]] = number(share)
	}
	return form
}

func describeShares(shop *schedule.Shop) string {
	var shares []string
	for p, share := range shop.Shares {
		shares = append(shares, fmt.Sprintf("%s %s", shop.Parties()[p], number(share)))
	}
	return strings.Join(shares, ", ")
}
