package e2e

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/parley/parley/agreement"
	"github.com/parley/parley/schedule"
)

const mondaysOrders = `
version: 2
machines: [saw, mill, lathe]
jobs:
  - {name: axle, consumer: acme, operations: [{machine: saw, duration: 3}, {machine: mill, duration: 4}, {machine: lathe, duration: 2}]}
  - {name: arm, consumer: acme, release: 6, operations: [{machine: saw, duration: 2}, {machine: lathe, duration: 3}]}
  - {name: zq7-bolt, consumer: borg, release: 6, operations: [{machine: saw, duration: 2}, {machine: lathe, duration: 3}]}
`

// By 4 the axle is on the mill, which is down from 5 to 9.
const wednesdaysNews = `  - {name: rush, consumer: acme, release: 4, operations: [{machine: saw, duration: 1}, {machine: lathe, duration: 1}]}
downtime: [{machine: mill, from: 5, to: 9}]
`

const acmesTerms = "objective: weighted-tardiness\njobs:\n  axle: {due: 9}\n  arm: {due: 11, weight: 9}\n"

func mondaysShop(t *testing.T) string {
	return smallCase{Files: map[string]string{
		"public.yaml":         mondaysOrders,
		"consumers/acme.yaml": acmesTerms,
		"consumers/borg.yaml": "objective: weighted-tardiness\njobs:\n  zq7-bolt: {due: 30}\n",
	}}.layOut(t)
}

func addNews(t *testing.T, scenario string) {
	extend(t, wednesdaysNews, scenario, "public.yaml")
	extend(t, "  rush: {due: 6, weight: 5}\n", scenario, "consumers", "acme.yaml")
}

// keptThePast demands the schedule that the news calls for.
func keptThePast(t *testing.T, rows []schedule.Row) {
	t.Helper()
	for _, want := range []schedule.Row{
		{Job: "axle", Operation: 1, Machine: "saw", Start: 0, End: 3},
		{Job: "axle", Operation: 2, Machine: "mill", Start: 3, End: 11},
		{Job: "rush", Operation: 2, Machine: "lathe", Start: 5, End: 6},
	} {
		if !slices.Contains(rows, want) {
			t.Errorf("%v is not in %v", want, rows)
		}
	}
}

func run(t *testing.T, scenario, out string, flags ...string) (*process, *agreement.Result) {
	t.Helper()
	p := parley(t, append([]string{"run", scenario, "--out", out}, flags...)...).exits(0)
	parley(t, "verify", scenario, out, "--chain").exits(0)
	return p, value(agreement.Read(filepath.Join(out, agreement.File)))
}

func TestARunRenegotiates(t *testing.T) {
	t.Parallel()
	scenario, monday := mondaysShop(t), t.TempDir()
	_, first := run(t, scenario, monday)
	addNews(t, scenario)
	// borg has cancelled its order and left, and acme still lists one that is long gone.
	overwrite(t, strings.Replace(fileText(scenario, "public.yaml"), "  - {name: zq7-bolt", "# ", 1), scenario, "public.yaml")
	extend(t, "  old: {due: 1}\n", scenario, "consumers", "acme.yaml")

	parley(t, "check", scenario, "--from", monday, "--now", "4").
		exits(0, "1 finished, 1 running and 5 left to plan", `Operation 2 of job "axle" has work of 3 left`, `job "old" is not in the shop`)

	wednesday := t.TempDir()
	p, second := run(t, scenario, wednesday, "--from", filepath.Join(monday, agreement.File), "--now", "4", "--floor", "previous")
	p.exits(0, `consumer "borg" has no job any more`, `job "old" is not in the shop`)
	keptThePast(t, second.Schedule)
	var fields struct {
		Now      float64
		Previous string
	}
	must(t, json.Unmarshal([]byte(fileText(wednesday, agreement.File)), &fields))
	if fields.Now != 4 || fields.Previous != first.Negotiation {
		t.Errorf("the result has %+v, and replaces %s", fields, first.Negotiation)
	}
	parley(t, "verify", scenario, filepath.Join(wednesday, "consumers", "acme"), "--chain").exits(0, "Before it, "+first.Negotiation+": feasible")

	for name, spoil := range map[string]func(*agreement.Result){
		"another time":          func(r *agreement.Result) { r.Now = 3.5; r.PerUnit = 2 },
		"another predecessor":   func(r *agreement.Result) { r.Previous = r.Negotiation },
		"another digest":        func(r *agreement.Result) { r.PreviousDigest = r.Problem },
		"less work left":        func(r *agreement.Result) { r.Running[0].Remaining-- },
		"no longer a successor": func(r *agreement.Result) { r.Renegotiation = nil },
		"another past": func(r *agreement.Result) {
			r.Schedule[slices.IndexFunc(r.Schedule, func(row schedule.Row) bool { return row.Start == 0 })].End--
		},
	} {
		result, dir := value(agreement.Read(filepath.Join(wednesday, agreement.File))), t.TempDir()
		spoil(result)
		must(t, result.Keep(dir))
		t.Run(name, func(t *testing.T) { parley(t, "verify", scenario, dir).exits(1) })
	}
}

