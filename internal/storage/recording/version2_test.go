package recording

import (
	"path/filepath"
	"slices"
	"testing"

	"github.com/parley/parley/agreement"
	"github.com/parley/parley/protocol"
	"github.com/parley/parley/schedule"
)

// contents is what a reader finds in a recording.
type contents struct {
	party   string
	entries int
	held    int // candidates that hold a job back
}

// The samples are of one shop with shifts, a group, changeovers, an assembly and a deadline. They are never regenerated.
func TestRecordingsOfVersion2OpenWhole(t *testing.T) {
	for sample, want := range map[string]contents{
		"ladder": {"jobshop", 45, 76},
		"blind":  {"acme", 32, 210},
		"gdoa":   {"jobshop", 33, 0},
	} {
		t.Run(sample, func(t *testing.T) {
			r, err := Open(filepath.Join("testdata", "version2", sample))
			if err != nil {
				t.Fatal(err)
			}
			got := contents{party: r.Party}
			var signed []byte
			for entry, err := range r.Entries() {
				if err != nil {
					t.Fatal(err)
				}
				got.entries++
				switch m := entry.Message.(type) {
				case *protocol.Rank:
					got.held += countHeld(r.Shop, m.Families)
				case *protocol.Conclude:
					signed = m.Result
				}
			}
			if got != want {
				t.Errorf("got %+v, want %+v", got, want)
			}
			// The result names its problem by a digest, so this fails if the invitation lost a rule.
			result, err := agreement.Parse(signed)
			if err == nil {
				_, err = result.Check(r.Shop)
			}
			if err != nil {
				t.Error(err)
			}
		})
	}
}

func countHeld(shop *schedule.Shop, families []protocol.Family) (held int) {
	for _, family := range families {
		for i := range family.Changes {
			if slices.ContainsFunc(family.Child(shop, i).Holds, func(hold schedule.Time) bool { return hold > 0 }) {
				held++
			}
		}
	}
	return held
}
