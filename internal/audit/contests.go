package audit

import (
	"slices"

	"github.com/parley/parley/protocol"
)

// contest is some schedules, and the one that the parties together preferred.
type contest struct {
	rows   []row
	winner int
	phase  phase
}

// phase names contests that were decided alike: those of one walk, those of a
// stretch of the climb, or the comparisons under one rule.
type phase struct {
	rule   protocol.Rule
	number int
	source int // the negotiation, among those that are pooled
}

// comparison is the number of a phase whose candidates are whole schedules.
const comparison = -1

// shortestStretch is how many contests it takes to tell how sharply they were decided.
const shortestStretch = 64

// contestReader finds the winners. The shop has them from the tally. A consumer
// is not told, but each winner comes back: as a parent in the next round, or at
// the head of what a review adds to the pool.
type contestReader struct {
	layout
	emit func(contest)

	laddered      bool
	stretch, held int             // the climb's stretch, and its contests so far
	count         *protocol.Count // awaiting its verdict
	round         []contest       // awaiting the next parents
	review        []row           // awaiting the next addition to the pool
}

func (c *contestReader) verdict(verdict *protocol.Verdict, rows []row) error {
	count := c.count
	c.count = nil
	if count == nil || count.Candidates() != len(rows) {
		return nil // the round's start was lost in a crash
	}
	if err := protocol.CheckAnswer(count, verdict); err != nil {
		return err
	}
	first := 0
	for i, size := range count.Contests {
		p := phase{rule: count.Rule, number: comparison}
		if count.Rule == protocol.Walk || count.Temperature > 0 {
			p = c.phaseOf(count.Rule, i)
		}
		if winner := verdict.Winners[i] - first; size > 1 && winner < size { // or else the floor won
			c.emit(contest{rows[first : first+size], winner, p})
		}
		first += size
	}
	return nil
}

func (c *contestReader) phaseOf(rule protocol.Rule, family int) phase {
	if rule == protocol.Walk {
		return phase{rule: rule, number: family}
	}
	c.held++
	return phase{rule: rule, number: c.stretch}
}

// infer settles the last round by this one's parents. The first candidate of a family is its parent.
func (c *contestReader) infer(request *protocol.Rank, rows []row) {
	if len(rows) == len(request.Families) {
		if c.review == nil {
			c.review = rows
		}
		return
	}
	if slices.ContainsFunc(request.Families, lacksParent) {
		return // the close asks whether holds are needed, which is no contest
	}
	rule := protocol.Climb
	if request.Pool == 0 {
		rule = protocol.Walk
	}
	var round []contest
	for i, family := range request.Families {
		if size := len(family.Changes); size > 0 {
			round = append(round, contest{rows: rows[:size], phase: c.phaseOf(rule, i)})
			rows = rows[size:]
		}
	}
	for i, last := range c.round {
		heirs := round // a cull has reordered the chains
		if len(round) == len(c.round) {
			heirs = round[i : i+1]
		}
		for _, heir := range heirs {
			if c.settle(last, heir.rows[0]) {
				break
			}
		}
	}
	c.round = round
	c.review = nil
}

func lacksParent(f protocol.Family) bool { return len(f.Changes) > 0 && len(f.Changes[0]) > 0 }

func (c *contestReader) newLadders(added []row) {
	if c.laddered && len(added) > 0 {
		c.settle(contest{rows: c.review, phase: phase{rule: protocol.Best, number: comparison}}, added[0])
	}
	c.laddered = true
	c.review = nil
	if c.held >= shortestStretch {
		c.stretch++
		c.held = 0
	}
}

// settle emits a contest if the winner is among its candidates.
func (c *contestReader) settle(open contest, winner row) bool {
	ballots := c.ownPlace()
	machines := c.idle(0)
	open.winner = slices.IndexFunc(open.rows, func(r row) bool {
		return slices.Equal(r[:ballots], winner[:ballots]) && slices.Equal(r[machines:], winner[machines:])
	})
	if open.winner >= 0 {
		c.emit(open)
	}
	return open.winner >= 0
}
