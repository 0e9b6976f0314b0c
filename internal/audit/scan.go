package audit

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// The likelihood has many peaks in a due date, so Newton's method needs a scan
// of the whole range to put it near the highest.

// grid is evenly spaced due dates from one end of a range to the other.
type grid struct {
	interval
	points int
}

func (g grid) step() float64    { return g.length() / float64(g.points-1) }
func (g grid) at(i int) float64 { return g.low + float64(i)*g.step() }

// profile returns the loss, less a constant that depends only on odds, for each
// due date of the grid. The odds are those of the rows without the term.
func (s *sample) profile(odds []float64, t term, g grid) []float64 {
	// Earliness is tardiness with time running backwards.
	origin := g.low
	perStep := 1 / g.step()
	if t.shape == early {
		origin = g.high
		perStep = -perStep
	}
	p := profiler{losses: make([]float64, g.points), jumps: make([]float64, g.points), onTime: make([]float64, g.points), overdue: make([]float64, g.points)}
	var places []float64
	for _, c := range s.choices {
		places = places[:0]
		for r := c.first; r < c.end; r++ {
			places = append(places, max(0, (s.columns[t.column][r]-origin)*perStep-s.cover(&t, r)/g.step()))
		}
		if weight := t.weight * t.gain(c.phase); t.shape == missed {
			p.addMissed(places, odds[c.first:c.end], weight*t.level)
		} else {
			p.add(places, odds[c.first:c.end], weight*g.step())
		}
	}
	for i, level := g.points-1, 0.0; i >= 0; i-- {
		p.losses[i] += level
		level += p.jumps[i]
	}
	if t.shape == early {
		slices.Reverse(p.losses)
	}
	return p.losses
}

// cover returns how far a job may be off its due date in a row before it adds to the cost, since another job is worse.
func (s *sample) cover(t *term, r int) float64 {
	if t.worst == nil {
		return 0
	}
	_, others := t.worst.in(s, r, t.column)
	return others / max(t.weight, math.SmallestNonzeroFloat64)
}

// profiler sums the choices' losses at every point of a grid, in time
// proportional to their rows plus the points that these straddle.
type profiler struct {
	losses []float64
	jumps  []float64 // jumps[i] is still to be added to all losses before i
	// The odds of one choice's rows between a point and the next, if the due date
	// is past them, and if it is at that point.
	onTime, overdue []float64
	byPlace         []int
}

// add takes one choice. Its rows' places, and the term's slope, are in steps of the grid.
func (p *profiler) add(places, odds []float64, slope float64) {
	if !slices.ContainsFunc(places, func(x float64) bool { return x != places[0] }) {
		return
	}
	first := len(p.losses)
	last := 0
	for r, place := range places {
		i := min(int(place), len(p.losses)-1)
		first, last = min(first, i), max(last, i)
		p.onTime[i] += odds[r]
		p.overdue[i] += odds[r] * math.Exp(slope*(float64(i)-place))
	}
	before := 0.0
	for i := first; i <= last; i++ {
		p.onTime[i], before = before, before+p.onTime[i]
	}
	decay := math.Exp(-slope)
	overdue := 0.0
	loss := 0.0
	for i := last; i >= first; i-- {
		overdue = overdue*decay + p.overdue[i]
		loss = slope*max(0, places[0]-float64(i)) + math.Log(p.onTime[i]+overdue+1e-300)
		p.losses[i] += loss
		p.onTime[i], p.overdue[i] = 0, 0
	}
	p.jumps[first] += loss
}

// addMissed is add for a term that costs the same however late its job is.
// The loss is level between two rows, so a finer grid takes no longer.
func (p *profiler) addMissed(places, odds []float64, cost float64) {
	p.byPlace = p.byPlace[:0]
	for r := range places {
		p.byPlace = append(p.byPlace, r)
	}
	slices.SortFunc(p.byPlace, func(a, b int) int { return cmp.Compare(places[a], places[b]) })
	onTimeFrom := func(r int) int { return min(int(math.Ceil(places[r])), len(p.losses)-1) }
	onTime := 0.0
	discount := math.Exp(-cost)
	for i, r := range p.byPlace[:len(places)-1] {
		onTime += odds[r]
		from, to := onTimeFrom(r), onTimeFrom(p.byPlace[i+1])
		if from == to {
			continue
		}
		loss := math.Log(onTime + discount*max(0, 1-onTime) + 1e-300)
		if onTimeFrom(0) > from {
			loss += cost
		}
		p.jumps[to] += loss
		p.jumps[from] -= loss
	}
}

// relocate moves a term to the best of the grid's due dates and the given
// weights, if that is better. It takes and returns the costs with the term in them.
func (s *sample) relocate(costs []float64, t *term, g grid, weights []float64) []float64 {
	odds := s.without(costs, t)
	without := s.loss(odds)
	best := *t
	least := s.loss(slices.Clone(costs)) - without + t.surprise()
	for _, weight := range weights {
		trial := *t
		trial.weight = weight
		losses := s.profile(odds, trial, g)
		if loss := floats.Min(losses) + trial.surprise(); loss < least {
			trial.due = g.best(losses, t.shape)
			best = trial
			least = loss
		}
	}
	costs = s.replace(costs, t, best)
	*t = best
	return costs
}

// best returns the due date of the least loss. A missed one may lie anywhere in
// a stretch in which no job ends, such as a night, and is put in its middle.
func (g grid) best(losses []float64, shape shape) float64 {
	first := floats.MinIdx(losses)
	last := first
	for shape == missed && last+1 < len(losses) && losses[last+1]-losses[first] < negligible {
		last++
	}
	return (g.at(first) + g.at(last)) / 2
}
