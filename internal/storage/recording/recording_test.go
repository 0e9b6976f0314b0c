package recording

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/parley/parley/protocol"
)

// twoSegments records three probes, as a party that restarted after the second would.
func twoSegments(t testing.TB) (out, firstSegment string) {
	out = t.TempDir()
	for _, attempts := range [][]int{{1, 2}, {3}} {
		w, err := Create(out, "acme", "n")
		if err != nil {
			t.Fatal(err)
		}
		for _, attempt := range attempts {
			w.Add(Received, "jobshop", 7, protocol.Encode(nil, &protocol.Probe{Attempt: attempt}))
		}
		if err := w.Close(); err != nil {
			t.Fatal(err)
		}
	}
	return out, filepath.Join(out, Folder, "000001.rec")
}

func TestASegmentCutShortLosesOnlyItsOwnEnd(t *testing.T) {
	out, path := twoSegments(t)
	whole, _ := os.ReadFile(path)
	for cut := range 12 {
		if err := os.WriteFile(path, whole[:len(whole)-cut], 0o600); err != nil {
			t.Fatal(err)
		}
		r, err := Open(out)
		if err != nil {
			t.Fatal(err)
		}
		var got []int
		for entry, err := range r.Entries() {
			if err != nil {
				t.Fatalf("without %d bytes: %v", cut, err)
			}
			got = append(got, entry.Message.(*protocol.Probe).Attempt)
		}
		if len(got) < 2 || got[0] != 1 || got[len(got)-1] != 3 || cut == 0 && len(got) != 3 {
			t.Errorf("without %d bytes: %v", cut, got)
		}
	}
}

func FuzzEntries(f *testing.F) {
	out, path := twoSegments(f)
	whole, _ := os.ReadFile(path)
	f.Add(whole)
	f.Fuzz(func(t *testing.T, data []byte) {
		if err := os.WriteFile(path, data, 0o600); err != nil {
			t.Fatal(err)
		}
		r, err := Open(out)
		if err != nil {
			return
		}
		for entry, err := range r.Entries() {
			if (err == nil) == (entry.Message == nil) {
				t.Fatalf("got %+v and %v", entry, err)
			}
		}
	})
}
