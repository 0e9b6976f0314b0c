package schedule_test

import (
	"fmt"

	"github.com/parley/parley/schedule"
)

// Two jobs want the saw and then the mill. The chromosome says who goes first.
func Example() {
	const saw, mill = 0, 1
	shop, err := schedule.New(schedule.Problem{
		Clock:     schedule.Clock{PerUnit: 1},
		Machines:  []string{"saw", "mill"},
		Consumers: []string{"acme", "borg"},
		Jobs: []schedule.Job{
			{Name: "axle", Consumer: 0, Operations: []schedule.Operation{{{Machine: saw, Duration: 3}}, {{Machine: mill, Duration: 2}}}},
			{Name: "bolt", Consumer: 1, Operations: []schedule.Operation{{{Machine: saw, Duration: 2}}, {{Machine: mill, Duration: 4}}}},
		},
	})
	if err != nil {
		panic(err)
	}

	boltFirst := schedule.Chromosome{Sequence: []uint16{1, 0, 1, 0}}
	plan := shop.Decode(boltFirst)
	for _, row := range shop.Rows(plan) {
		fmt.Println(row.Job, row.Machine, row.Start, row.End)
	}

	plan[1] = schedule.Slot{Machine: mill, Start: 5, End: 7}
	fmt.Println(shop.Check(plan))
	// Output:
	// axle saw 2 5
	// axle mill 6 8
	// bolt saw 0 2
	// bolt mill 2 6
	// operation 2 of job "axle" overlaps operation 2 of job "bolt" on machine "mill"
}
