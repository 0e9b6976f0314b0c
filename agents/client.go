package agents

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/micro"
	"github.com/rs/zerolog"

	"github.com/parley/parley/agents/internal/solver"
	"github.com/parley/parley/broker"
	"github.com/parley/parley/internal/storage/jsonfile"
	"github.com/parley/parley/protocol"
)

const (
	// patience is how long to wait for a broker, and then for any solver.
	patience = 10 * time.Second
	// A solver is lost if it misses callTries calls in a row, which fit in its lease.
	callTimeout = 2 * time.Second
	callTries   = 4
	// mostSolversLost stops a problem that kills its solver from killing them all, over and over.
	mostSolversLost = 5
	longestPause    = 50 * time.Millisecond
)

var errSolverLost = errors.New("lost the solver")

// Ask has the problem solved by a process that serves the kit's room. It waits
// while all are busy, and starts again with another if its own goes away. It
// logs to the logger of ctx.
func (p *Problem) Ask(ctx context.Context, kit *broker.Kit, options Options) (*Answer, error) {
	options, err := p.complete(options)
	if err != nil {
		return nil, p.named(err)
	}
	if kit.Role == broker.Solver || kit.Role == broker.Tally {
		return nil, kit.Require(broker.Client)
	}
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	giveUp := time.AfterFunc(patience, func() { cancel(ErrUnavailable) })
	conn, ctx, err := kit.Connect(ctx)
	if giveUp.Stop(); err != nil {
		return nil, err
	}
	defer conn.Close()

	c := client{conn: conn, room: kit.Room, token: kit.Token()}
	order := protocol.SolveOrder{Size: len(p.file), Algorithm: options.Algorithm, Seed: options.Seed, TimeLimit: options.TimeLimit, All: options.All}
	for range mostSolversLost {
		answer, err := c.ask(ctx, p.agent.Kind, order, p.file)
		if err == nil {
			answer.NotAGame = p.agent.NotAGame // an older solver leaves it out
			return answer, nil
		}
		if !errors.Is(err, errSolverLost) {
			return nil, p.named(err)
		}
		zerolog.Ctx(ctx).Warn().Msg("lost the solver; asking again")
	}
	return nil, p.named(fmt.Errorf("%w: %d in a row stopped while working on it", ErrUnavailable, mostSolversLost))
}

type client struct {
	conn  *nats.Conn
	room  protocol.Room
	token string
}

func (c client) ask(ctx context.Context, kind string, order protocol.SolveOrder, file []byte) (*Answer, error) {
	ticket, err := c.open(ctx, kind, order)
	if err != nil {
		return nil, err
	}
	for offset, size := 0, partSize(c.conn); offset < len(file); offset += size {
		part := protocol.SolvePart{Task: ticket.Task, Offset: offset, Data: file[offset:min(offset+size, len(file))]}
		if _, err := callSolver[struct{}](ctx, c, protocol.SolvePut, ticket, part); err != nil {
			return nil, err
		}
	}
	state, result, err := c.collect(ctx, ticket)
	switch {
	case err != nil:
		return nil, err
	case state == protocol.SolveAnswered:
		return jsonfile.Parse[Answer]("the solver's answer", result, solver.AnswerVersion)
	}
	return nil, solverError{state, string(result)}
}

// solverError is an error that crossed the wire.
type solverError struct {
	state protocol.SolveState
	text  string
}

func (e solverError) Error() string { return e.text }

func (e solverError) Is(target error) bool {
	return target == ErrInfeasible && e.state == protocol.SolveInfeasible
}

// open finds a solver with an idle worker. The queue group picks one at random each time.
func (c client) open(ctx context.Context, kind string, order protocol.SolveOrder) (protocol.SolveTicket, error) {
	began := time.Now()
	for lastHeard, told := began, false; ; {
		ticket, err := call[protocol.SolveTicket](ctx, c.conn, protocol.SolveSubject(c.token, protocol.SolveOpen, kind), order)
		switch {
		case isRejection(err, protocol.SolveBusy):
			lastHeard = time.Now()
		case !errors.Is(err, nats.ErrNoResponders) && !errors.Is(err, nats.ErrTimeout):
			return ticket, err
		case time.Since(lastHeard) > patience:
			return ticket, fmt.Errorf("%w in room %q; start one with: parley solver KIT", ErrUnavailable, c.room)
		}
		if !told && time.Since(began) > time.Second {
			zerolog.Ctx(ctx).Info().AnErr("cause", err).Msg("waiting for a solver")
			told = true
		}
		pause(ctx, began)
	}
}

// collect waits for a task to end, and fetches its result.
func (c client) collect(ctx context.Context, ticket protocol.SolveTicket) (protocol.SolveState, []byte, error) {
	var result []byte
	for began := time.Now(); ; {
		progress, err := callSolver[protocol.SolveProgress](ctx, c, protocol.SolveGet, ticket, protocol.SolvePart{Task: ticket.Task, Offset: len(result)})
		result = append(result, progress.Data...)
		switch {
		case err != nil:
			return "", nil, err
		case progress.Size > protocol.MaxSolveResult || len(result) > progress.Size:
			return "", nil, fmt.Errorf("the solver's result is past its stated size or the limit of %d bytes", protocol.MaxSolveResult)
		case progress.State != protocol.SolveWorking && len(result) == progress.Size:
			return progress.State, result, nil
		case len(progress.Data) == 0:
			pause(ctx, began)
		}
	}
}

// pause waits the longer, the longer the wait has been: a quick answer is seen at once.
func pause(ctx context.Context, began time.Time) {
	select {
	case <-ctx.Done():
	case <-time.After(min(time.Millisecond+time.Since(began)/4, longestPause)):
	}
}

// callSolver makes a request of the process that holds a ticket.
func callSolver[Reply any](ctx context.Context, c client, verb string, ticket protocol.SolveTicket, part protocol.SolvePart) (reply Reply, err error) {
	for range callTries {
		if reply, err = call[Reply](ctx, c.conn, protocol.SolveSubject(c.token, verb, ticket.Solver), part); !errors.Is(err, nats.ErrTimeout) {
			break
		}
	}
	if errors.Is(err, nats.ErrTimeout) || errors.Is(err, nats.ErrNoResponders) || isRejection(err, protocol.SolveUnknown) {
		err = errSolverLost
	}
	return reply, err
}

func call[Reply, Request any](ctx context.Context, conn *nats.Conn, subject string, request Request) (reply Reply, err error) {
	data, err := json.Marshal(request)
	if err != nil {
		return reply, err
	}
	limited, cancel := context.WithTimeout(ctx, callTimeout)
	defer cancel()
	message, err := conn.RequestWithContext(limited, subject, data)
	switch {
	case ctx.Err() != nil:
		return reply, context.Cause(ctx)
	case errors.Is(err, context.DeadlineExceeded):
		return reply, nats.ErrTimeout
	case err != nil && conn.IsClosed():
		return reply, broker.WhyDown(conn)
	case err != nil:
		return reply, err
	}
	if code := message.Header.Get(micro.ErrorCodeHeader); code != "" {
		return reply, &rejection{code, message.Header.Get(micro.ErrorHeader)}
	}
	err = json.Unmarshal(message.Data, &reply)
	return reply, err
}

func isRejection(err error, code string) bool {
	rejected, ok := errors.AsType[*rejection](err)
	return ok && rejected.code == code
}
