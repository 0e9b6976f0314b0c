package protocol

import (
	"errors"

	"github.com/parley/parley/schedule"
)

// Convene opens a blind negotiation at the tally. The answer is [Ready].
type Convene struct {
	Parties []string // the consumers, then the shop
	// Shares has each party's part of the whole welfare, or is nil if all have the same.
	// With shares the message is of another kind, which an earlier tally refuses.
	Shares []Millionths
}

// Calibrate gives the tally each party's ladder. The answer is [Ready].
type Calibrate struct {
	Pool, Rungs int
	// Ballots has an entry for each party: its [Nomination], maybe [Sealed], or nil if it is absent.
	Ballots []Message
}

// Count asks the tally to pick winners. The answer is [Verdict].
type Count struct {
	Rule Rule
	Pool int // as in the [Rank] that the ballots answer
	// Contests gives the number of candidates in each contest, one after the other.
	Contests []int
	// Floor says that one more candidate follows the contests, and that no
	// party is to end worse off than under it.
	Floor bool
	// Temperature is the T of a [Climb], as a share of a whole ladder.
	Temperature Millionths
	// Seed sets the mixes of a [Walk] and the draws of a [Climb]. For the other rules see [NameObjectors].
	Seed uint64
	// Tolls has a public cost for each candidate, which every party adds to its place, or is nil.
	// With tolls the message is of another kind, which an earlier tally refuses.
	Tolls []Millionths
	// Ballots has an entry for each party: its [Ranking], maybe [Sealed], or nil if it is absent.
	Ballots []Message
}

// Candidates returns the number of candidates that each ballot ranks.
func (m *Count) Candidates() int {
	n := 0
	for _, size := range m.Contests {
		n += size
	}
	if m.Floor {
		n++
	}
	return n
}

// NameObjectors is the Seed of a [Count] by Best or Close that asks who would not sign the
// first contest's winner. A tally that knows no limits ignores it.
const NameObjectors = 1

// Rule says how a contest is won.
type Rule int

// The rules.
const (
	// Walk gives each contest its own mix of the parties, drawn from Seed,
	// and follows that mix of their ranks.
	Walk Rule = iota
	// Climb draws the winner with probability proportional to exp(−cost / T),
	// where cost is the sum of its places on the ladders.
	Climb
	// Best takes the least such cost among those that respect the floor.
	Best
	// Close takes the few that are about as good as the Best, and lets
	// negotiated sorting and grey relational analysis choose.
	Close
)

// Verdict is all that the shop learns from a blind round.
type Verdict struct {
	// Winners has each contest's winner, counted from the first candidate of the
	// request. Under Best and Close the floor itself may win.
	Winners []int
	// Objectors answers [NameObjectors] with parties' indexes. Unless it is nil, the message is of another kind.
	Objectors []int
}

func (*Calibrate) Kind() Kind { return KindCalibrate }

func (m *Count) Kind() Kind {
	if m != nil && m.Tolls != nil {
		return KindTolledCount
	}
	return KindCount
}

func (m *Convene) Kind() Kind {
	if m != nil && m.Shares != nil {
		return KindConvene2
	}
	return KindConvene
}

func (m *Verdict) Kind() Kind {
	if m != nil && m.Objectors != nil {
		return KindObjection
	}
	return KindVerdict
}

const maxParties = schedule.MaxConsumers + 1

func (m *Convene) code(c *coder) {
	hasShares := m.Kind() == KindConvene2
	list(c, &m.Parties, maxParties, c.text)
	if hasShares {
		list(c, &m.Shares, maxParties, c.share)
	}
	if hasShares && (len(m.Shares) != len(m.Parties) || len(m.Shares) == 0) {
		c.fail(errors.New("it does not have a share for each party"))
	}
}

func (m *Calibrate) code(c *coder) {
	c.number(&m.Pool, MaxCandidates)
	c.number(&m.Rungs, MaxRungs)
	list(c, &m.Ballots, maxParties, c.ballot)
}

func (m *Count) code(c *coder) {
	c.number((*int)(&m.Rule), int(Close))
	c.number(&m.Pool, MaxCandidates)
	c.column(&m.Contests, MaxCandidates)
	c.flag(&m.Floor)
	c.share(&m.Temperature)
	c.uint64(&m.Seed)
	list(c, &m.Ballots, maxParties, c.ballot)
	if m.Kind() != KindTolledCount {
		return
	}
	list(c, &m.Tolls, MaxCandidates, c.share)
	if len(m.Tolls) != m.Candidates() || len(m.Tolls) == 0 {
		c.fail(errors.New("it does not have a toll for each candidate"))
	}
}

func (m *Verdict) code(c *coder) {
	hasObjectors := m.Kind() == KindObjection
	c.column(&m.Winners, MaxCandidates)
	if hasObjectors {
		c.column(&m.Objectors, maxParties)
	}
	if hasObjectors && len(m.Objectors) == 0 {
		c.fail(errors.New("it names no objector"))
	}
}
