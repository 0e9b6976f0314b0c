// Package change tells how a renegotiated plan differs from the schedule that it replaces.
//
// Operations are matched by their job's name and their place in it, and machines by name.
package change

import (
	"github.com/parley/parley/internal/report/plan"
	"github.com/parley/parley/internal/rowindex"
	"github.com/parley/parley/schedule"
)

// Comparison holds a plan that has a past beside the rows that it replaces.
type Comparison struct {
	plan *plan.Plan
	now  float64
	rows []schedule.Row
	// earlier is the shop that the rows were agreed for, or nil.
	earlier *schedule.Shop
	index   rowindex.Index
	// was has each of the plan's operations as it was agreed, or nil for a new one.
	was []*schedule.Row
}

// Compare matches the rows with the plan. The earlier shop may be nil.
func Compare(p *plan.Plan, rows []schedule.Row, earlier *schedule.Shop) *Comparison {
	c := &Comparison{plan: p, now: *p.Now, rows: rows, earlier: earlier, index: rowindex.New(p.Shop)}
	c.was = make([]*schedule.Row, len(p.Operations))
	for i, row := range rows {
		if op, exists := c.operationOf(row); exists {
			c.was[op] = &rows[i]
		}
	}
	return c
}

func (c *Comparison) operationOf(row schedule.Row) (op int, exists bool) {
	return c.index.Operation(row.Job, row.Operation)
}
