package agents_test

import (
	"context"
	"encoding/json"
	"errors"
	"reflect"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/micro"

	"github.com/parley/parley/agents"
	"github.com/parley/parley/broker"
	"github.com/parley/parley/internal/testing/brokertest"
	"github.com/parley/parley/protocol"
)

var (
	solver = brokertest.Member(broker.Solver, "solver")
	acme   = brokertest.Member(broker.Client, "acme")
	borg   = brokertest.Member(broker.Consumer, "borg")
)

// startSolvers serves until the test ends, with one worker each.
func startSolvers(t *testing.T, n int) *brokertest.Broker {
	b := brokertest.Start(t, solver, acme, borg)
	var running sync.WaitGroup
	for range n {
		kit := b.Kit(t, solver)
		running.Go(func() {
			if err := agents.Serve(t.Context(), kit, 1); err != nil {
				t.Error(err)
			}
		})
	}
	t.Cleanup(running.Wait)
	return b
}

// member speaks the protocol by hand.
type member struct {
	*testing.T
	conn  *nats.Conn
	token string
}

func connect(t *testing.T, b *brokertest.Broker, m broker.Member) member {
	return member{t, b.Connect(t, m), m.Token()}
}

// request returns the reply and its error code, once there is a solver to give them.
func request[Reply, Request any](m member, verb, target string, body Request) (reply Reply, code string) {
	m.Helper()
	data, _ := json.Marshal(body)
	message, err := m.conn.Request(protocol.SolveSubject(m.token, verb, target), data, 10*time.Second)
	for tries := 0; errors.Is(err, nats.ErrNoResponders) && tries < 1000; tries++ {
		time.Sleep(10 * time.Millisecond)
		message, err = m.conn.Request(protocol.SolveSubject(m.token, verb, target), data, 10*time.Second)
	}
	if err != nil {
		m.Fatal(err)
	}
	if code = message.Header.Get(micro.ErrorCodeHeader); code == "" {
		if err := json.Unmarshal(message.Data, &reply); err != nil {
			m.Fatal(err)
		}
	}
	return reply, code
}

func (m member) open(size int) (protocol.SolveTicket, string) {
	return request[protocol.SolveTicket](m, protocol.SolveOpen, "slack-due-date", protocol.SolveOrder{Size: size})
}

func (m member) put(ticket protocol.SolveTicket, offset int, data string) string {
	_, code := request[struct{}](m, protocol.SolvePut, ticket.Solver, protocol.SolvePart{Task: ticket.Task, Offset: offset, Data: []byte(data)})
	return code
}

func (m member) get(ticket protocol.SolveTicket, offset int) (protocol.SolveProgress, string) {
	return request[protocol.SolveProgress](m, protocol.SolveGet, ticket.Solver, protocol.SolvePart{Task: ticket.Task, Offset: offset})
}

func TestMoreClientsThanWorkersAllGetTheirOwnAnswer(t *testing.T) {
	b := startSolvers(t, 2)
	var clients sync.WaitGroup
	for seed := range uint64(8) {
		file := generate(t, agents.Kinds()[seed%4], agents.Size{Jobs: 6}, seed)
		options := agents.Options{Algorithm: "paper", Seed: seed}
		want, problem, kit := solve(t, file, options), parse(t, file), b.Kit(t, []broker.Member{acme, borg}[seed/4])
		clients.Go(func() {
			if got, err := problem.Ask(t.Context(), kit, options); err != nil || !reflect.DeepEqual(got, want) {
				t.Errorf("got %+v (%v), want %+v", got, err, want)
			}
		})
	}
	clients.Wait()
}

func TestDocumentsMayExceedThePayloadLimit(t *testing.T) {
	b := startSolvers(t, 2)
	file := strings.Repeat("# padding\n", 150_000) + `{problem: production-transport, agents: [
		{name: A, objective: makespan, round_trip: 0, jobs: {a: 0, b: 0, c: 0}},
		{name: B, objective: makespan, round_trip: 0, jobs: {d: 0, e: 0}}]}`
	got, err := parse(t, file).Ask(t.Context(), b.Kit(t, acme), agents.Options{All: true})
	// All 120 × 120 profiles tie, and their schedules fill ten megabytes.
	if err != nil || len(got.Equilibria) != 120*120 {
		t.Fatalf("got an error or too few equilibria: %v", err)
	}
}

func TestErrorsCrossTheWire(t *testing.T) {
	b := startSolvers(t, 1)
	problem := parse(t, edit(t, example(t, "slack-due-date"), "cost_limit: 40", "cost_limit: 10"))
	for _, options := range []agents.Options{{}, {All: true}} {
		_, want := problem.Solve(t.Context(), options)
		_, got := problem.Ask(t.Context(), b.Kit(t, acme), options)
		if got == nil || got.Error() != want.Error() || errors.Is(got, agents.ErrInfeasible) == options.All {
			t.Errorf("got %v, want %v", got, want)
		}
	}
}

