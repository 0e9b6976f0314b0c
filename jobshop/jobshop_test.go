package jobshop_test

import (
	"bytes"
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/parley/parley/agreement"
	"github.com/parley/parley/broker"
	"github.com/parley/parley/consumer"
	"github.com/parley/parley/internal/network/tally"
	"github.com/parley/parley/internal/testing/brokertest"
	"github.com/parley/parley/jobshop"
	"github.com/parley/parley/protocol"
	"github.com/parley/parley/scenarios"
	"github.com/parley/parley/schedule"
)

var (
	acme = brokertest.Member(broker.Consumer, "acme")
	borg = brokertest.Member(broker.Consumer, "borg")
)

const (
	// hang is how long a test waits for what should take a moment.
	hang = 30 * time.Second
	// rounds keeps a search short, and leaves room to stop it midway.
	rounds = 20
)

// site is a real broker with the kits of the example tiny.
type site struct {
	*brokertest.Broker
	t    *testing.T
	kit  *broker.Kit // the shop's
	shop *schedule.Shop
}

func newSite(t *testing.T) *site { return openSite(t, false) }

func openSite(t *testing.T, discreet bool) *site {
	t.Parallel()
	s := &site{Broker: brokertest.Example(t, "tiny", discreet), t: t}
	s.kit = s.Kit(t, brokertest.Member(broker.JobShop, schedule.ShopParty))
	s.shop = value(scenarios.LoadPublic(filepath.Join(s.kit.Dir, scenarios.PublicFile)))
	return s
}

// background runs what ends with the test's context.
func (s *site) background(run func()) {
	var done sync.WaitGroup
	done.Go(run)
	s.t.Cleanup(done.Wait)
}

// serve runs real consumers until the test ends.
func (s *site) serve(members ...broker.Member) {
	for _, m := range members {
		config := consumer.Config{Kit: s.Kit(s.t, m), Serve: true, NoReport: true}
		s.background(func() { _, _ = consumer.Run(s.t.Context(), config) }) // the shop's outcome shows any fault
	}
}

func (s *site) runUntil(ctx context.Context, config jobshop.Config) (jobshop.Agreement, error) {
	ctx, cancel := context.WithTimeout(ctx, hang)
	defer cancel()
	config.Kit = s.kit
	config.Rounds = rounds
	return jobshop.Run(ctx, config)
}

// agree returns the shop's agreement, verified.
func (s *site) agree(config jobshop.Config) jobshop.Agreement {
	s.t.Helper()
	agreed, err := s.runUntil(s.t.Context(), config)
	if err == nil {
		err = agreed.Result.Verify(s.shop, s.kit.Keys)
	}
	if err != nil {
		s.t.Fatal(err)
	}
	return agreed
}

// fail returns the error of a run that must leave no result.
func (s *site) fail(config jobshop.Config, want string) error {
	s.t.Helper()
	config.Out = s.kit.DefaultOut()
	_, err := s.runUntil(s.t.Context(), config)
	if err == nil || !strings.Contains(err.Error(), want) {
		s.t.Fatalf("got %v, want %q", err, want)
	}
	if _, err := os.Stat(filepath.Join(config.Out, agreement.File)); err == nil {
		s.t.Error("it has kept a result")
	}
	return err
}

// midway returns a Progress that calls do once, some rounds into the search.
func midway(do func()) func(string, int, int) {
	do = sync.OnceFunc(do)
	return func(_ string, round, _ int) {
		if round >= rounds/4 {
			do()
		}
	}
}

func (s *site) stopMidway() {
	s.t.Helper()
	ctx, stop := context.WithCancel(s.t.Context())
	defer stop()
	if _, err := s.runUntil(ctx, jobshop.Config{Progress: midway(stop)}); !errors.Is(err, jobshop.ErrNoAgreement) {
		s.t.Fatalf("the shop was stopped, and says %v", err)
	}
}

