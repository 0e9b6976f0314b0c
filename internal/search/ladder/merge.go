package ladder

import (
	"slices"

	"github.com/parley/parley/internal/search/batch"
	"github.com/parley/parley/internal/timing"
	"github.com/parley/parley/protocol"
	"github.com/parley/parley/schedule"
)

// A round has one winner, but in a large shop many of its candidates are good, and have nothing to do
// with each other. If two change the completions of different jobs, and together they change just
// those, their gains add up. The shop can see that from public facts, and takes them in the same round.

// step moves each chain to its winner, together with those of its accepted candidates that go with that.
func (p *proposer) step(chains []chain, verdict Verdict) {
	firsts := []int{0}
	for _, family := range p.round.families {
		firsts = append(firsts, firsts[len(firsts)-1]+len(family.Changes))
	}
	p.inParallel(len(chains), 1, func(w *worker, i int) {
		family := p.round.families[i]
		winner := family.Changes[verdict.Winners[i]-firsts[i]]
		change := winner
		if verdict.Accepted != nil && len(verdict.Accepted[i]) > 0 {
			others := make([]protocol.Change, len(verdict.Accepted[i]))
			for k, c := range verdict.Accepted[i] {
				others[k] = family.Changes[c-firsts[i]]
			}
			w.Use(p.round.parents[i])
			change = w.merge(p.shop, winner, others)
		}
		if len(change) == 0 {
			return
		}
		child := protocol.Family{Parent: family.Parent, Changes: []protocol.Change{change, winner}}
		chains[i].Current = child.Child(p.shop, 0)
		if p.anchor != nil && !p.anchor.Allows(p.shop, chains[i].Current) {
			chains[i].Current = child.Child(p.shop, 1)
		}
	})
}

// merge adds to a change, in turn, each of the others that is independent of all so far.
func (w *worker) merge(shop *schedule.Shop, change protocol.Change, others []protocol.Change) protocol.Change {
	alone := w.endsOf(shop, slices.Concat([]protocol.Change{nil, change}, others))
	before, now := alone[0], alone[1]
	for i, other := range others {
		sum, isIndependent := addChanges(before, now, alone[2+i])
		if !isIndependent {
			continue
		}
		if both, ok := w.Join(change, other); ok && slices.Equal(w.endsOf(shop, []protocol.Change{both})[0], sum) {
			change = both
			now = sum
		}
	}
	return change
}

// addChanges returns the ends with the changes of both a and b, unless the two change the same one.
func addChanges(before, a, b []schedule.Time) (sum []schedule.Time, ok bool) {
	for i := range before {
		if a[i] != before[i] && b[i] != before[i] {
			return nil, false
		}
	}
	sum = slices.Clone(a)
	for i := range before {
		sum[i] += b[i] - before[i]
	}
	return sum, true
}

// endsOf returns, for each change to the worker's parent, when the jobs are complete, and how far that is from
// feasible. In a classic shop, whose own cost turns on them, the machines' ends count too.
func (w *worker) endsOf(shop *schedule.Shop, changes []protocol.Change) (ends [][]schedule.Time) {
	isClassic := timing.Of(shop).Classic
	if w.decoder == nil {
		w.decoder = batch.NewDecoder(shop, timing.Completions)
		if isClassic {
			w.decoder = batch.NewDecoder(shop, timing.Loads)
		}
	}
	w.decoder.Families([]protocol.Family{{Parent: w.Chromosome(), Changes: changes}}, func(out *schedule.Outcome) {
		own := append(slices.Clip(out.JobEnd), schedule.Time(w.decoder.Overrun()))
		if isClassic {
			own = append(own, out.MachineEnd...)
		}
		ends = append(ends, own)
	})
	return ends
}
