package e2e

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/parley/parley/internal/storage/minutes"
	"github.com/parley/parley/internal/storage/recording"
)

func TestKitsAndCheckpointsOfVersion1Resume(t *testing.T) {
	t.Parallel()
	kits, url := t.TempDir(), freeURL()
	must(t, os.CopyFS(kits, os.DirFS("testdata/version1")))
	parley(t, "broker", filepath.Join(kits, "broker"), "--listen", strings.TrimPrefix(url, "tls://"))
	for _, kit := range value(filepath.Glob(filepath.Join(kits, "consumers", "*"))) {
		parley(t, "consumer", kit, "--broker-url", url, "--serve")
	}
	// This one is signed, and no party is known to have its copy.
	parley(t, "jobshop", filepath.Join(kits, "jobshop"), "--broker-url", url, "--out", filepath.Join(kits, "finished")).exits(0, "already signed")
	for mechanism, stage := range map[string]string{"ladder": "climbing", "gdoa": "evolving"} {
		shop, out := filepath.Join(kits, "jobshop"), filepath.Join(kits, "out-"+mechanism)
		parley(t, "jobshop", shop, "--broker-url", url, "--out", out, "--mechanism", mechanism, "--rounds", "200", "--subpopulation", "4").
			exits(0, "resuming", `"stage":"`+stage+`"`)
		parley(t, "verify", shop, out, "--keys", shop).exits(0)
	}
}

func TestAResultMinutesAndARecordingOfVersion1Open(t *testing.T) {
	t.Parallel()
	const shop, out = "testdata/version1/jobshop", "testdata/version1/finished"
	parley(t, "verify", shop, out, "--keys", shop).exits(0, "signed by acme, borg, jobshop")
	if m := value(minutes.Read(out)); len(m.Leaders) == 0 || len(m.Ranks) != 3 {
		t.Errorf("the minutes are %+v", m)
	}
	var last recording.Entry
	for entry, err := range value(recording.Open(out)).Entries() {
		must(t, err)
		last = entry
	}
	if last.Message.Kind().String() != "ready" {
		t.Errorf("the recording ends with %+v", last)
	}
}
