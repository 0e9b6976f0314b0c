package e2e

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

func TestPlannersTablesGetTheirRightAnswers(t *testing.T) {
	t.Parallel()
	for _, c := range readCases("sheets.yaml") {
		for format, c := range map[string]smallCase{"csv": c, "xlsx": c.asWorkbooks()} {
			t.Run(c.Name+"/"+format, func(t *testing.T) {
				t.Parallel()
				c.check(t, c.layOut(t))
			})
		}
	}
}

var notLetters = regexp.MustCompile(`[^a-z]+`)

// asWorkbooks returns the case with each table as LibreOffice saved it, having made numbers, dates and times of its cells.
func (c smallCase) asWorkbooks() smallCase {
	prefix := filepath.Join("testdata", "sheets", notLetters.ReplaceAllString(strings.ToLower(c.Name), "-"))
	files := map[string]string{}
	for name, text := range c.Files {
		if table, isTable := strings.CutSuffix(name, ".csv"); isTable {
			files[table+".xlsx"] = string(value(os.ReadFile(prefix + "." + table + ".xlsx")))
		} else {
			files[name] = strings.ReplaceAll(text, ".csv", ".xlsx")
		}
	}
	c.Files = files
	return c
}
