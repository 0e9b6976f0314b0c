package scenarios_test

import (
	"encoding/json"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"go.yaml.in/yaml/v3"
	"pgregory.net/rapid"

	"github.com/parley/parley/scenarios"
)

// tableCase is a public file with its tables, and the same shop written out or the reason why it is refused.
type tableCase struct {
	Name    string
	Public  string
	Tables  map[string]string
	Means   string
	Warns   []string // each is in one warning, and there is no other
	Refused string
}

func readTableCases(t testing.TB) (cases []tableCase) {
	for _, path := range must(filepath.Glob("testdata/tables/*.yaml"))(t) {
		var some []tableCase
		decoder := yaml.NewDecoder(strings.NewReader(string(must(os.ReadFile(path))(t))))
		decoder.KnownFields(true)
		noError(t, decoder.Decode(&some))
		cases = append(cases, some...)
	}
	return cases
}

func (c tableCase) read(t testing.TB) (*scenarios.Public, error) {
	archive := "-- public.yaml --\n" + c.Public + "\n"
	for name, text := range c.Tables {
		archive += "-- " + name + " --\n" + text + "\n"
	}
	return scenarios.ReadPublic(filepath.Join(folder(t, archive), "public.yaml"))
}

func TestTablesMeanWhatTheySay(t *testing.T) {
	for _, c := range readTableCases(t) {
		t.Run(c.Name, func(t *testing.T) {
			got, err := c.read(t)
			if c.Refused != "" {
				wantRefusal(t, err, c.Refused)
				return
			}
			noError(t, err)
			if want := must(loadPublic(t, c.Means))(t); got.Shop.Digest() != want.Digest() {
				t.Errorf("read\n%s, want\n%s", must(json.Marshal(got.Shop.Problem))(t), must(json.Marshal(want.Problem))(t))
			}
			for _, want := range c.Warns {
				wantWarning(t, got.Warnings, want)
			}
			for _, warning := range got.Warnings {
				if !slices.ContainsFunc(c.Warns, func(want string) bool { return strings.Contains(warning, want) }) {
					t.Errorf("warning %s", warning)
				}
			}
		})
	}
}

func TestLabelsAreThePlannersOwnWords(t *testing.T) {
	want := scenarios.Labels{{
		Part: "00123", Description: "Drive pin", Quantity: 40,
		Operations: []scenarios.OperationLabels{{Number: "0010", Description: "=1+1"}, {Number: "20a", Description: "Turn both ends"}},
	}}
	for _, c := range []tableCase{
		{Public: "jobs: t.csv", Tables: map[string]string{"t.csv": "Order,Item,Item description,Qty,Op,Op description,Machine,Hours\n" +
			"WO-1,00123,Drive pin,40 pcs,20a,\"Turn both\nends\",lathe,2\nWO-1,,,,0010,=1+1,saw,1"}},
		{Public: "{jobs: t.csv, routings: r.csv}", Tables: map[string]string{
			"t.csv": "order,part,description,quantity\nWO-1,00123,Drive pin,40",
			"r.csv": "part,step,operation,machine,duration\n00123,0010,=1+1,saw,1\n,20a,Turn both ends,lathe,2",
		}},
	} {
		if got := must(c.read(t))(t).Labels; !reflect.DeepEqual(got, want) {
			t.Errorf("labels %+v", got)
		}
	}
}

func TestADoubtIsToldOnce(t *testing.T) {
	rows := repeat(50, "j%d,acme,9,1,cut,SAW,2\nj%[1]d,acme,9,1,join,mill,2\n")
	reading := must(check(t, "{machines: [saw, mill], jobs: t.csv}\n-- t.csv --\njob,customer,qty,op,description,machine,duration\n"+rows+
		"-- consumers/acme.yaml --\n{objective: weighted-completion, jobs: {j0: {weight: 2}}}"))(t)
	if len(reading.Warnings) != 4 {
		t.Errorf("warnings %q", reading.Warnings)
	}
	for _, want := range []string{"number them apart (and 49 more like it)", `"SAW" is read as "saw" (and 49 more like it)`, "changes no time", "and 41 more are not listed"} {
		wantWarning(t, reading.Warnings, want)
	}
}

