//go:build unix

package command

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/parley/parley/internal/objective"
	"github.com/parley/parley/internal/testing/shoptest"
	"github.com/parley/parley/schedule"
)

func TestTheProgramIsAskedAboutEachListOfCompletionsOnce(t *testing.T) {
	p := shoptest.Classic(2, 1, 1, 1).Problem
	p.Clock = schedule.Clock{PerUnit: 2, Unit: "hours"}
	heard := filepath.Join(t.TempDir(), "heard")
	t.Setenv("HEARD", heard)
	const script = `hear() { read -r line; echo "$line" >>"$HEARD"; }
hear; hear; echo '{"costs": [3.5, null], "note": "any"}'; hear; printf '{"costs": [-1]}\r\n'`
	program, err := Start(t.Context(), script, time.Minute, shoptest.Must(p), 0)
	if err != nil {
		t.Fatal(err)
	}
	defer program.Close()

	a, b, c := []schedule.Time{25, 60}, []schedule.Time{28, 44}, []schedule.Time{1, 2}
	priced, unpriced, gain := objective.Appraisal{Cost: 3.5}, objective.Appraisal{Excess: 1, Unpriced: true}, objective.Appraisal{Cost: -1}
	for _, batch := range []struct {
		ends [][]schedule.Time
		want []objective.Appraisal
	}{
		{[][]schedule.Time{a, b, a}, []objective.Appraisal{priced, unpriced, priced}},
		{[][]schedule.Time{b}, []objective.Appraisal{unpriced}},
		{[][]schedule.Time{c, a}, []objective.Appraisal{gain, priced}},
	} {
		for _, ends := range batch.ends {
			program.Note(&schedule.Outcome{JobEnd: ends})
		}
		if got, err := program.Appraise(); err != nil || !slices.Equal(got, batch.want) {
			t.Fatalf("got %v, %v, want %v", got, err, batch.want)
		}
	}
	const want = `{"jobs":["j0","j1"],"unit":"hours","consumer":"c0"}
{"ends":[[12.5,30],[14,22]]}
{"ends":[[0.5,1]]}
`
	if got, err := os.ReadFile(heard); string(got) != want {
		t.Errorf("it read %s%v", got, err)
	}
}

func FuzzAnAnswerIsRefusedOrHasAFiniteCostForEachCandidate(f *testing.F) {
	for _, line := range []string{`{"costs": [3.5, null]}`, `{"costs": [1e999, 1]}`, `{"costs": ["1", 2]}`, `[1, 2]`, `null`, ``} {
		f.Add([]byte(line))
	}
	f.Fuzz(func(t *testing.T, line []byte) {
		appraisals, err := parseAnswer(line, 2)
		isInfinite := func(a objective.Appraisal) bool { return math.IsNaN(a.Cost) || math.IsInf(a.Cost, 0) }
		if err == nil && (len(appraisals) != 2 || slices.ContainsFunc(appraisals, isInfinite)) {
			t.Errorf("%q gives %v", line, appraisals)
		}
	})
}
