package ladder

import (
	"math/rand/v2"
	"sort"

	"github.com/parley/parley/internal/search/neighbour"
	"github.com/parley/parley/schedule"
)

// arm is a kind of move with a way to fill holes.
type arm int

const (
	// FillAll is left out: it undoes every wait that somebody has asked for.
	fills = int(neighbour.FillNew) + 1
	arms  = int(neighbour.Kinds) * fills
	noArm = arm(-1)
)

func (a arm) kind() neighbour.Kind { return neighbour.Kind(int(a) / fills) }
func (a arm) fill() neighbour.Fill { return neighbour.Fill(int(a) % fills) }

// mix learns which moves suit this shop and these parties, from the winners
// alone. Its counts fade, and are whole numbers so that every processor agrees.
type mix struct {
	Records []record // by arm
	// Effort and Wins are only read, from checkpoints of version 1, which had so many arms.
	Effort, Wins [18]int64
}

type record struct{ Effort, Wins int64 }

// migrate moves the counts of an old checkpoint into the records, and gives every arm one.
func (m *mix) migrate() {
	records := make([]record, arms)
	for a := range m.Effort {
		records[a] = record{Effort: m.Effort[a], Wins: m.Wins[a]}
	}
	copy(records, m.Records)
	*m = mix{Records: records}
}

func newMix() mix { return mix{Records: make([]record, arms)} }

const (
	oneCount = 1 << 12
	memory   = 256 // rounds
	// A try costs about as much as this many moves, besides its own.
	baseEffort = 24
)

func (m *mix) learn(r *round, winners []int) {
	for a := range arms {
		m.Records[a].Effort += r.effort[a]*oneCount - m.Records[a].Effort/memory
		m.Records[a].Wins -= m.Records[a].Wins / memory
	}
	for _, winner := range winners {
		if a := r.candidates[winner].arm; a != noArm {
			m.Records[a].Wins += oneCount
		}
	}
}

// odds is the running sum of the arms' weights.
type odds [arms]int64

// odds weighs each arm by its wins for its effort. Each starts with a third of a win
// in 64 tries, which brings it back when it has long gone untried.
func (m *mix) odds(shop *schedule.Shop) (o odds) {
	var sum int64
	for a := range arm(arms) {
		if a.kind().Suits(shop) {
			sum += 1 + (m.Records[a].Wins+oneCount/3)<<28/(m.Records[a].Effort+64*baseEffort*oneCount)
		}
		o[a] = sum
	}
	return o
}

func (o *odds) draw(rng *rand.Rand) arm {
	ticket := rng.Int64N(o[arms-1])
	return arm(sort.Search(arms, func(a int) bool { return o[a] > ticket }))
}
