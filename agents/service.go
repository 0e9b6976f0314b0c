package agents

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"strings"

	"github.com/google/uuid"
	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/micro"
	"github.com/rs/zerolog"

	"github.com/parley/parley/broker"
	"github.com/parley/parley/protocol"
)

// Serve offers every agent to the room of a solver's kit, and works on up to
// workers problems at once. Any number of processes may serve with one kit,
// and they share the requests. It logs to the logger of ctx.
//
// It returns nil when ctx ends. Work in hand is dropped, and its clients turn to another process.
func Serve(ctx context.Context, kit *broker.Kit, workers int) error {
	if workers < 1 {
		return fmt.Errorf("a solver needs at least 1 worker, not %d", workers)
	}
	if err := kit.Require(broker.Solver); err != nil {
		return err
	}
	err := serve(ctx, kit, workers)
	if ctx.Err() != nil {
		return nil //nolint:nilerr // being told to stop is no failure
	}
	return err
}

func serve(ctx context.Context, kit *broker.Kit, workers int) error {
	conn, ctx, err := kit.Connect(ctx)
	if err != nil {
		return err
	}
	defer conn.Close()
	service, err := micro.AddService(conn, micro.Config{
		Name: "parley-solver", Version: fmt.Sprintf("%d.0.0", protocol.Version), QueueGroup: "solvers",
		Description: "Parley's specialised solver agents",
	})
	if err != nil {
		return err
	}
	defer func() { _ = service.Stop() }() // closing the connection stops it in any case

	d := &desk{ctx: ctx, id: uuid.NewString(), conn: conn, idle: workers, tasks: map[taskKey]*task{}}
	err = errors.Join(
		service.AddEndpoint(protocol.SolvePut, endpoint(ctx, kit.Room, d.put), subject(protocol.SolvePut, d.id)),
		service.AddEndpoint(protocol.SolveGet, endpoint(ctx, kit.Room, d.get), subject(protocol.SolveGet, d.id)),
	)
	for _, kind := range Kinds() {
		err = errors.Join(err, service.AddEndpoint(kind, endpoint(ctx, kit.Room, d.open), subject(protocol.SolveOpen, kind)))
	}
	if err != nil {
		return err
	}
	zerolog.Ctx(ctx).Info().Strs("problems", Kinds()).Int("workers", workers).Msg("the solver is up")
	<-ctx.Done()
	return context.Cause(ctx)
}

func subject(verb, target string) micro.EndpointOpt {
	return micro.WithEndpointSubject(protocol.SolveSubject("*", verb, target))
}

// partSize fits a piece of a document, in base64, into any broker's messages,
// and keeps it short enough to cross a slow link within callTimeout.
func partSize(conn *nats.Conn) int { return min(int(conn.MaxPayload())/2, 128<<10) }

// rejection is a request that a solver turned down, with a code of package protocol.
type rejection struct{ code, reason string }

func (r *rejection) Error() string { return r.reason }

// noResponders is how NATS itself says that nobody listens. A solver says it to a client of another
// room, whom it hears only on a server whose rooms share an account, before that client sends its problem.
var noResponders = micro.Headers{"Status": {"503"}}

// endpoint tells handle who is asking, and replies to nobody else.
func endpoint[Request, Reply any](ctx context.Context, room protocol.Room, handle func(client string, request Request) (Reply, *rejection)) micro.HandlerFunc {
	clientsOfRoom := protocol.Token(string(room)) + "~" // as in [broker.Member.Token]
	answer := func(client string, message micro.Request) error {
		if !strings.HasPrefix(client, clientsOfRoom) {
			return message.Respond(nil, micro.WithHeaders(noResponders))
		}
		var request Request
		if err := json.Unmarshal(message.Data(), &request); err != nil {
			return message.Error(protocol.SolveMalformed, "the request is not one of this protocol", nil)
		}
		reply, rejected := handle(client, request)
		if rejected != nil {
			return message.Error(rejected.code, rejected.reason, nil)
		}
		return message.RespondJSON(reply)
	}
	return func(message micro.Request) {
		log := zerolog.Ctx(ctx)
		if client, ok := protocol.SolveClient(message.Subject(), message.Reply()); !ok {
			log.Warn().Str("client", client).Msg("dropped a request whose reply subject is not its sender's")
		} else if err := answer(client, message); err != nil {
			log.Debug().Str("client", client).Err(err).Msg("could not reply")
		}
	}
}
