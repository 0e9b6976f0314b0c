package study

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/parley/parley/internal/trials/trial"
)

// planOf plans the experiment in a YAML text, beside files given as names and contents.
func planOf(t *testing.T, text string, files ...string) (*Plan, error) {
	dir := t.TempDir()
	for file := range slices.Chunk(append(files, "grid.yaml", text), 2) {
		path := filepath.Join(dir, file[0])
		if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o755), os.WriteFile(path, []byte(file[1]), 0o644)); err != nil {
			t.Fatal(err)
		}
	}
	spec, err := ReadSpec(filepath.Join(dir, "grid.yaml"), trial.Builtin())
	if err != nil {
		return nil, err
	}
	return NewPlan(t.Context(), spec, trial.Builtin())
}

func mustPlan(t *testing.T, text string, files ...string) *Plan {
	t.Helper()
	p, err := planOf(t, text, files...)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestThePaperPresetIsTable1(t *testing.T) {
	whole, sample := mustPlan(t, "preset: paper"), mustPlan(t, "preset: paper\nsample: 10")
	byJobs, digests := map[int]int{}, map[[32]byte]string{}
	for _, s := range whole.scenarios {
		byJobs[s.Jobs]++
		digests[s.digest] = s.Name
	}
	if got := fmt.Sprint(byJobs, len(digests), len(whole.settings)); got != "map[10:60 15:32 20:180 30:126 40:96 50:240] 734 30" {
		t.Errorf("got %s", got)
	}
	sizes, parties := map[[2]int]bool{}, map[int]bool{}
	for _, s := range sample.scenarios {
		if sizes[[2]int{s.Jobs, s.Machines}], parties[s.Parties] = true, true; digests[s.digest] != s.Name {
			t.Errorf("the sample's %s is not the whole grid's", s.Name)
		}
	}
	if len(sample.scenarios) != 60 || len(sizes) != 17 || !parties[3] || !parties[17] {
		t.Errorf("the sample has %d scenarios of %d sizes, with the parties %v", len(sample.scenarios), len(sizes), parties)
	}
}

func TestBenchmarkFilesTakeThePlaceOfDrawnShops(t *testing.T) {
	files := []string{"in/=a;b.txt", "2 2\n0 1 1 2\n1 3 0 4\n", "in/long", "3 1\n0 1\n0 2\n0 3\n", "in/README", "Notes."}
	for text, want := range map[string]string{
		"instances: in\nshops: [{consumers: 1-2}]":                                    "2x2-c1-_a_b 3x1-c1-long 2x2-c2-_a_b 3x1-c2-long",
		"instances: in\nshops: [{jobs: 2, machines: [2, 3], consumers: 2, count: 3}]": "2x2-c2-_a_b 2x3-c2-1 2x2-c2-_a_b-2",
		"shops: [{jobs: 2, machines: 2, consumers: [2, 2]}]":                          "2x2-c2-1",
	} {
		var names []string
		for _, s := range mustPlan(t, text, files...).scenarios {
			names = append(names, s.Name)
		}
		if got := strings.Join(names, " "); got != want {
			t.Errorf("%s\ngives %s, want %s", text, got, want)
		}
	}
}

func TestAGridDrawsRealShops(t *testing.T) {
	p := mustPlan(t, "shops: [{jobs: 9, consumers: 2-3, count: 2, real: true}]")
	if len(p.scenarios) != 4 {
		t.Fatalf("%d distinct scenarios, want 4", len(p.scenarios))
	}
	for _, planned := range p.scenarios {
		if s, err := planned.source.make(); err != nil || len(s.Shop.Calendars) == 0 || len(s.Shop.Jobs) != 9 {
			t.Errorf("%s is no real shop of 9 jobs: %v", planned.Name, err)
		}
	}
}

func TestMistakesNameTheirPlaceAndCause(t *testing.T) {
	for text, want := range map[string]string{
		"version: 2":                                                "version 2",
		"preset: slow":                                              `grid.yaml:1: a preset is paper or quick, not "slow"`,
		"preset: quick\nseed: 2":                                    `(did you mean "seeds"?)`,
		"preset: quick\nseeds: 0":                                   "grid.yaml:2: this should be at least 1",
		"preset: quick\neffort: 0":                                  "grid.yaml:2: the effort is above 0",
		"preset: quick\nmechanisms: [leader]":                       `grid.yaml:2: a mechanism is one of`,
		"preset: quick\ncustomers: [noisy:-1]":                      "grid.yaml:2: the strength of noisy",
		"preset: quick\ninstances: nowhere":                         "nowhere: ",
		"preset: quick\nseeds: 999999999":                           "past the limit",
		"preset: paper\nseeds: 1000":                                "past the limit",
		"shops: [{jobs: 9, consumers: 2, real: 3}]":                 `grid.yaml:1: this should be true or false, not "3"`,
		"shops: [{jobs: 9, consumers: 2, real: true, machines: 4}]": "grid.yaml:1: a real shop's machines follow from its jobs",
		"seeds: 2":                "has no shops",
		"scenarios: [nowhere]":    "nowhere",
		"shops: [{consumers: 2}]": `"jobs"`,
		"shops: [{jobs: 3, machines: 2, consumers: 4-2}]":                    `"4-2" should be a number`,
		"shops: [{jobs: 3, machines: 2, consumers: 4}]":                      "a shop of 3 jobs can have 1 to 3 consumers, not 4",
		"shops: [{jobs: 3, machines: 2, consumers: 2, count: 999999999}]":    "past the limit",
		"shops: [{jobs: 3, machines: 2, consumers: 1}]\ncustomers: dropping": "needs at least 2 consumers",
	} {
		if _, err := planOf(t, text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s\ngives %v, want %q", text, err, want)
		}
	}
}

// A stored run is found by its id, so a change to it would make every experiment start again.
func TestARunKeepsItsID(t *testing.T) {
	p := mustPlan(t, "shops: [{jobs: 3, machines: 2, consumers: 2}]\nmechanisms: gdoa")
	if got := p.runsOf(&p.scenarios[0])[0].id(); got != "9fdb021c2c635195cd999f90" {
		t.Errorf("got %s", got)
	}
}

func FuzzParseNumbers(f *testing.F) {
	f.Add("2-16")
	f.Fuzz(func(t *testing.T, text string) {
		if numbers, err := ParseNumbers(text); err == nil && (numbers[0] < 1 || len(numbers) > 9999) {
			t.Errorf("%q gives %v", text, numbers)
		}
	})
}
