package batch

import "github.com/parley/parley/internal/timing"

// brief is all that a simple way needs on the way forward. It is small, so that those
// of a whole shop stay in the processor's cache. The assembly knows this layout.
type brief[T tick] struct {
	// pausesIn is nil unless the way is simple, and its start need not be noted.
	pausesIn *gaps[T]
	// These are rows: its job's, and its machine's or, if it keeps no other work off, its job's again.
	job, free             uint16
	work, notBefore, wait T
}

// way is one operation with one choice of units, laid out for the lanes.
type way[T tick] struct {
	brief[T]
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
	reach  timing.Time
	detail timing.Detail

	first   []int32    // by operation: where its choices begin in numbers
	numbers []int32    // of each choice's way, or 0 if it is not laid out yet
	known   []*way[T]  // by number
	briefs  []brief[T] // likewise
	// hasFamilies marks the units that have changeovers.
	hasFamilies []bool

	noGaps      *gaps[T]
	closedHours map[*timing.Hours]obstacles[T]
	idleTimes   []obstacles[T] // by unit: its closed hours and its downtime together
}

func newWays[T tick](rules *timing.Rules, detail timing.Detail, reach timing.Time) ways[T] {
	w := ways[T]{
		rules:       rules,
		reach:       reach,
		detail:      detail,
		known:       make([]*way[T], 1),
		briefs:      make([]brief[T], 1),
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
	w.numbers = make([]int32, choices)
	for _, mode := range rules.Modes {
		for unit := range mode.Machines.Count {
			if mode.Changeover != nil {
				w.hasFamilies[mode.Machines.First+unit] = true
			}
		}
	}
	return w
}

func (w *ways[T]) numberOf(op int32, choice uint16) int32 {
	number := &w.numbers[w.first[op]+int32(choice)]
	if *number == 0 {
		*number = w.add(op, choice)
	}
	return *number
}

func (w *ways[T]) add(op int32, choice uint16) (number int32) {
	made := w.layOut(int(op), choice)
	w.known = append(w.known, made)
	w.briefs = append(w.briefs, made.brief)
	return int32(len(w.known) - 1)
}

func (w *ways[T]) layOut(op int, choice uint16) *way[T] {
	rules := w.rules
	operation := rules.Operations[op]
	mode := rules.ModeOf(op, choice)
	units := rules.Units(nil, op, choice)
	made := &way[T]{
		brief: brief[T]{
			job:       uint16(operation.Job),
			free:      uint16(operation.Job),
			work:      T(mode.Work),
			notBefore: T(min(mode.NotBefore, w.reach)),
			wait:      T(operation.Wait),
		},
		opens:   operation.First,
		closes:  operation.Last,
		mode:    mode,
		machine: units[0],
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
		made.free = uint16(len(rules.Jobs) + made.queues[0])
	}
	w.findGaps(made, units)
	waitsForTwo := len(made.queues) == 1 && len(made.parts) == 0 && rules.Transport == nil && !made.setsFamily
	made.isSimple = waitsForTwo && made.pauses && made.downtime == nil
	if notesStart := made.opens && w.detail.Has(timing.Starts); made.isSimple && !notesStart {
		made.pausesIn = made.gaps[forward]
	}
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
