package benchmark

import (
	"fmt"
	"strings"
	"testing"
)

const (
	jsplib   = "2 3\n0 5 2 7 1 0\n1 4 0 9 2 6\n"
	taillard = "Nb of jobs, Nb of Machines, Time seed, Machine seed, Upper bound, Lower bound\n 2 3 840612802 398197754 20 19\n" +
		"Times\n5 7 0\n4 9 6\nMachines\n1 3 2\n2 1 3\n"
	flexible  = "2 3 1.0\n3 1 1 5 1 3 7 1 2 0\n3 1 2 4 1 1 9 1 3 6\n"
	orLibrary = "This file holds 2 instances, from\n1990\n +++++\n instance one\n +++++\n Lone 1x1 instance (Table 1)\n 1 1\n 0 3\n" +
		" +++++\n instance two\n +++++\n Small 2x3 instance\n" + jsplib + " +++ EOF +++\n"
)

func TestOneShopInEveryFormat(t *testing.T) {
	const want = "{3 [[[{0 5}] [{2 7}] [{1 0}]] [[{1 4}] [{0 9}] [{2 6}]]]}"
	for _, test := range []struct{ text, pick string }{
		{text: jsplib},
		{text: "# a comment\n2\t3\n\n1 5 3 7 2 0 # from 1\n2 4 1 9 3 6"},
		{text: "2 3\n0 5 2 7 1 0 -1 -1\n1 4 0 9 2 6 -1 -1"},
		{text: taillard},
		{text: "2 3\n5 7 0\n4 9 6\n0 2 1\n1 0 2"},
		{text: strings.Replace(taillard, "5 7", "1 1", 1) + taillard, pick: "2"},
		{text: flexible},
		{text: "2 3\n3 1 0 5 1 2 7 1 1 0\n3 1 1 4 1 0 9 1 2 6\n\n"},
		{text: orLibrary, pick: "two"},
		{text: orLibrary, pick: "2"},
	} {
		if got, err := Parse("f", test.text, "", test.pick); err != nil || fmt.Sprint(got) != want {
			t.Errorf("%q: got %v, %v", test.text, got, err)
		}
	}
}

func TestFormatSettlesDoubt(t *testing.T) {
	const both = "1 9\n1 1 2 3"
	if _, err := Parse("f", both, "", ""); !strings.Contains(fmt.Sprint(err), "f:1: the instance reads both as jsplib and as flexible") {
		t.Errorf("got %v", err)
	}
	for format, want := range map[Format]string{JSPLIB: "{9 [[[{0 1}] [{1 3}]]]}", Flexible: "{9 [[[{1 3}]]]}"} {
		if got, err := Parse("f", both, format, ""); err != nil || fmt.Sprint(got) != want {
			t.Errorf("%s: got %v, %v", format, got, err)
		}
	}
}

// With many machines and short times, every number of a flexible file could be a machine's.
func TestAFlexibleFileThatAlsoFitsJSPLIBIsTold(t *testing.T) {
	const jobs = "\n1 2 1 8 2 9\n1 2 3 7 4 6\n"
	for _, size := range []string{"2 9 2.00", "2 9"} {
		if got, err := Parse("f", size+jobs, "", ""); err != nil || fmt.Sprint(got) != "{9 [[[{0 8} {1 9}]] [[{2 7} {3 6}]]]}" {
			t.Errorf("%q: got %v, %v", size, got, err)
		}
	}
}

func TestMistakes(t *testing.T) {
	for text, want := range map[string]string{
		"just words":                             "f: no instance found",
		`{"jobs": [[0, 5]]}`:                     "format is not supported",
		"3 2\n5 7 1\n4 9 6":                      "format is not supported",
		orLibrary:                                "f: the file holds 2 instances",
		"2 3\n0 5 2 7 1 0":                       "f:1: 2 jobs need 2 lines of numbers, but 1 follow",
		"2 3\n0 5 2 7 1 0\n1 4 0 9 2":            "f:3: a job is pairs of machine and time",
		"2 3\n0 5 2 7 1 0\n1 4 0 9":              "f:3: the job has 2 operations, but the others have 3",
		"2 3\n0 5 2 7 1 0\nx 4 0 9 2 6":          `f:3: a machine must be a whole number from 0 to 3, not "x"`,
		"2 3\n0 5 2 -7 1 0\n1 4 0 9 2 6":         `f:2: a time must be a whole number`,
		"2 3\n0 5 2 7 1 0\n1 4 0 9 3 6":          "f:3: machine 3 is one too many",
		"1 1001\n0 1":                            "the number of machines must be a whole number from 1 to 1000",
		"1 3\n1 2 1 5 1 6\nTimes":                "1 jobs need 2 lines",
		"1 3\n2 2 1 50 2 60 2 3 70 3 80":         "machine 3 is given twice",
		taillard[:len(taillard)-2]:               "f:8: the line has 2 numbers for 3 machines",
		flexible[:len(flexible)-2]:               "f:3: the line ends where a time should follow",
		"1 1\n" + strings.Repeat("0 1 ", 50_001): "past the limit of 50000 operations",
	} {
		if _, err := Parse("f", text, "", ""); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%.50q: got %v, want %q", text, err, want)
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, text := range []string{jsplib, taillard, flexible, orLibrary} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		instance, err := Parse("f", text, "", "1")
		if err == nil && len(instance.Jobs) == 0 {
			t.Fatal("an instance has no job")
		}
		for _, job := range instance.Jobs {
			for _, operation := range job {
				first, last := operation[0], operation[len(operation)-1]
				if first.Machine < 0 || last.Machine >= instance.Machines || first.Duration < 0 {
					t.Fatalf("operation %v in a shop of %d machines", operation, instance.Machines)
				}
			}
		}
	})
}
