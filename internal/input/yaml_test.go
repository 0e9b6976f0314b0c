package input

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

func parse(t *testing.T, text string) *Document {
	t.Helper()
	doc, err := ParseYAML("f.yaml", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return doc
}

// wantError demands an error that holds want, or none if want is empty.
func wantError(t *testing.T, err error, want string) {
	t.Helper()
	if (err == nil) != (want == "") || err != nil && !strings.Contains(err.Error(), want) {
		t.Errorf("error %v, want %q", err, want)
	}
}

func encoded(t testing.TB, page encoding.Encoding, text string) string {
	t.Helper()
	data, err := page.NewEncoder().String(text)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func TestAllMistakesComeAtOnceInOrder(t *testing.T) {
	doc := parse(t, "weight: -1\nmachnes: [a]\nsize: .inf\nweight: 2\nkind: fast\nlist: 3\ncount: 1.5\nblank:\n")
	top := doc.Root().Fields("machines", "weight", "size", "kind", "list", "count", "blank", "name")
	top.Need("machines")
	top.Need("name")
	top.Need("blank")
	top.Need("count").Int()
	top.Need("list").List()
	top.Need("size").Number()
	top.Need("size").Errorf("a second mistake in one value")
	top.Need("weight").NonNegative()
	OneOf(top.Need("kind"), "red", "green")
	const want = `f.yaml:1: key "name" is missing
f.yaml:1: weight must not be negative, but is -1
f.yaml:2: unknown key "machnes" (did you mean "machines"?)
f.yaml:3: size must be a finite number, not ".inf"
f.yaml:4: "weight" is given twice, first on line 1
f.yaml:5: unknown kind "fast" (choose from red, green)
f.yaml:6: list must be a list
f.yaml:7: count must be a whole number of up to 9 digits, not 1.5
f.yaml:8: blank has no value`
	if got := fmt.Sprint(doc.Err()); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestALongListOfMistakesIsCutShort(t *testing.T) {
	doc := parse(t, strings.Repeat("- x\n", 100))
	for _, item := range doc.Root().List() {
		item.Number()
	}
	wantError(t, doc.Err(), "f.yaml:30: an item of the file must be a finite number, not \"x\"\nf.yaml: and 70 more")
}

func TestNamesAreText(t *testing.T) {
	want := []string{"010", "no", "1e3", "null", "1.50", "2027-01-04", "0x1F"}
	var got []string
	for _, item := range parse(t, "["+strings.Join(want, ", ")+"]").Root().List() {
		got = append(got, item.Text())
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestOwnKeysBeatMergedOnesAndEarlierMergesBeatLater(t *testing.T) {
	doc := parse(t, "one: &one {a: 1, b: 1}\ntwo: &two {b: 2, c: 2}\nboth: {<<: [*one, *two], a: 3}")
	both := doc.Root().Lookup("both").Fields("a", "b", "c")
	if got := [3]int{both.Need("a").Int(), both.Need("b").Int(), both.Need("c").Int()}; got != [3]int{3, 1, 2} || doc.Err() != nil {
		t.Errorf("got %v, %v", got, doc.Err())
	}
}

func TestEncodingsAndLineEnds(t *testing.T) {
	const text = "a: 1\nname: Fräse\n"
	for name, data := range map[string]string{
		"mark":            byteOrderMark + text,
		"CRLF":            strings.ReplaceAll(text, "\n", "\r\n"),
		"CR":              strings.ReplaceAll(text, "\n", "\r"),
		"decomposed":      strings.ReplaceAll(text, "ä", "a\u0308"),
		"Windows-1252":    encoded(t, charmap.Windows1252, text),
		"UTF-16":          encoded(t, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), text),
		"UTF-16 unmarked": encoded(t, unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), text),
		"UTF-32":          encoded(t, utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), text),
		"declared":        encoded(t, charmap.Macintosh, text+"encoding: macintosh\n"),
	} {
		if v := parse(t, data).Root().Lookup("name"); v.Text() != "Fräse" || v.Line() != 2 || !v.OK() {
			t.Errorf("%s: got %q on line %d", name, v.Text(), v.Line())
		}
	}
}

func aliasBomb() string {
	text := "a0: &a0 [x, x]\n"
	for i := range 60 {
		text += fmt.Sprintf("a%d: &a%[1]d [*a%d, *a%[2]d]\n", i+1, i)
	}
	return text
}

func TestRefusedFiles(t *testing.T) {
	for text, want := range map[string]string{
		"":                                   "f.yaml: the file is empty",
		"# only a comment":                   "f.yaml: the file is empty",
		"a: 1\n---\nb: 2":                    "f.yaml:2: a second YAML document",
		"a:\n\tb: 1":                         "indent with spaces",
		"a: b: c":                            "f.yaml:1: not valid YAML",
		"\x00\x00\x01\x02":                   "not a text file",
		"a: &a [*a]":                         "f.yaml:1: aliases repeat",
		"a: &a {<<: *a}":                     "f.yaml:1: aliases repeat",
		aliasBomb():                          "aliases repeat more than 2000000 values",
		strings.Repeat("[", 20_000):          "not valid YAML",
		"[" + strings.Repeat(",", maxValues): "past the limit of 4000000 values",
	} {
		_, err := ParseYAML("f.yaml", []byte(text))
		wantError(t, err, want)
	}
}

func TestOnlyRegularFilesWithinTheLimitAreRead(t *testing.T) {
	dir := t.TempDir()
	large := filepath.Join(dir, "large")
	wantError(t, os.WriteFile(large, nil, 0o600), "")
	wantError(t, os.Truncate(large, MaxFileSize+1), "")
	for path, want := range map[string]string{large: "past the limit of 64 MiB", dir: "a folder", os.DevNull: "a device"} {
		_, err := ReadFile(path)
		wantError(t, err, want)
	}
}

func TestANewerVersionIsRefused(t *testing.T) {
	wantError(t, parse(t, "a: 1").CheckVersion(1), "")
	wantError(t, parse(t, "a: 1\nversion: 2").CheckVersion(1), "f.yaml:2: the file has version 2")
}

func TestWhatPastingLeavesIsNamed(t *testing.T) {
	for text, want := range map[string]string{
		"a:\u00a01\nb: 2\n":    "no-break space",
		"a:\u00a01\n":          "no-break space",
		"```yaml\na: 1\n```\n": "remove the lines that start with ```",
	} {
		_, err := ParseYAML("f.yaml", []byte(text))
		wantError(t, err, want)
	}
}
