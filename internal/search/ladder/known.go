package ladder

import (
	"github.com/parley/parley/internal/search/mechanism"
	"github.com/parley/parley/protocol"
)

// A party can work these out without the tally, so an audit must have them too.

// Places is what the tally makes of a party's valid ballot, up to a factor that
// depends on the other parties' ladders.
func Places(ladder *protocol.Nomination, ballot *protocol.Ranking) []float64 {
	s := scale{heights: heightsOf(ladder), span: float64(len(ladder.Rungs))}
	return s.places(ballot)
}

// WalkMix is the weight of each party's ranks in one walk of the negotiation with this seed.
func WalkMix(seed uint64, walk, parties int) []float64 {
	return walkMix(mechanism.Seed(seed, forWalkWeights), walk, parties)
}
