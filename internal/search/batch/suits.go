package batch

import (
	"reflect"
	"slices"

	"github.com/parley/parley/internal/timing"
)

// mostWays bounds the choices of one operation that are laid out. A shop with more goes by the general rule.
const mostWays = 1024

// knownRules lists the fields of the timing rules that the lanes take into account, or that change no time.
var knownRules = []string{
	"Jobs", "Operations", "Modes", "Transport", "Bookings", "MostChoices", "Classic", "LatestHold", "Grain",
	"CanOverrun", "HasAssemblies", "HasChangeovers", "HasGroups", "TracksOccupation", "Past",
	"First", "Last", "Release", "Deadline", "Parts", "Assemblies", "Begun",
	"Job", "FirstMode", "EndMode", "Choices", "Wait",
	"Work", "Hours", "NotBefore", "OutOfHours", "Changeover", "Family", "Runs", "Machines", "Needs", "FirstNeed",
	"Downtime", "Unlimited", "SetUpFor",
}

// suitsLanes reports whether the lanes can give a shop's outcomes in some detail. They serve no shop
// that uses a field which is not among the knownRules, so a new rule is never silently ignored.
func suitsLanes(rules *timing.Rules, detail timing.Detail) bool {
	runsOutOfHours := func(mode timing.Mode) bool { return mode.OutOfHours != timing.Never }
	if rules.MostChoices > mostWays || slices.ContainsFunc(rules.Modes, runsOutOfHours) {
		return false
	}
	if detail.Has(timing.Loads) && !hasFixedLoads(rules) {
		return false
	}
	return usesKnownRules(*rules) && usesKnownRules(rules.Jobs...) && usesKnownRules(rules.Operations...) &&
		usesKnownRules(rules.Modes...) && usesKnownRules(rules.Machines...)
}

func usesKnownRules[T timing.Rules | timing.Job | timing.Operation | timing.Mode | timing.Machine](all ...T) bool {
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

// Past their reach the lanes know no gap and no hold, so no time in them exceeds the reach by more than
// all the work. A lane that sits a step out may add that step once more. Together that fits 32 bits.
const (
	reachOf32Bits = 1 << 30
	workOf32Bits  = 1 << 28
)

// fits32Bits reports whether all the work, with its waits, trips and changeovers, is at most workOf32Bits.
func fits32Bits(rules *timing.Rules) bool {
	longestOf := func(times []timing.Time) timing.Time { return slices.Max(append(slices.Clip(times), 0)) }
	trip := longestOf(rules.Transport)
	left := timing.Time(workOf32Bits)
	for op, operation := range rules.Operations {
		var longest timing.Time
		for _, mode := range rules.ModesOf(op) {
			longest = max(longest, mode.Work+longestOf(mode.Changeover))
		}
		left -= longest + operation.Wait + trip
		if left < 0 {
			return false
		}
	}
	return true
}
