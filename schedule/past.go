package schedule

import (
	"errors"
	"fmt"
	"maps"
	"reflect"
	"slices"
)

// Past is what has happened in a shop up to some moment. Its times are in the scenario's unit.
type Past struct {
	Now float64 `json:"now"`
	// PerUnit replaces the clock's, of which it is a multiple: real work keeps to no round numbers.
	PerUnit int64 `json:"ticks_per_unit"`
	// Started has the operations that have begun, each with its end or the end that is expected.
	Started []Row `json:"started"`
}

// resumption is what a resumed shop has besides.
type resumption struct {
	public  *Shop
	now     Time
	started []bool   // by operation
	slots   Schedule // of those that have started
	rest    *Shop
}

// Resume returns the shop as it stands after its past. In a feasible schedule of that shop, the
// started operations are as they happened, even where they broke a rule, and no other starts before Now.
//
// Started operations must be the first of their jobs, in order, and no two may hold a unit at once.
func (s *Shop) Resume(past Past) (*Shop, error) {
	public := s.Public()
	problem, err := public.withClock(past.PerUnit)
	if err != nil {
		return nil, err
	}
	problem.addMachinesOf(past.Started)
	if err := problem.validate(); err != nil {
		return nil, err
	}
	whole := indexed(problem)
	whole.digest = public.digest
	if whole.resumed, err = whole.readPast(past); err != nil {
		return nil, err
	}
	whole.resumed.public = public
	if err := whole.build(); err != nil {
		return nil, err
	}
	if err := whole.measureHorizon(); err != nil {
		return nil, err
	}
	if whole.resumed.rest, err = whole.cutRest(); err != nil {
		return nil, err
	}
	return whole, nil
}

// Public returns the shop that [Shop.Resume] was called on, or else s itself.
func (s *Shop) Public() *Shop {
	if s.resumed == nil {
		return s
	}
	return s.resumed.public
}

// Past returns that of a resumed shop, with its rows in the order of the operations.
func (s *Shop) Past() (past Past, isResumed bool) {
	if s.resumed == nil {
		return past, false
	}
	past = Past{Now: s.Clock.Units(s.resumed.now), PerUnit: s.Clock.PerUnit}
	for op, row := range s.Rows(s.resumed.slots) {
		if s.HasStarted(op) {
			past.Started = append(past.Started, row)
		}
	}
	return past, true
}

// HasStarted reports whether operation op belongs to the shop's past.
func (s *Shop) HasStarted(op int) bool { return s.resumed != nil && s.resumed.started[op] }

// IsSettled reports whether all of a job's operations have started, so that no schedule can change its completion.
func (s *Shop) IsSettled(job int) bool { return s.HasStarted(s.first[job+1] - 1) }

func (s *Shop) readPast(past Past) (r *resumption, err error) {
	now, exact := s.Clock.Ticks(past.Now)
	if !exact || !inRange(now) {
		return nil, fmt.Errorf("now is %v, which is before the start, out of range, or no multiple of %v", past.Now, s.Clock.Units(1))
	}
	r = &resumption{now: now}
	if r.slots, r.started, err = s.slotsOf(past.Started); err != nil {
		return nil, fmt.Errorf("of the started work, %w", err)
	}
	lastOn := map[int]int{} // each unit's latest operation so far
	for _, op := range r.slots.byStart() {
		if !r.started[op] {
			continue
		}
		if err := s.checkStarted(r, op, lastOn); err != nil {
			return nil, fmt.Errorf("%s %w", s.describe(op), err)
		}
	}
	return r, nil
}

func (s *Shop) checkStarted(r *resumption, op int, lastOn map[int]int) error {
	slot := r.slots[op]
	units := append(slot.With.All(), slot.Machine)
	follows := op > s.first[s.JobOf(op)]
	switch {
	case !inRange(slot.Start) || !inRange(slot.End) || slot.End < slot.Start || slot.Start > r.now:
		return errors.New("has started after now or after its end, or has a time out of range")
	case follows && (!r.started[op-1] || r.slots[op-1].Start > slot.Start):
		return errors.New("has started before the job's previous one")
	case len(units) > 1+MaxNeeds, len(units) > 1 && slot.Start == slot.End:
		return errors.New("holds more units than it can")
	}
	for _, unit := range units {
		if slot.Start == slot.End || s.GroupOf(unit).Unlimited {
			continue
		}
		if other, isUsed := lastOn[unit]; isUsed && r.slots[other].End > slot.Start {
			return fmt.Errorf("overlaps %s on machine %s", s.describe(other), s.machineName(unit))
		}
		lastOn[unit] = op
	}
	return nil
}

// addMachinesOf lets work have run on any machine, also on one that a consumer's excerpt lacks.
func (p *Problem) addMachinesOf(rows []Row) {
	unknown := map[string]bool{}
	for _, row := range rows {
		for _, name := range append(row.With.All(), row.Machine) {
			unknown[name] = true
		}
	}
	for _, name := range p.Machines {
		delete(unknown, name)
	}
	p.Machines = append(p.Machines, slices.Sorted(maps.Keys(unknown))...)
}

// withClock returns a copy of the problem that counts in shorter ticks.
func (s *Shop) withClock(perUnit int64) (Problem, error) {
	if perUnit < 1 || perUnit%s.Clock.PerUnit != 0 {
		return Problem{}, fmt.Errorf("%d ticks to a unit are no multiple of the shop's %d", perUnit, s.Clock.PerUnit)
	}
	problem := s.Problem
	if !multiplyTimes(reflect.ValueOf(&problem).Elem(), perUnit/s.Clock.PerUnit) {
		return Problem{}, errTooFine
	}
	problem.Clock.PerUnit = perUnit
	return problem, nil
}

// multiplyTimes multiplies every [Time] in v, and reports whether all stay in range. It copies what v
// refers to first. It goes by type, so that a new rule's times cannot be forgotten.
func multiplyTimes(v reflect.Value, factor int64) (ok bool) {
	ok = true
	switch {
	case v.Type() == reflect.TypeFor[Time]():
		ok = v.Int() <= int64(MaxTime)/factor
		v.SetInt(v.Int() * factor)
	case v.Kind() == reflect.Pointer && !v.IsNil():
		copied := reflect.New(v.Type().Elem())
		copied.Elem().Set(v.Elem())
		v.Set(copied)
		ok = multiplyTimes(copied.Elem(), factor)
	case v.Kind() == reflect.Slice && !v.IsNil():
		v.Set(reflect.AppendSlice(reflect.MakeSlice(v.Type(), 0, v.Len()), v))
		for i := range v.Len() {
			ok = multiplyTimes(v.Index(i), factor) && ok
		}
	case v.Kind() == reflect.Struct:
		for field, value := range v.Fields() {
			ok = (!field.IsExported() || multiplyTimes(value, factor)) && ok
		}
	}
	return ok
}
