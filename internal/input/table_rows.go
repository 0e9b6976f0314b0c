package input

import (
	"math"
	"regexp"
	"slices"
	"strings"
)

// totalsLabel matches "Total", "Subtotal:", "Total for WO-7" and a spreadsheet's own "WO-7 Total", in lower case.
var totalsLabel = regexp.MustCompile(`^(?:(?:grand |sub-? ?)?totals?|sum|(?:gesamt|zwischen)?summe|gesamt|σ|∑|合计|合計|总计|итого)(?:$|[ :(])|^(?:average|\d+ (?:orders|jobs|rows|records)):?$| (?:sub)?total:?$|ergebnis$`)

// longestSection is how many records a subtotal without a label may add up, which keeps the search for them quick.
const longestSection = 200

// isDitto reports whether a cell stands for the one above it.
func isDitto(v Value) bool {
	return slices.Contains([]string{`"`, `''`, "〃", `-"-`, "ditto"}, strings.TrimSpace(v.node.Value))
}

// sortOutRows keeps the rows below the header that hold records, and notes why each of the others does not.
func (t *Table) sortOutRows() {
	if len(t.body) > 0 && t.takeUnitsRow(t.body[0]) {
		t.body = t.body[1:]
	}
	read := t.read()
	rows := t.body
	t.body = make([]row, 0, len(rows))
	section := 0 // where the records since the last totals begin
	for i, r := range rows {
		switch {
		case isBlank(r, read):
			t.passOver(r, "with nothing in the columns that are read")
		case len(r.cells) > 1 && isRule(r):
			t.passOver(r, "taken for a line")
		case len(r.cells) == 1 && strings.HasPrefix(r.cells[0].text, "# "):
			t.passOver(r, "taken for a comment")
		case i == 0 && namesOtherUnits(r, read):
			t.passOver(r, "taken for units")
		case t.repeatsHeader(r, read):
			t.passOver(r, "repeating the header")
		case t.isTotals(r, read, t.body[section:], i == len(rows)-1):
			t.passOver(r, "taken for totals")
			section = len(t.body)
		default:
			t.body = append(t.body, r)
		}
	}
	end := len(t.body)
	for end > 1 && isRemark(t.body[end-1], read) {
		end--
	}
	for _, r := range t.body[end:] {
		t.passOverRemark(r, "taken for a remark below the table")
	}
	t.body = t.body[:end]
}

func isBlank(r row, read []*heading) bool {
	return !slices.ContainsFunc(read, func(h *heading) bool { return h.column.Kind.makesARecord() && h.below(r).text != "" })
}

// repeatsHeader finds the header again at the top of each page of a printed list.
func (t *Table) repeatsHeader(r row, read []*heading) bool {
	return len(read) > 1 && !slices.ContainsFunc(read, func(h *heading) bool { return r.at(h.at).text != t.header.at(h.at).text })
}

// isTotals wants more than the word, which may be a job's or a customer's name: the
// row must lack something that a record needs, or else add up.
func (t *Table) isTotals(r row, read []*heading, section []row, isLast bool) bool {
	if !isLast && isFullRecord(r, read) {
		return false
	}
	var named, lacksCarried, lacksOther bool
	var labelled *heading
	needed := map[*Column]bool{} // whether the row fills it
	for _, h := range read {
		text := h.below(r).text
		named = named || text != "" && !t.couldBeSum(h.column, text)
		if !h.column.Optional || slices.Contains(t.matcher.AnyOf, h.column.Name) && h.column.Kind == OfNames {
			needed[h.column] = needed[h.column] || text != ""
			if isTotalsLabel(text) {
				labelled = h
			}
		}
	}
	for column, filled := range needed {
		lacksCarried = lacksCarried || !filled && column.Carried
		lacksOther = lacksOther || !filled && !column.Carried
	}
	switch {
	case lacksOther && slices.ContainsFunc(r.cells, func(c cell) bool { return isTotalsLabel(c.text) }):
		return true
	case labelled != nil && lacksCarried:
		return true
	}
	onlyLabelled := labelled != nil && !slices.ContainsFunc(read, func(h *heading) bool {
		return h != labelled && h.column.Kind == OfNames && h.below(r).text != ""
	})
	if !named && len(section) <= longestSection && addsUp(r, read, section) {
		return true
	}
	return isLast && (!named || onlyLabelled) && len(t.body) > 1 && addsUp(r, read, t.body)
}

