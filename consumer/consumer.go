// Package consumer is a customer's agent. It gets the public problem from the
// job shop, ranks the shop's candidates by an objective that it never reveals,
// checks and signs the final schedule, and keeps a copy.
//
// It stores nothing that a crash could lose: started again, it rejoins the
// negotiation where that stands.
package consumer

import (
	"context"
	"errors"
	"path/filepath"

	"github.com/rs/zerolog"

	"github.com/parley/parley/agreement"
	"github.com/parley/parley/broker"
	"github.com/parley/parley/internal/network/wire"
	"github.com/parley/parley/internal/storage/atomicfile"
	"github.com/parley/parley/scenarios"
)

// ErrNoAgreement is wrapped by the error of a consumer that refused a
// negotiation, or was left out of one. Any other error is in its own input.
var ErrNoAgreement = errors.New("no agreement")

// Config describes a consumer. Only Kit is required.
type Config struct {
	Kit *broker.Kit
	// Objective replaces the private file, NAME.yaml in the kit.
	Objective Objective
	// Expect is the digest of the only public problem that the consumer accepts.
	Expect string
	// TallyKey makes the consumer insist on a blind negotiation whose tally has
	// this public key. It then answers nothing else.
	TallyKey string
	// Out receives the result, the schedule and the consumer's own report.
	// By default it is the folder "out" in the kit.
	Out string
	// NoReport keeps only the result.
	NoReport bool
	// Record stores, in Out, all that the consumer sends and reads.
	Record bool
	// Serve keeps the consumer up for further negotiations, until ctx ends.
	Serve bool
	// Agreed, if set, is told of each agreement.
	Agreed func(Agreement)
}

// Agreement is a signed result, and what it costs this consumer.
type Agreement struct {
	Result *agreement.Result
	Cost   float64
}

// agent is what the consumer's sessions share.
type agent struct {
	Config
	terms  *scenarios.ConsumerFile // nil with an Objective
	log    zerolog.Logger
	latest Agreement
}

// Run waits for the broker and for the shop's invitation, negotiates, and returns
// the agreement. It takes part in several negotiations at once if it is invited
// to them, and returns the last. It logs to the zerolog logger of ctx.
func Run(ctx context.Context, config Config) (Agreement, error) {
	kit := config.Kit
	if err := kit.Require(broker.Consumer); err != nil {
		return Agreement{}, err
	}
	if config.Out == "" {
		config.Out = kit.DefaultOut()
	}
	a := &agent{Config: config, log: zerolog.Ctx(ctx).With().Str("party", kit.Name).Logger()}
	if config.Objective == nil {
		var err error
		if a.terms, err = scenarios.ReadConsumer(filepath.Join(kit.Dir, kit.Name+".yaml")); err != nil {
			return Agreement{}, err
		}
	}
	if err := atomicfile.Prepare(config.Out); err != nil {
		return Agreement{}, err
	}
	conn, ctx, err := kit.Connect(a.log.WithContext(ctx))
	if err != nil {
		return Agreement{}, err
	}
	defer conn.Close()
	a.log.Info().Msg("waiting for the job shop")
	err = wire.Serve(ctx, conn, wire.Service{Room: kit.Room, Name: kit.Name, Broadcasts: true, Forever: config.Serve, Open: a.open})
	return a.latest, err
}
