package protocol

import (
	"strings"
	"time"
)

// The solver service is apart from negotiations, and serves one room. A client sends a whole
// problem file and gets a whole answer, as documents that this package does not
// look into. The messages are JSON, and each is a NATS request from the client:
//
//	[SolveSubject] of [SolveOpen] and the problem's kind:  [SolveOrder] → [SolveTicket]
//	[SolveSubject] of [SolvePut] and the ticket's solver:  [SolvePart] → nothing
//	[SolveSubject] of [SolveGet] and the ticket's solver:  [SolvePart] → [SolveProgress]
//
// Only the first goes to a queue group, so every part of a document meets the
// same process. Any request may be repeated, and a client that loses its solver
// starts again with another.
const (
	SolveOpen = "open"
	SolvePut  = "put"
	SolveGet  = "get"
)

// The codes with which a solver turns a request down, in the error header of NATS micro.
const (
	SolveMalformed = "400"
	SolveUnknown   = "404" // the solver has no such task of this client
	SolveBusy      = "503"
)

// SolveLease is how long a solver keeps a task whose client has gone quiet.
const SolveLease = 10 * time.Second

// MaxSolveResult is the size in bytes of the largest result that a client takes.
const MaxSolveResult = 256 << 20

const (
	solveRoot  = Root + ".solve."
	solvedRoot = Root + ".solved."
)

// SolveSubject is where a client, named by its token or by *, makes a request.
func SolveSubject(client, verb, target string) string {
	return solveRoot + client + "." + verb + "." + target
}

// SolveClient returns the token of the client that sent a request. It reports
// false if the reply would go outside that client's own subjects, which NATS does not check.
func SolveClient(subject, reply string) (client string, ok bool) {
	rest, ok := strings.CutPrefix(subject, solveRoot)
	client, _, _ = strings.Cut(rest, ".")
	return client, ok && strings.HasPrefix(reply, solvedRoot+client+".")
}

// SolveOrder announces a problem file of Size bytes, and says how to solve it.
type SolveOrder struct {
	Size      int           `json:"size"`
	Algorithm string        `json:"algorithm"`
	Seed      uint64        `json:"seed"`
	TimeLimit time.Duration `json:"time_limit_ns"`
	All       bool          `json:"all"`
}

// SolveTicket names the process that took an order, and the task that it made of it.
type SolveTicket struct {
	Solver string `json:"solver"`
	Task   string `json:"task"`
}

// SolvePart is a piece of the problem file, or without Data asks for a piece of the result.
type SolvePart struct {
	Task   string `json:"task"`
	Offset int    `json:"offset"`
	Data   []byte `json:"data,omitempty"`
}

// SolveProgress is a task's state and, once it has ended, a piece of its result of Size bytes.
type SolveProgress struct {
	State SolveState `json:"state"`
	Size  int        `json:"size"`
	Data  []byte     `json:"data,omitempty"`
}

// SolveState says whether a task has ended, and what its result is.
type SolveState string

// The states of a task.
const (
	SolveWorking    SolveState = "working"
	SolveAnswered   SolveState = "answered"   // the result is the answer's JSON
	SolveInfeasible SolveState = "infeasible" // the result says why the problem has no answer
	SolveRefused    SolveState = "refused"    // the result says what is wrong with the order or the file
)
