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
	"math"
	"os"
	"path/filepath"
	"time"

	"github.com/rs/zerolog"

	"github.com/parley/parley/agreement"
	"github.com/parley/parley/broker"
	"github.com/parley/parley/internal/consent"
	"github.com/parley/parley/internal/desk"
	"github.com/parley/parley/internal/live"
	"github.com/parley/parley/internal/network/wire"
	"github.com/parley/parley/internal/storage/archive"
	"github.com/parley/parley/internal/storage/atomicfile"
	"github.com/parley/parley/scenarios"
	"github.com/parley/parley/schedule"
)

// ErrNoAgreement is wrapped by the error of a consumer that refused a
// negotiation, or was left out of one. Any other error is in its own input.
var ErrNoAgreement = errors.New("no agreement")

// ErrDeclined is also wrapped if the schedule is past the consumer's limits, or was not approved.
var ErrDeclined = errors.New("declined")

// DefaultCommandTimeout is that of a [Config] that sets none.
const DefaultCommandTimeout = 15 * time.Second

// Config describes a consumer. Only Kit is required.
type Config struct {
	Kit *broker.Kit
	// Objective replaces the private file, NAME.yaml in the kit.
	Objective Objective
	// Prepare replaces it too, with an objective that is made for the problem.
	// It is called with each invitation, and a negotiation may have several.
	Prepare func(Problem) (Objective, error)
	// Command is a shell command that gives the costs, as parley consumer --objective-command
	// takes it. If the kit has a private file, its limits still hold.
	Command string
	// CommandTimeout is how long the command may take over one answer.
	CommandTimeout time.Duration
	// Blur takes the place of a private file's blur for an Objective or Prepare. Until the signing, the objective
	// sees each of the consumer's jobs complete later, by a secret amount up to Due. Weight can have no effect.
	Blur scenarios.Blur
	// NoPrivacyWarning keeps the consumer from logging what the shop can work out from its rankings.
	NoPrivacyWarning bool

	// Floor is a schedule that the consumer insists on doing no worse than, whatever the shop promises.
	Floor []schedule.Row
	// FloorFIFO makes that floor first come, first served.
	FloorFIFO bool
	// Approve, if set, has the last word before the consumer signs. By then the
	// proposal is in Out. The shop is told to wait, and does not take that for silence.
	Approve agreement.Approver
	// AskPerson leaves that word to a person, who answers with parley approve or on the live page.
	AskPerson bool
	// HTTP is where to serve the live page, /metrics and /healthz, such as "127.0.0.1:8080".
	// Without a host it is loopback. The page's secret address is printed on standard error.
	HTTP string

	// Expect is the digest of the only public problem that the consumer accepts.
	Expect string
	// Blind makes the consumer insist on a blind negotiation, with the tally that its kit names at the time.
	Blind bool
	// TallyKey makes the consumer insist on a blind negotiation whose tally has
	// this public key. It then answers nothing else.
	TallyKey string
	// Out receives the result, the schedule and the consumer's own report.
	// By default it is the folder "out" in the kit.
	Out string
	// From is the path of the consumer's copy of the agreement in force, for a renegotiation.
	// It is needed only if that was kept neither with this kit nor in Out.
	From string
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
	kit := config.Kit
	if err := kit.Require(broker.Consumer); err != nil {
		return Agreement{}, err
	}
	if config.Out == "" {
		config.Out = kit.DefaultOut()
	}
	a := &agent{Config: config, log: zerolog.Ctx(ctx).With().Str("party", kit.Name).Logger()}
	a.ledger = consent.NewLedger(kit.Dir, config.Out)
	a.desk = desk.Desk{Kit: kit.Dir, Out: config.Out}
	_, unreadable := a.readFile() // each invitation reads it anew, but its owner is here now
	if err := errors.Join(config.check(), unreadable); err != nil {
		return Agreement{}, err
	}
	unlock, err := lockKit(kit.Dir)
	if err != nil {
		return Agreement{}, err
	}
	defer unlock()
	if err := atomicfile.Prepare(config.Out); err != nil {
		return Agreement{}, err
	}
	if a.watch.page, err = live.Start(config.HTTP, kit.Name, a.desk); err != nil {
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
	err = wire.Serve(ctx, conn, wire.Service{Room: kit.Room, Name: kit.Name, Broadcasts: !kit.Discreet, Forever: config.Serve, Open: a.open})
	return a.latest, err
}

func (c Config) check() error {
	switch {
	case c.Objective != nil && c.Prepare != nil, c.Command != "" && (c.Objective != nil || c.Prepare != nil):
		return errors.New("only one of Objective, Prepare and Command can be set")
	case c.Blur != scenarios.Blur{} && c.Objective == nil && c.Prepare == nil:
		return errors.New("without an Objective or Prepare, blur belongs in the private file")
	case !(c.Blur.Due >= 0) || math.IsInf(c.Blur.Due, 0):
		return errors.New("the blur of due dates must be a length of time")
	case c.Approve != nil && c.AskPerson:
		return errors.New("only one of Approve and AskPerson can be set")
	case c.CommandTimeout < 0:
		return errors.New("the command's timeout cannot be negative")
	case c.FloorFIFO && c.Floor != nil:
		return errors.New("there can be only one floor")
	case c.From != "":
		_, err := agreement.Read(archive.ResultAt(c.From))
		return err
	}
	return nil
}

// readFile returns the private file as it is now, or nil if the consumer does without one.
func (a *agent) readFile() (*scenarios.ConsumerFile, error) {
	if a.Objective != nil || a.Prepare != nil {
		return nil, nil
	}
	path := filepath.Join(a.Kit.Dir, a.Kit.Name+".yaml")
	if _, err := os.Stat(path); a.Command != "" && errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	return scenarios.ReadConsumer(path)
}
