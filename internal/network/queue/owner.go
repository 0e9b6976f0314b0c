package queue

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
	"github.com/rs/zerolog"
)

const (
	// patience is how long a worker may be silent before its job goes to another.
	patience = 5 * time.Second
	// window is the most jobs that are queued or running at once.
	window = 512
)

// Job is a piece of work. Its bytes are made only when there is room for it in the queue.
type Job struct {
	ID, Title string
	Encode    func() ([]byte, error)
	// Keep receives the job's result, once, and returns when it is safe.
	Keep func(result []byte) error
}

// owner is the one process that fills a broker's queue.
type owner struct {
	conn    *nats.Conn
	js      jetstream.JetStream
	waiting []Job
	queued  []Job
}

// Run returns when every job's result is kept, or with the first job that fails.
func Run(ctx context.Context, conn *nats.Conn, jobs []Job) error {
	js, err := jetstream.New(conn)
	if err != nil {
		return err
	}
	results := make(chan *nats.Msg, window)
	subscription, err := conn.ChanSubscribe(resultSubject, results)
	if err != nil {
		return err
	}
	defer func() { _ = subscription.Unsubscribe() }() // fails only on a closed connection
	o := &owner{conn: conn, js: js, waiting: slices.Clone(jobs)}
	defer o.discard(ctx)

	check := time.NewTicker(time.Second)
	defer check.Stop()
	sound := false // the broker's queue has every job that counts as queued
	for len(o.waiting)+len(o.queued) > 0 {
		err := o.fill(ctx, !sound)
		if errors.Is(err, errUnsendable) {
			return err
		}
		sound = err == nil
		if !sound && ctx.Err() == nil {
			zerolog.Ctx(ctx).Warn().Err(err).Msg("cannot fill the queue; trying again")
		}
		select {
		case <-ctx.Done():
			return context.Cause(ctx)
		case <-check.C:
			sound = sound && !o.lost(ctx)
		case result := <-results:
			if err := o.receive(result); err != nil {
				return err
			}
		}
	}
	return nil
}

var errUnsendable = errors.New("it cannot be sent")

// fill tops the queue up, after making it anew if asked.
func (o *owner) fill(ctx context.Context, anew bool) error {
	if anew {
		o.waiting = append(o.queued, o.waiting...)
		o.queued = nil
		if err := o.create(ctx); err != nil {
			return err
		}
	}
	for len(o.waiting) > 0 && len(o.queued) < window {
		job := o.waiting[0]
		data, err := job.Encode()
		if err != nil {
			return fmt.Errorf("%s: %w: %w", job.Title, errUnsendable, err)
		}
		_, err = o.js.PublishMsg(ctx, &nats.Msg{Subject: jobSubject, Header: nats.Header{idHeader: {job.ID}}, Data: data})
		if errors.Is(err, nats.ErrMaxPayload) {
			return fmt.Errorf("%s: %w: its %d bytes are more than the broker's max_payload", job.Title, errUnsendable, len(data))
		}
		if err != nil {
			return err
		}
		o.waiting = o.waiting[1:]
		o.queued = append(o.queued, job)
	}
	return nil
}

// create replaces whatever an earlier experiment left with an empty queue.
func (o *owner) create(ctx context.Context) error {
	if err := o.js.DeleteStream(ctx, stream); err != nil && !errors.Is(err, jetstream.ErrStreamNotFound) {
		return err
	}
	s, err := o.js.CreateStream(ctx, jetstream.StreamConfig{
		Name: stream, Subjects: []string{jobSubject}, Retention: jetstream.WorkQueuePolicy, Storage: jetstream.MemoryStorage,
	})
	if err != nil {
		return err
	}
	_, err = s.CreateConsumer(ctx, jetstream.ConsumerConfig{Durable: consumer, AckWait: patience})
	return err
}

// lost reports whether the broker has forgotten jobs that are still awaited. A
// job stays in the queue until its result is kept, so an empty queue is one sign.
func (o *owner) lost(ctx context.Context) bool {
	s, err := o.js.Stream(ctx, stream)
	return errors.Is(err, jetstream.ErrStreamNotFound) || err == nil && s.CachedInfo().State.Msgs == 0
}

// discard spares the workers the jobs that nobody waits for any more.
func (o *owner) discard(ctx context.Context) {
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), time.Second)
	defer cancel()
	_ = o.js.DeleteStream(ctx, stream) // the next owner does so too
}

// receive keeps a result, unless it is a repeat or a stray, and lets its worker go on.
func (o *owner) receive(result *nats.Msg) error {
	// NATS does not check a reply subject against its sender's rights.
	if !strings.HasPrefix(result.Reply, WorkerInbox+".") {
		return nil
	}
	defer func() { _ = result.Respond(nil) }() // a worker that hears nothing sends again
	job, awaited := take(&o.queued, result.Header.Get(idHeader))
	if !awaited {
		// A worker may have begun it before this owner started.
		job, awaited = take(&o.waiting, result.Header.Get(idHeader))
	}
	if !awaited {
		return nil
	}
	if result.Header.Get(errorHeader) != "" {
		return fmt.Errorf("%s: %s", job.Title, result.Data)
	}
	return job.Keep(result.Data)
}

func take(jobs *[]Job, id string) (Job, bool) {
	at := slices.IndexFunc(*jobs, func(job Job) bool { return job.ID == id })
	if at < 0 {
		return Job{}, false
	}
	job := (*jobs)[at]
	*jobs = slices.Delete(*jobs, at, at+1)
	return job, true
}
