package queue_test

import (
	"context"
	"errors"
	"path/filepath"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/nats-io/nats.go"

	"github.com/parley/parley/broker"
	"github.com/parley/parley/internal/network/queue"
	"github.com/parley/parley/internal/testing/brokertest"
	"github.com/parley/parley/protocol"
)

var (
	owner  = brokertest.Member(broker.Experiment, "experiment")
	worker = brokertest.Member(broker.Worker, "worker")
)

// numbered returns jobs that hold their numbers, and how often each result was kept.
func numbered(n int) (jobs []queue.Job, kept map[string]int) {
	kept = map[string]int{}
	for i := range n {
		id := strconv.Itoa(i)
		jobs = append(jobs, queue.Job{
			ID: id, Title: "job " + id, Encode: func() ([]byte, error) { return []byte(id), nil },
			Keep: func(result []byte) error { kept[id+"="+string(result)]++; return nil },
		})
	}
	return jobs, kept
}

func keptOnce(t *testing.T, kept map[string]int, n int) {
	t.Helper()
	for i := range n {
		if id := strconv.Itoa(i); kept[id+"="+id] != 1 {
			t.Fatalf("job %d was kept %d times", i, kept[id+"="+id])
		}
	}
}

// work starts a worker that echoes each job after calling do.
func work(t *testing.T, b *brokertest.Broker, do func(job string) error) {
	var running sync.WaitGroup
	conn := b.Connect(t, worker)
	t.Cleanup(running.Wait)
	running.Go(func() {
		if err := queue.Work(t.Context(), conn, func(_ context.Context, job []byte) ([]byte, error) { return job, do(string(job)) }); err != nil {
			t.Error(err)
		}
	})
}

func run(t *testing.T, conn *nats.Conn, jobs []queue.Job) error {
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	return queue.Run(ctx, conn, jobs)
}

func TestEachJobIsDoneOnceThoughOneOutlastsTheBrokersPatience(t *testing.T) {
	t.Parallel()
	const n = 600 // more than the queue holds at once
	b, done := brokertest.Start(t, owner, worker), new(atomic.Int64)
	for range 2 {
		work(t, b, func(job string) error {
			if done.Add(1); job == "0" {
				time.Sleep(6 * time.Second)
			}
			return nil
		})
	}
	jobs, kept := numbered(n)
	if err := run(t, b.Connect(t, owner), jobs); err != nil || done.Load() != n {
		t.Fatalf("%d jobs were done: %v", done.Load(), err)
	}
	keptOnce(t, kept, n)
}

func TestARestartedBrokerGetsItsQueueBack(t *testing.T) {
	t.Parallel()
	b, once := brokertest.Start(t, owner, worker), new(sync.Once)
	conn, restarted := b.Connect(t, owner), make(chan *broker.Server, 1)
	work(t, b, func(job string) (err error) {
		if job == "3" {
			once.Do(func() {
				b.Close()
				var server *broker.Server
				server, err = broker.Start(t.Context(), filepath.Join(b.Dir, "broker"), strings.TrimPrefix(b.URL(), "tls://"))
				restarted <- server
			})
		}
		return err
	})
	jobs, kept := numbered(8)
	if err := run(t, conn, jobs); err != nil {
		t.Fatal(err)
	}
	(<-restarted).Close()
	keptOnce(t, kept, 8)
}

func TestAFailedJobEndsTheRunButNotTheWorker(t *testing.T) {
	t.Parallel()
	b := brokertest.Start(t, owner, worker)
	work(t, b, func(job string) error {
		if job == "2" {
			return errors.New("out of\nluck")
		}
		return nil
	})
	conn := b.Connect(t, owner)
	jobs, _ := numbered(5)
	if err := run(t, conn, jobs); err == nil || err.Error() != "job 2: out of\nluck" {
		t.Errorf("got %v", err)
	}
	jobs, kept := numbered(2)
	if err := run(t, conn, jobs); err != nil {
		t.Fatal(err)
	}
	keptOnce(t, kept, 2)

	jobs[0].Encode = func() ([]byte, error) { return make([]byte, queue.MaxMessage+1), nil }
	if err := run(t, conn, jobs); err == nil || !strings.Contains(err.Error(), "max_payload") {
		t.Errorf("a huge job gives %v", err)
	}
}

func TestOnlyTheOwnerCanChangeTheQueue(t *testing.T) {
	t.Parallel()
	shop, consumer := brokertest.Member(broker.JobShop, "jobshop"), brokertest.Member(broker.Consumer, "acme")
	b := brokertest.Start(t, owner, worker, shop, consumer)
	owners := []string{"$JS.API.STREAM.DELETE.PARLEY_TRIALS", "$JS.API.STREAM.CREATE.OTHER", "$JS.API.STREAM.PURGE.PARLEY_TRIALS", protocol.Root + ".trials.job"}
	workers := append([]string{"$JS.API.INFO", "$JS.API.CONSUMER.MSG.NEXT.PARLEY_TRIALS.workers", protocol.Root + ".trials.result"}, owners...)
	for member, subjects := range map[broker.Member][]string{worker: append(owners, broker.DefaultRoom.Up("acme", "x")), shop: workers, consumer: workers} {
		conn := b.Connect(t, member)
		for _, subject := range subjects {
			if err := errors.Join(conn.Publish(subject, nil), conn.Flush(), conn.LastError()); !errors.Is(err, nats.ErrPermissionViolation) || !strings.Contains(err.Error(), subject) {
				t.Errorf("a %s publishing to %s: %v", member.Role, subject, err)
			}
		}
	}
}

func TestAWorkerCanBeRevokedWhileTheQueueRuns(t *testing.T) {
	t.Parallel()
	b := brokertest.Start(t, owner, worker)
	conn, connected, err := b.Kit(t, worker).Connect(t.Context())
	if err := errors.Join(err, broker.Revoke(filepath.Join(b.Dir, "broker"), worker.Room, worker.Name)); err != nil {
		t.Fatal(err)
	}
	defer conn.Close()
	select {
	case <-connected.Done():
	case <-time.After(20 * time.Second):
		t.Error("the worker is still connected")
	}
}
