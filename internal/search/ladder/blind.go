package ladder

import (
	"crypto/sha256"
	"encoding/binary"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat"

	"github.com/parley/parley/internal/search/anneal"
	"github.com/parley/parley/protocol"
	"github.com/parley/parley/schedule"
)

// Every verdict tells a little about the parties, and the thousands of an open
// negotiation's plan give away most due dates. So a blind one asks for a few
// hundred, and gives up a little welfare. docs/privacy.md has the measurements.
const (
	blindRounds, blindWalks = 160, 6
	// A blind batch is so many times larger, to make up for some of the rounds.
	blindBatch = 3
	// It grows less with the crowd, since more candidates in a verdict tell the shop more.
	blindLargeCrowdBatch = 800
	// A climb so short cannot afford a hot start, and a cold end would place due dates exactly.
	blindHot, blindCold = 0.08, 0.04
	// walkBlur is a walk's temperature, in standard deviations of its candidates' mixed ranks.
	walkBlur = 0.35
)

// BlindDefaults returns parameters for a blind negotiation: fewer rounds than [Defaults], of larger batches.
func BlindDefaults(shop *schedule.Shop, seed uint64) Params {
	p := Defaults(shop, seed)
	p.Blind = true
	p.Rounds = min(p.Rounds, blindRounds)
	p.Batch = blindBatch * batchOf(shop, blindLargeCrowdBatch)
	return p
}

// blinded has no evolution, which would show the shop each consumer's favourites,
// and fewer contests in a round.
func (p plan) blinded() plan {
	p.evolution.Generations = 0
	p.walks = blindWalks
	p.chains = 1
	p.cooling = anneal.Cooling{Hot: blindHot, Cold: blindCold}
	return p
}

// secretDraws is a random source that follows from the ballots. Whoever knew the
// noise in a draw could take it out again, and every party comes to know the seed.
func secretDraws(seed uint64, ballots []*protocol.Ranking) *rand.Rand {
	secret := binary.LittleEndian.AppendUint64(nil, seed)
	for _, ballot := range ballots {
		if ballot != nil {
			secret = append(secret, protocol.Encode(nil, ballot)...)
		}
	}
	return rand.New(rand.NewChaCha8(sha256.Sum256(secret)))
}

// blurredWalk is [walk] with a draw in place of the best: the shop knows each
// walk's mix, so exact winners would be nearly as telling as rankings.
func blurredWalk(request *protocol.Count, ranks [][]int, rng *rand.Rand) (v Verdict) {
	first := 0
	for contest, size := range request.Contests {
		sums := mixedRanks(request.Seed, contest, ranks, first, size)
		winner := anneal.Draw(sums, walkBlur*stat.PopStdDev(sums, nil), rng)
		v.Winners = append(v.Winners, first+winner)
		first += size
	}
	return v
}
