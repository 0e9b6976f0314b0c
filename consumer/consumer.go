// Package consumer is a customer's agent. It gets the public problem from the
// job shop, ranks the shop's candidates by an objective that it never reveals,
// checks and signs the final schedule, and keeps a copy.
//
// It stores nothing that a crash could lose: started again, it rejoins the
// negotiation where that stands. Before it signs, it notes the schedule in its
// kit's folder "signed", and it never signs another in the same negotiation.
package consumer

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/rs/zerolog"

	"github.com/parley/parley/agreement"
	"github.com/parley/parley/broker"
	"github.com/parley/parley/internal/consent"
	"github.com/parley/parley/internal/desk"
	"github.com/parley/parley/internal/live"
	"github.com/parley/parley/internal/network/wire"
	"github.com/parley/parley/internal/storage/atomicfile"
	"github.com/parley/parley/scenarios"
)

// ErrNoAgreement is wrapped by the error of a consumer that refused a
// negotiation, or was left out of one. Any other error is in its own input.
var ErrNoAgreement = errors.New("no agreement")

// ErrDeclined is also wrapped if the schedule is past the consumer's limits, or was not approved.
var ErrDeclined = errors.New("declined")

// Agreement is a signed result, and what it costs this consumer.
type Agreement struct {
	Result *agreement.Result
	Cost   float64
}

// agent is what the consumer's sessions share.
type agent struct {
	Config
	ctx      context.Context // of [Run], for the work that outlasts a request
	ledger   consent.Ledger
	desk     desk.Desk
	watch    watch
	log      zerolog.Logger
	approval *approval // nil while none is awaited
	latest   Agreement
}

// Run waits for the broker and for the shop's invitation, negotiates, and returns
// the agreement. It takes part in several negotiations at once if it is invited
// to them, and returns the last. A kit serves one Run at a time.
// It logs to the zerolog logger of ctx.
func Run(ctx context.Context, config Config) (_ Agreement, err error) {
	a, err := newAgent(ctx, config)
	if err != nil {
		return Agreement{}, err
	}
	kit := a.Kit
	unlock, err := lockKit(kit.Dir)
	if err != nil {
		return Agreement{}, err
	}
	defer unlock()
	if err := atomicfile.Prepare(a.Out); err != nil {
		return Agreement{}, err
	}
	if a.watch.page, err = live.Start(a.HTTP, kit.Name, a.desk); err != nil {
		return Agreement{}, err
	}
	defer func() { a.watch.page.Close(err) }()
	conn, ctx, err := kit.Connect(a.log.WithContext(ctx))
	if err != nil {
		return Agreement{}, err
	}
	defer conn.Close()
	a.ctx = ctx
	a.log.Info().Msg("waiting for the job shop")
	err = wire.Serve(ctx, conn, wire.Service{Room: kit.Room, Name: kit.Name, Broadcasts: !kit.Discreet, Forever: a.Serve, Open: a.open})
	return a.latest, err
}

func newAgent(ctx context.Context, config Config) (*agent, error) {
	kit := config.Kit
	if err := kit.Require(broker.Consumer); err != nil {
		return nil, err
	}
	if config.Out == "" {
		config.Out = kit.DefaultOut()
	}
	a := &agent{
		Config: config,
		ledger: consent.NewLedger(kit.Dir, config.Out),
		desk:   desk.Desk{Kit: kit.Dir, Out: config.Out},
		log:    zerolog.Ctx(ctx).With().Str("party", kit.Name).Logger(),
	}
	_, unreadable := a.readFile() // each invitation reads it anew, but its owner is here now
	return a, errors.Join(config.check(), unreadable)
}

// readFile returns the private file as it is now, or nil if the consumer does without one.
func (a *agent) readFile() (*scenarios.ConsumerFile, error) {
	if a.hasGoObjective() {
		return nil, nil
	}
	path := filepath.Join(a.Kit.Dir, a.Kit.Name+".yaml")
	if _, err := os.Stat(path); a.Command != "" && errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	return scenarios.ReadConsumer(path)
}
