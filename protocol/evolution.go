package protocol

import "github.com/parley/parley/schedule"

// Select asks for the Keep fittest of a population (GDOA, algorithm 1).
// The answer is [Chromosomes].
type Select struct {
	Keep       int
	Population []schedule.Chromosome
}

// Rearrange asks for the Keep fittest of all the parents' rearrangements, one
// for each consumer (GDOA, algorithm 2). The answer is [Chromosomes].
type Rearrange struct {
	Keep    int
	Parents []schedule.Chromosome
}

// Breed asks for crossover between agents, mutation and block insertion (GDOA,
// algorithms 3 to 5), and the Keep fittest offspring. The answer is [Chromosomes].
type Breed struct {
	Keep            int
	Seed            uint64
	CrossoverRounds int        // Q1
	MutationRounds  int        // Q2
	Reception       Millionths // pr
	Crossover       Millionths // pc
	Mutation        Millionths // pm
	// ByRank spins the roulette wheel on ranks, not on fitness, so that the
	// scale of a party's costs changes nothing.
	ByRank bool
	// Subpopulations has one entry for each consumer; an absent one's is empty.
	Subpopulations [][]schedule.Chromosome
}

// Chromosomes holds the 1 to Keep chromosomes that a party likes best.
type Chromosomes struct{ Fittest []schedule.Chromosome }

// Millionths is a share: a million is the whole.
type Millionths int

const million = 1_000_000

// ToMillionths rounds a share.
func ToMillionths(share float64) Millionths { return Millionths(float64(share*million) + 0.5) }

// Share returns m as a fraction of the whole.
func (m Millionths) Share() float64 { return float64(m) / million }

func (*Select) Kind() Kind      { return KindSelect }
func (*Rearrange) Kind() Kind   { return KindRearrange }
func (*Breed) Kind() Kind       { return KindBreed }
func (*Chromosomes) Kind() Kind { return KindChromosomes }

// MaxKeep is the most chromosomes that a party can be asked for.
const MaxKeep = 1 << 14

// keep refuses a request whose answer could not be sent, before anyone works on it.
func (c *coder) keep(v *int) {
	limit := MaxKeep
	if c.shop != nil {
		const room = MaxMessageBytes / 2 // the other half is for what goes with the chromosomes
		limit = min(limit, room/ChromosomeSize(c.shop))
	}
	c.number(v, limit)
}

func (m *Select) code(c *coder) {
	c.keep(&m.Keep)
	c.chromosomes(&m.Population)
}

func (m *Rearrange) code(c *coder) {
	c.keep(&m.Keep)
	c.chromosomes(&m.Parents)
}

func (m *Breed) code(c *coder) {
	c.keep(&m.Keep)
	c.uint64(&m.Seed)
	c.number(&m.CrossoverRounds, MaxCandidates)
	c.number(&m.MutationRounds, MaxCandidates)
	c.share(&m.Reception)
	c.share(&m.Crossover)
	c.share(&m.Mutation)
	c.flag(&m.ByRank)
	list(c, &m.Subpopulations, schedule.MaxConsumers, c.chromosomes)
}

func (m *Chromosomes) code(c *coder) { c.chromosomes(&m.Fittest) }
