package input

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"go.yaml.in/yaml/v3"
	"golang.org/x/text/unicode/norm"
)

// Value is one part of a [Document]. The zero Value stands for a part that is
// absent: its methods return zeros and record nothing.
type Value struct {
	doc   *Document
	file  *source
	node  *yaml.Node
	label string // what messages call it, such as its key
	cells *row   // of its row, in a table
}

// Present reports whether the file has this value.
func (v Value) Present() bool { return v.node != nil }

// OK reports whether the value is present, with no mistake recorded against it.
func (v Value) OK() bool { return v.Present() && !v.doc.faulty[v.node] }

// IsScalar reports whether the value is a single text or number.
func (v Value) IsScalar() bool { return v.Present() && v.node.Kind == yaml.ScalarNode }

// IsNull reports whether the value is left empty, or is null or ~.
func (v Value) IsNull() bool { return v.Present() && isNull(v.node) }

// Called returns the value with another name for messages than its key.
func (v Value) Called(label string) Value {
	v.label = label
	return v
}

// IsList reports whether the value is a list.
func (v Value) IsList() bool { return v.Present() && v.node.Kind == yaml.SequenceNode }

// IsMapping reports whether the value has keys.
func (v Value) IsMapping() bool { return v.Present() && v.node.Kind == yaml.MappingNode }

// InTable reports whether the value is a row or a cell of a table.
func (v Value) InTable() bool { return v.Present() && v.file.table != nil }

// Line returns the line that the value starts on.
func (v Value) Line() int {
	if !v.Present() {
		return 0
	}
	return v.node.Line
}

// Errorf records a mistake at the value's line. A single value keeps only its
// first mistake, so a check need not ask whether an earlier one passed.
func (v Value) Errorf(format string, args ...any) {
	if v.OK() || !v.IsScalar() {
		v.AlsoErrorf(format, args...)
	}
}

// AlsoErrorf is [Value.Errorf] for a mistake that stands beside any earlier one.
func (v Value) AlsoErrorf(format string, args ...any) {
	if !v.Present() {
		return
	}
	v.doc.faulty[v.node] = true
	v.doc.record(v.remark(fmt.Sprintf(format, args...)))
}

// Warnf records a warning at the value's line.
func (v Value) Warnf(format string, args ...any) {
	if v.OK() {
		v.doc.warn(v.remark(fmt.Sprintf(format, args...)))
	}
}

// WarnOncef is [Value.Warnf] for a kind of doubt that may arise in many places.
// Only the first with this format is spelled out, and the others are counted.
func (v Value) WarnOncef(format string, args ...any) {
	if !v.OK() {
		return
	}
	if v.doc.doubts == nil {
		v.doc.doubts = map[string]*doubt{}
	}
	if v.doc.doubts[format] == nil {
		v.doc.doubts[format] = &doubt{v.remark(fmt.Sprintf(format, args...)), map[place]bool{}}
		v.doc.warn(v.doc.doubts[format].first)
	}
	v.doc.doubts[format].places[place{v.file, v.node.Line, v.node.Column}] = true
}

// LeaveOutf records that something at the value's line is not used. Unlike warnings, all of these are listed.
func (v Value) LeaveOutf(format string, args ...any) {
	if v.Present() {
		v.doc.leaveOut(v.remark("not used: " + fmt.Sprintf(format, args...)))
	}
}

// Quietly returns the value so that its mistakes and warnings go unrecorded, though [Value.OK] still tells of them.
func (v Value) Quietly() Value {
	if v.Present() {
		v.doc = &Document{file: v.doc.file, hints: v.doc.hints, onlyUnit: v.doc.onlyUnit, faulty: map[*yaml.Node]bool{}}
	}
	return v
}

func (v Value) remark(text string) remark {
	if v.InTable() && v.node.Column > 0 {
		text = fmt.Sprintf("cell %s%d: %s", columnName(v.node.Column), v.node.Line, text)
	}
	return remark{v.file.name, v.node.Line, text}
}

// Text returns a single value as it is written, even if it looks like 010 or no,
// without the space around it and with accents in their composed form.
func (v Value) Text() string {
	if !v.is(yaml.ScalarNode, "a single value") {
		return ""
	}
	text := v.Spelling()
	if v.inDoubt() {
		v.judgeCodePage(text)
	}
	return text
}

// Spelling is [Value.Text] without any check, for comparing values of one file.
func (v Value) Spelling() string {
	switch {
	case !v.IsScalar():
		return ""
	case v.file.page != nil:
		return tidy(recode(v.node.Value, v.file.page))
	}
	return tidy(v.node.Value)
}

func tidy(text string) string { return norm.NFC.String(strings.TrimSpace(text)) }

// Label is [Value.Text] for words that are only shown to people, on one line. If
// their code page is unknown they are left out, since they must not spoil a table.
func (v Value) Label() string {
	if v.inDoubt() && notWestern.MatchString(v.Spelling()) {
		v.WarnOncef("%s is left out, because the file is not UTF-8", v.label)
		return ""
	}
	return strings.Join(strings.FieldsFunc(v.Text(), func(r rune) bool { return unicode.IsSpace(r) || unicode.IsControl(r) }), " ")
}

// Name returns the value's text, or records why check refuses it and returns "".
func (v Value) Name(check func(string) error) string {
	name := v.Text()
	if err := check(name); err != nil {
		v.Errorf("%v", err)
		return ""
	}
	return name
}

// OneOf returns the choice that the value spells in any letter case, or "" if there is none.
func OneOf[T ~string](v Value, choices ...T) T {
	text := v.Text()
	if !v.Present() || slices.Contains(choices, T(text)) {
		return T(text)
	}
	names := make([]string, len(choices))
	for i, choice := range choices {
		names[i] = string(choice)
		if strings.EqualFold(names[i], text) {
			return choice
		}
	}
	v.Errorf("unknown %s %s%s", v.label, Quote(text), v.hintOrChoices(text, names))
	return ""
}

// List returns the items of a list.
func (v Value) List() []Value {
	if !v.is(yaml.SequenceNode, "a list") {
		return nil
	}
	items := make([]Value, len(v.node.Content))
	label := "an item of " + v.label
	for i, node := range v.node.Content {
		items[i] = v.child(node, label)
	}
	return items
}

// Items is [Value.List] where one item may stand without a list around it.
func (v Value) Items() []Value {
	if v.Present() && !v.IsList() {
		return []Value{v}
	}
	return v.List()
}

// NonEmptyList is [Value.List] for a list that needs at least one item.
func (v Value) NonEmptyList() []Value {
	items := v.List()
	if v.IsList() && len(items) == 0 {
		v.Errorf("%s is empty", v.label)
	}
	return items
}

func (v Value) is(kind yaml.Kind, description string) bool {
	if v.Present() && v.node.Kind != kind {
		v.Errorf("%s must be %s", v.label, description)
	}
	return v.Present() && v.node.Kind == kind
}

func (v Value) child(node *yaml.Node, label string) Value {
	if node.Kind == yaml.AliasNode {
		node = node.Alias
	}
	v.node = node
	v.label = label
	return v
}