func TestBadRenegotiationsAreRefusedBeforeTheyBegin(t *testing.T) {
	t.Parallel()
	scenario, monday := mondaysShop(t), t.TempDir()
	_, first := run(t, scenario, monday, "--rounds", "20")
	first.Schedule = delayed(first.Schedule)
	edited := filepath.Join(monday, "edited.json")
	overwrite(t, string(value(first.Bytes())), edited)
	overwrite(t, "job,operation,start,end\naxle,1,3,2\n", monday, "progress.csv")
	for says, flags := range map[string][]string{
		"needs both --from":                   {"--from", monday},
		"needs both --from, the agreement":    {"--floor", "previous"},
		"differs from the copy that was kept": {"--from", edited, "--now", "4"},
		"progress.csv:2":                      {"--from", monday, "--now", "4", "--progress", filepath.Join(monday, "progress.csv")},
		"--freeze: ":                          {"--from", monday, "--now", "4", "--freeze", "-1"},
		"no floor but previous":               {"--from", monday, "--now", "4", "--freeze", "2", "--floor", "fifo"},
	} {
		parley(t, append([]string{"run", scenario}, flags...)...).exits(2, says)
	}
}

func TestOnlyNewsMovesThePlanAndAChangedDueDateIsNews(t *testing.T) {
	t.Parallel()
	scenario, monday := mondaysShop(t), t.TempDir()
	_, first := run(t, scenario, monday)
	p, same := run(t, scenario, t.TempDir(), "--from", monday, "--now", "4")
	p.exits(0, "no party has any news")
	sameSchedule(t, same.Schedule, first.Schedule)

	overwrite(t, strings.Replace(acmesTerms, "due: 11", "due: 30", 1), scenario, "consumers", "acme.yaml")
	overwrite(t, "objective: weighted-tardiness\njobs:\n  zq7-bolt: {due: 12}\n", scenario, "consumers", "borg.yaml")
	_, changed := run(t, scenario, t.TempDir(), "--from", monday, "--now", "4")
	if before, after := completion(first.Schedule, "zq7-bolt"), completion(changed.Schedule, "zq7-bolt"); before <= 12 || after > 12 {
		t.Errorf("the bolt, now due at 12, was complete at %v and is at %v", before, after)
	}
	_, frozen := run(t, scenario, t.TempDir(), "--from", monday, "--now", "4", "--freeze", "100")
	if completion(frozen.Schedule, "zq7-bolt") < completion(frozen.Schedule, "arm") {
		t.Errorf("the bolt has overtaken the frozen arm: %v", frozen.Schedule)
	}
}

