package queue

import (
	"context"
	"errors"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
	"github.com/rs/zerolog"
)

const (
	heartbeat  = patience / 5
	retryEvery = 200 * time.Millisecond
)

// Work does one job after another until ctx ends. It outlasts brokers and
// owners, and waits for the next. An error from do ends the owner's [Run].
func Work(ctx context.Context, conn *nats.Conn, do func(ctx context.Context, job []byte) (result []byte, err error)) error {
	js, err := jetstream.New(conn)
	if err != nil {
		return err
	}
	for ctx.Err() == nil {
		job, err := next(ctx, js)
		if err != nil {
			zerolog.Ctx(ctx).Debug().Err(err).Msg("no job")
			pause(ctx)
			continue
		}
		release := hold(job)
		result, err := do(ctx, job.Data())
		deliver(ctx, conn, job.Headers().Get(idHeader), result, err)
		release(ctx.Err() == nil)
	}
	return nil
}

func next(ctx context.Context, js jetstream.JetStream) (jetstream.Msg, error) {
	ctx, cancel := context.WithTimeout(ctx, 2*time.Second)
	defer cancel()
	queue, err := js.Consumer(ctx, stream, consumer)
	if err != nil {
		return nil, err
	}
	return queue.Next(jetstream.FetchContext(ctx))
}

// hold keeps a job from other workers until it is released, as done or for one of them.
// A signal that is lost costs no more than a repeat, whose result the owner drops.
func hold(job jetstream.Msg) (release func(done bool)) {
	released := make(chan struct{})
	go func() {
		for {
			select {
			case <-released:
				return
			case <-time.After(heartbeat):
				_ = job.InProgress()
			}
		}
	}()
	return func(done bool) {
		close(released)
		if done {
			_ = job.Ack()
		} else {
			_ = job.Nak()
		}
	}
}

// deliver sends a result, or why there is none, until an owner has it or ctx ends.
func deliver(ctx context.Context, conn *nats.Conn, id string, result []byte, failure error) {
	for ctx.Err() == nil {
		message := &nats.Msg{Subject: resultSubject, Header: nats.Header{idHeader: {id}}, Data: result}
		if failure != nil {
			message.Header.Set(errorHeader, "true")
			message.Data = []byte(failure.Error())
		}
		attempt, cancel := context.WithTimeout(ctx, patience)
		_, err := conn.RequestMsgWithContext(attempt, message)
		cancel()
		if err == nil {
			return
		}
		if errors.Is(err, nats.ErrMaxPayload) {
			failure = err
		}
		pause(ctx)
	}
}

func pause(ctx context.Context) {
	select {
	case <-ctx.Done():
	case <-time.After(retryEvery):
	}
}
