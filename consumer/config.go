package consumer

import (
	"errors"
	"math"
	"time"

	"github.com/parley/parley/agreement"
	"github.com/parley/parley/broker"
	"github.com/parley/parley/internal/storage/archive"
	"github.com/parley/parley/scenarios"
	"github.com/parley/parley/schedule"
)

// DefaultCommandTimeout is that of a [Config] that sets none. It leaves a slow interpreter time to start.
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

func (c Config) check() error {
	switch {
	case c.Objective != nil && c.Prepare != nil, c.Command != "" && c.hasGoObjective():
		return errors.New("only one of Objective, Prepare and Command can be set")
	case c.Blur != scenarios.Blur{} && !c.hasGoObjective():
		return errors.New("without an Objective or Prepare, blur belongs in the private file")
	case c.Blur.Due < 0 || math.IsNaN(c.Blur.Due) || math.IsInf(c.Blur.Due, 0):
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

// hasGoObjective reports whether an integrator's code takes the place of the private file.
func (c Config) hasGoObjective() bool { return c.Objective != nil || c.Prepare != nil }

func (c Config) needsApproval() bool { return c.Approve != nil || c.AskPerson }