// isFullRecord settles most rows quickly: they fill every column that is read, one of them with a name.
func isFullRecord(r row, read []*heading) bool {
	return !slices.ContainsFunc(read, func(h *heading) bool { return h.below(r).text == "" }) &&
		slices.ContainsFunc(read, func(h *heading) bool { return h.column.Kind == OfNames })
}

// couldBeSum reports whether a row of totals could have such a cell.
func (t *Table) couldBeSum(column *Column, text string) bool {
	switch column.Kind {
	case OfNames, OfLists, OfMoments:
		return false
	case OfNumbers:
		return isNumber(text) && (t.matcher.Wide == nil || column.Name != t.matcher.Wide.Number)
	}
	return true
}

func isTotalsLabel(text string) bool {
	return text != "" && len(text) <= longestTitle && totalsLabel.MatchString(strings.ToLower(strings.TrimSpace(text)))
}

// addsUp reports whether one of a row's numbers is the sum of some records.
func addsUp(r row, read []*heading, records []row) bool {
	const rounding = 0.005 // a share of the sum, for cells that are shown rounded
	return slices.ContainsFunc(read, func(h *heading) bool {
		var sum float64
		for _, above := range records {
			sum += roughNumber(h.below(above).text)
		}
		return !h.column.Kind.isText() && sum > 0 && math.Abs(roughNumber(h.below(r).text)-sum) <= rounding*sum
	})
}

// roughNumber reads a number with either decimal mark, and anything else as 0.
func roughNumber(text string) float64 {
	number, _ := parseNumber(strings.ReplaceAll(strings.TrimSpace(text), ",", "."))
	return number
}

// namesOtherUnits finds a row such as "kWh, kW, kW" above plain numbers, which have no use for a unit.
func namesOtherUnits(r row, read []*heading) bool {
	hasNames := false
	for _, h := range read {
		text := h.below(r).text
		switch {
		case h.column.Kind == OfNames && text == "":
			hasNames = true
		case h.column.Kind != OfNumbers || text == "" || strings.ContainsAny(text, "0123456789"):
			return false
		}
	}
	return hasNames
}

// isRule finds a row of dashes or the like.
func isRule(r row) bool {
	return !slices.ContainsFunc(r.cells, func(c cell) bool { return strings.Trim(c.text, "`-=_*: ") != "" })
}

// isRemark finds a line of dashes, or one such as "Page 1 of 1" or "Checked by:" in a table whose records need more than one cell.
func isRemark(r row, read []*heading) bool {
	const fewestWords = 3
	lacks := func(h *heading) bool { return !h.column.Optional && h.below(r).text == "" }
	if strings.HasSuffix(strings.TrimSpace(r.cells[0].text), ":") && slices.ContainsFunc(read, lacks) {
		return true
	}
	if len(r.cells) > 1 {
		return false
	}
	return isRule(r) || len(strings.Fields(r.cells[0].text)) >= fewestWords && slices.ContainsFunc(read, lacks)
}

// checkWidths catches rows whose cells have moved right, as after 2,5 between commas.
func (t *Table) checkWidths() {
	narrowest := maxValues
	for _, r := range t.body {
		narrowest = min(narrowest, r.width)
	}
	for _, r := range t.body {
		if r.width > t.header.width && (r.width > narrowest || r.cells[len(r.cells)-1].column > t.header.width) {
			t.whole.row(r).Errorf("the row has %d cells, but the header has %d; put quotes around a cell that holds %q",
				r.width, t.header.width, t.separator)
		}
	}
}
