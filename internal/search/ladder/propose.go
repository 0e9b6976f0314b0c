package ladder

import (
	"slices"

	"github.com/parley/parley/internal/search/calm"
	"github.com/parley/parley/internal/search/mechanism"
	"github.com/parley/parley/internal/search/neighbour"
	"github.com/parley/parley/internal/timing"
	"github.com/parley/parley/protocol"
	"github.com/parley/parley/schedule"
)

// round is one batch of candidates. It is valid until the next is proposed.
type round struct {
	families   []protocol.Family   // one for each chain, its current schedule first
	parents    []*neighbour.Parent // likewise
	candidates []*candidate        // through all the families
	effort     [arms]int64
	// tightened is the tabu search's candidate, if there is one and its makespan is no greater than its parent's.
	tightened *candidate
}

// candidate keeps its memory from round to round.
type candidate struct {
	arm         arm
	recipe      neighbour.Recipe
	change      protocol.Change
	fingerprint uint64
	disturbance float64 // 0 without an anchor
}

const (
	// longestLead keeps leads from growing as they are joined again and again.
	longestLead = 256
	// A chain tries at most one lead for every so many neighbours, which leaves most of them to new moves.
	neighboursPerLead = 8
	// Each lead is tried alone, and gives rise to so many tries of several together.
	joinsPerLead = 2
	// A random move that upsets much of the schedule costs every party dearly, and seldom wins.
	// It may shift one gene in genesPerShift, and always shiftsAllowed.
	genesPerShift, shiftsAllowed = 6, 64
	// A core takes so many neighbours at a time, which mostly have one parent.
	neighboursPerRun = 8
	// leastSketched is in operations. A smaller shop's times are quickly worked out, and show many more repeats than its queues do.
	leastSketched = 500
)

func (r *round) recipes(candidates []int) (recipes []neighbour.Recipe) {
	for _, c := range candidates {
		if recipe := r.candidates[c].recipe; len(recipe.Wishes) > 0 && len(recipe.Wishes) <= longestLead {
			recipes = append(recipes, neighbour.Recipe{Wishes: slices.Clone(recipe.Wishes), Fill: recipe.Fill})
		}
	}
	return recipes
}

// proposer makes neighbours on all cores. Each has its own seed, so it does not
// matter which core makes it.
type proposer struct {
	shop    *schedule.Shop
	anchor  *calm.Anchor // nil unless this is a renegotiation
	workers []*worker
	drawn   []candidate
	seen    map[uint64]struct{}
	round   round
}

// propose draws so many neighbours of each chain. With tabuSteps above 0, one of them comes from a tabu search.
func (p *proposer) propose(chains []chain, m *mix, neighbours, tabuSteps int, seed uint64) *round {
	parents := make([]*neighbour.Parent, len(chains))
	p.inParallel(len(chains), 1, func(_ *worker, i int) {
		current := chains[i].Current
		current.StartLate = p.shop.Version >= 2 // a floor does not
		parents[i] = neighbour.NewParent(p.shop, current, int(mechanism.Seed(seed, i)%neighbour.Latenesses))
	})
	total := len(chains) * neighbours
	odds := m.odds(p.shop)
	maySketch := p.shop.NumOperations() >= leastSketched && !timing.Of(p.shop).CanOverrun && p.anchor == nil
	tightened := -1
	p.round.tightened = nil
	if tabuSteps > 0 {
		tightened = int(seed%uint64(len(chains))) * neighbours
	}
	for len(p.drawn) < total {
		p.drawn = append(p.drawn, candidate{})
	}
	p.inParallel(total, neighboursPerRun, func(w *worker, i int) {
		if parent := parents[i/neighbours]; w.Parent != parent {
			w.Use(parent)
		}
		w.source.Seed(mechanism.Seed(seed, i), seed)
		c := &p.drawn[i]
		c.arm = noArm
		c.recipe = neighbour.Recipe{Wishes: c.recipe.Wishes[:0]}
		if i == tightened {
			c.change, c.fingerprint = w.Tighten(c.change[:0], tabuSteps, w.rng)
			if !w.IsLonger() {
				p.round.tightened = c
			}
		} else {
			leads := chains[i/neighbours].Leads
			w.draw(c, leads[:min(len(leads), neighbours/neighboursPerLead)], i%neighbours, &odds)
			if maySketch && c.recipe.Fill == neighbour.FillNone {
				c.change, c.fingerprint = w.Sketch(c.change[:0], c.recipe.Wishes)
				return
			}
			c.change, c.fingerprint = w.Make(c.change[:0], c.recipe)
		}
		if w.Overrun() > 0 || p.anchor != nil && !p.anchor.KeepsFrozen(w.Made()) {
			c.change = c.change[:0] // so it is not sent
		}
		if p.anchor != nil && len(c.change) > 0 {
			c.disturbance = p.anchor.Disturbance(w.Made())
		}
	})
	return p.gather(parents, neighbours)
}

// draw gives a chain's k-th neighbour its recipe: a lead, some leads together, or a new move.
func (w *worker) draw(c *candidate, leads []neighbour.Recipe, k int, odds *odds) {
	switch {
	case k < len(leads):
		c.follow(leads[k])
	case len(leads) > 1 && k < (1+joinsPerLead)*len(leads):
		for place, lead := range leads {
			// The best lead joins in 2 times in 3, the next 2 in 4, and so on.
			if w.rng.IntN(place+3) < 2 {
				c.follow(lead)
			}
		}
	default:
		c.arm = odds.draw(w.rng)
		c.recipe.Wishes = w.Draw(c.recipe.Wishes, c.arm.kind(), w.rng)
		c.recipe.Fill = c.arm.fill()
	}
}

func (c *candidate) follow(lead neighbour.Recipe) {
	c.recipe.Wishes = append(c.recipe.Wishes, lead.Wishes...)
	c.recipe.Fill = max(c.recipe.Fill, lead.Fill)
}

// gather keeps the neighbours that differ, for some objective, from their parent and each other.
func (p *proposer) gather(parents []*neighbour.Parent, neighbours int) *round {
	r := &p.round
	r.parents = parents
	r.families = slices.Grow(r.families[:0], len(parents))[:len(parents)]
	r.candidates = r.candidates[:0]
	r.effort = [arms]int64{}
	if p.seen == nil {
		p.seen = map[uint64]struct{}{}
	}
	longest := max(shiftsAllowed, p.shop.NumOperations()/genesPerShift)
	for i, parent := range parents {
		stay := &candidate{arm: noArm}
		if p.anchor != nil {
			stay.disturbance = p.anchor.DisturbanceOf(p.shop, parent.Chromosome())
		}
		changes := append(r.families[i].Changes[:0], nil) //nolint:gocritic // it reuses the last round's memory
		r.candidates = append(r.candidates, stay)
		clear(p.seen)
		for k := range neighbours {
			c := &p.drawn[i*neighbours+k]
			if c.arm != noArm {
				r.effort[c.arm] += baseEffort + int64(len(c.change))
			}
			_, repeats := p.seen[c.fingerprint]
			upsetsTooMuch := c.arm != noArm && len(c.change) > longest
			if repeats || len(c.change) == 0 || upsetsTooMuch {
				continue
			}
			p.seen[c.fingerprint] = struct{}{}
			changes = append(changes, c.change)
			r.candidates = append(r.candidates, c)
		}
		r.families[i] = protocol.Family{Parent: parent.Chromosome(), Changes: changes}
	}
	return r
}
