package batch

import (
	"fmt"

	"github.com/parley/parley/internal/timing"
)

// manner is what ways on the same units have in common, whatever their job and their work.
type manner[T tick] struct {
	traits
	// isSimple marks work that waits only for its job and its machine, and that gaps only pause.
	isSimple bool
	// setsFamily marks work that holds a unit with changeovers.
	setsFamily bool
	// runs says how it treats the gaps. Work by the clock must avoid downtime whole.
	runs timing.Runs
	gaps obstacles[T]
	// downtime is that of all its units, unless the gaps hold it. It is nil if there is none.
	downtime *obstacles[T]
	// upFrom is the end of a downtime from 0 on, as all units have before a renegotiation's present.
	upFrom timing.Time

	machine int
	// queues has the units on which it keeps other work off: its machine, unless that is unlimited, and then its needs.
	queues []int
	// changeover is [timing.Mode.Changeover], and nil if the work keeps no machine.
	changeover []timing.Time
}

// traits are all that a manner follows from.
type traits struct {
	units             string // as a key
	hours             *timing.Hours
	wantsToRun        timing.Runs
	family            uint16
	hasWork, hasParts bool
	opens, closes     bool // its job
}

// manners makes each manner, and lists each set of gaps, when it is first needed.
type manners[T tick] struct {
	rules *timing.Rules
	// reach is the time up to which the gaps are listed, and the lanes are right.
	reach timing.Time
	// hasFamilies marks the units that have changeovers.
	hasFamilies []bool

	byTraits    map[traits]*manner[T]
	noGaps      *gaps[T]
	closedHours map[*timing.Hours]obstacles[T]
	idleTimes   []obstacles[T] // by unit: its closed hours and its downtime together
}

func newManners[T tick](rules *timing.Rules, reach timing.Time) manners[T] {
	m := manners[T]{
		rules:       rules,
		reach:       reach,
		hasFamilies: make([]bool, len(rules.Machines)),
		byTraits:    map[traits]*manner[T]{},
		noGaps:      newGaps[T](nil),
		closedHours: map[*timing.Hours]obstacles[T]{},
		idleTimes:   make([]obstacles[T], len(rules.Machines)),
	}
	for _, mode := range rules.Modes {
		for unit := range mode.Machines.Count {
			if mode.Changeover != nil {
				m.hasFamilies[mode.Machines.First+unit] = true
			}
		}
	}
	return m
}

func (m *manners[T]) mannerOf(operation *timing.Operation, mode *timing.Mode, units []int) *manner[T] {
	key := traits{
		units:      fmt.Sprint(units),
		hours:      mode.Hours,
		wantsToRun: mode.Runs,
		family:     mode.Family,
		hasWork:    mode.Work > 0,
		hasParts:   operation.First && len(m.rules.Jobs[operation.Job].Parts) > 0,
		opens:      operation.First,
		closes:     operation.Last,
	}
	if known := m.byTraits[key]; known != nil {
		return known
	}

	made := &manner[T]{traits: key, machine: units[0], gaps: m.closed(nil)}
	m.byTraits[key] = made
	if !key.hasWork {
		return made
	}
	for _, unit := range units {
		if !m.rules.Machines[unit].Unlimited {
			made.queues = append(made.queues, unit)
			made.setsFamily = made.setsFamily || m.hasFamilies[unit]
		}
	}
	if len(made.queues) > 0 {
		made.changeover = mode.Changeover
	}
	m.findGaps(made, units)
	waitsForTwo := len(made.queues) == 1 && !key.hasParts && m.rules.Transport == nil && !made.setsFamily
	made.isSimple = waitsForTwo && made.runs == timing.Pausing && made.downtime == nil
	return made
}

// findGaps notes what work on some units must keep clear of.
func (m *manners[T]) findGaps(made *manner[T], units []int) {
	downtime := m.rules.DowntimeOf(units)
	if len(downtime) > 0 && downtime[0].From == 0 {
		made.upFrom = downtime[0].To
		downtime = downtime[1:]
	}
	switch {
	case made.hours == nil && len(downtime) == 0: // it meets no gap
	case len(units) == 1 && (made.hours == nil || made.wantsToRun == timing.Whole):
		made.runs = timing.Whole
		made.gaps = m.idle(units[0])
	default:
		made.runs = made.wantsToRun
		made.gaps = m.closed(made.hours)
		if len(downtime) > 0 {
			made.downtime = new(newObstacles[T](nil, downtime, m.reach))
		}
	}
}

func (m *manners[T]) closed(hours *timing.Hours) obstacles[T] {
	if _, isKnown := m.closedHours[hours]; !isKnown {
		m.closedHours[hours] = newObstacles[T](hours, nil, m.reach)
	}
	return m.closedHours[hours]
}

func (m *manners[T]) idle(unit int) obstacles[T] {
	machine := &m.rules.Machines[unit]
	if len(machine.Downtime) == 0 {
		return m.closed(machine.Hours)
	}
	if m.idleTimes[unit][forward] == nil {
		m.idleTimes[unit] = newObstacles[T](machine.Hours, machine.Downtime, m.reach)
	}
	return m.idleTimes[unit]
}
