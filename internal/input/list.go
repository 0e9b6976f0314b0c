package input

import (
	"regexp"
	"strings"
)

var (
	itemMark = regexp.MustCompile(`[,;|+&\n]|\s(?i:and|or)\s`)
	// choiceMark leaves out the marks that mean "both".
	choiceMark = regexp.MustCompile(`[,;|\n]|\s(?i:or)\s`)
	// looseItemMark also has the marks that are more often part of a name.
	looseItemMark = regexp.MustCompile(`[,;|+&/\s]`)
)

// SplitItems splits a cell's text such as "body, lid" or "[M1; M2]".
func SplitItems(text string) []string { return splitAt(itemMark, text) }

func splitAt(mark *regexp.Regexp, text string) (items []string) {
	if strings.HasPrefix(text, "[") && strings.HasSuffix(text, "]") {
		text = strings.NewReplacer("'", "", `"`, "").Replace(text[1 : len(text)-1])
	}
	for _, item := range mark.Split(text, -1) {
		item = strings.TrimSpace(item)
		if item != "" {
			items = append(items, item)
		}
	}
	return items
}

// Split is [Value.Items] for a value that may also be a cell with several names in
// it. A known name stays whole, whatever it holds. known may be nil.
func (v Value) Split(known *Names) []Value {
	if !v.InTable() || known.Has(v.Spelling()) {
		return v.Items()
	}
	texts := SplitItems(v.node.Value)
	for _, loose := range [][]string{strings.Split(v.node.Value, ","), strings.Split(v.node.Value, "/"), splitAt(looseItemMark, v.node.Value)} {
		if !known.hasAll(texts) && known.hasAll(loose) {
			texts = loose
		}
	}
	return v.parts(texts)
}

// Choices is [Value.Split] for names of which any one will do, as in "M1 or M2". A slash parts only known names.
func (v Value) Choices(known *Names) []Value {
	if !v.InTable() || known.Has(v.Spelling()) {
		return []Value{v}
	}
	if slashed := strings.Split(v.node.Value, "/"); known.hasAll(slashed) {
		return v.parts(slashed)
	}
	return v.parts(splitAt(choiceMark, v.node.Value))
}

func (v Value) parts(texts []string) []Value {
	if len(texts) == 0 || len(texts) == 1 && texts[0] == strings.TrimSpace(v.node.Value) {
		return []Value{v}
	}
	items := make([]Value, len(texts))
	for i, text := range texts {
		items[i] = v.part(text)
	}
	return items
}

// part returns some of a cell's text as a value in the same place.
func (v Value) part(text string) Value {
	return v.cell(*v.cells, cell{text: text, column: v.node.Column}, v.label)
}

func (n *Names) hasAll(names []string) bool {
	for _, name := range names {
		if !n.Has(tidy(name)) {
			return false
		}
	}
	return true
}