func TestServingConsumersRenegotiateInEveryMode(t *testing.T) {
	t.Parallel()
	for _, c := range []struct{ kits, mode string }{{"--discreet=false", "--blind"}, {"--discreet", "--blind"}, {"--discreet", "--floor=previous"}} {
		t.Run(c.kits+c.mode, func(t *testing.T) {
			t.Parallel()
			d := deploy(t, mondaysShop(t), 1, c.kits)
			d.start("broker")
			d.start("tally", "--serve")
			acme := d.start("acme", "--serve", "--approve", "--record")
			d.start("borg", "--serve")
			approved := func(shop *process) {
				eventually(t, func() bool {
					_, err := os.Stat(d.outFile("acme", agreement.ProposalFile))
					return err == nil || shop.ended()
				})
				d.answer("approve", "acme").exits(0)
				shop.exits(0)
			}
			approved(d.start("jobshop", "--rounds=100"))
			first := d.result("acme")

			addNews(t, d.scenario)
			d.initAgain()
			// The shop is killed while it waits for acme's person, and takes up where it was.
			shop := d.start("jobshop", "--from", d.outFile("jobshop", agreement.File), "--now=4", "--rounds=100", c.mode).logs("signing")
			approved(shop.restart())
			second := d.result("acme")
			keptThePast(t, second.Schedule)
			for _, party := range d.shop.Parties() {
				parley(t, "verify", d.scenario, d.outFile(party, agreement.File), "--chain", "--keys", d.kit(party)).exits(0, "Before it, "+first.Negotiation+": feasible")
				parley(t, "agreements", d.kit(party)).exits(0, "replaced by "+second.Negotiation, "In force: ")
			}
			if c.kits != "--discreet" {
				return
			}
			acme.kill()
			for place, data := range contents(t, d.kit("acme")) {
				if bytes.Contains(data, []byte("zq7-")) {
					t.Errorf("the rival shows in %s", place)
				}
			}
		})
	}
}

func TestAnAgreementIsReplacedOnlyOnce(t *testing.T) {
	t.Parallel()
	d := deploy(t, mondaysShop(t), 1)
	d.start("broker")
	d.startConsumers("--serve")
	monday := t.TempDir()
	d.start("jobshop", "--rounds=20", "--out", monday).exits(0)
	d.start("jobshop", "--from", monday, "--now=1").exits(0)
	d.start("jobshop", "--from", monday, "--now=2").exits(2, "has been replaced already")

	// A shop that has lost its records, or hides them, is found out by the consumers.
	const refusal = "the agreement to be replaced is not the one in force"
	must(t, os.RemoveAll(filepath.Join(d.kit("jobshop"), "agreements")))
	d.start("jobshop", "--from", monday, "--now=2", "--out", t.TempDir()).exits(1, refusal)

	addNews(t, d.scenario)
	d.initAgain()
	for _, forge := range []func(*agreement.Result){
		func(r *agreement.Result) { r.Schedule[len(r.Schedule)-1].End++ },
		func(r *agreement.Result) { r.Negotiation = "5f0c7a52-3a0e-4c59-9d0b-0f6f3c1f8a11" },
	} {
		forged, dir := value(agreement.Read(d.outFile("jobshop", agreement.File))), t.TempDir()
		forge(forged)
		must(t, forged.Keep(dir))
		d.start("jobshop", "--from", dir, "--now=2", "--out", t.TempDir()).exits(1, refusal)
	}
	d.start("jobshop", "--from", filepath.Join(d.kit("jobshop"), "out"), "--now=2", "--rounds=20").exits(0)
}

func TestAKilledRenegotiationReachesTheSameSchedule(t *testing.T) {
	t.Parallel()
	scenario, monday := example(t, "works"), t.TempDir()
	run(t, scenario, monday, "--rounds=40")
	overwrite(t, strings.Replace(fileText(scenario, "public.yaml"), "downtime:\n", "downtime:\n  - {machine: mill, from: 2027-03-02 09:00, to: 2027-03-03 09:00}\n", 1), scenario, "public.yaml")
	flags := []string{"--from", monday, "--now", "2027-03-02 10:00", "--rounds=400", "--freeze=120"}
	want := undisturbed(t, scenario, flags...)

	d := deploy(t, scenario, 1)
	d.blurAsRunDoes()
	d.start("broker")
	consumers := d.startConsumers()
	shop := d.start("jobshop", append(flags, "--patience=4s")...).logs("climbing")
	consumers[0].kill()
	shop.exits(1, "the same command resumes")
	d.start("jobshop", append(flags, "--now", "2027-03-02 11:00")...).exits(2, "unfinished negotiation with another time for now")
	consumers[0].restart()
	shop = shop.restart().logs("resuming")
	consumers[1].restart()
	shop.restart().exits(0)
	sameSchedule(t, d.result(d.shop.Consumers[1]).Schedule, want)
}

