package jobshop

import (
	"cmp"
	"errors"
	"fmt"
	"time"

	"github.com/parley/parley/agreement"
	"github.com/parley/parley/broker"
)

// The patience of a [Config] that sets none.
const (
	DefaultPatience         = 10 * time.Minute // time for a party's machine to restart
	DefaultApprovalPatience = 96 * time.Hour   // a long weekend
)

// Config describes the job shop's side of a negotiation. Only Kit is required.
type Config struct {
	// Kit must also hold public.yaml and jobshop.yaml.
	Kit *broker.Kit
	Search
	// Renegotiation, if set, makes the negotiation replace an agreement.
	Renegotiation *Renegotiation

	// Out receives the checkpoint, the result and the shop's report. By default
	// it is the folder "out" in the kit. An unfinished negotiation there is resumed.
	Out string
	// Record stores, in Out, all that the shop sends and can read.
	Record bool
	// Patience is how long a party may leave one request unanswered.
	Patience time.Duration
	// ApprovalPatience replaces it for a consumer that has said that a person must approve.
	ApprovalPatience time.Duration
	// ContinueWithout goes on without a consumer that is silent for that long, refuses
	// or declines, and records it as absent. Otherwise the negotiation ends.
	ContinueWithout bool
	// Approve, if set, has the last word before the shop signs. By then the
	// proposal is in Out. The consumers are asked at the same time.
	Approve agreement.Approver
	// AskPerson leaves that word to a person, who answers with parley approve or on the live page.
	AskPerson bool
	// HTTP is where to serve the live page, /metrics and /healthz, such as "127.0.0.1:8080".
	// Without a host it is loopback. The page's secret address is printed on standard error.
	HTTP string
	// TimeLimit closes the search with the best so far, this long after the lobby.
	TimeLimit time.Duration
	// Close does the same when it is closed.
	Close <-chan struct{}
	// Progress, if set, is called after each step of the search, and with no
	// rounds as each stage begins.
	Progress func(stage string, round, rounds int)
}

func (c Config) withDefaults() Config {
	c.Discreet = c.Discreet || c.Kit.Discreet
	c.Out = cmp.Or(c.Out, c.Kit.DefaultOut())
	c.Mechanism = cmp.Or(c.Mechanism, Ladder)
	c.Patience = cmp.Or(c.Patience, DefaultPatience)
	c.ApprovalPatience = cmp.Or(c.ApprovalPatience, DefaultApprovalPatience)
	return c
}

// check leaves the search to [Search.Check], which needs the shop.
func (c Config) check() error {
	switch {
	case c.Discreet && !c.Kit.Discreet:
		return fmt.Errorf("%s is not a discreet kit; parley init --discreet writes those", c.Kit.Dir)
	case c.Patience < 0 || c.ApprovalPatience < 0 || c.TimeLimit < 0:
		return errors.New("neither the patience nor the time limit can be negative")
	case c.Approve != nil && c.AskPerson:
		return errors.New("only one of Approve and AskPerson can be set")
	}
	return nil
}

func (c Config) needsApproval() bool { return c.Approve != nil || c.AskPerson }
