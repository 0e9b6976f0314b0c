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
	// oneCount is 1 in the records' fixed point: a record of 6144 is one and a half.
	oneCount = 1 << 12
	// A record loses one part in memory each round, so the mix follows the climb as it cools.
	memory = 256
	// A try costs about as much as this many moves, besides its own.
	baseEffort = 24
	// Each arm starts with a third of a win in 64 tries, which brings it back when it has long gone untried.
	priorWins, priorEffort = oneCount / 3, 64 * baseEffort * oneCount
	// oddsBits keeps the digits of wins over effort, which is far below 1, in a whole number.
	oddsBits = 28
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

// odds weighs each arm by its wins for its effort.
func (m *mix) odds(shop *schedule.Shop) (o odds) {
	var sum int64
	for a := range arm(arms) {
		if a.kind().Suits(shop) {
			wins := m.Records[a].Wins + priorWins
			effort := m.Records[a].Effort + priorEffort
			sum += 1 + (wins<<oddsBits)/effort
		}
		o[a] = sum
	}
	return o
}

func (o *odds) draw(rng *rand.Rand) arm {
	ticket := rng.Int64N(o[arms-1])
	return arm(sort.Search(arms, func(a int) bool { return o[a] > ticket }))
}