func TestTwentyRenegotiationsLeaveAChainThatVerifies(t *testing.T) {
	t.Parallel()
	const days = 20
	d := deploy(t, mondaysShop(t), 1)
	d.start("broker")
	d.startConsumers("--serve", "--no-report")
	d.start("jobshop", "--rounds=20").exits(0)
	out := filepath.Join(d.kit("jobshop"), "out")
	for day := 1; day <= days; day++ {
		extend(t, fmt.Sprintf("  - {name: day-%d, consumer: acme, release: %d, operations: [{machine: saw, duration: 2}, {machine: mill, duration: 3}]}\n", day, 4*day),
			d.kit("jobshop"), "public.yaml")
		extend(t, fmt.Sprintf("  day-%d: {due: %d}\n", day, 4*day+6), d.kit("acme"), "acme.yaml")
		d.start("jobshop", "--from", out, "--now", fmt.Sprint(4*day), "--rounds=20").exits(0)
	}
	verify := []string{"verify", d.kit("jobshop"), d.outFile("borg", agreement.File), "--chain", "--keys", d.kit("borg")}
	said := parley(t, verify...).exits(0).stdout.String()
	if links := strings.Count(said, "feasible, and signed by acme, borg, jobshop"); links != days+1 {
		t.Fatalf("%d agreements verify:\n%s", links, said)
	}

	earlier := filepath.Join(d.kit("borg"), "agreements", value(agreement.Read(d.outFile("borg", agreement.File))).Previous)
	parley(t, "verify", d.kit("jobshop"), earlier).exits(1, "does not name this public problem")
	spoilt := value(agreement.Read(filepath.Join(earlier, agreement.File)))
	spoilt.Schedule[0].End++
	overwrite(t, string(value(spoilt.Bytes())), earlier, agreement.File)
	parley(t, verify...).exits(1, "the chain is broken", "is not the agreement that")
	must(t, os.RemoveAll(earlier))
	parley(t, verify...).exits(1, "the chain is broken", "of which there is no copy")
}

func TestBlurStaysTheSameWhateverTheSeed(t *testing.T) {
	t.Parallel()
	scenario, monday := example(t, "works"), t.TempDir()
	run(t, scenario, monday, "--seed=7", "--rounds=20")
	tuesday := t.TempDir()
	run(t, scenario, tuesday, "--from", monday, "--now=1", "--seed=8")

	// Kits with Monday's secret reach what a run does with a third seed, and it matters which secret they have.
	flags := []string{"--from", tuesday, "--now=2", "--seed=9", "--reopen", "--rounds=20", "--record"}
	wednesday := t.TempDir()
	run(t, scenario, wednesday, flags...)
	inRun := (&deployment{t: t, shop: loadPublic(scenario)}).answersIn(filepath.Join(wednesday, "consumers", "ovrelle"))
	for seed, wantSame := range map[uint64]bool{7: true, 9: false} {
		d := deploy(t, scenario, 1)
		d.blurFrom(seed)
		d.start("broker")
		d.startConsumers("--record")
		d.start("jobshop", flags...).exits(0)
		if same := slices.EqualFunc(d.answers("ovrelle"), inRun, bytes.Equal); same != wantSame {
			t.Errorf("with the secret of seed %d, the answers are the same: %v", seed, same)
		}
	}
}

func TestAStoredChainOpensAndGoesOn(t *testing.T) {
	t.Parallel()
	stored := t.TempDir()
	must(t, os.CopyFS(stored, os.DirFS("testdata/renegotiation")))
	scenario, out := filepath.Join(stored, "scenario"), filepath.Join(stored, "wednesday")
	for _, copy := range []string{out, filepath.Join(out, "consumers", "acme")} {
		parley(t, "verify", scenario, copy, "--chain").exits(0, "Before it, ", ": feasible, and signed by acme, borg, jobshop")
	}
	parley(t, "audit", filepath.Join(out, "consumers", "acme")).exits(0, "acme")

	// The stored terms are still those of the file, until the file changes.
	p, same := run(t, scenario, t.TempDir(), "--from", out, "--now=5")
	p.exits(0, "no party has any news")
	keptThePast(t, same.Schedule)
	overwrite(t, strings.Replace(fileText(scenario, "consumers", "acme.yaml"), "due: 11", "due: 12", 1), scenario, "consumers", "acme.yaml")
	if _, changed := run(t, scenario, t.TempDir(), "--from", out, "--now=5", "--rounds=20"); changed.Rounds == 0 {
		t.Error("a changed due date was no news")
	}
}
