package batch

import (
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
	splicer   splicer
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
		if len(f.Changes) == 1 && len(f.Changes[0]) == 0 {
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
	first := g.splicer.first(change)
	g.order = append(g.order[:0], order[:first]...)
	keep := func(from, to int) { g.order = append(g.order, order[from:to]...) }
	g.splicer.splice(change, first, len(order), keep, func(m protocol.Move) {
		op := order[m.From]
		g.order = append(g.order, op)
		g.child.Revise(int(op), m.Choice, timing.Time(m.Hold))
	})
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
