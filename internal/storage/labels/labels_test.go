package labels_test

import (
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/parley/parley/internal/storage/labels"
	"github.com/parley/parley/internal/testing/shoptest"
	"github.com/parley/parley/scenarios"
	"github.com/parley/parley/schedule"
)

func public() *scenarios.Public {
	sawing := []schedule.Operation{{{Duration: 2}}}
	return &scenarios.Public{
		Shop: shoptest.Must(schedule.Problem{
			Clock:     schedule.Clock{PerUnit: 1},
			Machines:  []string{"saw"},
			Consumers: []string{"acme", "borg"},
			Jobs:      []schedule.Job{{Name: "blade", Operations: sawing}, {Name: "shaft", Consumer: 1, Operations: sawing}},
		}),
		Labels: scenarios.Labels{
			{Part: "00123", Description: "Blade, left", Quantity: 40, Operations: []scenarios.OperationLabels{{Number: "0010", Description: "Cut"}}},
			{Part: "Prototype shaft"},
		},
	}
}

func wantOnlyAcmes(t *testing.T, kit string) {
	t.Helper()
	p := public()
	got, err := labels.Read(kit, p.Shop)
	if want := (scenarios.Labels{p.Labels[0], {}}); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v and error %v, want %+v", got, err, want)
	}
}

func TestAKitGetsOnlyItsOwnLabels(t *testing.T) {
	kit := t.TempDir()
	if err := labels.Write(kit, public(), "acme", public().Shop.Digest()); err != nil {
		t.Fatal(err)
	}
	wantOnlyAcmes(t, kit)
}

// The sample is never regenerated.
func TestLabelsOfVersion1Open(t *testing.T) { wantOnlyAcmes(t, "testdata/version1") }

func TestLabelsOfOtherOrdersAreRefused(t *testing.T) {
	_, err := labels.Read("testdata/version1", shoptest.Classic(2, 2, 2, 1))
	if err == nil || !strings.Contains(err.Error(), "labels.json is for other orders") {
		t.Errorf("got %v", err)
	}
}

func TestAKitThatIsIssuedAgainLosesItsOldLabels(t *testing.T) {
	kit := t.TempDir()
	if err := os.CopyFS(kit, os.DirFS("testdata/version1")); err != nil {
		t.Fatal(err)
	}
	p := public()
	p.Labels = nil
	if err := labels.Write(kit, p, "acme", p.Shop.Digest()); err != nil {
		t.Fatal(err)
	}
	files, _ := filepath.Glob(filepath.Join(kit, "*"))
	if got, err := labels.Read(kit, p.Shop); got != nil || err != nil || len(files) > 0 {
		t.Errorf("got %v and error %v from the files %v", got, err, files)
	}
}
