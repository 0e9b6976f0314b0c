package e2e

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/parley/parley/agreement"
	"github.com/parley/parley/internal/objective"
	"github.com/parley/parley/internal/objective/blur"
	"github.com/parley/parley/internal/search/gdoa"
	"github.com/parley/parley/internal/search/ladder"
	"github.com/parley/parley/internal/search/mechanism"
	"github.com/parley/parley/internal/search/party"
	"github.com/parley/parley/scenarios"
)

func TestTheSameSeedGivesTheSameScheduleOverNATSAndDirectly(t *testing.T) {
	drawn := t.TempDir()
	parley(t, "generate", "--jobs", "12", "--machines", "10", "--consumers", "3", "--out", drawn).exits(0)
	for _, dir := range []string{example(t, "demo"), example(t, "works"), drawn} {
		s := blur.Scenario(value(scenarios.Load(dir)), 7)
		parties := func() mechanism.Parties { return party.Direct(s.Shop, objective.All(s), objective.Reads(s.JobShop)) }
		evolution, open := gdoa.Defaults(s.Shop, 7), ladder.Defaults(s.Shop, 7)
		blind := ladder.BlindDefaults(s.Shop, 7)
		evolution.Generations, open.Rounds, blind.Rounds = 3, 100, 100
		open.Batch, blind.Batch = 100, 100
		for flags, direct := range map[string]mechanism.Mechanism{
			"--mechanism gdoa --rounds 3":      gdoa.New(s.Shop, parties(), evolution),
			"--rounds 100 --batch 100":         ladder.New(s.Shop, parties(), new(ladder.Counter), open),
			"--rounds 100 --batch 100 --blind": ladder.New(s.Shop, parties(), &ladder.Counter{Blind: true}, blind),
		} {
			want := s.Shop.Rows(s.Shop.Decode(value(mechanism.Run(t.Context(), direct)).Winner))
			for _, cores := range []string{"1", "2"} {
				t.Setenv("GOMAXPROCS", cores)
				sameSchedule(t, undisturbed(t, dir, strings.Fields(flags+" --seed 7")...), want)
			}
		}
	}
}

func TestATimeLimitClosesWithASignedSchedule(t *testing.T) {
	t.Parallel()
	for _, mechanism := range []string{"ladder", "gdoa"} {
		parley(t, "demo", "--mechanism", mechanism, "--rounds", "2000", "--time-limit", "100ms").exits(0, "4 parties signed", "closed early")
	}
}

func TestAnIntegratorsProgramNegotiatesWithItsOwnObjective(t *testing.T) {
	t.Parallel()
	// The example is built as a module of its own, outside the repository.
	module, root := t.TempDir(), value(filepath.Abs("../../.."))
	const name = "github.com/parley/parley"
	mod := strings.Replace(string(value(os.ReadFile(filepath.Join(root, "go.mod")))), "module "+name, "module example.com/own", 1)
	for file, text := range map[string]string{
		"go.mod":  mod + "\nrequire " + name + " v0.0.0\nreplace " + name + " => \"" + filepath.ToSlash(root) + "\"\n",
		"go.sum":  string(value(os.ReadFile(filepath.Join(root, "go.sum")))),
		"main.go": string(value(os.ReadFile(filepath.Join(root, "examples", "objective", "main.go")))),
	} {
		must(t, os.WriteFile(filepath.Join(module, file), []byte(text), 0o600))
	}
	build := exec.Command("go", "build", "-ldflags=-s -w", "-o", "own", ".")
	build.Dir = module
	start(t, build).exits(0)

	d := deploy(t, example(t, "demo"), 1)
	own := d.shop.Consumers[0]
	must(t, os.Remove(filepath.Join(d.kit(own), own+".yaml")))
	d.start("broker")
	for _, other := range d.shop.Consumers[1:] {
		d.start(other)
	}
	program := start(t, exec.Command(filepath.Join(module, "own"), d.kit(own)))
	d.start("jobshop", "--rounds", "60").exits(0)
	program.exits(0, "deliveries are spread over")
	if signed := value(agreement.Read(filepath.Join(d.kit("jobshop"), "out", agreement.File))); signed.Signatures[own] == "" {
		t.Errorf("%s has not signed", own)
	}
}
