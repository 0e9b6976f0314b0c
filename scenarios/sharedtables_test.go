package scenarios_test

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/parley/parley/internal/hosting/provision"
	"github.com/parley/parley/scenarios"
)

func TestAWorkbookThatSeveralConsumersNameGetsAWarning(t *testing.T) {
	const public = `-- public.yaml --
machines: [saw]
jobs:
- {name: pin, consumer: acme, operations: [{machine: saw, duration: 1}]}
- {name: lid, consumer: borg, operations: [{machine: saw, duration: 1}]}
-- jobshop.yaml --
objective: makespan
-- consumers/acme.yaml --
{objective: weighted-tardiness, jobs: dues.xlsx, sheet: pin}
-- consumers/borg.yaml --
`
	book := excelize.NewFile()
	for _, job := range []string{"pin", "lid"} {
		must(book.NewSheet(job))(t)
		noError(t, book.SetSheetRow(job, "A1", &[]string{"job", "due"}))
		noError(t, book.SetSheetRow(job, "A2", &[]string{job, "5"}))
	}
	saysShared := func(warning string) bool {
		return strings.Contains(warning, `dues.xlsx: consumers "acme" and "borg" name this file, so parley init copies all of it`)
	}

	for borgsBook, isShared := range map[string]bool{"dues.xlsx": true, "own.xlsx": false} {
		dir := folder(t, public+"{objective: weighted-tardiness, sheet: lid, jobs: "+borgsBook+"}\n")
		for _, name := range []string{"dues.xlsx", borgsBook} {
			noError(t, book.SaveAs(filepath.Join(dir, scenarios.ConsumersFolder, name)))
		}
		warnings := must(scenarios.Load(dir))(t).Warnings
		if slices.ContainsFunc(warnings, saysShared) != isShared {
			t.Errorf("with borg's dates in %s, the warnings are %q", borgsBook, warnings)
		}

		var initWarnings []string
		request := provision.Request{Scenario: dir, Out: t.TempDir(), URLs: []string{"tls://127.0.0.1:4222"}}
		request.Warn = func(warnings []string) { initWarnings = warnings }
		_, _, err := provision.Kits(request)
		noError(t, err)
		if slices.ContainsFunc(initWarnings, saysShared) != isShared {
			t.Errorf("with borg's dates in %s, init's warnings are %q", borgsBook, initWarnings)
		}
	}
}
