package agents

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"runtime/debug"
	"sync"
	"time"

	"github.com/google/uuid"
	"github.com/nats-io/nats.go"
	"github.com/rs/zerolog"

	"github.com/parley/parley/internal/input"
	"github.com/parley/parley/protocol"
)

// desk holds the tasks of one solver process.
type desk struct {
	ctx  context.Context
	id   string
	conn *nats.Conn // its limit on payloads may change with each reconnection

	mu    sync.Mutex
	idle  int // workers without a task
	tasks map[taskKey]*task
}

// taskKey includes the client, so that a task's id is of no use to another.
type taskKey struct{ client, id string }

// task is one order, from its first byte received to the last byte of its result.
type task struct {
	order    protocol.SolveOrder
	lease    *time.Timer
	end      context.CancelFunc
	received chan struct{} // closed when file is whole

	file   []byte
	state  protocol.SolveState
	result []byte
}

func (d *desk) open(client string, order protocol.SolveOrder) (protocol.SolveTicket, *rejection) {
	if order.Size < 1 || order.Size > input.MaxFileSize {
		return protocol.SolveTicket{}, &rejection{protocol.SolveMalformed, fmt.Sprintf("a problem file has 1 to %d bytes", input.MaxFileSize)}
	}
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.idle == 0 {
		return protocol.SolveTicket{}, &rejection{protocol.SolveBusy, "every worker is busy"}
	}
	d.idle--
	key := taskKey{client, uuid.NewString()}
	ctx, end := context.WithCancel(d.ctx)
	t := &task{
		order: order, lease: time.AfterFunc(protocol.SolveLease, end), end: end,
		received: make(chan struct{}), state: protocol.SolveWorking,
	}
	d.tasks[key] = t
	go d.attend(ctx, key, t)
	return protocol.SolveTicket{Solver: d.id, Task: key.id}, nil
}

// attend sees a task through, and forgets it when its client has the result or has gone.
func (d *desk) attend(ctx context.Context, key taskKey, t *task) {
	state, result := protocol.SolveWorking, []byte(nil)
	select {
	case <-t.received:
		log, began := zerolog.Ctx(ctx).With().Str("client", key.client).Str("task", key.id).Logger(), time.Now()
		log.Info().Int("bytes", len(t.file)).Msg("solving")
		state, result = work(log.WithContext(ctx), t.file, t.order)
		log.Info().Stringer("took", time.Since(began)).Bool("abandoned", ctx.Err() != nil).Msg("finished")
	case <-ctx.Done():
	}
	d.mu.Lock()
	// An error from stopping this process is not the problem's result.
	if d.idle++; ctx.Err() == nil {
		t.state, t.result = state, result
	}
	d.mu.Unlock()

	<-ctx.Done()
	d.mu.Lock()
	defer d.mu.Unlock()
	t.lease.Stop()
	delete(d.tasks, key)
}

// find returns a client's own task and renews its lease. The caller holds d.mu.
func (d *desk) find(client, id string) (*task, *rejection) {
	t, ok := d.tasks[taskKey{client, id}]
	if !ok {
		return nil, &rejection{protocol.SolveUnknown, "the solver has no such task"}
	}
	t.lease.Reset(protocol.SolveLease)
	return t, nil
}

func (d *desk) put(client string, part protocol.SolvePart) (struct{}, *rejection) {
	d.mu.Lock()
	defer d.mu.Unlock()
	t, rejected := d.find(client, part.Task)
	switch {
	case rejected != nil:
		return struct{}{}, rejected
	case part.Offset >= 0 && part.Offset <= len(t.file)-len(part.Data): // sent again
		return struct{}{}, nil
	case part.Offset != len(t.file) || len(t.file)+len(part.Data) > t.order.Size:
		return struct{}{}, &rejection{protocol.SolveMalformed, "the part is not the next of the file"}
	}
	if t.file = append(t.file, part.Data...); len(t.file) == t.order.Size {
		close(t.received)
	}
	return struct{}{}, nil
}

func (d *desk) get(client string, part protocol.SolvePart) (protocol.SolveProgress, *rejection) {
	d.mu.Lock()
	defer d.mu.Unlock()
	t, rejected := d.find(client, part.Task)
	if rejected != nil {
		return protocol.SolveProgress{}, rejected
	}
	if part.Offset < 0 || part.Offset > len(t.result) {
		return protocol.SolveProgress{}, &rejection{protocol.SolveMalformed, "the part is outside the result"}
	}
	end := min(part.Offset+partSize(d.conn), len(t.result))
	if t.state != protocol.SolveWorking && end == len(t.result) {
		t.end()
	}
	return protocol.SolveProgress{State: t.state, Size: len(t.result), Data: t.result[part.Offset:end]}, nil
}

// work solves one problem. A fault in an agent costs that answer, not every client's.
func work(ctx context.Context, file []byte, order protocol.SolveOrder) (state protocol.SolveState, result []byte) {
	defer func() {
		if fault := recover(); fault != nil {
			zerolog.Ctx(ctx).Error().Str("fault", fmt.Sprint(fault)).Bytes("stack", debug.Stack()).Msg("an agent failed")
			state, result = protocol.SolveRefused, []byte("the solver failed on this problem; its log has the details")
		}
	}()
	result, err := answerFile(ctx, file, order)
	switch {
	case errors.Is(err, ErrInfeasible):
		return protocol.SolveInfeasible, []byte(err.Error())
	case err != nil:
		return protocol.SolveRefused, []byte(err.Error())
	}
	return protocol.SolveAnswered, result
}

func answerFile(ctx context.Context, file []byte, order protocol.SolveOrder) ([]byte, error) {
	problem, err := Parse("the solver's copy", file)
	if err != nil {
		return nil, err
	}
	answer, err := problem.solve(ctx, Options{Algorithm: order.Algorithm, Seed: order.Seed, TimeLimit: order.TimeLimit, All: order.All})
	if err != nil {
		return nil, err
	}
	return json.Marshal(answer)
}
