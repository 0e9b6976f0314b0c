package batch

import (
	"slices"

	"github.com/parley/parley/internal/timing"
	"github.com/parley/parley/protocol"
	"github.com/parley/parley/schedule"
)

// general serves every shop.
type general struct {
	detail    timing.Detail
	parent    *timing.Timeline
	child     timing.Revision
	bookmarks timing.Bookmarks
	vacated   []uint16 // the positions that a change empties, in order
	order     []uint16 // the child's
	out       timing.Outcome[schedule.Time]
}

func newGeneral(shop *schedule.Shop, detail timing.Detail) *general {
	rules := timing.Of(shop)
	return &general{detail: detail, parent: rules.NewTimeline(), child: timing.Revision{Timeline: *rules.NewTimeline()}}
}

func (g *general) Chromosomes(chromosomes []schedule.Chromosome, visit Visit) {
	for _, c := range chromosomes {
		g.whole(c, visit)
	}
}

func (g *general) Families(families []protocol.Family, visit Visit) {
	for _, f := range families {
		if isSingle(f) {
			g.whole(f.Parent, visit)
			continue
		}
		order := timing.Decode(g.parent, f.Parent.Sequence, f.Parent.Choices, f.Parent.Holds)
		g.bookmarks.Mark(g.parent, order)
		for _, change := range f.Changes {
			g.apply(order, change)
			visit(g.outcome(g.order, f.Parent.StartLate))
		}
	}
}

func (g *general) Overrun() timing.Time { return g.child.Overrun() }

func (g *general) whole(c schedule.Chromosome, visit Visit) {
	order := timing.Decode(&g.child.Timeline, c.Sequence, c.Choices, c.Holds)
	visit(g.outcome(order, c.StartLate))
}

// apply makes the child the parent after a change.
func (g *general) apply(order []uint16, change protocol.Change) {
	g.child.Begin(g.parent)
	if len(change) == 0 {
		g.order = append(g.order[:0], order...)
		return
	}
	g.vacated = g.vacated[:0]
	for _, m := range change {
		g.vacated = append(g.vacated, m.From)
	}
	slices.Sort(g.vacated)

	g.order = g.order[:0]
	vacated := g.vacated
	at := 0
	keepUntil := func(to int) {
		for ; len(vacated) > 0 && int(vacated[0]) < to; vacated = vacated[1:] {
			g.order = append(g.order, order[at:vacated[0]]...)
			at = int(vacated[0]) + 1
		}
		g.order = append(g.order, order[at:to]...)
		at = to
	}
	for _, m := range change {
		keepUntil(int(m.To))
		op := order[m.From]
		g.order = append(g.order, op)
		g.child.Revise(int(op), m.Choice, timing.Time(m.Hold))
	}
	keepUntil(len(order))

	first := firstChanged(change, len(order))
	g.bookmarks.Rewind(&g.child.Timeline, first)
	g.child.AppendAll(g.order[first:])
}

func (g *general) outcome(order []uint16, startLate bool) *schedule.Outcome {
	if startLate && g.detail != timing.Completions {
		g.child.StartLate(order)
	}
	timing.Sum(&g.out, &g.child.Timeline, g.detail)
	return (*schedule.Outcome)(&g.out)
}
