// Package settle takes out of a winning schedule the waiting that serves nobody.
//
// A search holds jobs back on trial, and keeps a hold that costs nobody anything
// as readily as one that helps. A foreman would rather start early.
package settle

import (
	"cmp"
	"context"
	"slices"

	"github.com/parley/parley/internal/search/calm"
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
	s := settler{shop: shop, effort: effort, ask: ask}
	return s.release(ctx, c)
}

// settler changes the holds of a schedule as far as no party minds.
type settler struct {
	shop   *schedule.Shop
	effort Effort
	ask    Ask
	anchor *calm.Anchor // nil unless this is a renegotiation
}

func (s settler) release(ctx context.Context, c schedule.Chromosome) (schedule.Chromosome, error) {
	c, err := s.passes(ctx, c, s.cuts)
	if err != nil || !c.StartLate {
		return c, err
	}
	early := c
	early.StartLate = false
	harmless, err := s.ask(ctx, protocol.Singles([]schedule.Chromosome{early})[0], c)
	if err != nil || !harmless[0] {
		return c, err
	}
	return early, nil
}

// passes makes the harmless ones among some changes, again and again. Changes that
// begin with the same gene stand together, and only the first harmless one of them is made.
func (s settler) passes(ctx context.Context, c schedule.Chromosome, options func(schedule.Chromosome) []protocol.Change) (schedule.Chromosome, error) {
	for pass := range s.effort.Passes {
		changes, areAll := turnOf(options(c), pass)
		changed, err := s.pass(ctx, protocol.Family{Parent: c, Changes: changes})
		if err != nil || areAll && changed.Equal(c) {
			return c, err
		}
		c = changed
	}
	return c, nil
}

// turnOf returns the changes of at most mostAtOnce genes. If there are more, the passes take them in turns.
func turnOf(changes []protocol.Change, pass int) (own []protocol.Change, areAll bool) {
	genes := make([]int, len(changes)) // counted from 0
	last := 0
	for i := 1; i < len(changes); i++ {
		if changes[i][0].From != changes[i-1][0].From {
			last++
		}
		genes[i] = last
	}
	turns := 1 + last/mostAtOnce
	for i, change := range changes {
		if genes[i]/mostAtOnce == pass%turns {
			own = append(own, change)
		}
	}
	return own, turns == 1
}

// pass asks about each change alone, and then how many of the harmless ones are harmless together.
func (s settler) pass(ctx context.Context, alone protocol.Family) (schedule.Chromosome, error) {
	c := alone.Parent
	if len(alone.Changes) == 0 {
		return c, nil
	}
	harmless, err := s.ask(ctx, alone, c)
	if err != nil {
		return c, err
	}
	together := protocol.Family{Parent: c}
	var moves protocol.Change
	for i, change := range alone.Changes {
		isMade := func(m protocol.Move) bool { return m.From == change[0].From }
		if !harmless[i] || slices.ContainsFunc(moves, isMade) {
			continue
		}
		more := slices.Concat(moves, change)
		slices.SortFunc(more, func(a, b protocol.Move) int { return cmp.Compare(a.From, b.From) })
		if s.allows(c, more) {
			moves = more
			together.Changes = append(together.Changes, moves)
		}
	}
	if len(moves) == 0 {
		return c, nil
	}
	if harmless, err = s.ask(ctx, together, c); err != nil {
		return c, err
	}
	for i := range slices.Backward(together.Changes) {
		if harmless[i] {
			return together.Child(s.shop, i), nil
		}
	}
	return c, nil
}

// cuts returns a change for each way to shorten each hold, in the order of the genes, and the deepest cut first.
func (s settler) cuts(c schedule.Chromosome) (changes []protocol.Change) {
	t := timing.Of(s.shop).NewTimeline()
	for at, gene := range timing.Decode(t, c.Sequence, c.Choices, c.Holds) {
		op := int(gene)
		hold := t.Hold(op)
		least := s.agreedStart(op)
		if hold <= least {
			continue
		}
		cut := func(to timing.Time) {
			changes = append(changes, protocol.Change{holdMove(c, at, op, to)})
		}
		cut(least)
		wait := hold - max(t.Arrival(op), t.EndOf(t.Tasks[op].Before), t.Mode(op).NotBefore, least)
		// Whole weeks keep the job's place among the shifts, which any other cut may spoil.
		if week := weekOf(t.Rules); week > 0 && s.effort.Halvings > 0 {
			for weeks := wait / week; weeks > 0; weeks /= 2 {
				cut(hold - weeks*week)
			}
		}
		for halving := 1; halving <= s.effort.Halvings && wait>>halving >= t.Grain; halving++ {
			cut(t.Rounded(hold - wait>>halving))
		}
	}
	return changes
}

// weekOf returns the length of a week, or 0 if no machine has working hours.
func weekOf(rules *timing.Rules) (week timing.Time) {
	for _, machine := range rules.Machines {
		week = max(week, machine.Hours.Week())
	}
	return week
}

// holdMove gives the operation at some place in a chromosome another hold.
func holdMove(c schedule.Chromosome, at, op int, hold timing.Time) protocol.Move {
	return protocol.Move{From: uint16(at), To: uint16(at), Choice: uint16(c.Choice(op)), Hold: schedule.Time(hold)}
}
