package scenarios_test

import (
	"fmt"
	"os"

	"github.com/parley/parley/scenarios"
)

// A shipped example is written to a folder, and read as any scenario is.
func Example() {
	dir, err := os.MkdirTemp("", "parley")
	if err != nil {
		panic(err)
	}
	defer os.RemoveAll(dir)
	if err := scenarios.Extract("tiny", dir); err != nil {
		panic(err)
	}

	scenario, err := scenarios.Load(dir)
	if err != nil {
		panic(err)
	}
	shop := scenario.Shop
	fmt.Println("the shop:", shop.Machines, scenario.JobShop.Objective)
	for i, terms := range scenario.Consumers {
		for _, job := range terms.Jobs {
			fmt.Printf("%s: %s, %s with weight %v\n", shop.Consumers[i], shop.Jobs[job.Job].Name, terms.Objective, job.Weight)
		}
	}
	// Output:
	// the shop: [mill saw] makespan
	// acme: axle, weighted-tardiness with weight 2
	// borg: bolt, weighted-completion with weight 3
	// borg: cog, weighted-completion with weight 1
}
