package neighbour

import (
	"math/rand/v2"

	"github.com/parley/parley/internal/timing"
	"github.com/parley/parley/protocol"
	"github.com/parley/parley/schedule"
)

// One in plateauOdds of the moves that leave the overrun as it is are taken. Taking one costs about that many tries.
const plateauOdds = 16

// repair is threshold accepting on the overrun: it takes any neighbour that is
// not much worse, where "much" falls from a mean operation to nothing.
func repair(shop *schedule.Shop, c schedule.Chromosome, tries int, allowed func(*timing.Timeline) bool, rng *rand.Rand) *Parent {
	var m Maker
	m.Use(NewParent(shop, c, 0))
	best := m.Parent
	overrun := best.timeline.Overrun()
	least := overrun
	var wishes []Wish
	var change protocol.Change
	for try := 0; try < tries && least > 0; try++ {
		wishes = m.drawRepair(wishes[:0], rng)
		fill := Fill(rng.IntN(int(FillAll) + 1))
		var fingerprint uint64
		change, fingerprint = m.Make(change[:0], Recipe{Wishes: wishes, Fill: fill})

		fullThreshold := timing.Time(rng.Int64N(int64(m.meanWork) + 1))
		threshold := fullThreshold * timing.Time(tries-try) / timing.Time(tries)
		newOverrun := m.Overrun()
		if newOverrun == overrun && !oneIn(rng, plateauOdds) {
			continue
		}
		if fingerprint == 0 || newOverrun > overrun+threshold || !allowed(m.Made()) {
			continue
		}

		overrun = newOverrun
		m.Use(NewParent(shop, m.child(change), rng.IntN(Latenesses)))
		if overrun < least {
			best = m.Parent
			least = overrun
		}
	}
	return best
}

// drawRepair picks a job that overruns. Half of the time it draws a move on that job's critical path.
// Otherwise it draws any move that holds nothing back, or shifts the job earlier.
func (m *Maker) drawRepair(wishes []Wish, rng *rand.Rand) []Wish {
	job := rng.IntN(len(m.rules.Jobs))
	for m.timeline.OverrunOf(job) == 0 {
		job = (job + 1) % len(m.rules.Jobs)
	}
	first, end := m.shop.OperationsOf(job)
	kind := Kind(rng.IntN(int(Return))) // any but Return, which needs an anchor
	switch {
	case coinToss(rng):
		return m.criticalMove(wishes, int32(end-1), rng)
	case kind.Suits(m.shop) && kind != HoldJob && coinToss(rng):
		return m.Draw(wishes, kind, rng)
	default:
		return m.shift(wishes, first, end, -m.drawDistance(rng))
	}
}
