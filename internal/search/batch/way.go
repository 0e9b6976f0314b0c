package batch

import "github.com/parley/parley/internal/timing"

// way is one operation with one choice of units, laid out for the lanes.
type way[T tick] struct {
	work, notBefore, wait T
	job                   int32
	// free is the row of its machine, or of its job again if it keeps no other work off.
	free int32
	// isSimple marks work that waits only for its job and its machine, and that gaps only pause.
	isSimple bool
	// pauses marks work that goes on after a gap. Any other is timed by the clock.
	pauses        bool
	opens, closes bool // its job
	// setsFamily marks work that holds a unit with changeovers.
	setsFamily bool

	gaps obstacles[T]
	// clearOfGaps is the part of the work that must meet no gap: all of it, or just its first tick.
	clearOfGaps [directions]gap[T]
	// downtime is that of all its units, unless the gaps hold it. It is nil if there is none.
	downtime *obstacles[T]

	mode    *timing.Mode
	machine int
	// queues has the units on which it keeps other work off: its machine, unless that is unlimited, and then its needs.
	queues []int
	parts  []int32 // the jobs that it waits for
}

// changesOver reports whether the way's machine may need a changeover before it.
func (w *way[T]) changesOver() bool { return w.mode.Changeover != nil && len(w.queues) > 0 }

// ways lays out each way, and lists each set of gaps, when it is first needed.
type ways[T tick] struct {
	rules *timing.Rules
	// reach is the time up to which the gaps are listed, and the lanes are right.
	reach timing.Time
	first []int32 // by operation: where its ways begin in known
	known []*way[T]
	// hasFamilies marks the units that have changeovers.
	hasFamilies []bool

	noGaps      *gaps[T]
	closedHours map[*timing.Hours]obstacles[T]
	idleTimes   []obstacles[T] // by unit: its closed hours and its downtime together
}

func newWays[T tick](rules *timing.Rules, reach timing.Time) ways[T] {
	w := ways[T]{
		rules:       rules,
		reach:       reach,
		hasFamilies: make([]bool, len(rules.Machines)),
		noGaps:      newGaps[T](nil),
		closedHours: map[*timing.Hours]obstacles[T]{},
		idleTimes:   make([]obstacles[T], len(rules.Machines)),
	}
	choices := int32(0)
	for _, operation := range rules.Operations {
		w.first = append(w.first, choices)
		choices += operation.Choices
	}
	w.known = make([]*way[T], choices)
	for _, mode := range rules.Modes {
		for unit := range mode.Machines.Count {
			if mode.Changeover != nil {
				w.hasFamilies[mode.Machines.First+unit] = true
			}
		}
	}
	return w
}

func (w *ways[T]) of(op int32, choice uint16) *way[T] {
	known := &w.known[w.first[op]+int32(choice)]
	if *known == nil {
		*known = w.layOut(int(op), choice)
	}
	return *known
}

func (w *ways[T]) layOut(op int, choice uint16) *way[T] {
	rules := w.rules
	operation := rules.Operations[op]
	mode := rules.ModeOf(op, choice)
	units := rules.Units(nil, op, choice)
	made := &way[T]{
		work:      T(mode.Work),
		notBefore: T(min(mode.NotBefore, w.reach)),
		wait:      T(operation.Wait),
		job:       operation.Job,
		free:      operation.Job,
		opens:     operation.First,
		closes:    operation.Last,
		mode:      mode,
		machine:   units[0],
	}
	if operation.First {
		made.parts = rules.Jobs[operation.Job].Parts
	}
	for _, unit := range units {
		if mode.Work > 0 && !rules.Machines[unit].Unlimited {
			made.queues = append(made.queues, unit)
			made.setsFamily = made.setsFamily || w.hasFamilies[unit]
		}
	}
	if len(made.queues) > 0 {
		made.free = int32(len(rules.Jobs) + made.queues[0])
	}
	w.findGaps(made, units)
	waitsForTwo := len(made.queues) == 1 && len(made.parts) == 0 && rules.Transport == nil && !made.setsFamily
	made.isSimple = waitsForTwo && made.pauses && made.downtime == nil
	return made
}

// findGaps notes what the way's work must keep clear of, on some units.
func (w *ways[T]) findGaps(made *way[T], units []int) {
	mode := made.mode
	downtime := w.rules.DowntimeOf(units)
	if len(downtime) > 0 && downtime[0].From == 0 && mode.Work > 0 { // as all has before a renegotiation's present
		made.notBefore = max(made.notBefore, T(min(downtime[0].To, w.reach)))
		downtime = downtime[1:]
	}
	all := gap[T]{from: 0, to: made.work}
	firstTick := gap[T]{from: 0, to: 1}
	lastTick := gap[T]{from: made.work - 1, to: made.work}

	switch {
	case mode.Work == 0 || mode.Hours == nil && len(downtime) == 0:
		made.gaps = w.closed(nil)
		made.pauses = true
		return
	case len(units) == 1 && (mode.Hours == nil || mode.Runs == timing.Whole):
		made.gaps = w.idle(units[0])
		made.clearOfGaps = [directions]gap[T]{all, all}
		return
	case mode.Runs == timing.Whole:
		made.clearOfGaps = [directions]gap[T]{all, all}
	case mode.Runs == timing.Unattended:
		made.clearOfGaps = [directions]gap[T]{forward: firstTick, backward: lastTick}
	default:
		made.clearOfGaps = [directions]gap[T]{firstTick, firstTick}
		made.pauses = true
	}
	made.gaps = w.closed(mode.Hours)
	if len(downtime) > 0 {
		made.downtime = new(newObstacles[T](nil, downtime, w.reach))
	}
}

func (w *ways[T]) closed(hours *timing.Hours) obstacles[T] {
	if _, isKnown := w.closedHours[hours]; !isKnown {
		w.closedHours[hours] = newObstacles[T](hours, nil, w.reach)
	}
	return w.closedHours[hours]
}

func (w *ways[T]) idle(unit int) obstacles[T] {
	machine := &w.rules.Machines[unit]
	if len(machine.Downtime) == 0 {
		return w.closed(machine.Hours)
	}
	if w.idleTimes[unit][forward] == nil {
		w.idleTimes[unit] = newObstacles[T](machine.Hours, machine.Downtime, w.reach)
	}
	return w.idleTimes[unit]
}
