package audit

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/parley/parley/protocol"
)

const finalPoints = 768

// walkTrust discounts the walks. They follow ranks, which jump where a cost only
// bends, so they tell roughly where a due date is but pull its estimate aside.
const walkTrust = 0.25

// conclude takes each party's best theory, and sets its due dates where they are likeliest to count as found.
func (j *jury) conclude() []*theory {
	costs := j.plus(j.offset, 1, j.terms()...)
	usual := j.usualWeight()
	best := make([]*theory, len(j.members))
	for party, m := range j.members {
		if m.known {
			continue
		}
		best[party] = &theory{kind: m.theories[0].kind}
		for _, t := range m.theories[0].terms {
			settled := *t
			if seen := j.ranges[t.column]; t.dated() && seen.varies() {
				weight := max(t.weight, usual/2)
				g := grid{seen, finalPoints}
				settled.due = g.likeliest(j.posterior(costs, t, g, []float64{weight / 1.5, weight, weight * 1.5}), j.hint(t.column))
			}
			best[party].terms = append(best[party].terms, &settled)
		}
		best[party].uncross()
	}
	return best
}

// hint returns when a job ends in the final schedule, or 0 if there is none.
func (j *jury) hint(job int) float64 {
	if j.final == nil {
		return 0
	}
	return j.final[job]
}

// posterior returns the probability of each due date of the grid, over the given weights.
func (j *jury) posterior(costs []float64, t *term, g grid, weights []float64) []float64 {
	odds := j.without(costs, t)
	j.loss(odds)
	walks, others := j.splitWalks()
	var losses []float64
	for _, weight := range weights {
		trial := *t
		trial.weight = weight
		profile := others.profile(odds, trial, g)
		floats.AddScaled(profile, walkTrust, walks.profile(odds, trial, g))
		losses = append(losses, profile...)
	}
	softmin(losses)
	posterior := make([]float64, g.points)
	for part := range slices.Chunk(losses, g.points) {
		floats.Add(posterior, part)
	}
	return posterior
}

func (j *jury) splitWalks() (walks, others sample) {
	isWalk := make([]bool, len(j.phases))
	for name, number := range j.phases {
		isWalk[number] = name.rule == protocol.Walk
	}
	walks.columns, others.columns = j.columns, j.columns
	for _, c := range j.choices {
		if isWalk[c.phase] {
			walks.choices = append(walks.choices, c)
		} else {
			others.choices = append(others.choices, c)
		}
	}
	return walks, others
}

// likeliest returns the due date that is most probably within the tolerance of
// the true one. Jobs tend to end against their due dates, more than the model
// allows for, so those near the hint are favoured.
func (g grid) likeliest(posterior []float64, hint float64) float64 {
	const favour = 3
	chances := make([]float64, g.points)
	for i, p := range posterior {
		truth := g.at(i)
		if near(&hint, truth, tolerance) {
			p *= favour
		}
		reach := int(min(tolerance*truth/g.step(), float64(g.points)))
		for guess := max(0, i-reach); guess <= min(i+reach, g.points-1); guess++ {
			// Of two windows that hold the same peak, the more central is a little better.
			chances[guess] += p * (1 - 0.1*math.Abs(float64(guess-i))/float64(reach+1))
		}
	}
	return g.at(floats.MaxIdx(chances))
}
