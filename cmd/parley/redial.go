package main

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/rs/zerolog"

	"github.com/parley/parley/broker"
)

// A broker that drops an agent this often objects to something that a new connection does not change.
const (
	mostDrops  = 5
	dropWindow = time.Minute
)

// redialFor runs an agent, and again if the broker drops its connection. Every
// agent can be started again at any point, so it goes on where it was.
func redialFor[Result any](ctx context.Context, run func() (Result, error)) (Result, error) {
	var drops int
	var firstDrop time.Time
	for {
		result, err := run()
		if !errors.Is(err, broker.ErrDropped) || ctx.Err() != nil {
			return result, err
		}
		if time.Since(firstDrop) > dropWindow {
			firstDrop = time.Now()
			drops = 0
		}
		if drops++; drops == mostDrops {
			return result, failure{fmt.Errorf("%w, %d times in a row", err, mostDrops)}
		}
		zerolog.Ctx(ctx).Warn().AnErr("cause", err).Msg("starting again on a new connection")
	}
}

// redial is [redialFor] an agent without a result.
func redial(ctx context.Context, run func() error) error {
	_, err := redialFor(ctx, func() (struct{}, error) { return struct{}{}, run() })
	return err
}
