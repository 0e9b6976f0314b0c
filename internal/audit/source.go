package audit

import (
	"context"
	"fmt"
	"slices"

	"github.com/parley/parley/internal/storage/recording"
	"github.com/parley/parley/schedule"
)

// source is one negotiation of a pool. It translates its own parties, measures and times into the pool's.
type source struct {
	*recording.Recording
	number  int
	pool    layout
	parties []int // the pool's index of each
	links   []link
	isAlike bool // its rows are the pool's as they stand

	// These are known once it has been read.
	blind bool
	final row
	seed  uint64
}

// link says that a column of the pool is so many times one of the source, and a shift.
type link struct {
	from, to      int
	factor, shift float64
}

func newSource(rec *recording.Recording, number int, pool layout, jobs map[jobName]int) *source {
	s := &source{Recording: rec, number: number, pool: pool}
	for _, name := range rec.Shop.Parties() {
		s.parties = append(s.parties, slices.Index(pool.shop.Parties(), name))
	}

	own := newLayout(rec.Shop)
	factor := float64(pool.shop.Clock.PerUnit) / float64(own.shop.Clock.PerUnit)
	shift := startOn(pool.shop.Clock, own.shop.Clock)
	// A renegotiated shop has the digest of its public problem, but may have shorter ticks, or no choice of machine left.
	s.isAlike = own.shop.Digest() == pool.shop.Digest() && factor == 1 && own.width() == pool.width()
	for job, name := range jobNames(own.shop) {
		s.links = append(s.links, link{job, jobs[name], factor, shift})
	}
	for consumer := range own.shop.Consumers {
		s.links = append(s.links, link{own.lastJobOf(consumer), pool.lastJobOf(s.parties[consumer]), factor, shift})
	}
	for i, total := range own.totals {
		if to := slices.Index(pool.totals, total); to >= 0 {
			s.links = append(s.links, link{own.total(i), pool.total(to), factor, 0})
		}
	}
	s.links = append(s.links, link{own.ownPlace(), pool.ownPlace(), 1, 0}, link{own.ownRank(), pool.ownRank(), 1, 0})
	for m, name := range own.shop.Machines {
		to := slices.Index(pool.shop.Machines, name)
		if to < 0 {
			continue
		}
		s.links = append(s.links, link{own.idle(m), pool.idle(to), factor, 0})
		if own.shop.Flexible() && pool.shop.Flexible() {
			s.links = append(s.links, link{own.busy(m), pool.busy(to), factor, 0}, link{own.used(m), pool.used(to), 1, 0})
		}
	}
	return s
}

// startOn returns the start of another clock of the same unit, in a clock's ticks.
func startOn(clock, other schedule.Clock) float64 {
	if clock.Start.IsZero() {
		return 0
	}
	seconds := float64(other.Start.Unix() - clock.Start.Unix())
	return seconds / clock.UnitLength().Seconds() * float64(clock.PerUnit)
}

// translate leaves 0 for a measure that the source lacks. That is the same in all its rows, and so explains no choice.
func (s *source) translate(rows ...row) []row {
	if s.isAlike {
		return rows
	}
	translated := make([]row, len(rows))
	for i, r := range rows {
		translated[i] = make(row, s.pool.width())
		for _, l := range s.links {
			translated[i][l.to] = l.factor*r[l.from] + l.shift
		}
	}
	return translated
}

// read replays the recording to the given hooks, in the pool's terms.
func (s *source) read(ctx context.Context, hooks replay) error {
	r := replay{onContest: func(c contest) {
		c.rows = s.translate(c.rows...)
		c.phase.source = s.number
		hooks.onContest(c)
	}}
	if hooks.onSchedules != nil {
		r.onSchedules = func(rows []row) { hooks.onSchedules(s.translate(rows...)) }
	}
	if hooks.onOrder != nil {
		r.onOrder = func(o order) {
			o.rows = s.translate(o.rows...)
			o.consumer = s.parties[o.consumer]
			hooks.onOrder(o)
		}
	}
	if err := r.run(ctx, s.Recording); err != nil {
		return fmt.Errorf("%s: %w", s.Dir, err)
	}

	s.blind = r.blind
	s.seed = r.seed
	if r.final != nil {
		s.final = s.translate(r.final)[0]
	}
	return nil
}
