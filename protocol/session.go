package protocol

// Ready answers a request that asks for nothing.
type Ready struct {
	// HasNews answers the invitation to a renegotiation: the consumer's terms are not those
	// with which it signed the previous agreement. The message is then of another kind.
	HasNews bool
}

// Refusal may answer any request. It has no text, so it can quote no secret.
type Refusal struct {
	Reason Reason
	Party  int // with BadBallot, whose
}

// Reason says why a request is refused.
type Reason int

// The reasons.
const (
	Malformed Reason = iota
	OtherProblem
	TermsDoNotFit
	BlindOnly
	UnknownKey
	BadAgreement
	BadBallot
	Failed
	OlderProtocol
	Declined
	OtherDiscretion
	OtherAgreement
)

func (r Reason) String() string {
	switch r {
	case Malformed:
		return "it could not read the request"
	case OtherProblem:
		return "it expects another public problem"
	case TermsDoNotFit:
		return "its private file does not fit the public problem"
	case BlindOnly:
		return "it takes part only in a blind negotiation"
	case UnknownKey:
		return "it does not know the key of another party"
	case BadAgreement:
		return "it found a fault in the agreement"
	case BadBallot:
		return "a ballot is not valid"
	case OlderProtocol:
		return "it does not speak the protocol that this shop needs, and must install a newer Parley"
	case OtherDiscretion:
		return "only one of its kit and the shop's is for discreet negotiations"
	case OtherAgreement:
		return "by its own copies, the agreement to be replaced is not the one in force"
	case Declined:
		return "it declines the schedule"
	}
	return "it has a fault of its own; see its log"
}

// Probe follows a request that is slow to be answered, under the same serial.
// A party always answers it with [Missed]. Messages stay in order, so if that
// arrives first, the request or its answer was lost.
type Probe struct{ Attempt int }

// Missed answers [Probe].
type Missed struct{ Attempt int }

// Lost answers a request that builds on earlier ones which the party no longer
// has. The shop sends those again, then the request.
type Lost struct{}

// Sign asks a consumer to check the final schedule. The answer is [Signature].
type Sign struct {
	Result []byte // an agreement.Result in JSON, with no signatures, and with its floor if it has one
}

// Signature answers [Sign].
type Signature struct{ Ed25519 []byte }

// Pending answers [Sign] for the time being: a person has yet to decide. It then also
// answers each [Probe] of that request, until [Missed] asks for the request again.
type Pending struct{}

// Conclude hands over the signed result and ends the negotiation. The answer is [Ready].
type Conclude struct {
	Result []byte // an agreement.Result in JSON; empty for the tally
}

// Notice tells a consumer why no request will come. It needs no invitation, and the shop waits for no answer.
type Notice struct{ Event Event }

// Event is what a [Notice] tells of. One that is not known is ignored.
type Event int

// The events.
const (
	// LeftOut means that the negotiation goes on without this consumer.
	LeftOut Event = iota
	// Adjourned means that the shop has stopped because a party declined. It may ask again.
	Adjourned
)

func (m *Ready) Kind() Kind {
	if m != nil && m.HasNews {
		return KindNews
	}
	return KindReady
}

func (*Refusal) Kind() Kind   { return KindRefusal }
func (*Probe) Kind() Kind     { return KindProbe }
func (*Missed) Kind() Kind    { return KindMissed }
func (*Lost) Kind() Kind      { return KindLost }
func (*Sign) Kind() Kind      { return KindSign }
func (*Signature) Kind() Kind { return KindSignature }
func (*Pending) Kind() Kind   { return KindPending }
func (*Conclude) Kind() Kind  { return KindConclude }
func (*Notice) Kind() Kind    { return KindNotice }

func (m *Refusal) code(c *coder) {
	c.number((*int)(&m.Reason), maxCode)
	c.number(&m.Party, MaxCandidates)
}

func (*Ready) code(*coder)         {}
func (m *Probe) code(c *coder)     { c.number(&m.Attempt, maxAttempt) }
func (m *Missed) code(c *coder)    { c.number(&m.Attempt, maxAttempt) }
func (*Lost) code(*coder)          {}
func (m *Sign) code(c *coder)      { c.bytes(&m.Result) }
func (m *Signature) code(c *coder) { c.bytes(&m.Ed25519) }
func (*Pending) code(*coder)       {}
func (m *Conclude) code(c *coder)  { c.bytes(&m.Result) }
func (m *Notice) code(c *coder)    { c.number((*int)(&m.Event), maxCode) }
