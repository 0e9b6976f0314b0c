package ladder

import (
	"math/rand/v2"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/parley/parley/internal/search/batch"
	"github.com/parley/parley/internal/search/calm"
	"github.com/parley/parley/internal/search/mechanism"
	"github.com/parley/parley/internal/search/neighbour"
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

// longestLead keeps leads from growing as they are joined again and again.
const longestLead = 256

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

type worker struct {
	neighbour.Maker
	source  rand.PCG
	rng     *rand.Rand
	decoder batch.Decoder // made when first needed
}

// propose draws so many neighbours of each chain. With tabuSteps above 0, one of them comes from a tabu search.
func (p *proposer) propose(chains []chain, m *mix, neighbours, tabuSteps int, seed uint64) *round {
	parents := make([]*neighbour.Parent, len(chains))
	p.inParallel(len(chains), 1, func(_ *worker, i int) {
		current := chains[i].Current
		current.StartLate = p.shop.Version >= 2 // a floor does not
		parents[i] = neighbour.NewParent(p.shop, current, int(mechanism.Seed(seed, i)%neighbour.Latenesses))
	})
	total, odds, tightened := len(chains)*neighbours, m.odds(p.shop), -1
	p.round.tightened = nil
	if tabuSteps > 0 {
		tightened = int(seed%uint64(len(chains))) * neighbours
	}
	for len(p.drawn) < total {
		p.drawn = append(p.drawn, candidate{})
	}
	p.inParallel(total, 8, func(w *worker, i int) {
		if parent := parents[i/neighbours]; w.Parent != parent {
			w.Use(parent)
		}
		w.source.Seed(mechanism.Seed(seed, i), seed)
		c := &p.drawn[i]
		c.arm, c.recipe = noArm, neighbour.Recipe{Wishes: c.recipe.Wishes[:0]}
		if i == tightened {
			c.change, c.fingerprint = w.Tighten(c.change[:0], tabuSteps, w.rng)
			if !w.IsLonger() {
				p.round.tightened = c
			}
		} else {
			leads := chains[i/neighbours].Leads
			w.draw(c, leads[:min(len(leads), neighbours/8)], i%neighbours, &odds)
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
	if k >= len(leads) && (len(leads) < 2 || k >= 3*len(leads)) {
		c.arm = odds.draw(w.rng)
		c.recipe = neighbour.Recipe{Wishes: w.Draw(c.recipe.Wishes, c.arm.kind(), w.rng), Fill: c.arm.fill()}
		return
	}
	for i, lead := range leads {
		if i == k || k >= len(leads) && w.rng.IntN(i+3) < 2 {
			c.recipe = neighbour.Recipe{Wishes: append(c.recipe.Wishes, lead.Wishes...), Fill: max(c.recipe.Fill, lead.Fill)}
		}
	}
}

// gather keeps the neighbours that differ, for some objective, from their parent and each other.
func (p *proposer) gather(parents []*neighbour.Parent, neighbours int) *round {
	r := &p.round
	r.parents = parents
	r.families = slices.Grow(r.families[:0], len(parents))[:len(parents)]
	r.candidates, r.effort = r.candidates[:0], [arms]int64{}
	if p.seen == nil {
		p.seen = map[uint64]struct{}{}
	}
	// A random move that upsets much of the schedule costs every party dearly, and seldom wins.
	longest := max(64, p.shop.NumOperations()/6)
	for i, parent := range parents {
		stay := &candidate{arm: noArm}
		if p.anchor != nil {
			stay.disturbance = p.anchor.DisturbanceOf(p.shop, parent.Chromosome())
		}
		changes := r.families[i].Changes[:0]
		changes, r.candidates = append(changes, nil), append(r.candidates, stay)
		clear(p.seen)
		for k := range neighbours {
			c := &p.drawn[i*neighbours+k]
			if c.arm != noArm {
				r.effort[c.arm] += baseEffort + int64(len(c.change))
			}
			if _, repeats := p.seen[c.fingerprint]; !repeats && len(c.change) > 0 && (c.arm == noArm || len(c.change) <= longest) {
				p.seen[c.fingerprint] = struct{}{}
				changes, r.candidates = append(changes, c.change), append(r.candidates, c)
			}
		}
		r.families[i] = protocol.Family{Parent: parent.Chromosome(), Changes: changes}
	}
	return r
}

// inParallel calls task for 0 to n-1, handing the numbers out in runs.
func (p *proposer) inParallel(n, run int, task func(*worker, int)) {
	// Waking a core costs about as much as decoding this many operations.
	const worthACore = 20_000
	cores := max(1, min(runtime.GOMAXPROCS(0), (n+run-1)/run, n*p.shop.NumOperations()/worthACore))
	for len(p.workers) < cores {
		w := new(worker)
		w.Anchor = p.anchor
		w.rng = rand.New(&w.source)
		p.workers = append(p.workers, w)
	}
	var next atomic.Int64
	work := func(w *worker) {
		for end := int(next.Add(int64(run))); end-run < n; end = int(next.Add(int64(run))) {
			for i := end - run; i < min(end, n); i++ {
				task(w, i)
			}
		}
	}
	var helpers sync.WaitGroup
	for _, w := range p.workers[1:cores] {
		helpers.Go(func() { work(w) })
	}
	work(p.workers[0])
	helpers.Wait()
}
