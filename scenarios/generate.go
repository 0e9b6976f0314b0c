package scenarios

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"

	"github.com/parley/parley/internal/objective/catalogue"
	"github.com/parley/parley/schedule"
)

// Streams keep a seed's draws for the shop apart from those for its parties.
const (
	shopStream = iota + 1
	partyStream
)

// Draw returns a classic job shop with no consumers yet, for [Generate]. Each
// job visits every machine once, in random order, for a time from 1 to 99.
func Draw(jobs, machines int, seed uint64) (schedule.Problem, error) {
	switch {
	case machines < 1 || machines > schedule.MaxMachines:
		return schedule.Problem{}, fmt.Errorf("a shop has 1 to %d machines, not %d", schedule.MaxMachines, machines)
	case jobs < 1:
		return schedule.Problem{}, fmt.Errorf("a shop has at least 1 job, not %d", jobs)
	case jobs > schedule.MaxOperations/machines:
		return schedule.Problem{}, fmt.Errorf("%d jobs on %d machines are past the limit of %d operations", jobs, machines, schedule.MaxOperations)
	}
	rng := rand.New(rand.NewPCG(seed, shopStream))
	routes := make([][]schedule.Operation, jobs)
	for j := range routes {
		for _, machine := range rng.Perm(machines) {
			routes[j] = append(routes[j], schedule.Operation{{Machine: machine, Duration: schedule.Time(between(rng, 1, 99))}})
		}
	}
	return numberedProblem(machines, routes), nil
}

// numberedProblem names machines m0, m1, … and jobs j0, j1, …
func numberedProblem(machines int, routes [][]schedule.Operation) schedule.Problem {
	p := schedule.Problem{Clock: schedule.Clock{PerUnit: 1}, Machines: numbered("m", machines)}
	for j, name := range numbered("j", len(routes)) {
		p.Jobs = append(p.Jobs, schedule.Job{Name: name, Operations: routes[j]})
	}
	return p
}

func numbered(prefix string, count int) []string {
	names := make([]string, count)
	for i := range names {
		names[i] = prefix + strconv.Itoa(i)
	}
	return names
}

// GenerateOptions fixes objectives that [Generate] or [GenerateReal] would otherwise choose.
// They change nothing else that a seed gives.
type GenerateOptions struct {
	// Objective is every consumer's. By default they take turns, from a random first:
	// the four of the GDOA paper, or all of them in a real shop.
	Objective Objective
	// ShopObjective is by default Energy, and drawn for a real shop.
	ShopObjective Objective
}

// Generate deals a problem's jobs out evenly to consumers c0, c1, … and draws
// every party's terms as in section 4.1.1 of the GDOA paper: a due date of 0.5
// to 9 times the job's work, a weight from 1 to 5, and for each machine a start
// energy from 100 to 200, a processing rate from 5 to 8, and an idle rate of 1
// to 3 times that. The work of an operation with alternatives is their mean.
func Generate(problem schedule.Problem, consumers int, seed uint64, options GenerateOptions) (*Scenario, error) {
	if err := options.validate(len(problem.Jobs), consumers); err != nil {
		return nil, err
	}
	rng := rand.New(rand.NewPCG(seed, partyStream))
	problem.Consumers = numbered("c", consumers)
	problem.Jobs = slices.Clone(problem.Jobs)
	problem.Shares = nil // they were those of other consumers
	for turn, job := range rng.Perm(len(problem.Jobs)) {
		problem.Jobs[job].Consumer = turn % consumers
	}
	shop, err := schedule.New(problem)
	if err != nil {
		return nil, err
	}
	s := &Scenario{Shop: shop, JobShop: JobShop{Objective: cmp.Or(options.ShopObjective, Energy)}}
	turns := catalogue.Names[Objective](catalogue.InPaper(catalogue.OfConsumers()))
	for c, objective := range options.takeTurns(rng, turns, consumers) {
		s.Consumers = append(s.Consumers, drawConsumer(rng, shop, c, objective))
	}
	s.JobShop.Machines = drawRates(rng, shop, s.JobShop.Aims())
	return s, nil
}

// takeTurns returns an objective for each consumer.
func (o GenerateOptions) takeTurns(rng *rand.Rand, turns []Objective, consumers int) []Objective {
	first := rng.IntN(len(turns))
	objectives := make([]Objective, consumers)
	for c := range objectives {
		objectives[c] = cmp.Or(o.Objective, turns[(first+c)%len(turns)])
	}
	return objectives
}

func (o GenerateOptions) validate(jobs, consumers int) error {
	if most := min(jobs, schedule.MaxConsumers); consumers < 1 || consumers > most {
		return fmt.Errorf("a shop of %d jobs can have 1 to %d consumers, not %d", jobs, most, consumers)
	}
	if o.Objective != "" && !slices.Contains(consumerObjectives, o.Objective) {
		return fmt.Errorf("a consumer's objective is one of %q, not %q", consumerObjectives, o.Objective)
	}
	if o.ShopObjective != "" && !slices.Contains(shopObjectives, o.ShopObjective) {
		return fmt.Errorf("the job shop's objective is one of %q, not %q", shopObjectives, o.ShopObjective)
	}
	return nil
}

func drawConsumer(rng *rand.Rand, shop *schedule.Shop, c int, objective Objective) Consumer {
	consumer := Consumer{Name: shop.Consumers[c], Objective: objective}
	for _, job := range shop.JobsOf(c) {
		due := shop.Clock.Units(shop.Jobs[job].Release) + math.Round(uniform(rng, 0.5, 9)*work(shop, job))
		weight := between(rng, 1, 5)
		drawn := JobTerms{Job: job, Weight: weight, Due: due, EarlyWeight: weight}
		consumer.Jobs = append(consumer.Jobs, termsReadBy(consumer.Aims(), drawn))
	}
	return consumer
}

// termsReadBy keeps those of the drawn terms that the aims read.
func termsReadBy(aims Mix, drawn JobTerms) JobTerms {
	terms := JobTerms{Job: drawn.Job, Weight: 1}
	if aims.readsWeights() {
		terms.Weight = drawn.Weight
	}
	if aims.needsDueDates() {
		terms.Due = drawn.Due
		terms.HasDue = true
	}
	if aims.readsWindows() {
		terms.EarlyWeight = drawn.EarlyWeight
		terms.Window = drawn.Window
	}
	return terms
}

func work(shop *schedule.Shop, job int) (units float64) {
	for _, operation := range shop.Jobs[job].Operations {
		var sum schedule.Time
		for _, a := range operation {
			sum += a.Duration
		}
		units += shop.Clock.Units(sum) / float64(len(operation))
	}
	return units
}

// drawRates gives the units of a group the same rates. It returns none unless the aims read them.
func drawRates(rng *rand.Rand, shop *schedule.Shop, aims Mix) (rates []EnergyRates) {
	if !aims.needsRates() {
		return nil
	}
	for _, group := range groupsOf(shop) {
		start := between(rng, 100, 200)
		processing := between(rng, 5, 8)
		idle := math.Round(uniform(rng, 1, 3)*processing*100) / 100
		for range group.Count {
			rates = append(rates, EnergyRates{start, processing, idle})
		}
	}
	return rates
}

// between draws a whole number from low to high.
func between(rng *rand.Rand, low, high int) float64 { return float64(low + rng.IntN(high-low+1)) }

// uniform rounds its product, so that processors with fused multiply-add draw the same numbers.
func uniform(rng *rand.Rand, low, high float64) float64 {
	return low + float64(rng.Float64()*(high-low))
}
