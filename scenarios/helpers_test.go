package scenarios_test

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/parley/parley/scenarios"
	"github.com/parley/parley/schedule"
)

// monday begins a public file with dates.
const monday = "start: 2027-01-04 08:00\nunit: hours\n"

// officeHours begins a public file whose machines work from 8 to 16 on weekdays.
const officeHours = monday + "calendar: days\ncalendars: {days: {hours: {mon-fri: 08:00-16:00}}}\n"

// shopWith returns a public file with one job of one operation on a saw. Each level gets further keys.
func shopWith(top, job, operation string) string {
	if !strings.Contains(top, "machines:") {
		top += "\nmachines: [saw, mill]"
	}
	return fmt.Sprintf("%s\njobs:\n- {name: pin, consumer: acme, operations: [{machine: saw, %s}], %s}\n", top, operation, job)
}

// loadPublic reads a public file, after which further files may follow as in a txtar archive.
func loadPublic(t testing.TB, public string) (*schedule.Shop, error) {
	return scenarios.LoadPublic(filepath.Join(folder(t, "-- public.yaml --\n"+public), "public.yaml"))
}

// check is [loadPublic] for a whole scenario, in which the shop and acme want makespan unless files follow for them.
func check(t testing.TB, public string) (*scenarios.Reading, error) {
	archive := "-- public.yaml --\n" + public + "\n"
	if !strings.Contains(public, "-- jobshop.yaml --") {
		archive += "-- jobshop.yaml --\nobjective: makespan\n"
	}
	if !strings.Contains(public, "-- consumers/") {
		archive += "-- consumers/acme.yaml --\nobjective: makespan\n"
	}
	return scenarios.Check(folder(t, archive))
}

// repeat writes a format once for each number from 0 to n-1.
func repeat(n int, format string) string {
	var text strings.Builder
	for i := range n {
		fmt.Fprintf(&text, format, i)
	}
	return text.String()
}

func wantRefusal(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("error %v, want %q", err, want)
	}
}
