package scenarios_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/parley/parley/schedule"
)

const anHour = "duration: 1"

func withCalendar(calendar string) string {
	return shopWith(monday+"calendar: c\ncalendars: {c: "+calendar+"}", "", anHour)
}

func withMachines(machines string) string { return shopWith("machines: "+machines, "", anHour) }

func withAcme(private string) string {
	return shopWith(monday, "", anHour) + "-- consumers/acme.yaml --\n" + private
}

func TestWrongRulesAreRefusedWithPlaceAndCause(t *testing.T) {
	const pair = "machines: [{name: saw, count: 2}, mill]\n"
	const job = "- {name: %s, consumer: acme, after: [%s], operations: [{machine: saw, duration: 1}]}\n"
	for want, public := range map[string]string{
		`public.yaml:1: calendars need dates`:                   shopWith("calendars: {c: {hours: {}}}", "", anHour),
		`public.yaml:3: the calendar "always" is built in`:      shopWith(monday+"calendars: {always: {hours: {}}}", "", anHour),
		`public.yaml:1: calendar "days" is unknown`:             shopWith("calendar: days", "", anHour),
		`public.yaml:4: key "hours" is missing`:                 withCalendar("{closed: []}"),
		`public.yaml:4: "someday" is no day of the week`:        withCalendar("{hours: {someday: 08:00-16:00}}"),
		`public.yaml:4: "mon" has no shifts`:                    withCalendar("{hours: {mon,wed: 08:00-16:00}}"),
		`public.yaml:4: a shift is two times of day`:            withCalendar("{hours: {mon: 08:00-25:00}}"),
		`public.yaml:4: shift "24:00-06:00" starts at 24:00`:    withCalendar("{hours: {mon: 24:00-06:00}}"),
		`public.yaml:4: a calendar is closed for whole days`:    withCalendar("{hours: {}, closed: 2027-01-05 12:00}"),
		`public.yaml:4: the last closed day is before`:          withCalendar("{hours: {}, closed: {from: 2027-01-09, to: 2027-01-05}}"),
		`public.yaml:4: overtime must end after it starts`:      withCalendar("{hours: {}, overtime: {from: 5, to: 5}}"),
		`which has not that much working time left`:             withCalendar("{hours: {}, overtime: {from: 0, to: 0.5}}"),
		`must run whole for 9 hours, but "saw" works at most 8`: shopWith(officeHours, "", "duration: 9, runs: whole"),

		`public.yaml:1: count must be 1 or more`:                       withMachines("[{name: saw, count: 0}]"),
		`public.yaml:1: count must be a whole number of`:               withMachines("[{name: saw, count: 1.5}]"),
		`public.yaml:1: count must be a whole number or "unlimited"`:   withMachines("[{name: saw, count: many}]"),
		`public.yaml:1: machine "saw-2" has the name of a unit`:        withMachines("[{name: saw, count: 2}, saw-2]"),
		`public.yaml:1: with its unit's number`:                        withMachines("[saw, {name: " + strings.Repeat("x", schedule.MaxNameBytes) + ", count: 2}]"),
		`public.yaml:2: "saw-1" is one unit of the group "saw"`:        shopWith(pair+"transport: {saw-1: {mill: 1}}", "", anHour),
		`public.yaml:2: machine "saw-3" is unknown`:                    shopWith(pair+"downtime: [{machine: saw-3, from: 1, to: 2}]", "", anHour),
		`public.yaml:4: machine "setter" is unknown`:                   shopWith("", "", "duration: 1, needs: setter"),
		`it needs more units of one group than there are`:              shopWith("", "", "duration: 1, needs: [mill, mill]"),
		`public.yaml:1: machine "lathe" is unknown`:                    shopWith("changeovers: {lathe: {a: {b: 1}}}", "", anHour),
		`public.yaml:1: changeover time must not be negative`:          shopWith("changeovers: {saw: {a: {b: -1}}}", "", anHour),
		`public.yaml:2: machine "saw" is unlimited, so no job follows`: shopWith("machines: [{name: saw, count: unlimited}]\nchangeovers: {saw: {a: {b: 1}}}", "", anHour),

		`public.yaml:4: unknown way to run "hole" (did you mean "whole"?)`: shopWith("", "", "duration: 1, runs: hole"),
		`public.yaml:4: wait must not be negative`:                         shopWith("", "", "duration: 1, wait: -1"),
		`public.yaml:4: quantity must not be negative`:                     shopWith("", "quantity: -3", anHour),
		`public.yaml:4: the operation's work is too large`:                 shopWith("", "quantity: 1e15", "per_piece: 1e15"),
		`public.yaml:4: deadline is a date, which needs "start"`:           shopWith("", "deadline: 2027-01-05", anHour),
		`public.yaml:4: job "rod" is unknown`:                              shopWith("", "after: rod", anHour),
		`public.yaml:4: job "pin" comes after itself`:                      shopWith("", "after: pin", anHour),
		`jobs "a", "pin" and "b" come after each other in a cycle`:         shopWith("", "after: b", anHour) + fmt.Sprintf(job+job, "a", "pin", "b", "a"),
		`public.yaml:2: wait holds for the whole operation`:                "machines: [saw]\njobs: [{name: a, consumer: acme, operations: [{alternatives: [{machine: saw, duration: 1, wait: 1}]}]}]",

		`acme.yaml:1: objective must be a name, or names with weights`: withAcme("objective: [makespan]"),
		`acme.yaml:1: objective is empty`:                              withAcme("objective: {}"),
		`acme.yaml:1: unknown objective "flow-time"`:                   withAcme("objective: flow-time"),
		`acme.yaml:1: the weight of "makespan" must not be negative`:   withAcme("objective: {makespan: -1}"),
		`acme.yaml:1: late-jobs needs a due date for each job`:         withAcme("objective: late-jobs"),
		`acme.yaml:2: window must not be negative`:                     withAcme("objective: just-in-time\njobs: {pin: {due: 4, window: -1}}"),
		`jobshop.yaml:1: unknown objective "late-jobs"`:                shopWith("", "", anHour) + "-- jobshop.yaml --\nobjective: late-jobs",
		`jobshop.yaml:1: key "machines" is missing`:                    shopWith("", "", anHour) + "-- jobshop.yaml --\nobjective: {energy: 1, flow-time: 1}",
	} {
		_, err := check(t, public)
		wantRefusal(t, err, want)
	}
}

