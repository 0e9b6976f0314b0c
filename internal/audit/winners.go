package audit

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat"
)

// jury is a model of all the parties at once. A winner shows only the sum of
// their costs, but each job belongs to one party, so the sum can be taken apart.
type jury struct {
	fitter
	members []*member
}

// member is one party of a jury.
type member struct {
	theories []*theory // the best first
	// gains weigh the party in each phase: they stand for the temperature, the
	// length of its ladder, and its part in a walk's mix.
	gains []float64
	known bool
}

const (
	// A sample has about this many rows, and fewer if that would be more than so many numbers.
	sampleRows, sampleCells = 60_000, 16 << 20
	// hopeless is how far a theory may trail, in log likelihood, and still be worked on.
	hopeless = 25
	// partVariation holds a part's weight near 0, in proportion to its party's usual weight, unless the winners say otherwise.
	partVariation = 0.1
)

// fitWinners returns the theory of each party that best explains who won the contests.
func fitWinners(ctx context.Context, e *evidence) ([]*theory, error) {
	j := &jury{fitter: fitter{evidence: e, sharpness: 300}}
	j.seat()
	for stage := range 3 {
		if err := j.resample(ctx); err != nil {
			return nil, err
		}
		if len(j.choices) == 0 {
			return make([]*theory, len(j.members)), nil
		}
		for range 2 {
			descent{j.sample, j.offset, j.terms(), false}.run(4)
			j.fitGains()
			if stage > 0 {
				j.reconsider()
			}
		}
		for _, m := range j.members {
			m.theories = shortlist(m.theories, hopeless)
		}
	}
	return j.conclude(), context.Cause(ctx)
}

// seat gives each party a first theory that commits to nothing: linear in all its measures, either way.
func (j *jury) seat() {
	for party := range j.shop.Parties() {
		m := &member{gains: slices.Repeat([]float64{1}, len(j.phases)), known: party == j.self}
		columns := []int{j.ownPlace(), j.ownRank()}
		if !m.known {
			columns = columnsOf(j.likelyTheories(party, nil))
		}
		open := new(theory)
		for _, column := range columns {
			open.terms = append(open.terms, j.newTerm(column, signed, m.gains))
		}
		m.theories = []*theory{open}
		j.members = append(j.members, m)
	}
}

func (j *jury) likelyTheories(party int, gains []float64) []*theory {
	return j.theories(party, j.likely(j.objectivesOf(party)), gains)
}

func columnsOf(theories []*theory) (columns []int) {
	for _, th := range theories {
		for _, t := range th.terms {
			if !slices.Contains(columns, t.column) {
				columns = append(columns, t.column)
			}
		}
	}
	return columns
}

func (j *jury) terms() (terms []*term) {
	for _, m := range j.members {
		terms = append(terms, m.theories[0].terms...)
	}
	return terms
}

// resample keeps each contest's winner and some of its losers, mostly those that
// the model so far finds plausible. Offsets undo the favour, so the fit stays
// consistent (McFadden, "Modelling the Choice of Residential Location").
func (j *jury) resample(ctx context.Context) error {
	terms := j.terms()
	columns := upTo(j.width())
	rng := rand.New(rand.NewPCG(1, 1))
	share := float64(min(sampleRows, sampleCells/j.width())) / float64(j.contenders)
	j.sample = new(sample)
	again := replay{onContest: func(c contest) {
		phase, seen := j.phases[c.phase]
		if !seen {
			return // the recording has grown meanwhile
		}
		chances := plausibility(c.rows, terms, phase)
		for r := range chances {
			chances[r] = min(1, share*(0.1+0.9*chances[r]*float64(len(c.rows))))
		}
		rows := []row{c.rows[c.winner]}
		offsets := []float64{math.Log(chances[c.winner])}
		for r, chance := range chances {
			if r != c.winner && rng.Float64() < chance {
				rows = append(rows, c.rows[r])
				offsets = append(offsets, math.Log(chance))
			}
		}
		if len(rows) > 1 {
			j.add(rows, offsets, phase, columns)
		}
	}}
	for _, s := range j.sources {
		if err := s.read(ctx, again); err != nil {
			return err
		}
	}
	return nil
}

// plausibility is each row's chance of winning, flattened since the model may be wrong.
func plausibility(rows []row, terms []*term, phase int) []float64 {
	const confidence = 0.6
	costs := make([]float64, len(rows))
	for _, t := range terms {
		switch weight := confidence * t.weight * t.gain(phase); {
		case t.worst == nil && weight != 0:
			for r, row := range rows {
				costs[r] += weight * t.value(row[t.column])
			}
		case t.worst != nil && t == t.worst.terms[0]:
			for r, row := range rows {
				costs[r] += confidence * t.gain(phase) * t.worst.cost(row)
			}
		}
	}
	softmin(costs)
	return costs
}

// reconsider improves each party's theories in turn, with the best of the others' held.
func (j *jury) reconsider() {
	costs := j.plus(j.offset, 1, j.terms()...)
	usual := j.usualWeight()
	for party, m := range j.members {
		if m.known {
			continue
		}
		rest := j.plus(costs, -1, m.theories[0].terms...)
		if m.theories[0].kind == nil {
			m.theories = j.likelyTheories(party, m.gains)
			for _, th := range m.theories {
				descent{j.sample, rest, th.terms, false}.run(2)
			}
		}
		for _, th := range m.theories {
			j.shrink(th, usual)
			j.improve(th, rest, usual, 3)
		}
		m.theories = shortlist(m.theories, math.Inf(1))
		costs = j.plus(rest, 1, m.theories[0].terms...)
	}
}

// shrink draws a theory's weights towards each other, and a consumer's towards
// the usual one: the ladders put all parties on about the same scale.
func (j *jury) shrink(th *theory, usual float64) {
	alike := th.terms
	variation := 0.7
	centre := math.Sqrt(usual * max(usual/2, medianWeight(alike, usual)))
	switch {
	case !hasItems(th.kind):
		return
	case th.kind.NeedsRates:
		alike = alike[:len(j.shop.Machines)]
		variation = 0.35
		centre = stat.Mean(weightsOf(alike), nil) + usual/100
	}
	for _, t := range alike {
		t.centre = centre
		t.spread = variation * centre
		if j.onPart(t) {
			t.centre = 0
			t.spread = partVariation * centre
		}
	}
}

func weightsOf(terms []*term) (weights []float64) {
	for _, t := range terms {
		weights = append(weights, t.weight)
	}
	return weights
}

func (j *jury) usualWeight() float64 {
	jobs := slices.DeleteFunc(j.terms(), func(t *term) bool { return t.column >= len(j.shop.Jobs) })
	return medianWeight(jobs, j.newTerm(0, linear, nil).spread/10)
}