func TestEveryPartyKeepsTheSameSignedAgreement(t *testing.T) {
	for name, search := range map[string]jobshop.Search{
		"ladder": {},
		"blind":  {Blind: true},
		"gdoa":   {Mechanism: jobshop.GDOA, Evolution: &jobshop.Evolution{Subpopulation: 4, MutationRounds: 4}},
	} {
		t.Run(name, func(t *testing.T) {
			s := newSite(t)
			s.serve(acme, borg)
			counter := tally.Config{Kit: s.Kit(t, brokertest.Member(broker.Tally, protocol.TallyParty))}
			s.background(func() { _ = tally.Run(t.Context(), counter) }) // it is stopped if it is not needed
			agreed := s.agree(jobshop.Config{Search: search})

			for _, kit := range []*broker.Kit{s.kit, s.Kit(t, acme), s.Kit(t, borg)} {
				kept := value(agreement.Read(filepath.Join(kit.DefaultOut(), agreement.File)))
				if kept.Digest() != agreed.Result.Digest() || len(kept.Signatures) != 3 || kept.Blind != search.Blind {
					t.Errorf("%s has kept %+v", kit.Name, kept)
				}
			}
			makespan := 0.0
			for _, row := range agreed.Result.Schedule {
				makespan = max(makespan, row.End)
			}
			if agreed.Cost != makespan {
				t.Errorf("the shop's cost is %v, and the makespan %v", agreed.Cost, makespan)
			}
		})
	}
}

func TestADiscreetShopTellsAConsumerNothingOfItsRival(t *testing.T) {
	s := openSite(t, true)
	s.serve(borg)
	mock := s.mock(acme, properly)
	whole := s.agree(jobshop.Config{}).Result
	for _, r := range mock.requests() {
		if r.Kind() == protocol.KindRank || r.Kind() == protocol.KindNominate {
			t.Fatalf("acme gets chromosomes in a %s message", r.Kind())
		}
		for _, secret := range []string{`"borg"`, `"bolt"`, s.kit.Keys["borg"], whole.Discreet.Salt} {
			if bytes.Contains(protocol.Encode(nil, r.Message), []byte(secret)) {
				t.Errorf("acme reads %s in a %s message", secret, r.Kind())
			}
		}
	}
}

func TestAStoppedShopResumesAndReachesTheSameAgreement(t *testing.T) {
	s := newSite(t)
	s.serve(acme)
	mock := s.mock(borg, properly)
	rankings := func() int {
		return len(slices.DeleteFunc(mock.requests(), func(r request) bool { return r.Kind() != protocol.KindRank }))
	}
	undisturbed := s.agree(jobshop.Config{Out: t.TempDir()}).Result
	whole := rankings()

	s.stopMidway()
	before := rankings()
	resumed := s.agree(jobshop.Config{}).Result
	if !slices.Equal(resumed.Schedule, undisturbed.Schedule) || resumed.Candidates != undisturbed.Candidates {
		t.Errorf("it resumed to %+v, want %+v", resumed, undisturbed)
	}
	if after := rankings() - before; after >= whole {
		t.Errorf("it asked for %d rankings, and a whole search for %d", after, whole)
	}
}

func TestACheckpointThatDoesNotFitIsRefused(t *testing.T) {
	s := newSite(t)
	s.serve(acme, borg)
	s.stopMidway()
	_ = s.fail(jobshop.Config{Search: jobshop.Search{Seed: 2}}, "an unfinished negotiation with another seed")

	path := filepath.Join(s.kit.DefaultOut(), "checkpoint")
	saved := value(os.ReadFile(path))
	saved[len(saved)/2]++
	check(os.WriteFile(path, saved, 0o600))
	_ = s.fail(jobshop.Config{}, "the checkpoint is damaged")
}

func TestTwoShopsCannotShareAFolder(t *testing.T) {
	s := newSite(t)
	s.serve(acme, borg)
	var second error
	s.agree(jobshop.Config{Progress: midway(func() { _, second = s.runUntil(t.Context(), jobshop.Config{}) })})
	if second == nil || !strings.Contains(second.Error(), "in use by another job shop") {
		t.Errorf("the second shop says %v", second)
	}
}

func TestCloseSignsTheBestScheduleSoFar(t *testing.T) {
	s := newSite(t)
	s.serve(acme, borg)
	closing := make(chan struct{})
	result := s.agree(jobshop.Config{Close: closing, Progress: midway(func() { close(closing) })}).Result
	if !result.ClosedEarly || result.Rounds >= rounds {
		t.Errorf("it ran %d rounds; closed early: %v", result.Rounds, result.ClosedEarly)
	}
}

