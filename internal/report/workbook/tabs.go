package workbook

import (
	"fmt"
	"strings"
	"unicode/utf16"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/cases"
)

// tabs hands out sheet names that Excel accepts, no two of which differ only in letter case.
type tabs struct {
	taken map[string]bool
	fold  cases.Caser
}

func newTabs() tabs {
	// Excel keeps "History" for itself.
	return tabs{taken: map[string]bool{"history": true}, fold: cases.Fold()}
}

// add returns a name as near to the wanted one as it can be.
func (t tabs) add(wanted string) string {
	wanted = strings.Map(inTab, strings.TrimSpace(wanted))
	name := shorten(wanted, excelize.MaxSheetNameLength)
	for number := 2; name == "" || t.taken[t.fold.String(name)]; number++ {
		suffix := fmt.Sprintf(" (%d)", number)
		name = shorten(wanted, excelize.MaxSheetNameLength-len(suffix)) + suffix
	}
	t.taken[t.fold.String(name)] = true
	return name
}

// inTab replaces what a name cannot hold, and the apostrophe, which would end a reference to the sheet.
func inTab(r rune) rune {
	if strings.ContainsRune(`:\/?*[]'`, r) {
		return '_'
	}
	return r
}

// shorten cuts the middle out of a name that is too long in UTF-16, as Excel
// counts. The units of a group differ at their end.
func shorten(name string, most int) string {
	runes := []rune(name)
	for kept := min(len(runes), most); len(utf16.Encode([]rune(name))) > most; kept-- {
		name = string(runes[:kept/2]) + "…" + string(runes[len(runes)-(kept-kept/2):])
	}
	return name
}
