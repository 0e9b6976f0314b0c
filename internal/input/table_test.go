package input

import (
	"cmp"
	"fmt"
	"strings"
	"testing"
	"time"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/unicode"

	"github.com/parley/parley/schedule"
)

var testForm = Form{Key: "jobs", Columns: []Column{
	{Name: "job", Kind: OfNames},
	{Name: "due", Aliases: []string{"due date"}, Kind: OfMoments},
	{Name: "weight", Optional: true, Guarded: true},
}}

// tableCase is a table's bytes, and its rows as "job due weight;" or the mistake in it.
type tableCase struct {
	data, hints, unit string
	known             []string
	want, err         string
}

func (c tableCase) read() (string, error) {
	doc, err := ParseYAML("f.yaml", []byte("{"+c.hints+"}"))
	if err != nil {
		return "", err
	}
	doc.ReadHints(doc.Root().Fields(HintKeys...))
	clock := schedule.Clock{PerUnit: 1, Unit: cmp.Or(c.unit, "hours"), Start: time.Date(2027, 1, 4, 0, 0, 0, 0, time.UTC)}
	var got strings.Builder
	file := doc.parseTables("t.csv", []byte(c.data))
	if file == nil {
		return "", doc.Err()
	}
	for row := range doc.readTable(file, testForm).Rows() {
		NewNames("job", c.known...).Find(row.Get("job"))
		fmt.Fprintf(&got, "%s %v %v;", row.Need("job").Text(), row.Need("due").Moment().Units(clock), row.Get("weight").Number())
	}
	return got.String(), doc.Err()
}

func runTableCases(t *testing.T, cases map[string]tableCase) {
	for name, c := range cases {
		t.Run(name, func(t *testing.T) {
			got, err := c.read()
			wantError(t, err, c.err)
			if c.err == "" && got != c.want {
				t.Errorf("got %q, want %q", got, c.want)
			}
		})
	}
}

func TestWaysToSaveOneTable(t *testing.T) {
	const clean = "job,due,weight\na,36,1.5\nb,1200,2\n"
	cases := map[string]tableCase{}
	for name, data := range map[string]string{
		"clean":           clean,
		"mark and CRLF":   byteOrderMark + strings.ReplaceAll(clean, "\n", "\r\n"),
		"Unicode text":    encoded(t, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), strings.ReplaceAll(clean, ",", "\t")),
		"semicolons":      "job;due;weight\na;36;1,5\nb;1.200;2\n",
		"thousands":       "job,due,weight\na,36,1.5\nb,\"1,200\",2\n",
		"narrow spaces":   "job;due;weight\na;36;1,500\nb;1\u202f200;2\n",
		"sep line":        "sep=|\njob|due|weight\na|36|1.5\nb|1200|2",
		"title and gaps":  "Jobs; week 1, due soon\n\n,,\njob,due,weight\n\na,36,1.5\n,,\nb,1200,2\n,,\n,,\n",
		"headings":        " WEIGHT ,Notes, Due_Date (h),Job\n1.5,12\" pipe, 36 ,a\n2,,1200,b\n",
		"trailing commas": "job,due,weight\na,36,1.5,\nb,1200,2,\n",
		"dates":           "job,due,weight\na,5/1/2027 12:00,1.5\nb,23/2/2027,2\n",
		"serial dates":    "job,due,weight\na,46392.5,1.5\nb,46441,2\n",
		"foreign remark":  encoded(t, simplifiedchinese.GBK, "job,due,weight,备注\na,36,1.5,铣床\nb,1200,2,\n"),
	} {
		cases[name] = tableCase{data: data, want: "a 36 1.5;b 1200 2;"}
	}
	runTableCases(t, cases)
}

