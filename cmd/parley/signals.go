package main

import (
	"context"
	"errors"
	"os"
	"os/signal"
	"syscall"

	"github.com/parley/parley/internal/hosting/launch"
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
