package e2e

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"go.yaml.in/yaml/v3"

	"github.com/parley/parley/agreement"
	"github.com/parley/parley/internal/objective"
	"github.com/parley/parley/scenarios"
)

// smallCase is a scenario with its right answer. Unless its files say otherwise,
// the shop and a consumer acme both want the makespan.
type smallCase struct {
	Name  string
	Files map[string]string
	Exit  int                // of parley run
	Says  []string           // in what check or run prints, in any letter case
	Ends  *float64           // the schedule's latest end
	Costs map[string]float64 // by party
}

func readCases(file string) (cases []smallCase) {
	if err := yaml.Unmarshal(value(os.ReadFile(filepath.Join("testdata", file))), &cases); err != nil || len(cases) == 0 {
		panic(err)
	}
	return cases
}

func (c smallCase) layOut(t *testing.T) string {
	dir := t.TempDir()
	must(t, os.Mkdir(filepath.Join(dir, "consumers"), 0o700))
	write := func(name, text string) { must(t, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600)) }
	write("jobshop.yaml", "objective: makespan\n")
	for name, text := range c.Files {
		write(name, text)
	}
	if len(value(os.ReadDir(filepath.Join(dir, "consumers")))) == 0 {
		write("consumers/acme.yaml", "objective: makespan\n")
	}
	return dir
}

func (c smallCase) check(t *testing.T, dir string, flags ...string) {
	checked, ran := parley(t, "check", dir), parley(t, append([]string{"run", dir, "--json"}, flags...)...).exits(c.Exit)
	<-checked.done
	printed := strings.ToLower(strings.ReplaceAll(checked.stdout.String()+checked.stderr.String()+ran.stderr.String(), dir, ""))
	for _, word := range c.Says {
		if !strings.Contains(printed, strings.ToLower(word)) {
			t.Errorf("nothing mentions %q:\n%s", word, printed)
		}
	}
	if c.Exit != 0 {
		return
	}
	s, result := value(scenarios.Load(dir)), value(agreement.Parse([]byte(ran.stdout.String())))
	must(t, result.Verify(s.Shop, nil))
	ends := 0.0
	for _, row := range result.Schedule {
		ends = max(ends, row.End)
	}
	if c.Ends != nil && math.Abs(ends-*c.Ends) > 1e-9 {
		t.Errorf("the schedule ends at %v, want %v", ends, *c.Ends)
	}
	out := s.Shop.Outcome(value(result.Check(s.Shop)))
	for party, want := range c.Costs {
		if got := objective.All(s)[slices.Index(s.Shop.Parties(), party)](out); math.Abs(got-want) > 1e-9 {
			t.Errorf("%s pays %v, want %v", party, got, want)
		}
	}
}

func TestSmallShopsGetTheirRightAnswers(t *testing.T) {
	t.Parallel()
	for _, c := range readCases("shops.yaml") {
		t.Run(c.Name, func(t *testing.T) {
			t.Parallel()
			c.check(t, c.layOut(t))
		})
	}
}
