package study

import (
	"context"
	"encoding/json"
	"errors"

	"github.com/rs/zerolog"

	"github.com/parley/parley/broker"
	"github.com/parley/parley/internal/network/queue"
	"github.com/parley/parley/internal/storage/jsonfile"
	"github.com/parley/parley/internal/trials/trial"
)

// Work takes runs from the queue of a worker's kit, one at a time, until ctx ends.
func Work(ctx context.Context, kit *broker.Kit, mechanisms []trial.Mechanism) error {
	if _, err := names(mechanisms); err != nil {
		return err
	}
	if err := kit.Require(broker.Worker); err != nil {
		return err
	}
	conn, connected, err := kit.Connect(ctx)
	if err == nil {
		defer conn.Close()
		err = queue.Work(connected, conn, func(ctx context.Context, job []byte) ([]byte, error) { return perform(ctx, job, mechanisms) })
		err = errors.Join(err, context.Cause(connected))
	}
	if ctx.Err() == nil {
		return err
	}
	return nil
}

func perform(ctx context.Context, data []byte, mechanisms []trial.Mechanism) ([]byte, error) {
	job, err := jsonfile.Parse[trial.Job]("the job", data, trial.Version)
	if err != nil {
		return nil, err
	}
	zerolog.Ctx(ctx).Info().Str("mechanism", job.Mechanism).Int("jobs", len(job.Problem.Jobs)).
		Int("consumers", len(job.Consumers)).Uint64("seed", job.Seed).Msg("running")
	result, err := job.Run(ctx, mechanisms)
	if err != nil {
		return nil, err
	}
	return json.Marshal(result)
}