func TestAskEndsWithItsContext(t *testing.T) {
	b := startSolvers(t, 0)
	ctx, cancel := context.WithTimeout(t.Context(), 100*time.Millisecond)
	defer cancel()
	if _, err := parse(t, example(t, "slack-due-date")).Ask(ctx, b.Kit(t, acme), agents.Options{}); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("got %v", err)
	}
}

func TestOneClientCannotReadAnothersProblem(t *testing.T) {
	b := startSolvers(t, 2)
	owner, other := connect(t, b, acme), connect(t, b, borg)
	heard := make(chan *nats.Msg, 100)
	for _, subject := range []string{">", "parley.v1.solve.>", "parley.v1.solved.>", "parley.v1.solve." + owner.token + ".>", "parley.v1.solved." + owner.token + ".>"} {
		_, plain := other.conn.ChanSubscribe(subject, heard)
		_, queued := other.conn.ChanQueueSubscribe(subject, "solvers", heard)
		if err := errors.Join(plain, queued, other.conn.Flush()); err != nil {
			t.Fatal(err)
		}
	}
	file := example(t, "slack-due-date")
	ticket, _ := owner.open(len(file))
	if code := other.put(ticket, 0, file); code != protocol.SolveUnknown {
		t.Errorf("another client's put got code %q", code)
	}
	owner.put(ticket, 0, file)
	if progress, code := other.get(ticket, 0); code != protocol.SolveUnknown || len(progress.Data) > 0 {
		t.Errorf("another client's get, with the right ticket, got %v and code %q", progress, code)
	}
	// Nor can it ask in the owner's name.
	part, _ := json.Marshal(protocol.SolvePart{Task: ticket.Task})
	if _, err := other.conn.Request(protocol.SolveSubject(owner.token, protocol.SolveGet, ticket.Solver), part, 100*time.Millisecond); err == nil {
		t.Error("a request in another client's name was answered")
	}
	progress, code := owner.get(ticket, 0)
	for ; progress.State == protocol.SolveWorking; progress, code = owner.get(ticket, 0) {
		time.Sleep(time.Millisecond)
	}
	if progress.State != protocol.SolveAnswered {
		t.Errorf("the owner got %v and code %q", progress, code)
	}
	if err := other.conn.Flush(); err != nil || len(heard) > 0 {
		t.Errorf("another client heard %d messages (%v)", len(heard), err)
	}
}

func TestSolverRepliesOnlyToTheSender(t *testing.T) {
	b := startSolvers(t, 1)
	sender, other := connect(t, b, acme), connect(t, b, borg)
	inbox, err := other.conn.SubscribeSync(other.conn.NewInbox())
	if err = errors.Join(err, other.conn.Flush()); err != nil {
		t.Fatal(err)
	}
	sender.open(0) // the solver is up
	if err := sender.conn.PublishRequest(protocol.SolveSubject(sender.token, protocol.SolveOpen, "slack-due-date"), inbox.Subject, []byte(`{"size": 1}`)); err != nil {
		t.Fatal(err)
	}
	// The only worker is still idle, so that order was dropped.
	if _, code := sender.open(1); code != "" {
		t.Errorf("the next order got code %q", code)
	}
	err = other.conn.Flush()
	if waiting, _, _ := inbox.Pending(); err != nil || waiting > 0 {
		t.Errorf("%d replies went to another client (%v)", waiting, err)
	}
}

func TestPartsMayRepeatButNotStray(t *testing.T) {
	m := connect(t, startSolvers(t, 1), acme)
	_, tooLarge := m.open(1 << 30)
	_, notJSON := request[struct{}](m, protocol.SolveOpen, "slack-due-date", "text")
	ticket, _ := m.open(4)
	_, second := m.open(4)
	_, beyond := m.get(ticket, 1)
	got := []string{tooLarge, notJSON, second, beyond,
		m.put(ticket, 0, "ab"), m.put(ticket, 0, "ab"), m.put(ticket, 3, "d"), m.put(ticket, -1, "a"), m.put(ticket, 2, "cde"),
		m.put(ticket, 2, "cd"), m.put(ticket, 2, "cd"), m.put(ticket, 4, "")}
	if want := []string{"400", "400", "503", "400", "", "", "400", "400", "400", "", "", ""}; !reflect.DeepEqual(got, want) {
		t.Errorf("got codes %q, want %q", got, want)
	}
}
