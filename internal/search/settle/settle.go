// Package settle takes out of a winning schedule the waiting that serves nobody.
//
// A search holds jobs back on trial, and keeps a hold that costs nobody anything
// as readily as one that helps. A foreman would rather start early.
package settle

import (
	"context"
	"slices"

	"github.com/parley/parley/internal/timing"
	"github.com/parley/parley/protocol"
	"github.com/parley/parley/schedule"
)

// Ask reports, for each candidate of a family, whether every party finds it as good as standing.
type Ask func(ctx context.Context, family protocol.Family, standing schedule.Chromosome) (harmless []bool, err error)

// Effort says how closely [Release] looks for the time until which a hold is needed.
type Effort struct {
	// Halvings is how many shorter cuts are tried beside dropping a hold: a half of its wait, a quarter, and so on.
	Halvings int
	// Passes is how often all holds are gone through. Each takes two round trips.
	Passes int
}

var (
	// Open ends within a few percent of the needed time.
	Open = Effort{Halvings: 4, Passes: 6}
	// Blind only asks whether a hold is needed at all. A closer look would locate due dates.
	Blind = Effort{Halvings: 0, Passes: 3}
)

// mostAtOnce bounds the holds in a pass, since the second question grows with their square.
const mostAtOnce = 256

// Release shortens and drops holds, and has jobs start early, wherever no party minds.
// Nothing ends later by it, so deadlines stay met.
func Release(ctx context.Context, shop *schedule.Shop, c schedule.Chromosome, effort Effort, ask Ask) (schedule.Chromosome, error) {
	for range effort.Passes {
		released, err := pass(ctx, shop, c, effort.Halvings, ask)
		if err != nil {
			return c, err
		}
		if released.Equal(c) {
			break
		}
		c = released
	}
	if !c.StartLate {
		return c, nil
	}
	early := c
	early.StartLate = false
	harmless, err := ask(ctx, protocol.Singles([]schedule.Chromosome{early})[0], c)
	if err != nil || !harmless[0] {
		return c, err
	}
	return early, nil
}

// pass asks about each cut alone, and then how many of the harmless ones are harmless together.
func pass(ctx context.Context, shop *schedule.Shop, c schedule.Chromosome, halvings int, ask Ask) (schedule.Chromosome, error) {
	alone := protocol.Family{Parent: c, Changes: cuts(shop, c, halvings)}
	if len(alone.Changes) == 0 {
		return c, nil
	}
	harmless, err := ask(ctx, alone, c)
	if err != nil {
		return c, err
	}
	together := protocol.Family{Parent: c}
	var moves protocol.Change
	for i, cut := range alone.Changes {
		if isNewHold := len(moves) == 0 || moves[len(moves)-1].From != cut[0].From; harmless[i] && isNewHold {
			moves = append(slices.Clip(moves), cut[0])
			together.Changes = append(together.Changes, moves)
		}
	}
	if len(moves) == 0 {
		return c, nil
	}
	if harmless, err = ask(ctx, together, c); err != nil {
		return c, err
	}
	for i := range slices.Backward(together.Changes) {
		if harmless[i] {
			return together.Child(shop, i), nil
		}
	}
	return c, nil
}

// cuts returns a change for each way to shorten each hold, in the order of the genes, and the deepest cut first.
func cuts(shop *schedule.Shop, c schedule.Chromosome, halvings int) (changes []protocol.Change) {
	t := timing.Of(shop).NewTimeline()
	holds := 0
	for at, gene := range timing.Decode(t, c.Sequence, c.Choices, c.Holds) {
		op := int(gene)
		hold := t.Hold(op)
		if hold == 0 || holds == mostAtOnce {
			continue
		}
		holds++
		cut := func(to timing.Time) {
			move := protocol.Move{From: uint16(at), To: uint16(at), Choice: uint16(c.Choice(op)), Hold: schedule.Time(to)}
			changes = append(changes, protocol.Change{move})
		}
		cut(0)
		wait := hold - max(t.Arrival(op), t.EndOf(t.Tasks[op].Before))
		for halving := 1; halving <= halvings && wait>>halving >= t.Grain; halving++ {
			cut(t.Rounded(hold - wait>>halving))
		}
	}
	return changes
}
