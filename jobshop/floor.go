package jobshop

import (
	"fmt"

	"github.com/parley/parley/internal/consent"
	"github.com/parley/parley/internal/search/fifo"
	"github.com/parley/parley/internal/search/mechanism"
	"github.com/parley/parley/schedule"
)

// floor returns the floor as a chromosome, which is all that parties can rank.
func (s Search) floor(shop *schedule.Shop) (*schedule.Chromosome, error) {
	if s.FloorFIFO {
		return fifoFloor(shop)
	}
	if s.Floor == nil {
		return nil, nil
	}
	plan, err := shop.FromRows(s.Floor)
	if err != nil {
		return nil, fmt.Errorf("the floor does not fit the shop: %w", err)
	}
	c := shop.Rest().Encode(shop.WithoutPast(plan))
	for op, slot := range shop.DecodeRest(c) {
		if slot != plan[op] {
			row := shop.Rows(plan)[op]
			return nil, fmt.Errorf("the floor does not fit the shop: operation %d of job %q waits until %v though it could start at %v, and only a version 2 shop can hold it back",
				row.Operation, row.Job, row.Start, shop.Clock.Units(slot.Start))
		}
	}
	return &c, nil
}

func fifoFloor(shop *schedule.Shop) (*schedule.Chromosome, error) {
	plan := fifo.Dispatch(shop)
	if len(plan.Overruns) > 0 {
		return nil, fmt.Errorf("first come, first served cannot be the floor, since it is not feasible: %w", shop.Check(shop.DecodeRest(plan.Chromosome)))
	}
	return &plan.Chromosome, nil
}

// promised returns the floor of a search as the parties are shown it when they sign.
func (c *chair) promised(outcome *mechanism.Outcome) *consent.Floor {
	switch {
	case c.FloorFIFO:
		return &consent.Floor{FIFO: true}
	case outcome.Floor != nil:
		isPrevious := c.sequel != nil && c.sequel.FloorPrevious
		return &consent.Floor{Previous: isPrevious, Schedule: c.shop.Rows(c.shop.DecodeRest(*outcome.Floor))}
	}
	return nil
}
