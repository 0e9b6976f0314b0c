package protocol

// Message is a request or an answer.
type Message interface {
	// Kind tells the message's type.
	Kind() Kind
	// code lists the message's fields, for encoding and decoding alike.
	code(*coder)
}

// Kind is the first byte of an encoded message.
type Kind uint8

// The kinds of message. A number is never reused.
const (
	KindInvite Kind = iota + 1
	KindReady
	KindRefusal
	KindProbe
	KindMissed
	KindLost
	KindSign
	KindSignature
	KindConclude
	KindSelect
	KindRearrange
	KindBreed
	KindChromosomes
	KindRank
	KindRanking
	KindNominate
	KindNomination
	KindSealed
	KindConvene
	KindCalibrate
	KindCount
	KindVerdict
	KindInvite2 // an [Invite] of protocol 2 or later
	KindPending
	KindObjection  // a [Verdict] that names objectors
	KindConvene2   // a [Convene] with shares
	KindRankByCost // a [Rank] that sets limits aside
	KindRankEnds
	KindNominateEnds
	KindNews        // a [Ready] with news
	KindTolledCount // a [Count] with tolls
	KindNotice
)

var kinds = map[Kind]struct {
	name string
	new  func() Message
}{
	KindInvite:       {"invite", func() Message { return new(Invite) }},
	KindReady:        {"ready", func() Message { return new(Ready) }},
	KindRefusal:      {"refusal", func() Message { return new(Refusal) }},
	KindProbe:        {"probe", func() Message { return new(Probe) }},
	KindMissed:       {"missed", func() Message { return new(Missed) }},
	KindLost:         {"lost", func() Message { return new(Lost) }},
	KindSign:         {"sign", func() Message { return new(Sign) }},
	KindSignature:    {"signature", func() Message { return new(Signature) }},
	KindConclude:     {"conclude", func() Message { return new(Conclude) }},
	KindSelect:       {"select", func() Message { return new(Select) }},
	KindRearrange:    {"rearrange", func() Message { return new(Rearrange) }},
	KindBreed:        {"breed", func() Message { return new(Breed) }},
	KindChromosomes:  {"chromosomes", func() Message { return new(Chromosomes) }},
	KindRank:         {"rank", func() Message { return new(Rank) }},
	KindRanking:      {"ranking", func() Message { return new(Ranking) }},
	KindNominate:     {"nominate", func() Message { return new(Nominate) }},
	KindNomination:   {"nomination", func() Message { return new(Nomination) }},
	KindSealed:       {"sealed", func() Message { return new(Sealed) }},
	KindConvene:      {"convene", func() Message { return new(Convene) }},
	KindCalibrate:    {"calibrate", func() Message { return new(Calibrate) }},
	KindCount:        {"count", func() Message { return new(Count) }},
	KindVerdict:      {"verdict", func() Message { return new(Verdict) }},
	KindInvite2:      {"invite", func() Message { return &Invite{Version: NewestVersion} }},
	KindPending:      {"pending", func() Message { return new(Pending) }},
	KindObjection:    {"verdict", func() Message { return &Verdict{Objectors: []int{}} }},
	KindRankEnds:     {"rank ends", func() Message { return new(RankEnds) }},
	KindNominateEnds: {"nominate ends", func() Message { return new(NominateEnds) }},
	KindRankByCost:   {"rank", func() Message { return &Rank{ByCost: true} }},
	KindNews:         {"ready", func() Message { return &Ready{HasNews: true} }},
	KindTolledCount:  {"count", func() Message { return &Count{Tolls: []Millionths{}} }},
	KindNotice:       {"notice", func() Message { return new(Notice) }},
	KindConvene2:     {"convene", func() Message { return &Convene{Shares: []Millionths{}} }},
}

func (k Kind) String() string {
	if kind, known := kinds[k]; known {
		return kind.name
	}
	return "unknown"
}

// Limits on a message.
const (
	MaxMessageBytes = 256 << 20
	MaxCandidates   = 1 << 20 // in one request, or in a pool
	MaxRungs        = 1 << 14
)

// Limits on single fields, each far above what occurs.
const (
	maxCode    = 255 // a kind, a version, a reason or an event
	maxAttempt = 1 << 30
)
