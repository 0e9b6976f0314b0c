package audit

import (
	"context"
	"fmt"
	"slices"

	"github.com/parley/parley/internal/storage/recording"
	"github.com/parley/parley/schedule"
)

// evidence is what a first reading of one party's recordings gathers.
type evidence struct {
	layout // of all their consumers and jobs together
	// subject is the last one's shop, which the report is about. Its consumers and jobs have the same indexes in the layout.
	subject *schedule.Shop
	self    int // the recording party, among the layout's parties
	sources []*source
	final   row // the last one's agreed schedule, or nil

	schedules   int
	ranges      []interval           // of each measure
	comparisons map[int]*comparisons // by consumer
	contests    int
	contenders  int // in all the contests
	phases      map[phase]int
}

func newEvidence(all, subject *schedule.Shop, self int) *evidence {
	e := &evidence{layout: newLayout(all), subject: subject, self: self, comparisons: map[int]*comparisons{}, phases: map[phase]int{}}
	e.ranges = slices.Repeat([]interval{nothingSeen}, e.width())
	e.ranges[e.ownPlace()].include(1)
	return e
}

// gather reads recordings that are [poolable].
func gather(ctx context.Context, recordings []*recording.Recording) (*evidence, error) {
	last := recordings[len(recordings)-1]
	all, jobs, err := union(last.Shop, recordings)
	if err != nil {
		return nil, err
	}
	e := newEvidence(all, last.Shop, slices.Index(all.Parties(), last.Party))
	for number, rec := range recordings {
		s := newSource(rec, number, e.layout, jobs)
		addSchedules := func(rows []row) { e.addSchedules(rows, s.links) }
		if err := s.read(ctx, replay{onSchedules: addSchedules, onOrder: e.addOrder, onContest: e.addContest}); err != nil {
			return nil, err
		}
		e.sources = append(e.sources, s)
		e.final = s.final
	}
	if e.schedules == 0 {
		return nil, fmt.Errorf("%s: the recording ends before its first schedule", last.Dir)
	}
	for column, seen := range e.ranges {
		if seen == nothingSeen {
			e.ranges[column] = interval{}
		}
	}
	return e, nil
}

func (e *evidence) isShop() bool { return e.self == len(e.shop.Consumers) }

// addSchedules widens the ranges of the measures that the rows' source has.
func (e *evidence) addSchedules(rows []row, links []link) {
	for _, r := range rows {
		for _, l := range links {
			e.ranges[l.to].include(r[l.to])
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
	e.contests++
	e.contenders += len(c.rows)
}
