package agreement

import "context"

// ProposalFile is the name under which a result waits for approval.
const ProposalFile = "proposal.json"

// Proposal is a schedule that a party's agent is ready to sign: it is feasible,
// within the party's limits, and no worse for it than the floor.
type Proposal struct {
	Result *Result // without signatures
	// Digest identifies the schedule. One negotiation never has two.
	Digest string
	Cost   float64 // to this party
}

// Approver decides whether a party signs. It runs on a goroutine of its own and
// may take days, but must return soon once ctx ends. If the agent is restarted before
// it has signed, the same proposal comes again. An error ends the negotiation.
type Approver func(ctx context.Context, proposal Proposal) (approved bool, err error)
