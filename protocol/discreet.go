package protocol

import (
	"errors"

	"github.com/parley/parley/schedule"
)

// Discreet is the entry in [Invite.Requires] of a discreet negotiation. The invitation then holds only the
// consumer's [schedule.Shop.Excerpt], and candidates come as [RankEnds] and [NominateEnds].
const Discreet = "discreet"

// Ends gives candidates as the completion times of one consumer's jobs.
type Ends struct {
	Jobs  int
	Times []schedule.Time // candidate after candidate
}

// Candidates returns how many there are.
func (e Ends) Candidates() int { return len(e.Times) / max(1, e.Jobs) }

// RankEnds is [Rank] in a discreet negotiation.
type RankEnds struct {
	Pool   int
	ByCost bool
	Ends   Ends
}

// NominateEnds is [Nominate] in a discreet negotiation.
type NominateEnds struct {
	Held, Rungs int
	Added       Ends
}

func (*RankEnds) Kind() Kind     { return KindRankEnds }
func (*NominateEnds) Kind() Kind { return KindNominateEnds }

func (m *RankEnds) code(c *coder) {
	c.number(&m.Pool, MaxCandidates)
	c.flag(&m.ByCost)
	c.ends(&m.Ends)
}

func (m *NominateEnds) code(c *coder) {
	c.number(&m.Held, MaxCandidates)
	c.number(&m.Rungs, MaxRungs)
	c.ends(&m.Added)
}

// ends codes each time as its difference from the first candidate's, which is mostly 0 and so takes one byte.
//
// The candidates (5, 100), (5, 100) and (6, 102) of two jobs are:
//
//	02 06      two jobs, and six times
//	0a c8 01   5 and 100
//	00 00      the same
//	02 04      1 and 2 later
func (c *coder) ends(e *Ends) {
	c.number(&e.Jobs, schedule.MaxOperations)
	n := c.count(len(e.Times), MaxMessageBytes)
	if c.err == nil && (e.Jobs == 0 || n%e.Jobs != 0 || n/e.Jobs > MaxCandidates) {
		c.fail(errors.New("its times do not make whole candidates"))
	}
	if c.reading && c.err == nil && n > 0 {
		e.Times = make([]schedule.Time, n)
	}
	for i := 0; i < len(e.Times) && c.err == nil; i++ {
		var first schedule.Time
		if i >= e.Jobs {
			first = e.Times[i%e.Jobs]
		}
		c.timeFrom(first, &e.Times[i])
	}
}

// timeFrom codes a difference as Protocol Buffers do: 0, −1, 1, −2 become 0, 1, 2, 3.
// The lowest bit is the sign, and the others are inverted if that is set.
func (c *coder) timeFrom(base schedule.Time, t *schedule.Time) {
	difference := int64(*t - base)
	zigzag := uint64(difference<<1 ^ difference>>63)
	c.uint64(&zigzag)
	if !c.reading {
		return
	}
	difference = int64(zigzag>>1) ^ -int64(zigzag&1)
	*t = base + schedule.Time(difference)
	if *t < 0 || *t > schedule.MaxTime {
		c.fail(errors.New("a completion time is out of range"))
	}
}
