package study

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"regexp"
	"slices"

	"github.com/parley/parley/internal/trials/customer"
	"github.com/parley/parley/internal/trials/summary"
	"github.com/parley/parley/internal/trials/trial"
)

// Plan is a grid laid out: every setting on every scenario.
type Plan struct {
	scenarios []scenario
	settings  []trial.Setting
}

type scenario struct {
	summary.Scenario
	source source
	digest [sha256.Size]byte
}

// NewPlan checks a grid, and every scenario in it.
func NewPlan(ctx context.Context, spec Spec, mechanisms []trial.Mechanism) (*Plan, error) {
	known, err := names(mechanisms)
	if err != nil {
		return nil, err
	}
	p := new(Plan)
	if p.settings, err = spec.settings(known); err != nil {
		return nil, err
	}
	sources, err := spec.sources(ctx, maxRuns/len(p.settings))
	if err != nil {
		return nil, err
	}
	// A scenario that is listed twice must not count as two pieces of evidence.
	listed := map[[sha256.Size]byte]bool{}
	named := map[string]int{}
	for _, source := range sources {
		s, err := describe(source)
		if err != nil || ctx.Err() != nil {
			return nil, cmp.Or(err, context.Cause(ctx))
		}
		if at := slices.IndexFunc(spec.Customers, customer.Behaviour.NeedsCompany); at >= 0 && s.Parties < 3 {
			return nil, fmt.Errorf("%s: a scenario with a %s customer needs at least 2 consumers", s.Name, spec.Customers[at].Kind)
		}
		if listed[s.digest] {
			continue
		}
		named[s.Name]++
		if named[s.Name] > 1 {
			s.Name += fmt.Sprintf("~%d", named[s.Name])
		}
		listed[s.digest] = true
		p.scenarios = append(p.scenarios, s)
	}
	return p, nil
}

// unsafeInName matches what could make a spreadsheet take a part of a name for a formula.
var unsafeInName = regexp.MustCompile(`[^\pL\pM\pN._-]`)

func describe(source source) (scenario, error) {
	s, err := source.make()
	if err != nil {
		return scenario{}, err
	}
	data, err := json.Marshal(trial.Plain(s))
	jobs := len(s.Shop.Jobs)
	machines := len(s.Shop.Machines)
	consumers := len(s.Consumers)
	name := fmt.Sprintf("%dx%d-c%d-%s", jobs, machines, consumers, unsafeInName.ReplaceAllString(source.shop, "_"))
	return scenario{summary.Scenario{Name: name, Jobs: jobs, Machines: machines, Parties: consumers + 1}, source, sha256.Sum256(data)}, err
}

// run is one cell of a plan.
type run struct {
	scenario *scenario
	trial.Setting
}

func (p *Plan) runsOf(s *scenario) []run {
	runs := make([]run, len(p.settings))
	for i, setting := range p.settings {
		runs[i] = run{s, setting}
	}
	return runs
}

// id follows from what is run alone, so no change to a grid can pass one run's result off as another's.
func (r run) id() string {
	sum := sha256.Sum256(fmt.Appendf(nil, "%x %s %s %v %d %v", r.scenario.digest, r.Mechanism, r.Customer.Kind, r.Customer.Strength, r.Seed, r.Effort))
	return hex.EncodeToString(sum[:12])
}

func (r run) String() string {
	return fmt.Sprintf("%s on %s (%s, seed %d)", r.Mechanism, r.scenario.Name, r.Customer, r.Seed)
}

func (r run) encode() ([]byte, error) {
	s, err := r.scenario.source.make()
	if err != nil {
		return nil, err
	}
	return json.Marshal(trial.NewJob(r.Setting, s))
}
