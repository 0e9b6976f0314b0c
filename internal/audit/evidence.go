package audit

import (
	"context"
	"slices"

	"github.com/parley/parley/internal/storage/recording"
)

// evidence is what a first reading of a recording gathers.
type evidence struct {
	replay
	schedules   int
	ranges      []interval           // of each measure
	comparisons map[int]*comparisons // by consumer
	contests    int
	contenders  int // in all the contests
	phases      map[phase]int
}

func gather(ctx context.Context, rec *recording.Recording) (*evidence, error) {
	e := &evidence{comparisons: map[int]*comparisons{}, phases: map[phase]int{}}
	e.onSchedules, e.onOrder, e.onContest = e.addSchedules, e.addOrder, e.addContest
	return e, e.run(ctx, rec)
}

func (e *evidence) addSchedules(rows []row) {
	if e.ranges == nil {
		e.ranges = slices.Repeat([]interval{nothingSeen}, e.width())
		e.ranges[e.ownPlace()].include(1)
	}
	for _, r := range rows {
		for column, v := range r {
			e.ranges[column].include(v)
		}
	}
	e.schedules += len(rows)
}

func (e *evidence) addOrder(o order) {
	c := e.comparisons[o.consumer]
	// The first sign of a limit throws doubt on all that the consumer has said before.
	if c == nil || o.limited && !c.limited {
		c = newComparisons(e.layout, o.consumer)
		c.limited = o.limited
		e.comparisons[o.consumer] = c
	}
	if o.byCost || !c.limited {
		c.read(o)
	}
}

func (e *evidence) addContest(c contest) {
	if _, seen := e.phases[c.phase]; !seen {
		e.phases[c.phase] = len(e.phases)
	}
	e.contests, e.contenders = e.contests+1, e.contenders+len(c.rows)
}
