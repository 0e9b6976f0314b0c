package protocol

import (
	"encoding/binary"
	"errors"
	"slices"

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
	switch {
	case c.err != nil || n == 0:
	case c.reading:
		e.Times = make([]schedule.Time, n)
		c.readEnds(e)
	default:
		c.writeEnds(e)
	}
}

// writeEnds codes a difference as Protocol Buffers do: 0, −1, 1, −2 become 0, 1, 2, 3.
func (c *coder) writeEnds(e *Ends) {
	data := slices.Grow(c.data, 2*len(e.Times)) // few differences take more
	base := make([]schedule.Time, e.Jobs)
	for candidate := range slices.Chunk(e.Times, e.Jobs) {
		for job, end := range candidate {
			data = binary.AppendVarint(data, int64(end-base[job]))
		}
		base = e.Times
	}
	c.data = data
}

func (c *coder) readEnds(e *Ends) {
	base := make([]schedule.Time, e.Jobs)
	for candidate := range slices.Chunk(e.Times, e.Jobs) {
		for job := range candidate {
			candidate[job] = c.readEnd(base[job])
		}
		base = e.Times
	}
}

func (c *coder) readEnd(base schedule.Time) schedule.Time {
	difference, size := binary.Varint(c.data)
	if size <= 0 {
		c.fail(errCutShort)
		return 0
	}
	c.data = c.data[size:]
	end := base + schedule.Time(difference)
	if end < 0 || end > schedule.MaxTime {
		c.fail(errors.New("a completion time is out of range"))
	}
	return end
}

// completion codes one time as [coder.ends] does those of the first candidate.
func (c *coder) completion(t *schedule.Time) {
	if c.reading {
		*t = c.readEnd(0)
	} else {
		c.data = binary.AppendVarint(c.data, int64(*t))
	}
}
