package protocol

import "github.com/parley/parley/schedule"

// Rank asks a party to put candidates in order. The answer is [Ranking].
type Rank struct {
	// Pool is the size of the pool behind the ladder that the candidates are to
	// be ranked with, or 0 to rank them alone.
	Pool     int
	Families []Family
	// ByCost asks the party to set its limits aside, and call nothing unacceptable.
	// It belongs to protocol 2, and makes the message one of another kind.
	ByCost bool
}

// Ranking has an entry for each candidate, family after family.
type Ranking struct {
	// Ranks start at 1 for the best. Equal costs share a rank, and no rank is skipped.
	Ranks []int
	// Steps rank each candidate among the ladder's rungs: twice the rungs that
	// are better, plus those that are as good. It is empty if Pool was 0.
	// See [Unacceptable] for a candidate that the party would not sign.
	Steps []int
}

const (
	// Unacceptable is the least step of a candidate that a party would not sign. Such candidates
	// rank after all others. The party may add the number of the pool's schedules that come
	// nearer to its limits. A tally that knows no limits takes any such step as past the last rung.
	Unacceptable = 2*MaxRungs + 1
	// MaxStep is the greatest step.
	MaxStep = 1<<16 - 1
)

// Accepts reports whether the party would sign a candidate. It needs Steps.
func (m *Ranking) Accepts(candidate int) bool { return m.Steps[candidate] < Unacceptable }

// Nominate adds to the pool of schedules, and asks a party to build its ladder
// from the whole pool anew. The answer is [Nomination].
type Nominate struct {
	Held  int // how many of the pool's schedules stay, from its start
	Rungs int
	Added []schedule.Chromosome
}

// Nomination is a party's ladder.
type Nomination struct {
	// Ranks puts the pool in order, as in [Ranking].
	Ranks []int
	// Rungs picks schedules of the pool, by index, at even steps from the party's
	// best to its worst. Where the pool has a gap, the next worse is picked again.
	Rungs []int
}

func (m *Rank) Kind() Kind {
	if m != nil && m.ByCost {
		return KindRankByCost
	}
	return KindRank
}

func (*Ranking) Kind() Kind    { return KindRanking }
func (*Nominate) Kind() Kind   { return KindNominate }
func (*Nomination) Kind() Kind { return KindNomination }

func (m *Rank) code(c *coder) {
	c.number(&m.Pool, MaxCandidates)
	list(c, &m.Families, MaxCandidates, c.family)
}

func (m *Ranking) code(c *coder) {
	c.column(&m.Ranks, len(m.Ranks))
	c.column(&m.Steps, MaxStep)
}

func (m *Nominate) code(c *coder) {
	c.number(&m.Held, MaxCandidates)
	c.number(&m.Rungs, MaxRungs)
	c.chromosomes(&m.Added)
}

func (m *Nomination) code(c *coder) {
	c.column(&m.Ranks, len(m.Ranks))
	c.column(&m.Rungs, len(m.Ranks))
}
