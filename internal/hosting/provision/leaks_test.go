package provision_test

import (
	"errors"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"
	"github.com/xuri/excelize/v2"

	"github.com/parley/parley/internal/hosting/provision"
)

const twoConsumersWithOneWorkbook = `-- public.yaml --
machines: [saw]
jobs:
- {name: pin, consumer: acme, operations: [{machine: saw, duration: 1}]}
- {name: lid, consumer: borg, operations: [{machine: saw, duration: 1}]}
-- jobshop.yaml --
objective: makespan
-- consumers/acme.yaml --
{objective: weighted-tardiness, jobs: dues.xlsx, sheet: pin}
-- consumers/borg.yaml --
{objective: weighted-tardiness, jobs: dues.xlsx, sheet: lid}
`

func TestAKitNamesEachTableWithAnotherPartysTerms(t *testing.T) {
	dir := t.TempDir()
	err := txtar.Write(txtar.Parse([]byte(twoConsumersWithOneWorkbook)), dir)
	book := excelize.NewFile()
	for _, job := range []string{"pin", "lid"} {
		_, made := book.NewSheet(job)
		err = errors.Join(err, made, book.SetSheetRow(job, "A1", &[]string{"job", "due"}), book.SetSheetRow(job, "A2", &[]string{job, "5"}))
	}
	if err := errors.Join(err, book.SaveAs(filepath.Join(dir, "consumers", "dues.xlsx"))); err != nil {
		t.Fatal(err)
	}

	_, kits, err := provision.Kits(provision.Request{Scenario: dir, Out: t.TempDir(), URLs: []string{"tls://127.0.0.1:4222"}})
	if err != nil {
		t.Fatal(err)
	}
	var leaks []string
	for _, kit := range kits {
		leaks = append(leaks, kit.Leaks...)
	}
	if len(leaks) != 2 ||
		!strings.Contains(leaks[0], `dues.xlsx: this file is in the kit of "acme", and has the private terms of "borg"`) ||
		!strings.Contains(leaks[1], `dues.xlsx: this file is in the kit of "borg", and has the private terms of "acme"`) {
		t.Errorf("got %q", leaks)
	}
}
