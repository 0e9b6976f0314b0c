package scenarios

import (
	"fmt"
	"strings"

	"github.com/parley/parley/schedule"
)

// describeRules counts the rules that a shop uses, beyond those of a classic job shop.
func describeRules(shop *schedule.Shop) string {
	var flexible, needing, whole, unattended, waits, assemblies, deadlines int
	tally := func(counter *int, applies bool) {
		if applies {
			*counter++
		}
	}
	for _, job := range shop.Jobs {
		tally(&assemblies, len(job.After) > 0)
		tally(&deadlines, job.Deadline != nil)
		for i, operation := range job.Operations {
			step := job.Step(i)
			tally(&flexible, len(operation) > 1)
			tally(&needing, len(step.Needs) > 0)
			tally(&whole, step.Runs == schedule.Whole)
			tally(&unattended, step.Runs == schedule.Unattended)
			tally(&waits, step.Wait > 0)
		}
	}
	holds := ""
	if shop.Version == 2 {
		holds = "jobs may be held back"
	}
	return joinParts(
		count(flexible, "flexible operation"),
		count(len(shop.Transport), "transport time"),
		count(len(shop.Downtime), "downtime"),
		suffixed(count(needing, "operation"), " with needs"),
		count(whole, "whole operation"),
		count(unattended, "unattended operation"),
		count(waits, "wait"),
		suffixed(count(assemblies, "job"), " with parts"),
		count(deadlines, "deadline"),
		holds,
	)
}

func suffixed(text, suffix string) string {
	if text == "" {
		return ""
	}
	return text + suffix
}

func describeGroups(shop *schedule.Shop) string {
	var groups []string
	for _, group := range shop.Groups {
		if group.Unlimited {
			groups = append(groups, group.Name+" ("+unlimited+")")
		} else if group.Count > 1 {
			groups = append(groups, group.Name+" ("+count(group.Count, "unit")+")")
		}
	}
	return joinParts(groups...)
}

func describeChangeovers(shop *schedule.Shop) string {
	var tables []string
	for _, group := range shop.Groups {
		var longest schedule.Time
		for _, changeover := range group.Changeovers {
			longest = max(longest, changeover.Time)
		}
		if longest > 0 {
			tables = append(tables, fmt.Sprintf("%s (up to %s)", group.Name, formatLength(shop.Clock, longest)))
		}
	}
	return joinParts(tables...)
}

func describeCalendar(shop *schedule.Shop, calendar schedule.Calendar) string {
	hours := publicWriter{shop}.hours(calendar.Shifts)
	var parts []string
	for _, days := range hours.days() {
		parts = append(parts, days+" "+strings.Join(hours[days], " "))
	}
	parts = append(parts, count(len(calendar.Closed), "closed day"), count(len(calendar.Overtime), "overtime"), machinesOn(shop, calendar.Name))
	return joinParts(parts...)
}

// machinesOn says how many machines work to a calendar.
func machinesOn(shop *schedule.Shop, calendar string) string {
	machines := 0
	for m := range shop.Machines {
		if shop.GroupOf(m).Calendar == calendar {
			machines++
		}
	}
	if machines == 0 {
		return "for no machine"
	}
	return "for " + count(machines, "machine")
}
