package input

import (
	"regexp"
	"slices"

	"golang.org/x/text/encoding"
)

// HintKeys are the optional top-level keys with which a YAML file settles what
// is ambiguous in itself and its tables. See [Document.ReadHints].
var HintKeys = []string{"encoding", "dates", "decimal", "sheet", "columns", "ignore"}

type hints struct {
	page    encoding.Encoding
	dates   dateOrder
	decimal decimalMark
	sheets  map[string]Value // by the key of the table, or "" for any
	columns []*columnChoice
	ignored []*columnChoice
}

// columnChoice is a heading that the YAML file names, and the column that it gives it.
type columnChoice struct {
	column     string
	key, value Value
	title      title
	met        bool // a table has the heading
}

// names reports whether the choice is of a heading. It may add a unit that the heading lacks, or leave out its brackets.
func (c *columnChoice) names(t title) bool {
	return c.title.whole == t.whole && (c.title.note == "" || t.note == "" || LettersAndDigits(c.title.note) == LettersAndDigits(t.note))
}

// ReadHints takes the [HintKeys] from the document's top-level fields.
func (d *Document) ReadHints(top Fields) {
	d.hints = hints{
		page:    codePageNamed(top.Get("encoding").Text()),
		dates:   OneOf(top.Get("dates"), dayFirst, monthFirst),
		decimal: OneOf(top.Get("decimal"), decimalPoint, decimalComma),
		sheets:  readSheetChoices(top.Get("sheet")),
	}
	for _, pair := range top.Get("columns").Pairs() {
		for _, heading := range pair.Value.Items() {
			d.hints.columns = append(d.hints.columns, &columnChoice{column: pair.Key.Text(), key: pair.Key, value: heading, title: parseTitle(heading.Text())})
		}
	}
	for _, heading := range top.Get("ignore").Items() {
		d.hints.ignored = append(d.hints.ignored, &columnChoice{title: parseTitle(heading.Text())})
	}
	if len(d.hints.columns)+len(d.hints.ignored) > mostChoices {
		top.Errorf("columns and ignore are past the limit of %d headings", mostChoices)
		d.hints.columns = nil
		d.hints.ignored = nil
	}
	if v := top.Get("encoding"); d.hints.page == nil {
		v.Errorf("unknown encoding %s (such as windows-1250, windows-1251, gbk, big5, shift_jis or euc-kr)", Quote(v.Text()))
	}
}

// mostChoices keeps the search for a header quick.
const mostChoices = 500

func readSheetChoices(v Value) map[string]Value {
	sheets := map[string]Value{}
	if !v.IsMapping() {
		sheets[""] = v
		return sheets
	}
	for _, pair := range v.Pairs() {
		sheets[pair.Key.Text()] = pair.Value
	}
	return sheets
}

// checkChoices finds what the YAML file says of tables and columns that there are not.
func (d *Document) checkChoices() {
	var keys []string
	columns := []string{unitColumn.Name}
	for _, form := range d.forms {
		keys = append(keys, form.Key)
		for _, column := range form.Columns {
			if !slices.Contains(columns, column.Name) {
				columns = append(columns, column.Name)
			}
		}
	}
	for key, v := range d.hints.sheets {
		if key != "" && !slices.Contains(keys, key) {
			v.Errorf("unknown table %s%s", Quote(key), v.hintOrChoices(key, keys))
		}
	}
	for _, choice := range d.hints.columns {
		switch {
		case !slices.Contains(columns, choice.column):
			choice.key.Errorf("unknown column %s%s", Quote(choice.column), choice.key.hintOrChoices(choice.column, columns))
		case !choice.met && !d.tablesFailed:
			choice.value.Errorf("no table with a column %s has the heading %s", choice.column, Quote(choice.value.Text()))
		}
	}
}

var encodingLine = regexp.MustCompile(`(?m)^encoding: *["']?([\w-]+)`)

// declaredCodePage finds a YAML file's encoding key, which is needed before the file can be parsed.
func declaredCodePage(data []byte) encoding.Encoding {
	if match := encodingLine.FindSubmatch(data); match != nil {
		return codePageNamed(string(match[1]))
	}
	return nil
}
