package mechanism

import (
	"gonum.org/v1/gonum/floats"

	"github.com/parley/parley/protocol"
	"github.com/parley/parley/schedule"
)

// Shares returns each party's part of the whole welfare, or nil if all have the same.
// They are rounded as a tally gets them, so that an open and a blind count agree.
func Shares(shop *schedule.Shop) []protocol.Millionths {
	if len(shop.Shares) == 0 {
		return nil
	}
	whole := floats.Sum(shop.Shares)
	shares := make([]protocol.Millionths, len(shop.Shares))
	for p, share := range shop.Shares {
		shares[p] = max(1, protocol.ToMillionths(share/whole))
	}
	return shares
}

// Weights turns shares into factors whose mean is 1, so that they leave the scale of welfare as it is.
func Weights(shares []protocol.Millionths, parties int) []float64 {
	weights := make([]float64, parties)
	for p := range weights {
		weights[p] = 1
		if shares != nil {
			weights[p] = shares[p].Share() * float64(parties)
		}
	}
	return weights
}
