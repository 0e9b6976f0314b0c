package scenarios_test

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"
	"pgregory.net/rapid"

	"github.com/parley/parley/scenarios"
	"github.com/parley/parley/schedule"
)

type fataler interface{ Fatal(...any) }

func must[T any](value T, err error) func(fataler) T {
	return func(t fataler) T {
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

func noError(t fataler, err error) { must(0, err)(t) }

// folder writes the files of a txtar archive to a new folder.
func folder(t testing.TB, archive string) string {
	dir := t.TempDir()
	noError(t, txtar.Write(txtar.Parse([]byte(archive)), dir))
	return dir
}

func sameScenario(a, b *scenarios.Scenario) bool {
	return a.Shop.Digest() == b.Shop.Digest() && reflect.DeepEqual(a.JobShop, b.JobShop) && reflect.DeepEqual(a.Consumers, b.Consumers)
}

// The samples in testdata must load, and mean the same, in every later release.
func TestVersion1(t *testing.T) {
	const problem = `{"clock":{"ticks_per_unit":6,"unit":"hours","start":"2027-01-04T08:00:00Z"},"machines":["mill-2","mill-10","saw"],"consumers":["acme","borg"],"jobs":[` +
		`{"name":"010","consumer":1,"operations":[[{"machine":2,"duration":0}]]},` +
		`{"name":"j2","consumer":0,"release":2,"operations":[[{"machine":2,"duration":15}],[{"machine":0,"duration":24},{"machine":1,"duration":36}]]},` +
		`{"name":"j10","consumer":0,"operations":[[{"machine":0,"duration":6}]]}],` +
		`"transport":[{"from":2,"to":0,"time":3}],"downtime":[{"machine":0,"from":0,"to":6},{"machine":0,"from":240,"to":288}]}`
	// Checkpoints and experiments' runs hold digests of this encoding.
	const private = `[{"Objective":"energy","Machines":[{"Start":100,"Processing":5,"Idle":7.25},{"Start":0,"Processing":0,"Idle":0},{"Start":150,"Processing":6,"Idle":9.5}]},[` +
		`{"Name":"acme","Objective":"weighted-tardiness","Jobs":[{"Job":1,"Weight":3,"Due":30.25,"HasDue":true},{"Job":2,"Weight":1,"Due":-2,"HasDue":true}]},` +
		`{"Name":"borg","Objective":"makespan","Jobs":[{"Job":0,"Weight":1,"Due":0,"HasDue":false}]}]]`
	// Stored results are signed over the digest.
	const digest = "6f5aa7d873c2645cc4913ae8b3f79a9da3d6ea531356a6394f989d5a0e9670a7"
	for _, dir := range []string{"testdata/v1-yaml", "testdata/v1-tables"} {
		s := must(scenarios.Load(dir))(t)
		if got := string(must(json.Marshal(s.Shop.Problem))(t)); got != problem {
			t.Errorf("%s: problem\n%s, want\n%s", dir, got, problem)
		}
		if got := string(must(json.Marshal([]any{s.JobShop, s.Consumers}))(t)); got != private {
			t.Errorf("%s: private terms\n%s, want\n%s", dir, got, private)
		}
		if s.Shop.Digest() != digest {
			t.Errorf("%s: digest %s", dir, s.Shop.Digest())
		}
	}
}

func TestTheOrderOfRowsMakesNoDifference(t *testing.T) {
	dir := t.TempDir()
	noError(t, scenarios.Extract("spreadsheets", dir))
	want, orders := must(scenarios.Load(dir))(t), filepath.Join(dir, "orders.csv")
	rows := slices.Collect(strings.Lines(string(must(os.ReadFile(orders))(t))))
	rapid.Check(t, func(t *rapid.T) {
		shuffled := rows[0] + strings.Join(rapid.Permutation(rows[1:]).Draw(t, "rows"), "")
		noError(t, os.WriteFile(orders, []byte(shuffled), 0o600))
		if !sameScenario(must(scenarios.Load(dir))(t), want) {
			t.Fatal("the scenario changed")
		}
	})
}

func TestAPartyNeedsOnlyItsOwnFiles(t *testing.T) {
	const source = "examples/spreadsheets"
	kit := func(file string) string {
		dir, path := t.TempDir(), filepath.Join(source, file)
		for _, name := range append(must(scenarios.Files(path))(t), filepath.Base(file)) {
			data := must(os.ReadFile(filepath.Join(filepath.Dir(path), name)))(t)
			noError(t, os.WriteFile(filepath.Join(dir, name), data, 0o600))
		}
		return filepath.Join(dir, filepath.Base(file))
	}
	got := &scenarios.Scenario{Shop: must(scenarios.LoadPublic(kit("public.yaml")))(t)}
	got.JobShop = must(scenarios.LoadJobShop(kit("jobshop.yaml"), got.Shop))(t)
	for _, name := range got.Shop.Consumers {
		file := must(scenarios.ReadConsumer(kit("consumers/" + name + ".yaml")))(t)
		if _, err := file.Bind(must(scenarios.LoadPublic("testdata/v1-yaml/public.yaml"))(t), "acme"); err == nil {
			t.Errorf("%s's file fits another shop", name)
		}
		got.Consumers = append(got.Consumers, must(file.Bind(got.Shop, name))(t))
	}
	if !sameScenario(got, must(scenarios.Load(source))(t)) {
		t.Error("the parties' files read differently one by one")
	}
}

func TestKnownNamesSettleTheCodePage(t *testing.T) {
	const mill, axle = "\xcf\xb3\xb4\xb2", "\xd6\xe1" // in GBK
	s := must(scenarios.Load(folder(t, `
-- public.yaml --
{machines: [铣床], jobs: jobs.csv}
-- jobs.csv --
job,consumer,operation,machine,duration
`+axle+`,acme,1,`+mill+`,2
-- jobshop.yaml --
objective: makespan
-- consumers/acme.yaml --
{objective: weighted-completion, jobs: acme.csv}
-- consumers/acme.csv --
job,weight
`+axle+`,4
`)))(t)
	if name, weight := s.Shop.Jobs[0].Name, s.Consumers[0].Jobs[0].Weight; name != "轴" || weight != 4 {
		t.Errorf("job %q has weight %v", name, weight)
	}
}

func TestLimits(t *testing.T) {
	const table = "{machines: [m], jobs: t.csv}\n-- t.csv --\njob,consumer,operation,machine,duration\n"
	for _, test := range []struct {
		limit int
		file  func(n int) string
	}{
		{schedule.MaxConsumers, func(n int) string { return table + repeat(n, "j%d,c%[1]d,1,m,1\n") }},
		{schedule.MaxOperations, func(n int) string { return table + repeat(n, "j,c,%d,m,1\n") }},
		{schedule.MaxOperations, func(n int) string {
			return "machines: [m]\njobs: [{name: j, consumer: c, operations: [&o {machine: m, duration: 1}" + strings.Repeat(",*o", n-1) + "]}]"
		}},
		{schedule.MaxMachines, func(n int) string {
			return "machines: [" + repeat(n, "m%d,") + "]\njobs: [{name: j, consumer: c, operations: [{machine: m0, duration: 1}]}]"
		}},
	} {
		load := func(n int) error {
			_, err := scenarios.LoadPublic(filepath.Join(folder(t, "-- public.yaml --\n"+test.file(n)), "public.yaml"))
			return err
		}
		noError(t, load(test.limit))
		if err := load(test.limit + 1); !strings.Contains(fmt.Sprint(err), fmt.Sprint("past the limit of ", test.limit)) {
			t.Errorf("one more than %d: %v", test.limit, err)
		}
	}
}

func FuzzCheck(f *testing.F) {
	names := []string{"public.yaml", "jobshop.yaml", "consumers/acme.yaml"}
	for i, name := range names {
		f.Add(uint8(i), must(os.ReadFile("testdata/v1-yaml/"+name))(f))
		f.Add(uint8(i+len(names)), must(os.ReadFile("testdata/v2-yaml/"+name))(f))
	}
	f.Fuzz(func(t *testing.T, which uint8, data []byte) {
		dir := t.TempDir()
		samples := []string{"testdata/v1-yaml", "testdata/v2-yaml"}
		noError(t, os.CopyFS(dir, os.DirFS(samples[int(which)/len(names)%len(samples)])))
		noError(t, os.WriteFile(filepath.Join(dir, names[int(which)%len(names)]), data, 0o600))
		if reading, err := scenarios.Check(dir); err == nil {
			must(reading.MarshalJSON())(t)
		} else if !strings.HasPrefix(err.Error(), dir) {
			t.Fatalf("the error names no file: %v", err)
		}
	})
}
