//go:build unix

package e2e

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/parley/parley/internal/storage/minutes"
)

func TestThePythonExampleNegotiates(t *testing.T) {
	t.Parallel()
	for _, mode := range everyMode {
		d := deploy(t, example(t, "tiny"), 1)
		must(t, os.Remove(filepath.Join(d.kit("borg"), "borg.yaml")))
		overwrite(t, axleBy5, d.kit("acme"), "acme.yaml")
		d.start("broker")
		d.start("tally")
		d.start("acme")
		borg := d.start("borg", "--objective-command", lorry(t))
		d.start("jobshop", mode, "--rounds=20").exits(0)
		// With the axle first, the lorry leaves at 9 at best, and the cog can end at 6.
		if rows := d.result("jobshop").Schedule; completion(rows, "bolt") != 9 || completion(rows, "cog") < 6 {
			t.Errorf("%s: the schedule is %v", mode, rows)
		}
		borg.exits(0)
	}
}

func TestACommandsNullAndThePrivateFilesLimitsBothHold(t *testing.T) {
	t.Parallel()
	// It would rather be late, but not after 5.
	const byFive = `python3 -uc 'import json,sys; input(); [print(json.dumps({"costs": [None if e[0] > 5 else -e[0] for e in json.loads(l)["ends"]]})) for l in sys.stdin]'`
	lorry(t)
	d := deploy(t, example(t, "tiny"), 1)
	d.start("broker")
	d.start("borg", "--serve")
	acme := d.start("acme", "--objective-command", byFive)
	d.start("jobshop").exits(0)
	acme.exits(0)
	if end := completion(d.result("acme").Schedule, "axle"); end != 5 {
		t.Errorf("the axle is complete at %v", end)
	}

	overwrite(t, axleBy4, d.kit("acme"), "acme.yaml")
	acme = d.start("acme", "--objective-command", byFive)
	d.start("jobshop").exits(1, "declined")
	acme.exits(1, "its latest is 4")
}

func TestAFaultyCommandIsNamedAndTheShopIsTold(t *testing.T) {
	t.Parallel()
	d := deploy(t, example(t, "tiny"), 1)
	d.start("broker")
	d.start("borg", "--serve")
	for command, says := range map[string]string{
		"no-such-program":                           "ended without an answer (exit status 127)",
		"read a; read b; kill -9 $$":                "ended without an answer (signal: killed)",
		"exec >&-; sleep 600":                       "closed its output",
		"sleep 600 | cat":                           "has not answered within 2s",
		"read a; read b; echo Hello; sleep 600":     `answered "Hello": it must print one line`,
		"read a; read b; echo '{\"costs\": []}'":    "that is 0 costs for",
		"read a; read b; echo '{\"costs\": [NaN]}'": "finite numbers",
		"yes": `"y"`,
	} {
		acme := d.start("acme", "--objective-command", command, "--objective-timeout=2s")
		// Its patience is far longer than the test's.
		d.start("jobshop", "--patience=1h", "--out", t.TempDir()).exits(1, `consumer "acme"`, "a fault of its own")
		acme.exits(2, "the objective command", says)
	}
}

// BenchmarkObjectiveCommand gives how much longer the demo's negotiation takes if one consumer's costs come from Python.
func BenchmarkObjectiveCommand(b *testing.B) {
	took := func(flags ...string) float64 {
		d := deploy(b, example(b, "works"), 1)
		d.start("broker")
		d.start(d.shop.Consumers[0], flags...)
		for _, other := range d.shop.Consumers[1:] {
			d.start(other)
		}
		d.start("jobshop").exits(0)
		return value(minutes.Read(filepath.Join(d.kit("jobshop"), "out"))).Seconds
	}
	var without, with float64
	for b.Loop() {
		without += took()
		with += took("--objective-command", lorry(b))
	}
	b.ReportMetric(with/without, "x-without")
}

func TestBlurMovesTheTimesThatACommandSees(t *testing.T) {
	t.Parallel()
	d := deploy(t, example(t, "tiny"), 1)
	overwrite(t, "objective: makespan\nblur: {due: 1000, weight: 2}\n", d.kit("acme"), "acme.yaml")
	d.blurAsRunDoes()
	d.start("broker")
	d.start("borg")
	heard := filepath.Join(t.TempDir(), "heard")
	acme := d.start("acme", "--objective-command", "tee '"+heard+"' | "+lorry(t))
	d.start("jobshop").exits(0)
	acme.exits(0, "it cannot hide its weights")

	// No schedule of this shop ends after 14.
	lines := strings.Split(strings.TrimSpace(string(value(os.ReadFile(heard)))), "\n")
	var first struct{ Ends [][]float64 }
	must(t, json.Unmarshal([]byte(lines[1]), &first))
	signed := fmt.Sprintf("[%v]", completion(d.result("acme").Schedule, "axle"))
	if first.Ends[0][0] <= 14 || !strings.Contains(strings.Join(lines[2:], ""), signed) {
		t.Errorf("it is not shown later times first, and the true %s last:\n%s", signed, lines)
	}
}
