package replan

import (
	"fmt"
	"slices"
	"strings"

	"github.com/parley/parley/internal/input"
	"github.com/parley/parley/internal/timing"
	"github.com/parley/parley/schedule"
)

// mostNamed keeps a warning to a line or two.
const mostNamed = 5

// doubts has the operations for which something had to be assumed, by the kind of doubt.
type doubts struct{ notBegun, whileDown, endsLater, overlapping []int }

// doubtIfDown notes work that is presumed finished, though its machine was down. Work that was running in a renegotiation may have paused.
func (h *history) doubtIfDown(op int, slot schedule.Slot) {
	isDown := func(unit int) bool {
		start := timing.Time(slot.Start)
		return slot.End > slot.Start && h.rules.UpAgain(unit, start, timing.Time(slot.End)) != start
	}
	if _, wasRunning := h.left[op]; !wasRunning && slot.Start >= h.since && slices.ContainsFunc(unitsOf(slot), isDown) {
		h.doubts.whileDown = append(h.doubts.whileDown, op)
	}
}

func (h *history) warnings() (warnings []string) {
	warn := func(format string, operations []int) {
		var names []string
		for _, op := range slices.Compact(operations) {
			names = append(names, h.describe(op))
		}
		if names != nil {
			warnings = append(warnings, fmt.Sprintf(format, list(names)))
		}
	}
	warn("taken as not begun, since by the progress table they cannot have started as agreed: %s; add a row for any that has", h.doubts.notBegun)
	warn("taken as finished, though a machine was down at the agreed time: %s; if one is not, say so with --progress", h.doubts.whileDown)
	warn("taken as still running, since the progress table has them end after now: %s", h.doubts.endsLater)
	warn("started while the job's previous operation was still at work: %s", h.doubts.overlapping)

	var cutOff []string
	for _, row := range h.before.gone {
		if ticks(h.shop, row.Start) < h.now && ticks(h.shop, row.End) > h.now {
			cutOff = append(cutOff, fmt.Sprintf("job %q on machine %q", row.Job, row.Machine))
		}
	}
	if cutOff != nil {
		warnings = append(warnings, fmt.Sprintf("taken as stopped, since they are no longer in the shop: %s", list(cutOff)))
	}
	return warnings
}

func list(names []string) string {
	if more := len(names) - mostNamed; more > 0 {
		return fmt.Sprintf("%s and %d more", strings.Join(names[:mostNamed], ", "), more)
	}
	return strings.Join(names, ", ")
}

// moment words a time as a planner would have typed it.
func (h *history) moment(t schedule.Time) string {
	return input.FormatTime(h.shop.Clock, h.shop.Clock.Units(t))
}