// Each row's time is typed in another way, under headings and in an order drawn at random.
func TestAnyWayToTypeATableGivesOneShop(t *testing.T) {
	lengths := []func(minutes int) string{
		func(m int) string { return fmt.Sprint(m, " min") },
		func(m int) string { return fmt.Sprint(60*m, "s") },
		func(m int) string { return fmt.Sprintf("%dh%02d", m/60, m%60) },
		func(m int) string { return fmt.Sprintf("%d:%02d:00", m/60, m%60) },
		func(m int) string { return fmt.Sprintf("%d hours and %d minutes", m/60, m%60) },
		func(m int) string { return fmt.Sprintf("PT%dM", m) },
	}
	headings := [][]string{
		{"job", "Work Order", "order_id", "Job #"}, {"Client", "Customer Name"}, {"Seq", "Op No.", "OperationID"}, {"Work Centre", "RESOURCE"},
		{"Qty", "Lot size"}, {"Set-up", "SetupTime"}, {"Cycle time", "Run time per piece"},
	}
	rapid.Check(t, func(rt *rapid.T) {
		rng := rand.New(rand.NewPCG(rapid.Uint64().Draw(rt, "seed"), 0))
		typed := func(minutes int) string { return lengths[rng.IntN(len(lengths))](minutes) }
		rows := [][]string{nil}
		for _, choices := range headings {
			rows[0] = append(rows[0], choices[rng.IntN(len(choices))])
		}
		written := "unit: hours\njobs:\n"
		for job := range 1 + rng.IntN(4) {
			quantity := 1 + rng.IntN(50)
			written += fmt.Sprintf("- {name: j%d, consumer: acme, quantity: %d, operations: [", job, quantity)
			for op := range 1 + rng.IntN(3) {
				machine := fmt.Sprint("m", rng.IntN(3))
				setup := rng.IntN(200)
				each := 1 + rng.IntN(9)
				written += fmt.Sprintf("{machine: %s, duration: %d min},", machine, setup+quantity*each)
				rows = append(rows, []string{fmt.Sprint("j", job), "acme", fmt.Sprint(5 * (op + 1)), machine, fmt.Sprint(quantity), typed(setup), typed(each)})
			}
			written += "]}\n"
		}
		body := rows[1:]
		rng.Shuffle(len(body), func(a, b int) { body[a], body[b] = body[b], body[a] })
		order := rng.Perm(len(headings))
		var table strings.Builder
		for _, row := range rows {
			for _, column := range order {
				table.WriteString(row[column] + ";")
			}
			table.WriteString("\n")
		}
		got := must(tableCase{Public: "{unit: hours, jobs: t.csv}", Tables: map[string]string{"t.csv": table.String()}}.read(t))(rt)
		if got.Shop.Digest() != must(loadPublic(t, written))(rt).Digest() || len(got.Warnings) > 0 {
			rt.Fatalf("%s\nis not read as\n%s\nor warns: %q", &table, written, got.Warnings)
		}
	})
}

func TestOneRoutingCannotFillTheMemory(t *testing.T) {
	_, err := tableCase{Public: "{jobs: t.csv, routings: r.csv}", Tables: map[string]string{
		"t.csv": "order,part\n" + repeat(1001, "o%d,pin\n"),
		"r.csv": "part,op,machine,duration\n" + repeat(1000, "pin,1,m%d,1\n"),
	}}.read(t)
	wantRefusal(t, err, "t.csv:1002: the tables are past the limit of 1000000 alternatives")
}

// FuzzTables replaces one table of a case.
func FuzzTables(f *testing.F) {
	type slot struct {
		tableCase
		table string
	}
	var slots []slot
	for _, c := range readTableCases(f) {
		for _, name := range slices.Sorted(maps.Keys(c.Tables)) {
			f.Add(uint16(len(slots)), c.Tables[name])
			slots = append(slots, slot{c, name})
		}
	}
	f.Fuzz(func(t *testing.T, which uint16, text string) {
		s := slots[int(which)%len(slots)]
		dir := t.TempDir()
		files := maps.Clone(s.Tables)
		files["public.yaml"] = s.Public
		files[s.table] = text
		for name, text := range files {
			noError(t, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600))
		}
		public, err := scenarios.ReadPublic(filepath.Join(dir, "public.yaml"))
		switch {
		case err != nil && !strings.HasPrefix(err.Error(), dir):
			t.Fatalf("the error names no file: %v", err)
		case err == nil && len(public.Labels) != len(public.Shop.Jobs):
			t.Fatalf("%d labels for %d jobs", len(public.Labels), len(public.Shop.Jobs))
		}
	})
}
