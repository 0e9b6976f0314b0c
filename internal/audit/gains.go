package audit

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/parley/parley/internal/search/ladder"
	"github.com/parley/parley/protocol"
)

// fitGains refits, phase by phase, how sharply the winners follow the parties:
// first all together, then each within a margin of that.
func (j *jury) fitGains() {
	byParty := sample{offset: j.offset, choices: j.choices}
	for _, m := range j.members {
		for phase := range m.gains {
			m.gains[phase] = 1
		}
		byParty.columns = append(byParty.columns, j.plus(make([]float64, len(j.offset)), 1, m.theories[0].terms...))
	}
	for name, part := range byParty.byPhase(j.phases) {
		mix, margin := j.expectedMix(name)
		mixed := make([]float64, len(part.offset))
		for p, column := range part.columns {
			floats.AddScaled(mixed, mix[p], column)
		}
		common := &term{column: len(mix), centre: 1, spread: 5}
		each := make([]*term, len(mix))
		part.columns = append(part.columns, mixed)
		descent{part, part.offset, []*term{common}, false}.run(8)
		for p := range each {
			gain := common.weight * mix[p]
			each[p] = &term{column: p, weight: gain, centre: gain, spread: margin*gain + negligible}
		}
		descent{part, part.offset, each, false}.run(2)
		for p, m := range j.members {
			m.gains[j.phases[name]] = each[p].weight
		}
	}
}

// expectedMix returns each party's say in a phase, 1 on average, and how far off that may be.
// A walk's follows from the seed, which the result tells everyone.
func (j *jury) expectedMix(name phase) (mix []float64, margin float64) {
	s := j.sources[name.source]
	mix = slices.Repeat([]float64{1}, len(j.members))
	switch {
	case name.rule != protocol.Walk:
		return mix, 0.2
	case s.final == nil:
		return mix, 1
	}
	for party, say := range ladder.WalkMix(s.seed, name.number, len(s.parties)) {
		mix[s.parties[party]] = say
	}
	floats.Scale(float64(len(mix))/floats.Sum(mix), mix)
	return mix, 0.4
}

// byPhase splits a sample that has all its columns.
func (s *sample) byPhase(phases map[phase]int) map[phase]*sample {
	parts := make([]sample, len(phases))
	named := map[phase]*sample{}
	for name, number := range phases {
		parts[number].columns = make([][]float64, len(s.columns))
		named[name] = &parts[number]
	}
	for _, c := range s.choices {
		part := &parts[c.phase]
		part.choices = append(part.choices, choice{first: len(part.offset), end: len(part.offset) + c.end - c.first})
		part.offset = append(part.offset, s.offset[c.first:c.end]...)
		for i, column := range s.columns {
			part.columns[i] = append(part.columns[i], column[c.first:c.end]...)
		}
	}
	return named
}