func TestAShopThatDeclinesIsAskedAboutTheSameScheduleAgain(t *testing.T) {
	s := newSite(t)
	s.serve(acme, borg)
	var digests []string
	approveSecond := func(_ context.Context, proposal agreement.Proposal) (bool, error) {
		digests = append(digests, proposal.Digest)
		return len(digests) == 2, nil
	}
	if err := s.fail(jobshop.Config{Approve: approveSecond}, "was not approved"); !errors.Is(err, jobshop.ErrDeclined) {
		t.Errorf("%v is no ErrDeclined", err)
	}
	s.agree(jobshop.Config{Approve: approveSecond})
	if len(digests) != 2 || digests[0] != digests[1] {
		t.Errorf("the proposals were %v", digests)
	}
}

func TestAPanicInApproveEndsTheNegotiationWithAnError(t *testing.T) {
	s := newSite(t)
	s.serve(acme, borg)
	broken := func(context.Context, agreement.Proposal) (bool, error) { panic("boom") }
	_ = s.fail(jobshop.Config{Approve: broken}, "Approve panicked: boom")
}

func TestRunNeedsAKit(t *testing.T) {
	if _, err := jobshop.Run(t.Context(), jobshop.Config{}); err == nil || !strings.Contains(err.Error(), "needs a kit") {
		t.Errorf("got %v", err)
	}
}

func TestARenegotiationKeepsThePastAndReplacesAnAgreementOnce(t *testing.T) {
	s := newSite(t)
	s.serve(acme, borg)
	renegotiation := &jobshop.Renegotiation{From: t.TempDir(), Now: "1", Afresh: true}
	first := s.agree(jobshop.Config{Out: renegotiation.From}).Result
	second := s.agree(jobshop.Config{Out: t.TempDir(), Renegotiation: renegotiation}).Result
	if second.Previous != first.Negotiation || second.PreviousDigest != first.Digest() {
		t.Errorf("it replaces %+v", second.Renegotiation)
	}
	for op, row := range first.Schedule {
		if (row.Start < 1 || second.Schedule[op].Start < 1) && second.Schedule[op] != row {
			t.Errorf("%+v has become %+v", row, second.Schedule[op])
		}
	}
	_ = s.fail(jobshop.Config{Renegotiation: renegotiation}, "has been replaced already")
}

func TestABadConfigIsRefusedBeforeTheNegotiationBegins(t *testing.T) {
	s := newSite(t)
	for want, config := range map[string]jobshop.Config{
		"neither ladder nor gdoa":         {Search: jobshop.Search{Mechanism: "auction"}},
		"cannot be blind":                 {Search: jobshop.Search{Mechanism: jobshop.GDOA, Blind: true}},
		"not a discreet kit":              {Search: jobshop.Search{Discreet: true}},
		"rungs must be from 2":            {Search: jobshop.Search{Rungs: 1}},
		"only one floor":                  {Search: jobshop.Search{FloorFIFO: true, FloorGDOA: true}},
		"the floor does not fit the shop": {Search: jobshop.Search{Floor: []schedule.Row{{Job: "nail"}}}},
		"can be negative":                 {Patience: -time.Second},
	} {
		if err := s.fail(config, want); errors.Is(err, jobshop.ErrNoAgreement) {
			t.Errorf("%v is taken for a negotiation that failed", err)
		}
	}
}

func TestAShopThatMissesADeadlineCanDropItAndUseTheSameFolder(t *testing.T) {
	for name, search := range map[string]jobshop.Search{
		"ladder": {},
		"gdoa":   {Mechanism: jobshop.GDOA, Evolution: &jobshop.Evolution{Subpopulation: 4, MutationRounds: 4}},
	} {
		t.Run(name, func(t *testing.T) {
			s := newSite(t)
			s.serve(acme, borg)
			path := filepath.Join(s.kit.Dir, scenarios.PublicFile)
			original := value(os.ReadFile(path))
			tight := strings.NewReplacer("version: 1", "version: 2", "consumer: acme", "consumer: acme\n    deadline: 4").Replace(string(original))
			check(os.WriteFile(path, []byte(tight), 0o600))
			if err := s.fail(jobshop.Config{Search: search}, `"axle"`); !errors.Is(err, jobshop.ErrDeadlines) {
				t.Errorf("%v is no ErrDeadlines", err)
			}
			check(os.WriteFile(path, original, 0o600))
			s.agree(jobshop.Config{Search: search})
		})
	}
}
