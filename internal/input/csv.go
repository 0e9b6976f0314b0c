package input

import (
	"encoding/csv"
	"errors"
	"io"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/encoding"
)

const separators = ",;\t|"

// sepLine is the first line with which a file tells Excel its separator.
var sepLine = regexp.MustCompile(`^(?i)"?sep=([,;\t|])"?[,;\t ]*\n`)

// lineError is a mistake on one line of a table.
type lineError struct {
	error
	line int
}

func parseCSV(data []byte, page encoding.Encoding, m *matcher) (grid, error) {
	text, guessed, err := decode(data, page)
	if err != nil {
		return grid{}, err
	}
	candidates := separators
	if match := sepLine.FindStringSubmatch(text); match != nil {
		candidates = match[1]
		text = "\n" + text[len(match[0]):]
	}
	text = dropEmptyTail(text)
	separator := likeliestSeparator(text, candidates, m)
	if strings.Count(text, string(separator)) > maxValues {
		return grid{}, errTooManyCells
	}
	rows, err := splitRows(text, separator, false)
	if err != nil {
		// A quote as in 12" pipe is harmless, unless it swallows the lines after it.
		lenient, lenientErr := splitRows(text, separator, true)
		if lenientErr != nil || slices.ContainsFunc(lenient, spansLines) {
			return grid{}, err
		}
		rows = lenient
	}
	if len(rows) == 0 {
		return grid{}, errors.New("the file is empty")
	}
	return grid{separator: separator, guessed: guessed, rows: rows}, nil
}

// dropEmptyTail removes the rows of bare separators, up to a million, that spreadsheets leave at the end.
func dropEmptyTail(text string) string {
	content := len(strings.TrimRight(text, separators+" \n"))
	if end := strings.IndexByte(text[content:], '\n'); end >= 0 {
		return text[:content+end+1]
	}
	return text
}

// likeliestSeparator returns the candidate that brings out the most headings, or else the most cells in the first row.
func likeliestSeparator(text, candidates string, m *matcher) (best rune) {
	const sample = 64 << 10
	mostFound := -1
	widest := 0
	for _, separator := range candidates {
		rows, _ := splitRows(text[:min(len(text), sample)], separator, true) // a lenient reading of so little cannot fail
		_, found := m.findHeader(grid{rows: rows})
		width := 0
		if len(rows) > 0 {
			width = rows[0].width
		}
		if found > mostFound || mostFound == 0 && width > widest {
			best = separator
			mostFound = found
			widest = width
		}
	}
	return best
}

func splitRows(text string, separator rune, lenient bool) ([]row, error) {
	reader := csv.NewReader(strings.NewReader(text))
	reader.Comma = separator
	reader.LazyQuotes = lenient
	reader.TrimLeadingSpace = separator != '\t'
	reader.FieldsPerRecord = -1
	reader.ReuseRecord = true
	rows := make([]row, 0, min(strings.Count(text, "\n"), maxRows)+1)
	var cells []cell
	for len(rows) <= maxRows {
		record, err := reader.Read()
		if errors.Is(err, io.EOF) {
			return rows, nil
		}
		if syntax, ok := errors.AsType[*csv.ParseError](err); ok {
			return nil, lineError{errors.New("a quote is not closed, or stands inside a cell without being doubled"), syntax.StartLine}
		}
		r := row{width: len(record)}
		r.line, _ = reader.FieldPos(0)
		cells = cells[:0]
		for i, text := range record {
			if strings.TrimSpace(text) != "" {
				cells = append(cells, cell{text: withoutTextFormula(text), column: i + 1})
			}
		}
		if len(cells) > 0 {
			r.cells = slices.Clone(cells)
			rows = append(rows, r)
		}
	}
	return nil, errTooManyCells
}

// withoutTextFormula reads ="007", with which exports keep a spreadsheet from dropping zeros.
func withoutTextFormula(text string) string {
	if !strings.HasPrefix(text, `="`) {
		return text
	}
	if inner, closed := strings.CutSuffix(strings.TrimSpace(text[len(`="`):]), `"`); closed && inner != "" && !strings.Contains(inner, `"`) {
		return inner
	}
	return text
}

func spansLines(r row) bool {
	return slices.ContainsFunc(r.cells, func(c cell) bool { return strings.Contains(c.text, "\n") })
}
