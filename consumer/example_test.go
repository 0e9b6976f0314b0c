package consumer_test

import (
	"context"
	"fmt"
	"log"
	"maps"

	"github.com/parley/parley/agreement"
	"github.com/parley/parley/broker"
	"github.com/parley/parley/consumer"
	"github.com/parley/parley/scenarios"
)

// borg wants its cog early, and signs nothing that has its bolt complete after 6.
func ExampleRun() {
	kit, stop := startTinyShop() // in earnest, broker.OpenKit on the folder that the shop has sent
	defer stop()

	earlyCog := consumer.ObjectiveFunc(func(c consumer.Candidate) float64 {
		complete := maps.Collect(c.Jobs())
		if complete["bolt"] > 6 {
			c.Reject(complete["bolt"] - 6)
		}
		return complete["cog"]
	})
	agreed, err := consumer.Run(context.Background(), consumer.Config{Kit: kit, Objective: earlyCog})
	if err != nil {
		panic(err)
	}
	for _, row := range agreed.Result.Schedule {
		if row.Job == "bolt" {
			fmt.Printf("the bolt is on the %s from %v to %v\n", row.Machine, row.Start, row.End)
		}
	}
	// Output:
	// the bolt is on the saw from 0 to 2
	// the bolt is on the mill from 2 to 6
}

// A consumer that pays for lateness, takes nothing after 200 hours, and signs only below a budget.
func ExampleConfig() {
	kit, err := broker.OpenKit("kits/consumers/acme")
	if err != nil {
		log.Fatal(err)
	}
	prepare := func(problem consumer.Problem) (consumer.Objective, error) {
		terms := map[string]scenarios.JobTerms{}
		for _, job := range problem.Jobs() {
			terms[job] = scenarios.JobTerms{Due: 120, Weight: 1}
		}
		tardiness, err := problem.Builtin(scenarios.WeightedTardiness, terms)
		return consumer.ObjectiveFunc(func(c consumer.Candidate) float64 {
			for _, end := range c.Jobs() {
				if end > 200 {
					c.Reject(end - 200)
				}
			}
			return tardiness.Cost(c)
		}), err
	}
	approve := func(_ context.Context, proposal agreement.Proposal) (bool, error) {
		return proposal.Cost <= 50, nil
	}
	agreed, err := consumer.Run(context.Background(), consumer.Config{Kit: kit, Prepare: prepare, Approve: approve})
	if err != nil {
		log.Fatal(err)
	}
	log.Println("signed at a cost of", agreed.Cost)
}
