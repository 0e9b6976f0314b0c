package scenarios_test

import (
	"slices"
	"strings"
	"testing"
)

// wantWarning demands exactly one warning that holds want.
func wantWarning(t *testing.T, warnings []string, want string) {
	t.Helper()
	matching := slices.DeleteFunc(slices.Clone(warnings), func(warning string) bool { return !strings.Contains(warning, want) })
	if len(matching) != 1 {
		t.Errorf("warnings %q, want one with %q", warnings, want)
	}
}

func TestCheckSaysWhyADateCannotBeMet(t *testing.T) {
	const rod = "- {name: rod, consumer: acme, operations: [{machine: saw, duration: 5}]"
	for want, public := range map[string]string{
		`deadline of job "pin": alone in the shop it ends at 2027-01-05 10:00, after 10 h of work and 16 h outside working hours`: shopWith(
			officeHours, "deadline: 2027-01-04", "duration: 10"),
		`after 5 h of work, 16 h outside working hours and 4 h waiting for a shift in which an operation fits whole; it cannot start before its release at 2027-01-04 12:00`: shopWith(
			officeHours, "release: 4, deadline: 9", "duration: 5, runs: whole"),
		`after 1 h of work and 2 h 30 min of waits and transport`: shopWith(monday, "deadline: 3", "duration: 1, wait: 2.5"),
		`it ends at 8, after 2 of work and 6 lost to downtime`:    shopWith("downtime: [{machine: saw, from: 1, to: 6}]", "deadline: 3", "duration: 2"),
		`it cannot start before its part "rod" is complete at 5`:  shopWith("", "deadline: 5, after: rod", anHour) + rod + "}",
		`by 2027-01-05 00:00, jobs "pin" and "rod" need 9 h of machine "saw", which works only 8 h until then`: shopWith(
			officeHours, "deadline: 2027-01-04", "duration: 4") + rod + ", deadline: 2027-01-04}",
		`acme.yaml:3: no schedule can meet the due date of job "pin": alone in the shop it ends at 2027-01-05 10:00`: shopWith(
			officeHours, "", "duration: 10") + "-- consumers/acme.yaml --\nversion: 2\nobjective: late-jobs\njobs: {pin: {due: 2027-01-04}}",
	} {
		wantWarning(t, must(check(t, public))(t).Warnings, want)
	}
}

func TestDatesThatCanJustBeMetGetNoWarning(t *testing.T) {
	public := shopWith(officeHours, "deadline: 2027-01-04 16:00", "duration: 3") +
		"- {name: rod, consumer: acme, deadline: 8, operations: [{machine: saw, duration: 5}]}\n" +
		"-- consumers/acme.yaml --\nversion: 2\nobjective: late-jobs\njobs: {pin: {due: 3}, rod: {due: 2027-01-04}}"
	if warnings := must(check(t, public))(t).Warnings; len(warnings) > 0 {
		t.Errorf("warnings %q", warnings)
	}
}

func TestCheckWarnsOfWorkThatFitsBetweenNoDowntimes(t *testing.T) {
	const nights = monday + "downtime: [{machine: saw, from: 8, to: 24}, {machine: saw, from: 32, to: 48}, {machine: saw, from: 56, to: 72}]"
	wantWarning(t, must(check(t, shopWith(nights, "", "duration: 10")))(t).Warnings,
		`public.yaml:6: operation 1 of job "pin" takes 10 h, which is longer than every gap between the downtimes of machine "saw", `+
			`so it must end before the first or wait until 2027-01-07 08:00`)
	for _, public := range []string{shopWith(nights, "", "duration: 8"), shopWith(nights, "release: 72", "duration: 10")} {
		if warnings := must(check(t, public))(t).Warnings; len(warnings) > 0 {
			t.Errorf("warnings %q", warnings)
		}
	}
}

func TestCheckWarnsOfWhatIsProbablyNotMeant(t *testing.T) {
	for want, public := range map[string]string{
		`says version 1 but has rules of version 2`: shopWith("version: 1", "", "setup: 1"),
		`quantity is 0`:                                  shopWith("", "quantity: 0", "per_piece: 1"),
		`no machine works to calendar "c"`:               shopWith(monday+"calendars: {c: {hours: {}}}", "", anHour),
		`shifts of calendar "c" overlap on Friday`:       withCalendar("{hours: {mon-fri: 08:00-16:00, fri: 08:00-12:00}}"),
		`runs through the night`:                         withCalendar("{hours: {mon: 7:00-3:30}}"),
		`closed on 1 day before the start`:               withCalendar("{hours: {mon: 08:00-16:00}, closed: 2026-01-05}"),
		`family "red" makes no difference`:               shopWith("", "", "duration: 1, family: red"),
		`leave out family "rde", so changing`:            shopWith("changeovers: {saw: {red: {red: 1}}}", "", "duration: 1, family: rde"),
		`name "blue", which no operation on it has`:      shopWith("changeovers: {saw: {red: {blue: 1}}}", "", "duration: 1, family: red"),
		`is read as the beginning of that day`:           withAcme("objective: late-jobs\njobs: {pin: {due: 2027-01-05}}"),
		`a shop of version 1 holds no job back`:          withAcme("objective: just-in-time\njobs: {pin: {due: 5}}"),
		`window is not read, since late-jobs has no use`: withAcme("objective: late-jobs\njobs: {pin: {due: 5, window: 1}}"),
		`no objective has a weight above 0`:              withAcme("objective: {makespan: 0}"),
	} {
		wantWarning(t, must(check(t, public))(t).Warnings, want)
	}
}
