package settle

import (
	"context"
	"slices"

	"github.com/parley/parley/internal/search/calm"
	"github.com/parley/parley/internal/timing"
	"github.com/parley/parley/protocol"
	"github.com/parley/parley/schedule"
)

// Restore is [Release] for a renegotiation, where people have planned for the agreed times.
// Wherever no party minds, an operation starts as near to its agreed time as its queues allow, and no sooner.
func Restore(ctx context.Context, shop *schedule.Shop, c schedule.Chromosome, anchor *calm.Anchor, effort Effort, ask Ask) (schedule.Chromosome, error) {
	if timing.Of(shop).LatestHold == 0 {
		return c, nil
	}
	s := settler{shop: shop, effort: effort, ask: ask, anchor: anchor}
	// Spelled out as holds, a late start can be taken back for one job at a time.
	c = shop.Encode(shop.Decode(c))
	c, err := s.passes(ctx, c, s.returns)
	if err != nil {
		return c, err
	}
	return s.release(ctx, c)
}

// agreedStart returns when an operation was to start, or 0 if nothing was agreed.
func (s settler) agreedStart(op int) timing.Time {
	if s.anchor == nil || !s.anchor.IsAgreed[op] {
		return 0
	}
	return min(timing.Time(s.anchor.Starts[op]), timing.Of(s.shop).LatestHold)
}

// returns has a change for each job that is ahead of its agreed times. It holds back those
// of the job's operations that can wait until then without making any other late.
func (s settler) returns(c schedule.Chromosome) (changes []protocol.Change) {
	t := timing.Of(s.shop).NewTimeline()
	order := timing.Decode(t, c.Sequence, c.Choices, c.Holds)
	byJob := make([]protocol.Change, len(t.Jobs))
	for at, canWait := range s.canWait(t, order) {
		if op := int(order[at]); canWait {
			job := s.shop.JobOf(op)
			byJob[job] = append(byJob[job], holdMove(c, at, op, s.agreedStart(op)))
		}
	}
	for _, change := range byJob {
		if change != nil && s.allows(c, change) {
			changes = append(changes, change)
		}
	}
	return changes
}

// canWait marks, in the order of the genes, the operations that are early, and whose
// agreed start leaves those after them to start as agreed or as they do now.
func (s settler) canWait(t *timing.Timeline, order []uint16) []bool {
	marks := make([]bool, len(order))
	latestEnds := slices.Repeat([]timing.Time{timing.Never}, len(order))
	for at, gene := range slices.Backward(order) {
		op := int(gene)
		start := t.Tasks[op].Start
		if agreed := s.agreedStart(op); agreed > start {
			if _, end := t.Mode(op).WithinHours(agreed); end <= latestEnds[op] {
				marks[at] = true
				start = agreed
			}
		}
		endBy := func(earlier int, end timing.Time) { latestEnds[earlier] = min(latestEnds[earlier], end) }
		for earlier := range t.Predecessors(op) {
			endBy(earlier, start-t.Operations[earlier].Wait)
		}
		for _, task := range append(slices.Collect(t.Needs(op)), int32(op)) {
			if before := t.Tasks[task].Before; before != timing.None {
				endBy(int(t.Tasks[before].Op), start)
			}
		}
	}
	return marks
}

// allows reports whether a change keeps the deadlines and the frozen operations. Only a longer hold can break those.
func (s settler) allows(c schedule.Chromosome, change protocol.Change) bool {
	if s.anchor == nil {
		return true
	}
	child := protocol.Family{Parent: c, Changes: []protocol.Change{change}}.Child(s.shop, 0)
	t := timing.Of(s.shop).NewTimeline()
	timing.Decode(t, child.Sequence, child.Choices, child.Holds)
	return t.Overrun() == 0 && s.anchor.KeepsFrozen(t)
}
