package input

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"go.yaml.in/yaml/v3"
	"golang.org/x/text/encoding"
)

// maxListed is the most mistakes, or warnings, that are spelled out for one document.
const maxListed = 30

// Document is a parsed file, and the mistakes found in it so far.
type Document struct {
	file     *source
	root     *yaml.Node
	hints    hints
	faulty   map[*yaml.Node]bool
	mistakes []remark
	unlisted int
	warnings []remark
	unwarned int // the warnings past those
	doubts   map[string]*doubt
	leftOut  []remark // what its tables hold that is not read; all of it is listed

	forms        []Form
	tableFiles   []*tableFile
	tablesFailed bool
	uses         []Use
	onlyUnit     time.Duration // that of its times, if the scenario has no unit
}

// doubt is a kind of warning that is spelled out once.
type doubt struct {
	first  remark
	places map[place]bool
}

type place struct {
	file         *source
	line, column int
}

// source is a file that values come from: the YAML file or one of its tables.
type source struct {
	name    string
	guessed bool              // it is in a code page, and was parsed as Windows-1252
	page    encoding.Encoding // the code page, once a known name has settled it
	dates   func() dateOrder  // the order that its own dates show
	table   *Table            // nil for the YAML file
}

// remark is something to say about a line of a file, or about the whole file if line is 0.
type remark struct {
	file string
	line int
	text string
}

func (r remark) String() string {
	if r.line == 0 {
		return r.file + ": " + r.text
	}
	return fmt.Sprintf("%s:%d: %s", r.file, r.line, r.text)
}

// Root returns the whole document's value.
func (d *Document) Root() Value { return Value{doc: d, file: d.file, node: d.root, label: "the file"} }

// Err returns the mistakes found so far, one a line, or nil if there is none.
func (d *Document) Err() error {
	if len(d.mistakes) == 0 {
		return nil
	}
	slices.SortStableFunc(d.mistakes, func(a, b remark) int {
		return cmp.Or(cmp.Compare(a.file, b.file), a.line-b.line)
	})
	var lines []string
	for _, mistake := range d.mistakes {
		lines = append(lines, mistake.String())
	}
	if d.unlisted > 0 {
		lines = append(lines, fmt.Sprintf("%s: and %d more", d.file.name, d.unlisted))
	}
	return errors.New(strings.Join(lines, "\n"))
}

// Warnings returns what was read, but perhaps not as it was meant.
func (d *Document) Warnings() []string {
	var lines []string
	more := map[remark]int{}
	for _, doubt := range d.doubts {
		more[doubt.first] = len(doubt.places) - 1
	}
	for _, warning := range slices.Concat(d.leftOut, d.warnings) {
		if n := more[warning]; n > 0 {
			warning.text += fmt.Sprintf(" (and %d more like it)", n)
		}
		lines = append(lines, warning.String())
	}
	if d.unwarned > 0 {
		lines = append(lines, fmt.Sprintf("%s: and %d more", d.file.name, d.unwarned))
	}
	return lines
}

// Forget drops the mistakes, so that the values can be checked against something else.
func (d *Document) Forget() {
	clear(d.faulty)
	d.onlyUnit = 0
	d.mistakes = nil
	d.unlisted = 0
}

func (d *Document) warn(warning remark) {
	switch {
	case slices.Contains(d.warnings, warning):
	case len(d.warnings) == maxListed:
		d.unwarned++
	default:
		d.warnings = append(d.warnings, warning)
	}
}

func (d *Document) leaveOut(what remark) {
	if !slices.Contains(d.leftOut, what) {
		d.leftOut = append(d.leftOut, what)
	}
}

func (d *Document) full() bool { return len(d.mistakes) == maxListed }

func (d *Document) record(mistake remark) {
	switch {
	case slices.Contains(d.mistakes, mistake): // an alias leads to the same mistake again
	case d.full():
		d.unlisted++
	default:
		d.mistakes = append(d.mistakes, mistake)
	}
}