func TestDoubtfulTables(t *testing.T) {
	runTableCases(t, map[string]tableCase{
		"1,250":           {data: "job,due\na,\"1,250\"", err: `t.csv:2: cell B2: due "1,250" may be 1250 or 1.250`},
		"1.250":           {data: "job;due\na;1.250", err: `add "decimal: point" or "decimal: comma" to f.yaml`},
		"1.250 settled":   {data: "job;due\na;1.250", hints: "decimal: comma", want: "a 1250 0;"},
		"date":            {data: "job,due\n\na,03/04/2027", err: `t.csv:3: cell B3: due "03/04/2027" may have the day or the month first`},
		"date settled":    {data: "job,due\na,01/05/2027", hints: "dates: month-first", want: "a 24 0;"},
		"serial":          {data: "job,due\na,46392", unit: "minutes", err: "may be minutes, or a spreadsheet's number for 2027-01-05"},
		"serial settled":  {data: "job,due\na,46392\nb,600", unit: "minutes", want: "a 46392 0;b 600 0;"},
		"bare comma":      {data: "job,due,weight\na,2,5,\nb,3,", err: "t.csv:2: the row has 4 cells, but the header has 3"},
		"open quote":      {data: "job,due,note\na,1,\"x\nb,2,y\n", err: "t.csv:2: a quote is not closed"},
		"misspelt column": {data: "job,due,wieght\na,1,2", err: `cell C1: unknown column "wieght" (did you mean "weight"?)`},
		"other column":    {data: "job,due,height\na,1,2", want: "a 1 0;"},
		"column twice":    {data: "job,due,Due\na,1,2", err: "cell C1: column due is given twice"},
		"missing column":  {data: "job,weight\na,1", err: "t.csv:1: the table has no column headed due"},
		"other unit":      {data: "job,due (min)\na,90", want: "a 1.5 0;"},
		"no rows":         {data: "job,due\n", err: "no rows below its header"},
		"empty cell":      {data: "job,due\n,1", err: "cell A2: job is empty"},
		"too many cells":  {data: "job,due\n" + strings.Repeat(",", maxValues) + "x", err: "past the limit"},
		"old workbook":    {data: "\xd0\xcf\x11\xe0", err: "old .xls"},
	})
}

func TestCodePages(t *testing.T) {
	cases := map[string]tableCase{"western": {data: "job,due\nGeh\xe4use,1", want: "Gehäuse 1 0;"}}
	for _, test := range []struct {
		label, name string
		page        encoding.Encoding
	}{
		{"windows-1250", "Łożysko", charmap.Windows1250},
		{"cp1251", "Вал-1", charmap.Windows1251},
		{"gbk", "铣床", simplifiedchinese.GBK},
		{"cp932", "表ソ", japanese.ShiftJIS},
		{"euc-kr", "선반", korean.EUCKR},
	} {
		data, want := encoded(t, test.page, "job,due\n"+test.name+",1"), test.name+" 1 0;"
		cases[test.label+" unsettled"] = tableCase{data: data, err: "cell A2: job cannot be read, because the file is not UTF-8"}
		cases[test.label+" declared"] = tableCase{data: data, hints: "encoding: " + test.label, want: want}
		cases[test.label+" known name"] = tableCase{data: data, known: []string{test.name}, want: want}
	}
	runTableCases(t, cases)
}

func FuzzTable(f *testing.F) {
	f.Add("sep=;\nTitle\njob;due date (h);weight\n\"a\";3/14/27 2:30 pm;1.234,5\nb\xe4;46392;\n")
	f.Add("job,due\na,\"Thu, 25th March 2027 14:30:00Z\"")
	f.Fuzz(func(t *testing.T, data string) { checkRowsOrMistake(t, data) })
}

func checkRowsOrMistake(t *testing.T, data string) {
	got, err := tableCase{data: data}.read()
	if err == nil && got == "" || err != nil && !strings.HasPrefix(err.Error(), "t.csv") {
		t.Fatalf("got %q, %v; want rows or a mistake that names the file", got, err)
	}
}
