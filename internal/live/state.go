package live

import "slices"

// Stage is where a negotiation stands, as far as the party knows. A mechanism's own stages count too.
type Stage string

// The stages around those of a mechanism.
const (
	Waiting   Stage = "waiting"   // for the broker, or for an invitation
	Inviting  Stage = "inviting"  // the shop's lobby
	Joined    Stage = "joined"    // a consumer's
	Answering Stage = "answering" // all of the search, to a consumer
	Signing   Stage = "signing"
	agreed    Stage = "agreed"
	failed    Stage = "failed"
)

// Standing is what the shop knows of another party.
type Standing string

// The standings, in the words of the page.
const (
	Invited  Standing = "not here yet"
	Present  Standing = "joined"
	Deciding Standing = "waiting for a person"
	Signed   Standing = "signed"
	Declined Standing = "declined"
	Refused  Standing = "refused"
	Absent   Standing = "left out"
)

type peer struct {
	Name     string
	Standing Standing
}

// state is all that the page shows. What it points to is never changed, so a copy is a snapshot.
type state struct {
	stage Stage
	// round counts a consumer's answers. It does not know the rounds, which are then 0.
	round, rounds int
	peers         []peer
	schedule      *drawing // nil until there is one
	fault         string   // why the negotiation failed
	agreements    int
	isFinal       bool // the agent is about to exit
}

func (s *state) isOver() bool { return s.stage == agreed || s.stage == failed }

func (s *state) fail(cause error) {
	s.stage = failed
	s.fault = cause.Error()
}

func (p *Page) update(change func(*state)) {
	if p == nil {
		return
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	change(&p.state)
}

func (p *Page) snapshot() state {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.state
}

// Begin clears the page for a negotiation. Only the shop can name the other parties.
func (p *Page) Begin(stage Stage, others ...string) {
	p.update(func(s *state) {
		*s = state{stage: stage, agreements: s.agreements}
		for _, name := range others {
			s.peers = append(s.peers, peer{Name: name, Standing: Invited})
		}
	})
}

// Enter shows a stage, and keeps the count of rounds.
func (p *Page) Enter(stage Stage) { p.update(func(s *state) { s.stage = stage }) }

// Progress shows how far the search has come.
func (p *Page) Progress(round, rounds int) {
	p.update(func(s *state) {
		s.round = round
		s.rounds = rounds
	})
}

// Answered counts one of a consumer's answers in the search.
func (p *Page) Answered() {
	p.update(func(s *state) {
		s.stage = Answering
		s.round++
	})
}

// Stands shows what has become of another party.
func (p *Page) Stands(name string, standing Standing) {
	p.update(func(s *state) {
		at := slices.IndexFunc(s.peers, func(p peer) bool { return p.Name == name })
		if at >= 0 && s.peers[at].Standing != standing {
			s.peers = slices.Clone(s.peers)
			s.peers[at].Standing = standing
		}
	})
}

// Fail shows that the negotiation has ended without an agreement.
func (p *Page) Fail(cause error) { p.update(func(s *state) { s.fail(cause) }) }
