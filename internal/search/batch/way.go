package batch

import (
	"reflect"
	"slices"

	"github.com/parley/parley/internal/timing"
)

// way is one operation with one choice of units, laid out for the lanes.
type way struct {
	mode    *timing.Mode
	job     int
	machine int
	// queues has the units on which it keeps other work off: its machine, unless that is unlimited, and then its needs.
	queues []int
	parts  []int32 // the jobs that it waits for

	notBefore, wait timing.Time
	opens, closes   bool // its job
	// downtime is that of all its units. One that lasts from time 0 is in notBefore instead.
	downtime []timing.Interval
	// nextDown is the index of the downtime after its latest start, from where the next search sets out.
	nextDown int
	// onlyPauses marks work that nothing but closed hours can delay, if anything.
	onlyPauses bool
	// setsFamily marks work that holds a unit with changeovers.
	setsFamily bool
}

// mostWays bounds the choices of one operation that are laid out. A shop with more goes by the general rule.
const mostWays = 1024

// knownRules lists the fields of the timing rules that the lanes take into account, or that change no time.
var knownRules = []string{
	"First", "Last", "Release", "Deadline", "Parts", "Assemblies", "Begun",
	"Job", "FirstMode", "EndMode", "Choices", "Wait",
	"Work", "Hours", "NotBefore", "OutOfHours", "Changeover", "Family", "Runs", "Machines", "Needs", "FirstNeed",
	"Downtime", "Unlimited", "SetUpFor",
}

// suitsLanes reports whether the lanes can give a shop's outcomes in some detail. They serve no shop
// that uses a field which is not among the knownRules, so a new rule is never silently ignored.
func suitsLanes(rules *timing.Rules, detail timing.Detail) bool {
	runsOutOfHours := func(mode timing.Mode) bool { return mode.OutOfHours != timing.Never }
	return rules.MostChoices <= mostWays && !slices.ContainsFunc(rules.Modes, runsOutOfHours) &&
		usesKnownRules(rules.Jobs) && usesKnownRules(rules.Operations) && usesKnownRules(rules.Modes) && usesKnownRules(rules.Machines) &&
		(!detail.Has(timing.Loads) || hasFixedLoads(rules))
}

func usesKnownRules[T timing.Job | timing.Operation | timing.Mode | timing.Machine](all []T) bool {
	for field := range reflect.TypeFor[T]().Fields() {
		isUsed := func(one T) bool { return !reflect.ValueOf(one).FieldByIndex(field.Index).IsZero() }
		if !slices.Contains(knownRules, field.Name) && slices.ContainsFunc(all, isUsed) {
			return false
		}
	}
	return true
}

// hasFixedLoads reports whether the units' loads follow from the choices and the queues' ends alone, whenever the work starts.
func hasFixedLoads(rules *timing.Rules) bool {
	for _, mode := range rules.Modes {
		for _, group := range append([]timing.Group{mode.Machines}, mode.Needs...) {
			unit := rules.Machines[group.First]
			occupiesItsWork := unit.Hours == mode.Hours && (mode.Runs != timing.Unattended || unit.Hours == nil)
			if mode.Work > 0 && (unit.Unlimited || !occupiesItsWork) {
				return false
			}
		}
	}
	return true
}

// ways lays out each way when it is first needed.
type ways struct {
	rules *timing.Rules
	first []int32 // by operation: where its ways begin in known
	known []*way
	// hasFamilies marks the units that have changeovers.
	hasFamilies []bool
}

func newWays(rules *timing.Rules) ways {
	w := ways{rules: rules, hasFamilies: make([]bool, len(rules.Machines))}
	choices := int32(0)
	for _, operation := range rules.Operations {
		w.first = append(w.first, choices)
		choices += operation.Choices
	}
	w.known = make([]*way, choices)
	for _, mode := range rules.Modes {
		for unit := range mode.Machines.Count {
			if mode.Changeover != nil {
				w.hasFamilies[mode.Machines.First+unit] = true
			}
		}
	}
	return w
}

func (w *ways) of(op int32, choice uint16) *way {
	known := &w.known[w.first[op]+int32(choice)]
	if *known == nil {
		*known = w.layOut(int(op), choice)
	}
	return *known
}

func (w *ways) layOut(op int, choice uint16) *way {
	rules, operation := w.rules, w.rules.Operations[op]
	mode, units := rules.ModeOf(op, choice), rules.Units(nil, op, choice)
	made := &way{
		mode:      mode,
		job:       int(operation.Job),
		machine:   units[0],
		notBefore: mode.NotBefore,
		wait:      operation.Wait,
		opens:     operation.First,
		closes:    operation.Last,
	}
	if operation.First {
		made.parts = rules.Jobs[operation.Job].Parts
	}
	if mode.Work == 0 {
		units = nil
	}
	for _, unit := range units {
		if !rules.Machines[unit].Unlimited {
			made.queues = append(made.queues, unit)
			made.setsFamily = made.setsFamily || w.hasFamilies[unit]
		}
	}
	made.downtime = rules.DowntimeOf(units)
	if len(made.downtime) > 0 && made.downtime[0].From == 0 {
		made.notBefore = max(made.notBefore, made.downtime[0].To)
		made.downtime = made.downtime[1:]
	}
	made.onlyPauses = len(made.downtime) == 0 && (mode.Hours == nil || mode.Runs == timing.Pausing)
	return made
}

// changesOver reports whether the way's machine may need a changeover before it.
func (w *way) changesOver() bool { return w.mode.Changeover != nil && len(w.queues) > 0 }

// earliest returns the first slot from ready on that keeps to the working hours and clear of downtime.
func (w *way) earliest(ready timing.Time) (start, end timing.Time) {
	for {
		start, end = w.mode.WithinHours(ready)
		down, meets := w.downtimeWithin(start, end)
		if !meets {
			return start, end
		}
		ready = down.To
	}
}

// latest mirrors [way.earliest], for work that is known to fit somewhere before deadline.
func (w *way) latest(deadline timing.Time) (start timing.Time) {
	for {
		start, end := w.mode.LatestWithinHours(deadline)
		down, meets := w.downtimeWithin(start, end)
		if !meets {
			return start
		}
		deadline = down.From
	}
}

// downtimeWithin returns the first downtime between two moments. One lane's times are near the last one's, so it walks from there.
func (w *way) downtimeWithin(start, end timing.Time) (down timing.Interval, exists bool) {
	for w.nextDown > 0 && w.downtime[w.nextDown-1].To > start {
		w.nextDown--
	}
	for ; w.nextDown < len(w.downtime); w.nextDown++ {
		if down = w.downtime[w.nextDown]; down.To > start {
			return down, down.From < end
		}
	}
	return down, false
}
