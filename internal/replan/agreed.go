package replan

import (
	"slices"

	"github.com/parley/parley/internal/rowindex"
	"github.com/parley/parley/schedule"
)

// noMachine stands in a slot for a machine that the shop no longer has.
const noMachine = -1

// agreed is an earlier schedule, matched with today's operations by the job's name and the operation's place.
type agreed struct {
	slots     schedule.Schedule
	isPlanned []bool
	rows      []schedule.Row // by operation
	gone      []schedule.Row // those that match no operation
}

func newAgreed(shop *schedule.Shop, rows []schedule.Row) agreed {
	n := shop.NumOperations()
	a := agreed{slots: make(schedule.Schedule, n), isPlanned: make([]bool, n), rows: make([]schedule.Row, n)}
	index := rowindex.New(shop)
	for _, row := range rows {
		op, exists := index.Operation(row.Job, row.Operation)
		if !exists {
			a.gone = append(a.gone, row)
			continue
		}
		a.isPlanned[op] = true
		a.rows[op] = row
		a.slots[op] = schedule.Slot{
			Machine: slices.Index(shop.Machines, row.Machine),
			Start:   ticks(shop, row.Start),
			End:     ticks(shop, row.End),
			With:    unitsNamed(shop, op, row.With.All()),
		}
	}
	return a
}

// unitsNamed returns those of the units that the shop still has, in the order of the operation's needs.
func unitsNamed(shop *schedule.Shop, op int, names []string) schedule.Units {
	var units []int
	for _, name := range names {
		if unit := slices.Index(shop.Machines, name); unit != noMachine {
			units = append(units, unit)
		}
	}
	needs := stepOf(shop, op).Needs
	slices.SortStableFunc(units, func(a, b int) int {
		return slices.Index(needs, shop.GroupOf(a).First) - slices.Index(needs, shop.GroupOf(b).First)
	})
	return schedule.UnitsOf(units...)
}

func stepOf(shop *schedule.Shop, op int) schedule.Step {
	job := shop.JobOf(op)
	first, _ := shop.OperationsOf(job)
	return shop.Jobs[job].Step(op - first)
}

// unitsOf returns a slot's machine, and then the units that it holds besides.
func unitsOf(slot schedule.Slot) []int { return append([]int{slot.Machine}, slot.With.All()...) }
