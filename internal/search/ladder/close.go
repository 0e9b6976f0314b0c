package ladder

import (
	"context"
	"slices"

	"github.com/parley/parley/internal/search/mechanism"
	"github.com/parley/parley/internal/search/rank"
	"github.com/parley/parley/internal/search/settle"
	"github.com/parley/parley/protocol"
	"github.com/parley/parley/schedule"
)

// Close has the finalists ranked, and lets GDOA's negotiated decision choose.
func (c *Chair) Close(ctx context.Context) (*mechanism.Outcome, error) {
	for c.Stage < climbing {
		if err := c.nextStage(ctx); err != nil {
			return nil, err
		}
	}
	candidates := c.Candidates
	out, err := c.decide(ctx)
	if err != nil {
		c.Candidates = candidates // the close will be taken again
		return nil, err
	}
	return out, nil
}

func (c *Chair) decide(ctx context.Context) (*mechanism.Outcome, error) {
	contenders := c.contenders()
	verdict, err := c.compare(ctx, protocol.Close, protocol.NameObjectors, contenders)
	if err != nil {
		return nil, err
	}
	contenders = c.withFloor(contenders)
	effort := settle.Open
	if c.params.Blind {
		effort = settle.Blind
	}
	winner := contenders[verdict.Winners[0]]
	if anchor := c.params.Anchor; anchor != nil {
		winner, err = settle.Restore(ctx, c.shop, winner, anchor, effort, c.harmless)
	} else {
		winner, err = settle.Release(ctx, c.shop, winner, effort, c.harmless)
	}
	if err != nil {
		return nil, err
	}
	if verdict.Objectors != nil { // settling may have won them over
		count := &protocol.Count{Rule: protocol.Best, Seed: protocol.NameObjectors, Contests: []int{1}}
		settled, err := c.poll(ctx, protocol.Singles([]schedule.Chromosome{winner}), count)
		if err != nil {
			return nil, err
		}
		verdict.Objectors = settled.Objectors
	}
	out := &mechanism.Outcome{Winner: winner, Rounds: c.Round - c.Skipped, Candidates: c.Candidates, Explored: slices.Concat(c.Pool, contenders)}
	out.Objectors = verdict.Objectors
	out.Floor = c.Floor
	out.History = append(slices.Clip(c.History), mechanism.Milestone{Round: out.Rounds, Leader: winner})
	if c.params.Blind {
		return out, nil
	}
	out.Decision = verdict.Decision
	out.Finalists = rank.Pick(contenders, verdict.Decision.Finalists)
	out.Finalists[0] = winner
	return out, c.rankRivals(ctx, out)
}

// harmless is a [settle.Ask]. Each candidate has a contest of its own with the
// standing schedule as the floor, which wins only if some party prefers it.
func (c *Chair) harmless(ctx context.Context, family protocol.Family, standing schedule.Chromosome) ([]bool, error) {
	families := append([]protocol.Family{family}, protocol.Singles([]schedule.Chromosome{standing})...)
	contests := slices.Repeat([]int{1}, len(family.Changes))
	verdict, err := c.count(ctx, families, &protocol.Count{Rule: protocol.Best, Contests: contests, Floor: true})
	harmless := make([]bool, len(contests))
	for i, winner := range verdict.Winners {
		harmless[i] = winner == i
	}
	return harmless, err
}

// rankRivals gives a report something to set the winner against: the finalists
// are so alike that they show little of who gave way to whom.
func (c *Chair) rankRivals(ctx context.Context, out *mechanism.Outcome) error {
	const most = 6
	var seen []*schedule.Outcome
	for _, milestone := range slices.Backward(out.History) {
		outcome := c.shop.Outcome(c.shop.Decode(milestone.Leader))
		alike := func(other *schedule.Outcome) bool { return slices.Equal(other.JobEnd, outcome.JobEnd) }
		if len(seen) < most && !slices.ContainsFunc(seen, alike) {
			seen = append(seen, outcome)
			out.Rivals = append(out.Rivals, milestone.Leader)
		}
	}
	answers, err := c.parties.Ask(ctx, &protocol.Rank{Families: protocol.Singles(out.Rivals)})
	out.RivalRanks = mechanism.Ranks(answers)
	return err
}