func TestEachLimitOfVersion2IsReachedAndNotPassed(t *testing.T) {
	const machinesToFill = schedule.MaxAllFamilies / schedule.MaxFamilies
	families := func(n int) string { return "{" + repeat(n, "f%d: {f0: 1},") + "}" }
	for name, test := range map[string]struct {
		limit  int
		public func(n int) string
	}{
		"calendars": {schedule.MaxCalendars, func(n int) string {
			return shopWith(monday+"calendars: {"+repeat(n, "c%d: {hours: {}},")+"}", "", anHour)
		}},
		"shifts": {schedule.MaxShifts, func(n int) string {
			return withCalendar("{hours: {mon: [" + repeat(60, "'08:%02d:00-08:%02[1]d:30',") + "], tue: [" + repeat(n-60, "'08:%02d:00-08:%02[1]d:30',") + "]}}")
		}},
		"dates": {schedule.MaxCalendarDates, func(n int) string {
			return withCalendar("{hours: {}, closed: 2027-01-05, overtime: [" + repeat(n-1, "{from: %d, to: %[1]d.5},") + "]}")
		}},
		"units of a group": {schedule.MaxMachines, func(n int) string { return withMachines(fmt.Sprintf("[{name: saw, count: %d}]", n)) }},
		"units of all groups": {schedule.MaxMachines, func(n int) string {
			return withMachines(fmt.Sprintf("[{name: saw, count: 2}, {name: mill, count: %d}]", n-2))
		}},
		"families": {schedule.MaxFamilies, func(n int) string { return shopWith("changeovers: {saw: "+families(n)+"}", "", anHour) }},
		"all families": {schedule.MaxAllFamilies, func(n int) string {
			changeovers := repeat(machinesToFill, "m%d: "+families(schedule.MaxFamilies)+",") + "saw: " + families(n-schedule.MaxAllFamilies)
			return shopWith("machines: ["+repeat(machinesToFill, "m%d,")+"saw]\nchangeovers: {"+changeovers+"}", "", anHour)
		}},
		"needs": {schedule.MaxNeeds, func(n int) string {
			return shopWith("machines: ["+repeat(n, "m%d,")+"saw]", "", "duration: 1, needs: ["+repeat(n, "m%d,")+"]")
		}},
		"ways to pick units": {schedule.MaxChoices, func(n int) string {
			return shopWith(fmt.Sprintf("machines: [{name: saw, count: 256}, {name: mill, count: %d}]", (n+255)/256), "", "duration: 1, needs: mill")
		}},
		"parts": {schedule.MaxParts, func(n int) string {
			return shopWith("", "after: ["+strings.Repeat("a,", n)+"]", anHour) + "- {name: a, consumer: acme, operations: [{machine: saw, duration: 1}]}"
		}},
	} {
		t.Run(name, func(t *testing.T) {
			must(loadPublic(t, test.public(test.limit)))(t)
			_, err := loadPublic(t, test.public(test.limit+1))
			wantRefusal(t, err, fmt.Sprint("past the limit of ", test.limit))
		})
	}
}

func TestAPlanReachesTenYearsAtMost(t *testing.T) {
	const sixYears = "duration: 52000"
	must(loadPublic(t, shopWith(monday+"version: 2", "", sixYears)))(t)
	for want, public := range map[string]string{
		`public.yaml:4: closed day "2038-01-01" is past the limit of 10 years`: withCalendar("{hours: {}, closed: 2038-01-01}"),
		`public.yaml:4: overtime is past the limit of 10 years`:                withCalendar("{hours: {}, overtime: {from: 0, to: 2038-01-01}}"),
		`job "pin" cannot be complete within the limit of 10 years`:            shopWith(officeHours, "", sixYears),
		`machine "saw" has more work than it can do within the limit of 10 years`: shopWith(monday+"version: 2", "", sixYears) +
			"- {name: rod, consumer: acme, operations: [{machine: saw, " + sixYears + "}]}",
	} {
		_, err := loadPublic(t, public)
		wantRefusal(t, err, want)
	}
}

func TestWhatMultipliesHasALimit(t *testing.T) {
	_, err := loadPublic(t, shopWith("machines: [{name: saw, count: 1000}]\ndowntime: ["+repeat(1001, "{machine: saw, from: %d, to: %[1]d.5},")+"]", "", anHour))
	wantRefusal(t, err, "past the limit of 1000000 downtimes")

	const calendars = 30
	busy := "{hours: {mon-sun: [" + repeat(14, "'%02d:00-%02[1]d:30',") + "]}, closed: 2036-12-01}"
	top := monday + "calendars: {" + repeat(calendars, "c%d: "+busy+",") + "}\nmachines: [saw," + repeat(calendars, "{name: m%d, calendar: c%[1]d},") + "]"
	_, err = loadPublic(t, shopWith(top, "", anHour))
	wantRefusal(t, err, "past the limit of 1000000 stretches")
}
