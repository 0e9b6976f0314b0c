package consumer_test

import (
	"context"
	"errors"
	"maps"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/parley/parley/agreement"
	"github.com/parley/parley/broker"
	"github.com/parley/parley/consumer"
	"github.com/parley/parley/internal/testing/brokertest"
	"github.com/parley/parley/jobshop"
	"github.com/parley/parley/scenarios"
)

// ending is how a negotiation went for borg and for the shop.
type ending struct {
	consumer.Agreement
	err, shopErr error
}

// negotiate runs the example tiny on a real broker, with borg configured by the test.
// Its bolt can be complete at 6 at the earliest, or at 9 if acme's axle goes first.
func negotiate(t *testing.T, configure func(*consumer.Config)) (e ending) {
	t.Parallel()
	b := brokertest.Example(t, "tiny", false)
	rival := consumer.Config{Kit: b.Kit(t, acme)}
	borg := consumer.Config{Kit: b.Kit(t, brokertest.Member(broker.Consumer, "borg"))}
	configure(&borg)

	ctx, stop := context.WithCancel(t.Context())
	acmeDone, borgDone := make(chan struct{}), make(chan struct{})
	go func() {
		defer close(acmeDone)
		_, _ = consumer.Run(ctx, rival) // it is stopped if the others fail
	}()
	go func() {
		defer close(borgDone)
		e.Agreement, e.err = consumer.Run(ctx, borg)
	}()
	_, shopErr := jobshop.Run(ctx, jobshop.Config{Kit: b.Kit(t, jobShop)})
	<-borgDone
	stop()
	<-acmeDone
	e.shopErr = shopErr
	return e
}

func (e ending) wantCost(t *testing.T, want float64) {
	t.Helper()
	if err := errors.Join(e.err, e.shopErr); err != nil || e.Cost != want {
		t.Fatalf("the cost is %v, want %v: %v", e.Cost, want, err)
	}
}

// wantFault checks that borg learns the cause, and that the shop is told only of a fault.
func (e ending) wantFault(t *testing.T, cause string) {
	t.Helper()
	if e.err == nil || !strings.Contains(e.err.Error(), cause) {
		t.Errorf("borg's error is %v, want %q", e.err, cause)
	}
	if e.shopErr == nil || !strings.Contains(e.shopErr.Error(), `"borg": it refused, since it has a fault of its own`) {
		t.Errorf("the shop's error is %v", e.shopErr)
	}
}

func bolt(c consumer.Candidate) float64 { return maps.Collect(c.Jobs())["bolt"] }

func TestPrepareBuildsOnABuiltinObjective(t *testing.T) {
	negotiate(t, func(config *consumer.Config) {
		config.Prepare = func(p consumer.Problem) (consumer.Objective, error) {
			if !slices.Equal(p.Jobs(), []string{"bolt", "cog"}) {
				t.Errorf("the jobs are %v", p.Jobs())
			}
			if _, err := p.Builtin(scenarios.Makespan, map[string]scenarios.JobTerms{"axle": {}}); err == nil {
				t.Error("a rival's job counts")
			}
			if _, err := p.Builtin(scenarios.Energy, nil); err == nil {
				t.Error("a consumer has the shop's objective")
			}
			late, err := p.Builtin(scenarios.WeightedTardiness, map[string]scenarios.JobTerms{"bolt": {Due: 4, Weight: 10}})
			return consumer.ObjectiveFunc(func(c consumer.Candidate) float64 {
				if bolt(c) > 6 {
					c.Reject(bolt(c) - 6)
				}
				return 1 + late.Cost(c)
			}), err
		}
	}).wantCost(t, 21)
}

func TestPrepareBuildsOnThePrivateFile(t *testing.T) {
	negotiate(t, func(config *consumer.Config) {
		config.Prepare = func(p consumer.Problem) (consumer.Objective, error) {
			file, err := p.ReadObjective(filepath.Join(config.Kit.Dir, "borg.yaml"))
			return consumer.ObjectiveFunc(func(c consumer.Candidate) float64 {
				if file.Cost(c) > 21 { // 3 × 6 for the bolt, and 3 for the cog
					c.Reject(0)
					return math.Inf(1)
				}
				return -file.Cost(c)
			}), err
		}
	}).wantCost(t, -21)
}

func TestAnObjectiveThatRejectsEverythingDeclines(t *testing.T) {
	e := negotiate(t, func(config *consumer.Config) {
		config.Objective = consumer.ObjectiveFunc(func(c consumer.Candidate) float64 {
			c.Reject(1)
			return 0
		})
	})
	if !errors.Is(e.err, consumer.ErrDeclined) || !errors.Is(e.err, consumer.ErrNoAgreement) || !errors.Is(e.shopErr, jobshop.ErrDeclined) {
		t.Errorf("borg's error is %v, and the shop's %v", e.err, e.shopErr)
	}
}

func TestAFaultInAHookBecomesARefusal(t *testing.T) {
	broken := errors.New("the price list is gone")
	for cause, configure := range map[string]func(*consumer.Config){
		"the objective failed: the price list is gone": func(config *consumer.Config) {
			config.Objective = consumer.ObjectiveFunc(func(c consumer.Candidate) float64 {
				c.Fail(broken)
				return 0
			})
		},
		"the objective panicked: boom": func(config *consumer.Config) {
			config.Objective = consumer.ObjectiveFunc(func(consumer.Candidate) float64 { panic("boom") })
		},
		"not a finite number": func(config *consumer.Config) {
			config.Objective = consumer.ObjectiveFunc(func(consumer.Candidate) float64 { return math.NaN() })
		},
		"the price list is gone": func(config *consumer.Config) {
			config.Prepare = func(consumer.Problem) (consumer.Objective, error) { return nil, broken }
		},
		"Prepare panicked: boom": func(config *consumer.Config) {
			config.Prepare = func(consumer.Problem) (consumer.Objective, error) { panic("boom") }
		},
		"no objective came": func(config *consumer.Config) {
			config.Prepare = func(consumer.Problem) (consumer.Objective, error) { return nil, nil }
		},
		"Approve panicked: boom": func(config *consumer.Config) {
			config.Approve = func(context.Context, agreement.Proposal) (bool, error) { panic("boom") }
		},
	} {
		t.Run(cause, func(t *testing.T) { negotiate(t, configure).wantFault(t, cause) })
	}
}

func TestApproveSeesWhatIsThenSigned(t *testing.T) {
	var seen agreement.Proposal
	e := negotiate(t, func(config *consumer.Config) {
		config.Approve = func(_ context.Context, p agreement.Proposal) (bool, error) {
			seen = p
			return true, nil
		}
	})
	e.wantCost(t, seen.Cost)
	if !slices.Equal(seen.Result.Schedule, e.Result.Schedule) || len(seen.Result.Signatures) > 0 || e.Result.AgreedAt.IsZero() {
		t.Errorf("it saw %+v, and signed %+v", seen.Result, e.Result)
	}
}
