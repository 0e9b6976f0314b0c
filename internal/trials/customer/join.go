package customer

import (
	"cmp"
	"context"
	"errors"
	"path/filepath"
	"strings"

	"github.com/parley/parley/consumer"
	"github.com/parley/parley/internal/objective/blur"
	"github.com/parley/parley/scenarios"
)

// ErrLeft is how a dropping customer's part in a negotiation ends.
var ErrLeft = errors.New("dropped out, as asked")

// Simulation is a customer that takes part in a real negotiation.
type Simulation struct {
	Behaviour Behaviour
	Seed      uint64
	// Partner is the private file of the consumer that a colluding customer colludes with.
	Partner string
}

// Join is [consumer.Run] with a simulated objective in place of the kit's
// private file. The agreement that it returns has the customer's true cost.
func (s Simulation) Join(ctx context.Context, config consumer.Config) (consumer.Agreement, error) {
	if (s.Behaviour.Kind == Colluding) != (s.Partner != "") {
		return consumer.Agreement{}, errors.New("a colluding customer needs its partner's private file, and no other customer takes one")
	}
	ctx, leave := context.WithCancelCause(ctx)
	defer leave(nil)
	a := &actor{Simulation: s, kit: config.Kit.Dir, leave: func() { leave(ErrLeft) }}
	for _, path := range []string{filepath.Join(config.Kit.Dir, config.Kit.Name+".yaml"), s.Partner} {
		if path == "" {
			continue
		}
		file, err := scenarios.ReadConsumer(path)
		if err != nil {
			return consumer.Agreement{}, err
		}
		a.secrets = append(a.secrets, secret{strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)), file})
	}
	config.Prepare = a.meet
	agreed, err := consumer.Run(ctx, config)
	if err != nil {
		return agreed, cmp.Or(context.Cause(ctx), err)
	}
	plan, err := agreed.Result.Check(a.truth.Shop)
	if err == nil {
		agreed.Cost = a.truth.Cost(a.truth.Shop.Outcome(plan))
	}
	return agreed, err
}

// actor plays a simulated customer in a real negotiation.
type actor struct {
	Simulation
	kit     string
	secrets []secret // its own, then any partner's
	leave   func()
	truth   Customer // once it has met the shop
}

type secret struct {
	name string
	file *scenarios.ConsumerFile
}

func (a *actor) meet(problem consumer.Problem) (consumer.Objective, error) {
	shop := problem.Shop
	var customers []Customer
	for i, s := range a.secrets {
		terms, err := s.file.Bind(shop, s.name)
		if err != nil {
			return nil, err
		}
		if i == 0 {
			a.truth = New(shop, terms, a.leave)
		}
		if blur.Wanted(terms) {
			secret, err := blur.Open(a.kit)
			if err != nil {
				return nil, err
			}
			terms = secret.Consumer(shop, terms)
		}
		customers = append(customers, New(shop, terms, a.leave))
	}
	honest := customers[0]
	declared := a.Behaviour.Declare(honest, customers[len(customers)-1], a.Seed)
	limits := a.Behaviour.DeclareLimits(honest)
	return consumer.ObjectiveFunc(func(candidate consumer.Candidate) float64 {
		_, out := candidate.Public()
		if excess := limits.Excess(shop, out, honest.Cost(out)); excess > 0 {
			candidate.Reject(excess)
		}
		return declared(out)
	}), nil
}
