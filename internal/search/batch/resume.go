package batch

import (
	"slices"

	"github.com/parley/parley/protocol"
	"github.com/parley/parley/schedule"
)

// bookmarks is the number of places along a parent at which its state is kept.
const bookmarks = 16

// resumer decodes each candidate from the last bookmark before its first
// changed gene. It is plain Go, and serves every shop.
type resumer struct {
	states []schedule.Time // the state at each bookmark, then at the end
	gaps   []uint16        // the positions that a change empties, in order
}

func (r *resumer) decode(d *Decoder, changes []protocol.Change, visit Visit) {
	n, size := len(d.parent), len(d.fresh)
	stride := (n + bookmarks - 1) / bookmarks
	state := d.reset(0)
	r.states = append(r.states[:0], state...)
	for part := range slices.Chunk(d.parent, stride) {
		r.states = append(r.states, d.run(state, part)...)
	}
	for _, change := range changes {
		if len(change) == 0 {
			visit(d.outcome(r.states[len(r.states)-size:], nil))
			continue
		}
		r.gaps = r.gaps[:0]
		for _, m := range change {
			r.gaps = append(r.gaps, m.From)
		}
		slices.Sort(r.gaps)
		bookmark := int(min(r.gaps[0], change[0].To)) / stride
		copy(state, r.states[bookmark*size:])

		at, gaps := bookmark*stride, r.gaps
		runTo := func(to int) {
			for ; len(gaps) > 0 && int(gaps[0]) < to; gaps = gaps[1:] {
				d.run(state, d.parent[at:gaps[0]])
				at = int(gaps[0]) + 1
			}
			d.run(state, d.parent[at:to])
			at = to
		}
		for _, m := range change {
			runTo(int(m.To))
			d.run(state, []step{*d.moved(m)})
		}
		runTo(n)
		visit(d.outcome(state, change))
	}
}
