package main

import (
	"context"
	"errors"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/parley/parley/internal/hosting/launch"
	"github.com/parley/parley/internal/live"
)

// The causes with which a command's context ends.
var (
	errInterrupted = errors.New("interrupted")
	errTerminated  = errors.New("terminated")
)

// untilSignal returns a context that ends at the first signal. A second signal
// has its usual effect, and ends the process at once.
func untilSignal() context.Context {
	ctx, cancel := context.WithCancelCause(context.Background())
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	go launch.FollowParent(func() { cancel(errInterrupted) })
	go func() {
		received := <-signals
		signal.Stop(signals)
		if received == os.Interrupt {
			cancel(errInterrupted)
		}
		cancel(errTerminated)
	}()
	return ctx
}

// closeOnInterrupt sets Ctrl-C apart: it closes the channel, where any other
// end of ctx ends the context returned.
func closeOnInterrupt(ctx context.Context) (context.Context, <-chan struct{}) {
	patient, cancel := context.WithCancelCause(context.WithoutCancel(ctx))
	closing := make(chan struct{})
	context.AfterFunc(ctx, func() {
		if cause := context.Cause(ctx); errors.Is(cause, errInterrupted) {
			close(closing)
		} else {
			cancel(cause)
		}
	})
	return patient, closing
}

// signingGrace lets a signing that waits for no person finish after Ctrl-C.
const signingGrace = 2 * time.Second

// interruptibleSigning gives a first Ctrl-C its usual meaning once there is no search
// left to close, since the signing may take days. Entered must be told of each stage.
func interruptibleSigning(ctx context.Context, closing <-chan struct{}) (_ context.Context, entered func(stage string)) {
	ctx, cancel := context.WithCancelCause(ctx)
	return ctx, func(stage string) {
		if live.Stage(stage) != live.Signing {
			return
		}
		select {
		case <-closing: // it closed the search
		default:
			go func() {
				<-closing
				time.Sleep(signingGrace)
				cancel(errInterrupted)
			}()
		}
	}
}
